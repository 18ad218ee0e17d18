package contract

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
	"cordon/solver/internal/vec"
)

// randomModel has two groups and the states S, A, B and R. A and B can each catch the other, so
// their contact factors answer each other, and S is at risk twice over.
func randomModel(random *rand.Rand) *model.Model {
	const groups, s, a, b, r = 2, 0, 1, 2, 3
	draw := func(n int, low, high float64) []float64 {
		x := make([]float64, n)
		for i := range x {
			x[i] = low + (high-low)*random.Float64()
		}
		return x
	}
	m := &model.Model{
		States: 4, Groups: groups, Days: 12, Size: []float64{0.5, 0.5}, Mixing: vec.NewMatrix(groups, draw(4, 0.2, 0.8)),
		Initial: []float64{0.4, 0.45, 0.06, 0.02, 0.04, 0.03, 0, 0}, Weight: draw(8, 2, 4), DailyCost: draw(8, 0, 0.3),
		Payment: make([]float64, 8), Deceased: make([]bool, 4), Contacts: 4 * groups,
		Regulator: model.Regulator{
			Advised: draw(8, 0.7, 1), AdviceWeight: draw(8, 0.2, 1), Lowest: make([]float64, 8), Highest: draw(8, 1, 1),
			Terms: []model.Term{
				{Cells: []int{2, 3}, Weight: 5, Above: 0.03, Squared: true},
				{Cells: []int{4, 5}, Weight: 1, Above: 0.05},
				{Cells: []int{6, 7}, Weight: 2, Final: true},
			},
		},
	}
	floats.AddConst(0.5, m.DailyCost[2:6])
	for _, t := range [][3]int{{s, a, a}, {s, b, b}, {a, b, b}, {b, a, a}, {a, r, -1}, {b, r, -1}, {r, s, -1}} {
		for g, rate := range draw(groups, 0.05, 0.2) {
			if t[2] >= 0 {
				rate *= 3
				m.Sources = append(m.Sources, model.Source{Edge: len(m.Edges), Cell: t[2]*groups + g, Weight: 2})
			}
			m.Edges = append(m.Edges, model.Edge{From: t[0]*groups + g, To: t[1]*groups + g, Rate: rate})
		}
	}
	m.Prepare()
	return m
}

func TestGradientsEqualFiniteDifferences(t *testing.T) {
	for seed := range uint64(4) {
		for _, contract := range []string{"neutral", "averse", "flat"} {
			t.Run(fmt.Sprint(contract, seed), func(t *testing.T) {
				random := rand.New(rand.NewPCG(seed, 0))
				m := randomModel(random)
				m.Regulator.ReviewEvery = float64(seed%2) * 5
				if contract != "neutral" {
					m.RiskAversion = 0.2
				}
				checkGradient(t, startSearch(newEffort(t.Context(), m, meanfield.Options{Tolerance: 1e-10}), contract), random)
			})
		}
	}
}

// startSearch returns a planner whose controls are all well inside their bounds.
func startSearch(e *effort, contract string) *planner {
	n := newNeutral(e)
	n.choose(e.model.Regulator.ReviewEvery > 0)
	n.startShut(nil, 0, 1)()
	for range 4 {
		n.Grid = n.Grid.Halve()
	}
	if contract == "neutral" {
		return n.planner
	}
	r := newAverse(e).responsive
	if contract == "flat" {
		r = newFlat(e).responsive
	}
	r.startFrom(n.Grid, func(cell int, _ float64, _ []float64) float64 { return 0.6 + 0.02*float64(cell) })()
	return r.planner
}

func checkGradient(t *testing.T, p *planner, random *rand.Rand) {
	p.gather()
	x := slices.Clone(p.x)
	gradient, curvature, direction := make([]float64, len(x)), make([]float64, len(x)), make([]float64, len(x))
	p.costAt(x)
	p.gradient(gradient, curvature)
	for i := range direction {
		direction[i] = random.Float64() * math.Copysign(1, gradient[i])
	}
	const h = 1e-5
	moved := make([]float64, len(x))
	rise := p.costAt(floats.AddScaledTo(moved, x, h, direction)) - p.costAt(floats.AddScaledTo(moved, x, -h, direction))
	if got, want := floats.Dot(gradient, direction), rise/(2*h); !(math.Abs(got/want-1) < 2e-5) {
		t.Errorf("the adjoint gives a slope of %.9g, finite differences %.9g", got, want)
	}
}
