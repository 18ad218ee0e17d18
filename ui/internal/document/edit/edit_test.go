package edit_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
)

func same[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func succeed(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestRemovingAGroupRemovesWhatConcernedItAlone(t *testing.T) {
	s := everything()
	succeed(t, edit.RemoveGroup(&s, 2))
	same(t, s.Groups.Contacts, [][]solver.Number{{"N", "3"}, {"1", "5 * e"}})
	same(t, s.Parameters[3].Value, "[1e-3, e / 100]")
	same(t, []int{len(s.Policy.Periods), len(s.Observed)}, []int{1, 0})
	succeed(t, edit.RemoveGroup(&s, 0))
	same(t, s.Groups, solver.Groups{})
	same(t, s.Parameters[3].Value, "e / 100")
}

func TestAnInfectionGoesWithItsLastSource(t *testing.T) {
	s := everything()
	s.Transitions[0].ContactWith = entries{{State: "R", Value: "1"}}
	succeed(t, edit.RemoveState(&s, 2))
	same(t, s.Transitions, everything().Transitions[2:])
}

func TestAFaultyParameterInUseStays(t *testing.T) {
	s := everything()
	s.Parameters[0].Value = "2 *"
	err := edit.RemoveParameter(&s, 0)
	if err == nil || !strings.Contains(err.Error(), "Transition S → I, rate") {
		t.Errorf("got %v", err)
	}
}

func TestRegroupingSaysWhatItCosts(t *testing.T) {
	s := everything()
	changes := strings.Join(edit.Regroup(&s, []string{"Rome", "Milan"}), "\n")
	// (1 × 0.001 + 3 × 0.01 + 2 × 0.1) / 6
	same(t, s.Parameters[3].Value, "0.0385")
	for _, part := range []string{"2 groups instead of 3", "Parameter fatality", `"Shield"`, `"deaths"`} {
		if !strings.Contains(changes, part) {
			t.Errorf("no %s in %s", part, changes)
		}
	}
}

func initials(t *testing.T, s solver.Scenario) (values []solver.Number) {
	t.Helper()
	_, err := solver.Inspect(s)
	succeed(t, err)
	for _, state := range s.States {
		values = append(values, state.Initial)
	}
	return values
}

func TestOneStateTakesTheRestAndAllAreCountedInOneWay(t *testing.T) {
	s := edit.Blank()
	edit.AddState(&s, solver.State{Name: "R"})
	edit.SetInitial(&s, 2, "0.2")
	same(t, initials(t, s), []solver.Number{"rest", "0.001", "0.2"})
	edit.SetPopulation(&s, "1000")
	edit.SetInitial(&s, 1, "5")
	same(t, initials(t, s), []solver.Number{"rest", "5", "200"})
	edit.SetInitial(&s, 2, "0.3")
	edit.SetPopulation(&s, "2000")
	same(t, initials(t, s), []solver.Number{"rest", "5", "300"})
	edit.SetPopulation(&s, "")
	same(t, initials(t, s), []solver.Number{"rest", "0.0025", "0.15"})
	succeed(t, edit.RemoveState(&s, 0))
	same(t, initials(t, s), []solver.Number{"rest", "0.15"})
}

func TestFirstCasesByGroupStayWholePeople(t *testing.T) {
	s := edit.Blank()
	s.Population, s.Groups = "3000", solver.Groups{Names: []string{"a", "b"}, Sizes: []solver.Number{"1000", "2000"}}
	same(t, edit.InitialByGroup(s, 1), []solver.Number{"1", "2"})
	s.States[0].Initial, s.States[1].Initial = "[990, 1990]", "10"
	same(t, edit.InitialByGroup(s, 1), []solver.Number{"10", "10"})
	edit.SetGroupSize(&s, 1, "500")
	same(t, initials(t, s), []solver.Number{"rest", "[10, 10]"})
	edit.SetInitial(&s, 1, "[10, 0]")
	edit.Regroup(&s, []string{"x", "y", "z"})
	same(t, initials(t, s), []solver.Number{"rest", "10"})
}

func TestObservationsStayOnTheirDates(t *testing.T) {
	s := everything()
	edit.SetStartDate(&s, "2020-02-20")
	same(t, s.Observed[0].Days, []float64{13})
}

func TestPlacesReadTheSolversKeys(t *testing.T) {
	for key, words := range map[string]string{
		"days": "Horizon", "parameters.R0": "Parameter R0", "parameters.R0.on": "Parameter R0, changes on",
		"state": "States", "state[2].initial": "State I, at the start", "policy.period[2].to": "Period 2, until",
		"transition[1].contact_with.I": "Transition S → I, who infects, and how strongly (I)",
		"policy.period[1].levels.S":    "Period Shield, level (S)",
		"policy.payment.a.b":           "Policy, paid to those who end in a state (a.b)",
		"regulator.cost[1].weight":     "Regulator's cost 1, weight", "regulator.limit[1].at_most": "Limit 1, at most",
		"groups.contacts": "Groups, contacts a day", "groups.setting[2].scale": "Setting 2, how open it is",
	} {
		place := edit.PlaceOf(key)
		same(t, []string{place.Key(), place.Words(everything())}, []string{key, words})
	}
}

func TestDescriptionsComeFromUse(t *testing.T) {
	s := everything()
	s.Parameters[0].Lowest, s.Parameters[0].Highest = "", ""
	s.Transitions[2].Rate = "gamma * fatality"
	type brief struct {
		Title           string
		Lowest, Highest float64
	}
	for name, want := range map[string]brief{
		"c_I":      {"Cost of a day Infected, c_I", 0, 5},
		"R0":       {"Basic reproduction number, R0", 0, 10},
		"gamma":    {"Rate of leaving Infected, gamma", 0.005, 0.5},
		"fatality": {"Share of Infected who become Deceased, fatality", 0, 0.5},
		"seed":     {"Infected at the start, seed", 0, 0.1},
	} {
		d := edit.Describe(s, s.Parameters[edit.ParameterRow(s, name)])
		same(t, brief{d.Title(), d.Lowest, d.Highest}, want)
	}
	own := edit.Describe(s, solver.Parameter{Name: "c_I", Value: "9", Label: "Misery", Lowest: "1", Highest: "4"})
	same(t, brief{own.Title(), own.Lowest, own.Highest}, brief{"Misery, c_I", 1, 9})
}
