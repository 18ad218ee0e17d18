package contract

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/compile"
	"cordon/solver/internal/meanfield"
	"cordon/solver/spec"
)

func by(pairs ...string) (table spec.ByState) {
	for k := 0; k < len(pairs); k += 2 {
		table = append(table, spec.StateValue{State: pairs[k], Value: spec.Number(pairs[k+1])})
	}
	return table
}

// twoStrains has two groups. A and B can each catch the other, so their contact factors answer each other, and S is
// at risk twice over. Its numbers keep every action well inside its bounds, where costs are smooth.
func twoStrains() spec.Scenario {
	return spec.Scenario{
		Days: "12", Population: "1000",
		Parameters: []spec.Parameter{{Name: "x", Value: "0.2", Lever: true, Lowest: "0", Highest: "1"}},
		Groups:     spec.Groups{Names: []string{"young", "old"}, Sizes: []spec.Number{"3", "2"}, Contacts: [][]spec.Number{{"5", "2"}, {"3", "3"}}},
		States: []spec.State{
			{Name: "S", Initial: "[0.8, 0.9]", DeviationWeight: "[3, 4]"},
			{Name: "A", Initial: "[0.12, 0.04]", DeviationWeight: "2.5", DailyCost: "0.5"},
			{Name: "B", Initial: "[0.08, 0.06]", DeviationWeight: "3.5", DailyCost: "[0.6, 0.8]"},
			{Name: "R"},
			{Name: "D", Deceased: true, DailyCost: "0.3"},
		},
		Transitions: []spec.Transition{
			{From: "S", To: "A", Rate: "[0.4, 0.3]", ContactWith: by("A", "1")},
			{From: "S", To: "B", Rate: "0.35", ContactWith: by("B", "1", "A", "0.1")},
			{From: "A", To: "B", Rate: "0.2", ContactWith: by("B", "1")},
			{From: "B", To: "A", Rate: "0.15", ContactWith: by("A", "1")},
			{From: "A", To: "R", Rate: "0.15"},
			{From: "B", To: "R", Rate: "[0.12, 0.1]"},
			{From: "B", To: "D", Rate: "0.01"},
			{From: "S", To: "R", Rate: "0.03"},
		},
		Regulator: spec.Regulator{
			Advised: by("S", "0.9", "A", "0.8"), AdviceWeight: by("S", "0.5", "A", "[0.3, 0.6]", "B", "0.8"),
			Costs: []spec.Cost{
				{Kind: spec.CostSquared, States: []string{"A"}, Weight: "5", Above: "0.03"},
				{Kind: spec.CostFinal, States: []string{"R", "D"}, Weight: "2"},
			},
		},
	}
}

// features each add one key of format 2, in a way that the controls act through it.
var features = map[string]func(s *spec.Scenario){
	"format 1": func(s *spec.Scenario) { s.Parameters = nil },
	"reviews":  func(s *spec.Scenario) { s.Regulator.ReviewEvery = "5" },
	"rate": func(s *spec.Scenario) {
		s.Transitions[0].Rate = "0.4 * (1 - x / 2) * (1 + 0.2 * sin(day)) / (1 + 3 * share(B))"
	},
	"plain rate": func(s *spec.Scenario) {
		s.Transitions[6].Rate = "0.01 * exp(-x) * (1 + sqrt(people(A, B)) / 10) ^ (1 + x)"
	},
	"contact_with": func(s *spec.Scenario) { s.Transitions[1].ContactWith = by("B", "1 - x * share(A)", "A", "x / 3") },
	"dated": func(s *spec.Scenario) {
		s.Parameters = append(s.Parameters, spec.Parameter{Name: "v", Value: "1", On: "[3, 8]", Becomes: "[0.8, 1.4]", Gradually: true})
		s.Transitions[0].Rate = "0.4 * v * (1 - x / 2)"
	},
	"settings": func(s *spec.Scenario) {
		s.Groups.Settings = []spec.ContactSetting{
			{Name: "work", Contacts: s.Groups.Contacts, Scale: "[1 - x / 2, 1 - share(B)]"},
			{Name: "shops", Contacts: [][]spec.Number{{"1", "1"}, {"1", "2"}}, Weight: "0.5"},
			{Name: "home", Contacts: [][]spec.Number{{"2", "1"}, {"1", "1"}}, Unavoidable: true, Scale: "1 + x * share(A)"},
		}
		s.Groups.Contacts, s.Transitions[0].Rate = nil, "0.5 - x / 5"
	},
	"daily_cost": func(s *spec.Scenario) { s.States[1].DailyCost = "0.5 + x * log(1 + share(B))" },
	"final_cost": func(s *spec.Scenario) { s.States[2].FinalCost, s.States[4].FinalCost = "[1, 2]", "3" },
	"cost": func(s *spec.Scenario) {
		s.Transitions[0].Cost, s.Transitions[6].Cost = "0.5 + x * share(A)", "20 * (1 - x / 3) + 10 * share(B)"
	},
	"reward":        func(s *spec.Scenario) { s.Transitions[0].Reward, s.Transitions[4].Reward = "-x - share(B)", "x" },
	"daily_payment": func(s *spec.Scenario) { s.Policy.DailyPayment = by("A", "x / 3 + share(A)", "S", "x / 10") },
	"limit": func(s *spec.Scenario) {
		s.Transitions[7].Limit, s.Transitions[7].Order, s.Transitions[7].Rate = "12 + 3 * x", []string{"old"}, "[0.1, 0.02]"
	},
	"effort_weight": func(s *spec.Scenario) {
		s.Transitions[7].EffortWeight, s.Transitions[7].Rate, s.Transitions[7].Reward = "[1, 0.8]", "0.1 + x / 10", "0.5 + x"
	},
	"alike":               func(s *spec.Scenario) { s.Alike = [][]string{{"S", "A", "R"}} },
	"alike and harmless":  func(s *spec.Scenario) { s.Alike = [][]string{{"S", "R"}} },
	"log":                 func(s *spec.Scenario) { s.DeviationShape = spec.ShapeLog },
	"log and alike":       func(s *spec.Scenario) { s.DeviationShape, s.Alike = spec.ShapeLog, [][]string{{"S", "A"}} },
	"discount_rate":       func(s *spec.Scenario) { s.DiscountRate, s.States[2].FinalCost = "10", "1" },
	"same_for_all_groups": func(s *spec.Scenario) { s.Regulator.SameForAllGroups = true },
	"formula cost": func(s *spec.Scenario) {
		s.Regulator.Costs = append(s.Regulator.Costs, spec.Cost{Kind: spec.CostFormula, Formula: "[x * share(A), x ^ 2]"})
	},
	"limits": func(s *spec.Scenario) {
		s.Regulator.ReviewEvery, s.DiscountRate = "4", "5"
		s.Regulator.Limits = []spec.Limit{{Formula: "people(R) * (1 + x)", AtMost: "20"}, {Formula: "x + share(A)", AtMost: "2", InTotal: true}}
	},
	"linear ceiling": func(s *spec.Scenario) {
		s.Regulator.Costs = append(s.Regulator.Costs, spec.Cost{Kind: spec.CostLinear, States: []string{"B"}, Weight: "1", Above: "0.01"})
	},
	"without lives": func(s *spec.Scenario) { s.Transitions[6].Cost, s.States[4].FinalCost = "20 - x", "3" },
}

func TestGradientsEqualFiniteDifferences(t *testing.T) {
	for name, add := range features {
		for _, contract := range []string{"neutral", "stakes", "averse", "flat"} {
			s := twoStrains()
			if add(&s); contract == "averse" {
				s.RiskAversion = "0.2"
			}
			program, err := compile.Compile(s)
			if contract == "averse" && (err != nil || name == "without lives") {
				// Risk aversion is refused beside payments along the way, discounting and the frontier.
				continue
			}
			t.Run(name+"/"+contract, func(t *testing.T) {
				if err != nil {
					t.Fatal(err)
				}
				program.Model.Regulator.WithoutLives = name == "without lives"
				checkGradient(t, startSearch(newWork(t.Context(), program.Model, meanfield.Options{Tolerance: 1e-10}), contract))
			})
		}
	}
}

// startSearch returns a planner whose controls are all well inside their bounds.
func startSearch(w *work, contract string) (p *planner) {
	w.precision = 1e-13
	schedule := w.throughout(w.towards(slices.Concat(w.model.AtRiskCells, w.model.InfectiousCells), 0.3, 0.3))
	switch contract {
	case "neutral":
		n := newNeutral(w)
		n.choose(w.model.Regulator.ReviewEvery > 0)
		n.lay(schedule)
		n.Mesh.Fill(n.Uptake, func(float64) []float64 { return []float64{0.3, 0.5} })
		p = n.planner
	case "flat":
		f := newFlat(w, w.model, false)
		f.lay(schedule)
		p = f.planner
		defer f.equilibrate()
	default:
		a := newAverse(w)
		a.lay(schedule)
		p = a.planner
		defer a.equilibrate()
	}
	for p.penalties.calibrate(0.1); len(p.Mesh.Panels) < 24; {
		p.Mesh = p.Mesh.Halve()
	}
	return p
}

func checkGradient(t *testing.T, p *planner) {
	p.gather()
	x, random := slices.Clone(p.x), rand.New(rand.NewPCG(1, 2))
	gradient, curvature, moved := make([]float64, len(x)), make([]float64, len(x)), make([]float64, len(x))
	p.costAt(x)
	p.gradient(gradient, curvature)
	// Each control is moved on its own, smoothly in time, so that a large slope cannot hide a wrong small one.
	for j := range len(p.pointwise) + len(p.plan.Controls) {
		direction, phase := make([]float64, len(x)), 6*random.Float64()
		for at := range p.points {
			if j < len(p.pointwise) {
				direction[at.pointwise+j] = 1.2 + math.Sin(phase+at.time/4)
			}
		}
		for i := j - len(p.pointwise); i >= 0 && i < p.plan.Len(); i += len(p.plan.Controls) {
			p.planned(direction)[i] = 0.5 + random.Float64()
		}
		const h = 1e-5
		rise := p.costAt(floats.AddScaledTo(moved, x, h, direction)) - p.costAt(floats.AddScaledTo(moved, x, -h, direction))
		if got, want := floats.Dot(gradient, direction), rise/(2*h); !(math.Abs(got-want) < 1e-4*math.Abs(want)+2e-6) {
			t.Errorf("control %d: the adjoint gives a slope of %.9g, finite differences %.9g", j, got, want)
		}
	}
}
