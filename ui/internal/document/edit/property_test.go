package edit_test

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"cordon/solver"
	"cordon/store/scenariofile"
	"cordon/ui/internal/document/edit"
)

type entries = solver.ByState

// everything uses a parameter, a state or a group in every place that can hold one. Its numbers are
// illustrative.
func everything() solver.Scenario {
	return solver.Scenario{
		Days: "4 * T", Population: "1e3 * N", StartDate: "2020-03-01", RiskAversion: "e / 100",
		Parameters: []solver.Parameter{
			{Name: "R0", Value: "2.5", Lowest: "e", Highest: "T"}, {Name: "gamma", Value: "1 / T"}, {Name: "T", Value: "4 + 6"},
			{Name: "fatality", Value: "[1e-3, e / 100, 0.1]"}, {Name: "e", Value: "1"}, {Name: "N", Value: "6"},
			{Name: "c_I", Value: "-e + 2"}, {Name: "seed", Value: "0.02"},
		},
		Groups: solver.Groups{
			Names: []string{"young", "adult", "old"}, Sizes: []solver.Number{"e", "3", "2"},
			Contacts: [][]solver.Number{{"N", "3", "1"}, {"1", "5 * e", "1"}, {"0.5", "1.5", "2"}},
		},
		States: []solver.State{
			{Name: "S", Label: "Susceptible", Initial: "1 - seed", DeviationWeight: "[T, 8, 6]"},
			{Name: "I", Label: "Infected", Initial: "seed", DailyCost: "c_I"},
			{Name: "R", Label: "Recovered"},
			{Name: "D", Label: "Deceased", DailyCost: "2 ^ c_I", Deceased: true},
		},
		Transitions: []solver.Transition{
			{From: "S", To: "I", Rate: "R0 * gamma", ContactWith: entries{{State: "I", Value: "e"}, {State: "R", Value: "0.01"}}},
			{From: "I", To: "R", Rate: "gamma * (1 - fatality)"},
			{From: "I", To: "D", Rate: "[gamma * fatality, gamma * fatality, fatality / T]"},
		},
		Policy: solver.Policy{
			Levels: entries{{State: "I", Value: "0.9 * e"}}, Payment: entries{{State: "S", Value: "e"}, {State: "D", Value: "[0, 1, 2]"}},
			Periods: []solver.Period{
				{Name: "Shield", From: "T", To: "3 * T", Groups: []string{"old"}, Levels: entries{{State: "S", Value: "e / 2"}}},
				{From: "2020-03-05", To: "2020-03-20", Levels: entries{{State: "I", Value: "0.7"}}},
			},
		},
		Regulator: solver.Regulator{
			ReservationCost: "e", ReviewEvery: "T",
			Advised: entries{{State: "I", Value: "e / 2"}}, AdviceWeight: entries{{State: "I", Value: "T"}},
			Lowest: entries{{State: "S", Value: "seed"}}, Highest: entries{{State: "R", Value: "e"}},
			Costs: []solver.Cost{
				{Kind: solver.CostSquared, States: []string{"I", "R"}, Weight: "T", Above: "seed"},
				{Kind: solver.CostFinal, States: []string{"D"}, Weight: "20"},
			},
		},
		Observed: []solver.Observation{{Name: "deaths", States: []string{"D"}, Groups: []string{"old"}, Days: []float64{3}, Values: []float64{1}}},
	}
}

func outcomes(t *testing.T, s solver.Scenario) []float64 {
	result, err := solver.Solve(t.Context(), s, solver.Settings{})
	if err != nil || !result.Converged {
		t.Fatalf("%v in %+v", err, s)
	}
	o := result.Summary
	return []float64{o.Infections, o.Deaths, o.PeakInfectious, o.AgentCost, o.RegulatorCost}
}

func row(t *rapid.T, count int) int { return rapid.IntRange(0, max(0, count-1)).Draw(t, "row") }

// The names collide with those in use, with each other's prefixes, and with the e of 1e-3.
var names = rapid.SampledFrom([]string{"e", "e3", "T", "R", "R0", "R00", "I", "S", "old", "γ", "gamma", "gamma_2", "min", "2x", "", " ", "a b"})

// neutral holds the edits that must not change any outcome.
var neutral = []func(*rapid.T, *solver.Scenario) error{
	func(t *rapid.T, s *solver.Scenario) error {
		return edit.RenameParameter(s, row(t, len(s.Parameters)), names.Draw(t, "name"))
	},
	func(t *rapid.T, s *solver.Scenario) error {
		return edit.RenameState(s, row(t, len(s.States)), names.Draw(t, "name"))
	},
	func(t *rapid.T, s *solver.Scenario) error {
		return edit.RenameGroup(s, row(t, len(s.Groups.Names)), names.Draw(t, "name"))
	},
	func(t *rapid.T, s *solver.Scenario) error { return edit.RemoveParameter(s, row(t, len(s.Parameters))) },
	func(t *rapid.T, s *solver.Scenario) error {
		edit.MoveGroup(s, row(t, len(s.Groups.Names)), row(t, len(s.Groups.Names)))
		edit.Move(s.States, row(t, len(s.States)), row(t, len(s.States)))
		edit.Move(s.Parameters, row(t, len(s.Parameters)), row(t, len(s.Parameters)))
		edit.Move(s.Transitions, row(t, len(s.Transitions)), row(t, len(s.Transitions)))
		return nil
	},
	func(t *rapid.T, s *solver.Scenario) error {
		if len(s.Transitions) > 0 {
			edit.Extract(s, &s.Transitions[row(t, len(s.Transitions))].Rate, names.Draw(t, "name"))
		}
		edit.AddState(s, solver.State{Name: "I"})
		edit.SetStartDate(s, "")
		return nil
	},
}

var structural = []func(*rapid.T, *solver.Scenario) error{
	func(t *rapid.T, s *solver.Scenario) error { return edit.RemoveState(s, row(t, len(s.States))) },
	func(t *rapid.T, s *solver.Scenario) error { return edit.RemoveGroup(s, row(t, len(s.Groups.Names))) },
	func(t *rapid.T, s *solver.Scenario) error {
		return edit.SetDeceased(s, row(t, len(s.States)), rapid.Bool().Draw(t, "deceased"))
	},
	func(t *rapid.T, s *solver.Scenario) error {
		_, err := edit.AddTransition(s, s.States[row(t, len(s.States))].Name, s.States[row(t, len(s.States))].Name)
		return err
	},
	func(t *rapid.T, s *solver.Scenario) error {
		edit.Regroup(s, rapid.SliceOfDistinct(rapid.SampledFrom([]string{"old", "young", "adult", "Rome"}), rapid.ID).Draw(t, "groups"))
		return nil
	},
	func(_ *rapid.T, s *solver.Scenario) error {
		edit.AddGroup(s)
		edit.AddPeriod(s)
		edit.AddCost(s)
		edit.AddRule(s)
		setting := edit.AddSetting(s, "work")
		for g := range s.Groups.Names {
			edit.SetContact(s, setting, g, g, "1")
		}
		return nil
	},
	func(t *rapid.T, s *solver.Scenario) error {
		if len(s.Parameters) > 0 {
			edit.MakeLever(s, row(t, len(s.Parameters)), false)
		}
		return nil
	},
	func(t *rapid.T, s *solver.Scenario) error {
		return edit.RemoveSetting(s, row(t, len(s.Groups.Settings)))
	},
}

func applySome(t *rapid.T, s solver.Scenario, edits []func(*rapid.T, *solver.Scenario) error) solver.Scenario {
	for range rapid.IntRange(1, 12).Draw(t, "edits") {
		before := s.Clone()
		if err := edits[row(t, len(edits))](t, &s); err != nil && !cmp.Equal(before, s) {
			t.Fatalf("a refused edit (%v) changed the scenario: %s", err, cmp.Diff(before, s))
		}
		if _, err := solver.Inspect(s); err != nil {
			t.Fatalf("%v after %s", err, cmp.Diff(before, s))
		}
	}
	return s
}

func TestRenamingInliningAndReorderingKeepTheResult(t *testing.T) {
	want := outcomes(t, everything())
	rapid.Check(t, func(r *rapid.T) {
		for i, got := range outcomes(t, applySome(r, everything(), neutral)) {
			if math.Abs(got-want[i]) > 1e-9 {
				r.Fatalf("outcome %d is %v, and was %v", i, got, want[i])
			}
		}
	})
}

func TestNoEditLeavesAnythingDangling(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { applySome(t, everything(), append(structural, neutral...)) })
}

func everyNewKey(t *testing.T) solver.Scenario {
	s, err := scenariofile.Read("../../../../store/testdata/format-2/every-key.toml")
	succeed(t, err)
	return s
}

func TestNoEditLeavesAKeyOfFormatTwoDangling(t *testing.T) {
	s := everyNewKey(t)
	rapid.Check(t, func(t *rapid.T) { applySome(t, s.Clone(), append(structural, neutral...)) })
}

func TestRenamingAndReorderingEverythingKeepsAResultOfFormatTwo(t *testing.T) {
	s := everyNewKey(t)
	want := outcomes(t, s)
	for row, name := range []string{"share", "I", "people", "Old", "γ"} {
		succeed(t, edit.RenameParameter(&s, row, name))
	}
	for row, name := range []string{"in", "γ", `a "b", (c)`, "day", "S", "2"} {
		succeed(t, edit.RenameState(&s, row, name))
	}
	succeed(t, edit.RenameGroup(&s, 1, "S"))
	edit.MoveGroup(&s, 0, 1)
	edit.SetStartDate(&s, "")
	if diff := cmp.Diff(want, outcomes(t, s), cmpopts.EquateApprox(1e-6, 0)); diff != "" {
		t.Error(diff)
	}
	if err := edit.RenameParameter(&s, 0, "day"); err == nil {
		t.Error("a parameter took the name day from the formulas that use it")
	}
}
