package solver_test

import (
	"context"
	"fmt"
	"log"

	"cordon/solver"
)

// paperSIR is the model of the paper's first experiment.
func paperSIR() solver.Scenario {
	return solver.Scenario{
		Days:       "50",
		Parameters: []solver.Parameter{{Name: "R0", Value: "2.5"}, {Name: "gamma", Value: "0.1"}},
		States: []solver.State{
			{Name: "S", Initial: "0.9", DeviationWeight: "10"},
			{Name: "I", Initial: "0.1", DailyCost: "1"},
			{Name: "R"},
		},
		Transitions: []solver.Transition{
			{From: "S", To: "I", Rate: "R0 * gamma", ContactWith: solver.ByState{{State: "I", Value: "1"}}},
			{From: "I", To: "R", Rate: "gamma"},
		},
	}
}

// What people do under an early lockdown, beside what would happen if they never adapted.
func ExampleSolve() {
	scenario := paperSIR()
	scenario.Policy = solver.Policy{
		Levels: solver.ByState{{State: "I", Value: "0.9"}},
		Periods: []solver.Period{
			{From: "0", To: "10", Levels: solver.ByState{{State: "S", Value: "0.7"}, {State: "I", Value: "0.6"}}},
		},
	}
	result, err := solver.Solve(context.Background(), scenario, solver.Settings{Against: []solver.Regime{solver.FreeSpread}})
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range []*solver.Result{result, result.Baselines[0]} {
		fmt.Printf("%s, %s: peak %.1f%%, infections %.1f%%\n", r.Regime, r.Status, 100*r.Summary.PeakInfectious, 100*r.Summary.Infections)
	}
	// Output:
	// fixed-policy, converged: peak 18.6%, infections 68.0%
	// free-spread, converged: peak 19.1%, infections 69.0%
}

// The best levels for reviews every ten days, as a policy that can be edited and solved again.
func ExamplePolicyFrom() {
	scenario := paperSIR()
	scenario.Days = "30"
	scenario.Regulator = solver.Regulator{
		AdviceWeight: solver.ByState{{State: "S", Value: "1"}, {State: "I", Value: "2"}},
		ReviewEvery:  "10",
	}
	optimum, err := solver.Solve(context.Background(), scenario, solver.Settings{Regime: solver.FlatContract})
	if err != nil {
		log.Fatal(err)
	}
	for _, period := range solver.PolicyFrom(scenario, optimum).Periods {
		fmt.Printf("days %s to %s: %s %.4s\n", period.From, period.To, period.Levels[0].State, period.Levels[0].Value)
	}
	// Output:
	// days 0 to 10: S 0.64
	// days 10 to 20: S 0.75
	// days 20 to 30: S 0.90
}

func ExampleInspect() {
	scenario := paperSIR()
	overview, _ := solver.Inspect(scenario)
	fmt.Printf("R0 is %.1f\n", overview.R0)

	scenario.Transitions[1].Rate = "gama"
	_, err := solver.Inspect(scenario)
	fmt.Println(err)
	// Output:
	// R0 is 2.5
	// transition[2].rate: there is no parameter "gama"; did you mean "gamma"?
}
