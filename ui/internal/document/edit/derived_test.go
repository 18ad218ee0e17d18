package edit_test

import (
	"math"
	"slices"
	"testing"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
)

// withCases has an incubation with two ways out, sick pay, and a price on closed schools.
func withCases() solver.Scenario {
	s := withLevers()
	s.Days, s.Parameters = "100", s.Parameters[:1]
	s.States = append(s.States, solver.State{Name: "E"}, solver.State{Name: "R"})
	s.Transitions = []solver.Transition{
		{From: "S", To: "E", Rate: "0.3 * (1 + schools)", ContactWith: solver.ByState{{State: "I", Value: "1"}}},
		{From: "E", To: "I", Rate: "1 / 4"}, {From: "E", To: "R", Rate: "0.05"}, {From: "I", To: "R", Rate: "0.2"},
	}
	s.Policy.DailyPayment = solver.ByState{{State: "I", Value: "0.5"}}
	s.Policy.Periods = []solver.Period{{From: "10", To: "30", Set: solver.ByLever{{Lever: "schools", Value: "0.25"}}}}
	s.Regulator.Costs = []solver.Cost{{Kind: solver.CostFormula, Formula: "2 * (1 - schools)"}}
	return s
}

func TestDerivedQuantitiesAddUpToWhatTheSolverCounts(t *testing.T) {
	s := withCases()
	all := edit.Derivable(s)
	same(t, all, []edit.Quantity{{Counting: edit.NewCases}, {Counting: edit.Payments}, {Counting: edit.Spending, Lever: "schools"}})
	for _, q := range all {
		same(t, edit.QuantityOf(s, q.Formula(s)), q)
		s.Regulator.Limits = append(s.Regulator.Limits, solver.Limit{Formula: q.Formula(s), AtMost: "1", InTotal: true})
	}
	r, err := solver.Solve(t.Context(), s, solver.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	cases := 0.0
	for _, flow := range r.Flows {
		if flow.From == "E" {
			cases += flow.Total[len(flow.Total)-1]
		}
	}
	for k, perHead := range []float64{cases, r.Summary.ExpectedPayment, 2 * 0.75 * 20} {
		if got := r.Limits[k].Reached; !(math.Abs(got/(1000*perHead)-1) < 1e-5) {
			t.Errorf("%s comes to %v, want %v", s.Regulator.Limits[k].Formula, got, 1000*perHead)
		}
	}
}

func TestWhatDiffersByGroupIsNotOffered(t *testing.T) {
	s := withCases()
	s.Groups.Names = []string{"young", "old"}
	s.Parameters = append(s.Parameters, solver.Parameter{Name: "onset", Value: "[0.2, 0.3]"})
	s.Transitions[1].Rate = "onset / 2"
	same(t, slices.ContainsFunc(edit.Derivable(s), func(q edit.Quantity) bool { return q.Counting == edit.NewCases }), false)
}

func TestARuleOnNewCasesAndABudgetFollowTheRatesAndPrices(t *testing.T) {
	s := withCases()
	s.Policy.Rules = []solver.Rule{{Watch: edit.Quantity{Counting: edit.NewCases}.Formula(s)}, {Watch: "people(E) / 4"}}
	s.Regulator.Limits = []solver.Limit{{Formula: edit.Quantity{Counting: edit.Spending, Lever: "schools"}.Formula(s)}}
	for _, typed := range []solver.Number{"", "1 /", "1 / 5"} {
		next := s.Clone()
		next.Transitions[1].Rate, next.Regulator.Costs[0].Formula = typed, "3 * (1 - schools)"
		edit.KeepInStep(s, &next)
		s = next
	}
	same(t, s.Policy.Rules, []solver.Rule{{Watch: "(1 / 5 + 0.05) * people(E)"}, {Watch: "people(E) / 4"}})
	same(t, s.Regulator.Limits[0].Formula, "population * 3 * (1 - schools)")
}
