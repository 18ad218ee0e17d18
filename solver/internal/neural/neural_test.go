package neural

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/compile"
	"cordon/solver/internal/model"
	"cordon/solver/spec"
)

func TestBackpropagationMatchesFiniteDifferences(t *testing.T) {
	for _, sizes := range [][]int{{1, 9, 10, 3}, {1, 2, 11}, {1, 5, 5, 5, 1}} {
		random, inputs := rand.New(rand.NewPCG(1, 2)), []float64{-1, -0.6, -0.1, 0.3, 0.5, 0.9}
		n := newNetwork("test", sizes, inputs, random)
		for i := range n.Weights {
			n.Weights[i] = random.NormFloat64()
		}
		loss := func() (total float64) {
			n.forward()
			for row := range inputs {
				for k, y := range n.output(row) {
					total += math.Sin(y + float64(k*row))
					n.outputSlope(row)[k] = math.Cos(y + float64(k*row))
				}
			}
			return total
		}
		loss()
		n.backward()
		for i, w := range n.Weights {
			const h = 1e-6
			n.Weights[i] = w + h
			above := loss()
			n.Weights[i] = w - h
			if want := (above - loss()) / (2 * h); math.Abs(n.gradient[i]-want) > 1e-6*max(1, math.Abs(want)) {
				t.Fatalf("sizes %v: weight %d has the slope %v, want %v", sizes, i, n.gradient[i], want)
			}
			n.Weights[i] = w
		}
	}
}

// With the same chance, a very large sample moves with the controls almost as smoothly as the mean field.
func TestSampledGradientMatchesTheSlopeOfTheSampledCost(t *testing.T) {
	program, err := compile.Compile(spec.Scenario{
		Days: "12", RiskAversion: "0.1",
		States: []spec.State{
			{Name: "S", Initial: "0.8", DeviationWeight: "3"}, {Name: "I", Initial: "0.2", DeviationWeight: "1", DailyCost: "1"}, {Name: "R"},
		},
		Transitions: []spec.Transition{
			{From: "S", To: "I", Rate: "0.4", ContactWith: spec.ByState{{State: "I", Value: "1"}}}, {From: "I", To: "R", Rate: "0.2"},
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	m := program.Model
	m.Regulator.AdviceWeight = []float64{0.2, 0.5, 0}
	m.Regulator.Terms = []model.Term{
		{Gauge: model.Gauge{Cells: []int{1}}, Weight: 4, Squared: true}, {Gauge: model.Gauge{Cells: []int{2}}, Weight: 1, Final: true},
	}
	p := newLearner(m, Options{Layers: 1, Width: 2}, newDials(m, 0.8))
	p.dials[1].base = 0.7
	p.evaluate()
	r, g, moved := newRegulator(m, &Options{People: 1_000_000, Agents: 1_000_000}, len(p.period)), p.newGradient(), p.newGradient()
	for name, c := range map[string]struct {
		controls, slopes [][]float64
		column           int
		by               float64
	}{
		"level of S": {p.Values, g.Values, 0, 0.05}, "level of I": {p.Values, g.Values, 1, 0.05},
		"stake on infection": {p.Stake, g.Stake, 0, 0.8}, "stake on recovery": {p.Stake, g.Stake, 1, 0.5},
	} {
		r.sample(t.Context(), g, &p.Controls, 1, 1)
		var costs, slopes []float64
		for _, move := range []float64{c.by, -2 * c.by, c.by} {
			for k := range c.controls {
				c.controls[k][c.column] += move
			}
			r.sample(t.Context(), moved, &p.Controls, 1, 1)
			costs = append(costs, moved.loss)
		}
		for k := range c.slopes {
			slopes = append(slopes, c.slopes[k][c.column])
		}
		if got, want := floats.Sum(slopes), (costs[0]-costs[1])/(2*c.by); math.Abs(got/want-1) > 0.05 {
			t.Errorf("%s: the estimate is %v, and the slope %v", name, got, want)
		}
	}
}

// These agents never adapt, so a seed gives the same jumps whatever the stakes, and the loss is a parabola in them.
func TestBeliefsGradientIsTheSlopeOfTheSampledLoss(t *testing.T) {
	program, err := compile.Compile(spec.Scenario{
		Days: "12", DiscountRate: "10",
		States:      []spec.State{{Name: "E", Initial: "0.8"}, {Name: "I", Initial: "0.2", DailyCost: "1", FinalCost: "2"}, {Name: "R"}},
		Transitions: []spec.Transition{{From: "E", To: "I", Rate: "0.3", Cost: "0.5"}, {From: "I", To: "R", Rate: "0.2"}},
	})
	if err != nil {
		t.Fatal(err)
	}
	p := newLearner(program.Model, Options{Layers: 1, Width: 2}, nil)
	p.evaluate()
	b, g, moved := newBeliefs(p.model, &Options{People: 2000, Agents: 2000}, len(p.period)), p.newGradient(), p.newGradient()
	b.sample(t.Context(), g, &p.Controls, 1, 1)
	for edge := range 2 {
		for _, step := range []int{3, 60, 110} {
			var losses []float64
			for _, move := range []float64{0.5, -1, 0.5} {
				p.Stake[step][edge] += move
				b.sample(t.Context(), moved, &p.Controls, 1, 1)
				losses = append(losses, moved.loss)
			}
			if got, want := g.Stake[step][edge], losses[0]-losses[1]; math.Abs(got-want) > 0.005*math.Abs(want)+1e-4 {
				t.Errorf("edge %d, step %d: the estimate is %v, and the slope %v", edge, step, got, want)
			}
		}
	}
}

func TestAStoppedSampleEndsDespiteFastRates(t *testing.T) {
	program, err := compile.Compile(spec.Scenario{
		Days: "10000", States: []spec.State{{Name: "S", Initial: "0.5"}, {Name: "I", Initial: "0.5"}},
		Transitions: []spec.Transition{{From: "S", To: "I", Rate: "10000", ContactWith: spec.ByState{{State: "I", Value: "1"}}}},
	})
	if err != nil {
		t.Fatal(err)
	}
	p := newLearner(program.Model, Options{Layers: 1, Width: 2}, newDials(program.Model, 1))
	p.evaluate()
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	start := time.Now()
	newRegulator(p.model, &Options{People: 100, Agents: 100}, len(p.period)).sample(ctx, p.newGradient(), &p.Controls, 1, 1)
	if took := time.Since(start); took > 2*time.Second {
		t.Errorf("it took %v", took)
	}
}
