package modeltab_test

import (
	"testing"

	"fyne.io/fyne/v2"

	"cordon/solver"
	"cordon/store/scenariofile"
	"cordon/ui/internal/document/addition"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench/benchtest"
)

func aged() solver.Scenario {
	s := benchtest.SIR()
	s.Population, s.StartDate = "1000000", "2021-03-01"
	s.Groups = solver.Groups{Names: []string{"young", "old"}, Sizes: []solver.Number{"4", "1"}, Contacts: [][]solver.Number{{"10", "2"}, {"8", "3"}}}
	return s
}

func expectValidAndUndone(t *testing.T, h *benchtest.Harness) {
	t.Helper()
	same(t, h.Doc.Problems(), nil)
	undoAll(h)
	same(t, h.Doc.Scenario(), aged())
}

func TestMoneyAndTheKeysOfAState(t *testing.T) {
	h := open(t, aged(), "Money and costs")
	h.Type("currency", "EUR")
	h.Type("discount_rate", "3%")
	h.Choose("deviation_shape", "Without bound (log)")
	tap(h, "States", "Infected, I", "At the start, in each group", "Final cost, and alike states", "S")
	h.Type("state[2].final_cost", "5")
	h.Type("value in young", "10")
	h.Type("value in old", "0")
	h.Expect("10 at first")
	h.Expect("like S")
	s := h.Doc.Scenario()
	same(t, []solver.Number{s.DiscountRate, s.States[0].Initial, s.States[1].Initial, s.States[1].FinalCost}, []solver.Number{"0.03", "rest", "[10, 0]", "5"})
	same(t, []string{s.Currency, string(s.DeviationShape)}, []string{"EUR", "log"})
	h.Type("state[2].name", "Ill now")
	same(t, h.Doc.Scenario().Alike, [][]string{{"S", "Ill now"}})
	expectValidAndUndone(t, h)
}

func TestALimitedTransitionWhoseSupplyChangesAndBecomesALever(t *testing.T) {
	h := open(t, aged(), "Transitions", "Infected → Removed", "Cost, reward, supply and choice")
	h.Type("transition[2].limit", "2 000")
	tap(h, "old", "young")
	h.Expect("First old, then young.")
	h.Expect("at most 2")
	tap(h, "Give this limit a slider, dates or a lever", "Parameters", "2000 people a day", "Changes on dates", "Add change")
	typeOn(t, h, "11 March 2021")
	h.Type("parameters.supply_R.becomes[1]", "5000")
	h.Type("parameter name", "beds")
	same(t, h.Doc.Scenario().Parameters[3], solver.Parameter{Name: "beds", Value: "2000", On: "[2021-03-11]", Becomes: "[5000]"})
	tap(h, "Lever, bounds and doubt", "A lever that policy can set")
	s := h.Doc.Scenario()
	same(t, s.Policy.Periods[1], solver.Period{Name: "beds", From: "2021-03-11", To: s.Days, Set: solver.ByLever{{Lever: "beds", Value: "5000"}}})
	h.Type("parameter name", "cots")
	same(t, h.Doc.Scenario().Policy.Periods[1].Set[0].Lever, "cots")
	expectValidAndUndone(t, h)
}

func TestASettingWithALever(t *testing.T) {
	h := open(t, aged(), "Groups", "Add setting")
	typeOn(t, h, "work")
	h.Type("groups.setting[2].contacts", "4")
	h.Tap("Give it a lever, to close it")
	same(t, h.Doc.Scenario().Groups.Settings, []solver.ContactSetting{
		{Name: "elsewhere", Contacts: aged().Groups.Contacts},
		{Name: "work", Contacts: [][]solver.Number{{"4", "0"}, {"0", "0"}}, Scale: "work_open"},
	})
	expectValidAndUndone(t, h)
}

func TestATransposedMatrixIsOfferedItsCure(t *testing.T) {
	s := aged()
	s.Groups.Contacts = [][]solver.Number{{"10", "8"}, {"2", "3"}}
	h := open(t, s, "Transpose")
	same(t, h.Doc.Scenario(), aged())
	h.Expect("Nothing is wrong")
}

func TestEveryAdditionIsOneStepAndAFaultyAnswerKeepsItsDialog(t *testing.T) {
	h := open(t, aged(), "Add…", "Seasons")
	typeOn(t, h, "20")
	h.Key(fyne.KeyReturn)
	h.Expect("write 20%")
	typeOn(t, h, "20%")
	h.Key(fyne.KeyReturn)
	same(t, h.Doc.Scenario().Parameters[3].Value, "0.2")
	for _, a := range addition.All(aged())[1:] {
		tap(h, "Add…", a.Title, "Add")
	}
	h.Expect("A diamond marks a choice")
	same(t, h.Doc.Problems(), nil)
	same(t, undoAll(h), 9)
}

func TestAFaultInANewKeyLeadsToItsField(t *testing.T) {
	every, err := scenariofile.Read("../../../../store/testdata/format-2/every-key.toml")
	if err != nil {
		t.Fatal(err)
	}
	for line, at := range map[string]func(*solver.Scenario) *solver.Number{
		"Discount rate":                            func(s *solver.Scenario) *solver.Number { return &s.DiscountRate },
		"Setting school, how open it is":           func(s *solver.Scenario) *solver.Number { return &s.Groups.Settings[1].Scale },
		"Setting school, contacts a day":           func(s *solver.Scenario) *solver.Number { return &s.Groups.Settings[1].Contacts[1][0] },
		"State D, years of life lost":              func(s *solver.Scenario) *solver.Number { return &s.States[5].YearsLost },
		"Transition S → V, effort of taking it up": func(s *solver.Scenario) *solver.Number { return &s.Transitions[2].EffortWeight },
	} {
		s := every.Clone()
		*at(&s) = "-7"
		h := open(t, s, line)
		if entry, ok := h.Window.Canvas().Focused().(*fields.Entry); !ok || entry.Text != "-7" {
			t.Errorf("%s does not lead to its field", line)
		}
	}
}

func TestADatedValueMayDifferByGroupAndAnotherR0IsExplained(t *testing.T) {
	s := aged()
	s.Parameters = append(s.Parameters, solver.Parameter{Name: "winter", Value: "1.2", On: "[10]", Becomes: "[1]"})
	s.Transitions[0].Rate += " * winter"
	h := open(t, s, "Parameters", "winter")
	h.Expect("The parameter R0 is 2.5, but the factor winter is 1.2 on day 0.")
	h.Type("parameters.winter.becomes[1]", "1; 0,5")
	same(t, h.Doc.Scenario().Parameters[3].Becomes, "[[1, 0.5]]")
	same(t, h.Doc.Problems(), nil)
}
