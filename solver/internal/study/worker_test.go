package study

import (
	"testing"

	"cordon/solver/internal/meanfield"
	"cordon/solver/spec"
)

func TestAWorkerSolvesWithoutAllocating(t *testing.T) {
	w, err := Subject{Adapts: true, Names: []string{"R0", "I.initial", "period1.start"}, Scenario: spec.Scenario{
		Days: "60", Population: "1000", Groups: spec.Groups{Names: []string{"young", "old"}},
		Parameters: []spec.Parameter{{Name: "R0", Value: "2.5"}},
		States:     []spec.State{{Name: "S", Initial: "990", DeviationWeight: "5"}, {Name: "I", Initial: "10", DailyCost: "[1, 2]"}, {Name: "R"}},
		Transitions: []spec.Transition{
			{From: "S", To: "I", Rate: "R0 / 7 * (1 + cos(day / 58) / 9)", ContactWith: spec.ByState{{State: "I", Value: "1"}}},
			{From: "I", To: "R", Rate: "1 / 7"},
		},
		Policy: spec.Policy{Periods: []spec.Period{{From: "10", To: "30", Levels: spec.ByState{{State: "S", Value: "0.7"}}}}},
	}}.NewWorker()
	if err != nil {
		t.Fatal(err)
	}
	o, values, infections := meanfield.Options{Tolerance: 1e-4, Care: meanfield.Adapted}, []float64{3, 20, 12}, 1.0
	solve := func() *meanfield.Solution {
		s, err := w.Solve(t.Context(), values, o)
		if err != nil || s.Verdict != meanfield.Converged || s.Infections >= infections || w.R0() < values[0] {
			t.Fatalf("at %v: %v, %+v", values, err, s)
		}
		infections, values[0] = s.Infections, values[0]-0.02
		return s
	}
	o.Warm = solve().WarmStart()
	solve()
	if allocations := testing.AllocsPerRun(20, func() { solve() }); allocations > 0 {
		t.Errorf("a solve allocates %g times", allocations)
	}
}
