package solver_test

import (
	"slices"
	"testing"

	"cordon/solver"
)

// outbreak is an SIR epidemic with R0 = 2.5 among a million people, which is over by its horizon.
func outbreak() solver.Scenario {
	return solver.Scenario{
		Days: "120", Population: "1000000",
		States: []solver.State{
			{Name: "S", Initial: "0.999", DeviationWeight: "10"}, {Name: "I", Initial: "0.001"}, {Name: "R"},
		},
		Transitions: []solver.Transition{
			{From: "S", To: "I", Rate: "0.5", ContactWith: solver.ByState{{State: "I", Value: "1"}}},
			{From: "I", To: "R", Rate: "0.2"},
		},
	}
}

func lockDown(s *solver.Scenario, from, to, level solver.Number) {
	levels := solver.ByState{{State: "S", Value: level}, {State: "I", Value: level}}
	s.Policy.Periods = append(s.Policy.Periods, solver.Period{From: from, To: to, Levels: levels})
}

func TestWarningsFollowFromTheCurves(t *testing.T) {
	const growing, fraction, trap = "still-growing", "below-one-person", "costly-state-without-exit"
	seed := func(s *solver.Scenario, susceptible, infected solver.Number) {
		s.States[0].Initial, s.States[1].Initial = susceptible, infected
	}
	for name, c := range map[string]struct {
		change func(*solver.Scenario)
		want   []string
	}{
		"a ramp with one end": {func(s *solver.Scenario) {
			s.Parameters = append(s.Parameters, solver.Parameter{Name: "ramp", Value: "0", On: "[5]", Becomes: "[1]", Gradually: true})
		}, []string{"step-not-gradual"}},
		"a finished wave":        {func(*solver.Scenario) {}, nil},
		"a wave that fades away": {func(s *solver.Scenario) { s.Days = "400" }, nil},
		"a short horizon":        {func(s *solver.Scenario) { s.Days = "10" }, []string{growing}},
		"a rebound":              {func(s *solver.Scenario) { lockDown(s, "13", "100", "0.62") }, []string{growing}},
		"an endemic state": {func(s *solver.Scenario) {
			s.Days, s.Transitions = "900", append(s.Transitions, solver.Transition{From: "R", To: "S", Rate: "0.02"})
		}, nil},
		"a wave out of a trough": {func(s *solver.Scenario) { s.Days = "300"; lockDown(s, "5", "80", "0") }, []string{fraction}},
		"a trough with imported cases": {func(s *solver.Scenario) {
			s.Days, s.Transitions = "300", append(s.Transitions, solver.Transition{From: "S", To: "I", Rate: "1e-7"})
			lockDown(s, "5", "80", "0")
		}, nil},
		"a fifth of a first case": {func(s *solver.Scenario) { seed(s, "999999.8", "0.2") }, []string{fraction}},
		"one first case":          {func(s *solver.Scenario) { seed(s, "999999", "1") }, nil},
		"first cases still latent": {func(s *solver.Scenario) {
			seed(s, "999990", "0")
			s.Days, s.Transitions[0].To = "300", "E"
			s.States = append(s.States, solver.State{Name: "E", Initial: "10"})
			s.Transitions = append(s.Transitions, solver.Transition{From: "E", To: "I", Rate: "0.3"})
		}, nil},
		"a costly illness":   {func(s *solver.Scenario) { s.States[1].DailyCost = "0.01" }, nil},
		"a costly end state": {func(s *solver.Scenario) { s.States[2].DailyCost = "0.001" }, []string{trap}},
		"a way out at rate 0": {func(s *solver.Scenario) {
			s.States[2].DailyCost, s.Transitions = "0.001", append(s.Transitions, solver.Transition{From: "R", To: "S", Rate: "0"})
		}, []string{trap}},
		"a level above 1": {func(s *solver.Scenario) { lockDown(s, "5", "9", "1.2") }, []string{"level-above-one"}},
	} {
		t.Run(name, func(t *testing.T) {
			s := outbreak()
			c.change(&s)
			r := solve(t, s, solver.Settings{})
			var codes []string
			for _, w := range r.Warnings {
				codes = append(codes, w.Code)
			}
			if !slices.Equal(codes, c.want) || r.Warnings == nil {
				t.Errorf("the warnings are %#v, want %v", r.Warnings, c.want)
			}
			if again := r.Review(s); !slices.Equal(again, r.Warnings) {
				t.Errorf("a second review gives %v", again)
			}
		})
	}
}

func TestTheOptimumOfThePaperEndsInARebound(t *testing.T) {
	r := solve(t, load(t, "sir-regulator"), solver.Settings{Kind: solver.KindOptimise})
	if !slices.ContainsFunc(r.Warnings, func(w solver.Warning) bool { return w.Code == "still-growing" }) {
		t.Errorf("the warnings are %v", r.Warnings)
	}
}

func TestNoPolicyIsTheEquilibriumWithoutLevelsOrPayments(t *testing.T) {
	bare := outbreak()
	bare.States[1].DailyCost = "1"
	want := solve(t, bare, solver.Settings{}).Summary

	s := bare.Clone()
	lockDown(&s, "0", "120", "0")
	s.Policy.Payment = solver.ByState{{State: "S", Value: "3"}}
	baseline := solve(t, s, solver.Settings{Against: []solver.Regime{solver.NoPolicy}}).Baselines[0]
	own := solve(t, s, solver.Settings{Regime: solver.NoPolicy, Against: []solver.Regime{solver.FixedPolicy}})
	for _, r := range []*solver.Result{baseline, own} {
		if r.Regime != solver.NoPolicy || r.Summary.Infections != want.Infections || r.Summary.AgentCost != want.AgentCost {
			t.Errorf("%s gives %+v, want %+v", r.Regime, r.Summary, want)
		}
	}
	near(t, "infections under the total lockdown", own.Baselines[0].Summary.Infections, 0, 1e-12)
}
