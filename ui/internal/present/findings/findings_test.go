package findings_test

import (
	"fmt"
	"strings"
	"testing"

	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/present/findings"
	"cordon/ui/internal/widget/workbench/benchtest"
)

func solved(t *testing.T, s solver.Scenario, settings solver.Settings) findings.Run {
	t.Helper()
	result, err := solver.Solve(t.Context(), s, settings)
	if err != nil {
		t.Fatal(err)
	}
	return findings.Of(store.Run{Scenario: s, Settings: settings, Result: result}, true, true)
}

func TestRunsOfOneScenarioDifferByTheirJob(t *testing.T) {
	s := benchtest.SIR()
	differing, _ := findings.Differences([]findings.Run{solved(t, s, solver.Settings{}), solved(t, s, solver.Settings{Regime: solver.FullContract})})
	if got := fmt.Sprint(differing.Rows); got != "[[Job Equilibrium Perfect incentives]]" {
		t.Errorf("the differences are %s", got)
	}
}

func TestCostsAreNotRankedAcrossAParameterOfTheRegulators(t *testing.T) {
	s := benchtest.SIR()
	s.Parameters = append(s.Parameters, solver.Parameter{Name: "worry", Value: "1"})
	s.Regulator.Costs[0].Weight = "2 * worry"
	for name, warned := range map[string]bool{"R0": false, "worry": true} {
		other := s.Clone()
		if err := other.Set(name, "3"); err != nil {
			t.Fatal(err)
		}
		if got := findings.CostCaveat([]findings.Run{solved(t, s, solver.Settings{}), solved(t, other, solver.Settings{})}); (got != "") != warned {
			t.Errorf("another %s gives %q", name, got)
		}
	}
}

func TestAnOldSimulationSaysWhenItsPeopleWereScaled(t *testing.T) {
	for population, want := range map[solver.Number]bool{"": false, "200": false, "5e6": true} {
		s := benchtest.SIR()
		s.Population = population
		r := solved(t, s, solver.Settings{Kind: solver.KindSimulate, Agents: 200, Repeats: 2})
		if words := strings.Join(r.Sentences(), " "); strings.Contains(words, "scaled") {
			t.Errorf("population %q is simulated whole, but: %s", population, words)
		}
		r.Result.Simulation.People = 0
		words := strings.Join(r.Sentences(), " ")
		if strings.Contains(words, "scaled") != want {
			t.Errorf("population %q: %s", population, words)
		}
	}
}

func TestAVastStakeIsPointedOut(t *testing.T) {
	s := benchtest.SIR()
	s.Regulator.AdviceWeight = solver.ByState{{State: "S", Value: "1"}, {State: "I", Value: "1"}}
	r := solved(t, s, solver.Settings{Regime: solver.FullContract})
	warned := func() bool {
		return strings.Contains(strings.Join(r.ContractWords(findings.Everyone), " "), "hardly ever")
	}
	if warned() {
		t.Error("an ordinary contract has the warning")
	}
	if r.Result.Flows[0].Stake[0] = 1e9; !warned() {
		t.Error("a stake of a thousand million has no warning")
	}
}
