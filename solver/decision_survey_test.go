package solver_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"sync/atomic"
	"testing"

	"cordon/solver"
)

var decisions = flag.Int("decisions", 4, "number of random problems with levers and limits")

// randomDecision has a hospital, deaths, a lever on transmission and perhaps more levers, and limits that range from
// slack to impossible. Its numbers are illustrative.
func randomDecision(t *testing.T, seed uint64) (solver.Scenario, solver.Regime) {
	random := rand.New(rand.NewPCG(seed, 14))
	between := func(low, high float64) solver.Number { return number(low * math.Pow(high/low, random.Float64())) }
	chance := func(p float64) bool { return random.Float64() < p }
	s := solver.Scenario{
		Days: number(float64(60 + 20*random.IntN(8))), Population: "1e6",
		Parameters: []solver.Parameter{
			{Name: "R0", Value: between(1.5, 4)}, {Name: "gamma", Value: between(0.1, 0.3)}, {Name: "admitted", Value: between(0.01, 0.05)},
			{Name: "cut", Value: "0", Lever: true, Lowest: "0", Highest: between(0.2, 0.9)},
		},
		States: []solver.State{
			{Name: "S", Initial: solver.Rest, DeviationWeight: between(3, 30)}, {Name: "I", Initial: between(1e-4, 5e-3), DailyCost: between(0.1, 1)},
			{Name: "H", DailyCost: "2"}, {Name: "R"}, {Name: "D", Deceased: true},
		},
		Transitions: []solver.Transition{
			{From: "S", To: "I", Rate: "R0 * gamma * (1 - cut)", ContactWith: solver.ByState{{State: "I", Value: "1"}}},
			{From: "I", To: "H", Rate: "gamma * admitted"}, {From: "I", To: "R", Rate: "gamma * (1 - admitted)"},
			{From: "H", To: "R", Rate: "0.1"}, {From: "H", To: "D", Rate: "0.02", Cost: between(30, 1000)},
		},
		Regulator: solver.Regulator{
			AdviceWeight: solver.ByState{{State: "S", Value: between(0.3, 3)}, {State: "I", Value: between(0.3, 3)}},
			Lowest:       solver.ByState{{State: "S", Value: between(0.3, 0.9)}, {State: "I", Value: between(0.3, 0.9)}},
			Costs:        []solver.Cost{{Kind: solver.CostFormula, Formula: between(0.05, 1) + solver.Number([]string{" * cut", " * cut ^ 2"}[random.IntN(2)])}},
		},
	}
	r := &s.Regulator
	if chance(0.6) {
		r.ReviewEvery = number(float64(7 * (1 + random.IntN(4))))
	}
	if chance(0.3) {
		s.Groups = solver.Groups{Names: []string{"young", "old"}, Sizes: []solver.Number{"3", "1"}, Contacts: [][]solver.Number{{"8", "1"}, {"3", "3"}}}
		s.Transitions[1].Rate, r.SameForAllGroups = "[gamma * admitted / 2, gamma * admitted * 3]", chance(0.7)
	}
	switch random.IntN(4) {
	case 0:
		s.Parameters = append(s.Parameters, solver.Parameter{Name: "doses", Value: "0", Lever: true, Lowest: "0", Highest: between(2000, 10_000)})
		s.Transitions = append(s.Transitions, solver.Transition{From: "S", To: "R", Rate: "0.1", Limit: "doses"})
		r.Costs = append(r.Costs, solver.Cost{Kind: solver.CostFormula, Formula: between(0.5, 5) + " * doses / population"})
	case 1:
		s.Parameters = append(s.Parameters, solver.Parameter{Name: "bonus", Value: "0", Lever: true, Lowest: "0", Highest: "8"})
		s.Transitions = append(s.Transitions, solver.Transition{From: "S", To: "R", Rate: "0.02", EffortWeight: between(0.1, 1), Cost: between(0.5, 3), Reward: "bonus"})
	}
	if chance(0.3) {
		s.Alike = [][]string{{"S", "I"}}
	}
	if chance(0.2) {
		s.DiscountRate = "0.5"
	}
	if chance(0.15) {
		r.From = "10"
	}
	r.Limits = []solver.Limit{{Formula: "people(H)", AtMost: "1"}}
	r.Limits[0].AtMost = number(solve(t, s, solver.Settings{}).Limits[0].Reached) + " * " + between(0.015, 0.9)
	if chance(0.4) {
		r.Limits = append(r.Limits, solver.Limit{Formula: "cut", InTotal: true, AtMost: between(3, 30)})
	}
	return s, []solver.Regime{solver.FlatContract, solver.FlatContract, solver.FullContract}[random.IntN(3)]
}

func keepsLimits(r *solver.Result, slack float64) bool {
	for _, limit := range r.Limits {
		if limit.Reached > limit.AtMost*(1+slack) {
			return false
		}
	}
	return true
}

// simplePolicies solves lockdowns of several strengths, with the lever used for as long as any budget allows.
func simplePolicies(t *testing.T, s solver.Scenario) (results []*solver.Result) {
	most, _ := s.Evaluate(s.Parameters[3].Highest)
	days, _ := s.Evaluate(s.Days)
	for _, strength := range []float64{0.3, 0.6, 1} {
		cut := strength * most[0]
		if len(s.Regulator.Limits) > 1 {
			budget, _ := s.Evaluate(s.Regulator.Limits[1].AtMost)
			cut = min(cut, budget[0]/days[0])
		}
		period := solver.Period{From: "0", To: s.Days, Set: solver.ByLever{{Lever: "cut", Value: number(cut)}}}
		lowest := s.Regulator.Lowest
		for _, entry := range lowest {
			if s.Alike != nil {
				entry.Value = "max(" + lowest[0].Value + ", " + lowest[1].Value + ")"
			}
			period.Levels = append(period.Levels, solver.StateValue{State: entry.State, Value: "1 - (1 - " + entry.Value + ") * " + number(strength)})
		}
		if s.Regulator.From != "" {
			period.From = s.Regulator.From
		}
		s.Policy.Periods = []solver.Period{period}
		results = append(results, solve(t, s, solver.Settings{}))
	}
	return results
}

func TestSurveyOfDecisions(t *testing.T) {
	var converged, impossible atomic.Int64
	t.Run("seed", func(t *testing.T) {
		for seed := range uint64(*decisions) {
			t.Run(fmt.Sprint(seed), func(t *testing.T) {
				t.Parallel()
				s, regime := randomDecision(t, seed)
				r, err := solver.Solve(t.Context(), s, solver.Settings{Regime: regime})
				switch {
				case err != nil:
					t.Fatal(err)
				case r.Converged:
					converged.Add(1)
					checkDecision(t, s, r)
				case strings.Contains(r.Status, "keeps every limit"):
					impossible.Add(1)
					for _, simple := range simplePolicies(t, s) {
						// Before the plan starts, people who foresee a policy act otherwise.
						if keepsLimits(simple, 0) && s.Regulator.From == "" {
							t.Errorf("the limits are called impossible at %v, but a simple policy reaches %v", r.Limits[0].Reached, simple.Limits[0].Reached)
						}
					}
				default:
					t.Logf("%s: %s (%.1g after %d iterations)", regime, r.Status, r.ErrorEstimate, r.Iterations)
				}
			})
		}
	})
	t.Logf("of %d problems, %d converged and %d were called impossible", *decisions, converged.Load(), impossible.Load())
	if settled := converged.Load() + impossible.Load(); float64(settled) < 0.98*float64(*decisions) {
		t.Errorf("only %d of %d were settled", settled, *decisions)
	}
}

func checkDecision(t *testing.T, s solver.Scenario, r *solver.Result) {
	if !keepsLimits(r, 1e-3) {
		t.Errorf("a limit is passed: %v of %v", r.Limits[0].Reached, r.Limits[0].AtMost)
	}
	if s.Regulator.From != "" {
		return
	}
	cost := r.Summary.CompensatedCost
	for _, simple := range simplePolicies(t, s) {
		if keepsLimits(simple, 0) && simple.Summary.CompensatedCost < cost*(1-1e-3) {
			t.Errorf("the optimum costs %v, and a simple policy %v", cost, simple.Summary.CompensatedCost)
		}
	}
	if r.Regime == solver.FlatContract {
		s.Policy = solver.PolicyFrom(s, r)
		if replayed := solve(t, s, solver.Settings{}); math.Abs(replayed.Summary.CompensatedCost/cost-1) > 0.002 || !keepsLimits(replayed, 0.01) {
			t.Errorf("replayed, the plan costs %v and not %v, and reaches %v of %v",
				replayed.Summary.CompensatedCost, cost, replayed.Limits[0].Reached, replayed.Limits[0].AtMost)
		}
	}
}
