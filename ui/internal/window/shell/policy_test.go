package shell

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
	"cordon/ui/internal/widget/workbench/benchtest"
)

// withSchools is a dated scenario in money, with a hospital and a lever that halves transmission.
func withSchools() solver.Scenario {
	s := withHospital()
	s.StartDate, s.Currency, s.Regulator.ReviewEvery = "2020-03-01", "EUR", "10"
	s.Parameters = append(s.Parameters, solver.Parameter{Name: "schools", Value: "1", Lever: true, Lowest: "0", Highest: "1"})
	s.Transitions[0].Rate += " * (1 + schools) / 2"
	return s
}

func expectSame[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func (w window) await(text string) {
	w.t.Helper()
	w.Until(text+" shows", func() bool { return strings.Contains(w.Text(), text) })
}

func TestARuleNeedsNoFormula(t *testing.T) {
	w := launchOn(t, withSchools())
	w.Tap("Rules")
	w.Tap("Add rule")
	w.Type("policy.rule[1].start_above", "90%")
	w.Expect("90% of what?")
	w.Doc.Edit("beds", func(s *solver.Scenario) { s.Regulator.Limits = []solver.Limit{{Formula: "people(H)", AtMost: "10000"}} })
	w.Type("policy.rule[1].start_above", "90%")
	w.Type("policy.rule[1].stop_below", "8 000")
	w.Slide("policy.rule[1].set.schools", 0)
	w.Expect("Brake on, ")
	rule := func() solver.Rule { return w.Doc.Scenario().Policy.Rules[0] }
	expectSame(t, rule().Set, solver.ByLever{{Lever: "schools", Value: "0"}})
	w.Choose("policy.rule[1].watch kind", "Share in these states")
	expectSame(t, []solver.Number{rule().Watch, rule().StartAbove}, []solver.Number{"share(H)", "0.009"})
	w.Type("policy.rule[1].start_above", "900 000")
	w.Expect("Brake never comes on")
	w.Choose("policy.rule[1].watch kind", "A formula")
	w.Type("policy.rule[1].watch", "share(H) + share(I)")
	expectSame(t, rule().Watch, "share(H) + share(I)")
	for w.Doc.UndoLabel() != "" {
		w.menu("Undo")
	}
	expectSame(t, w.Doc.Dirty(), false)
}

func TestNewCasesAndMoneyNeedNoFormula(t *testing.T) {
	w := launchOn(t, withSchools())
	w.Tap("Payments")
	w.Type("policy.daily_payment.I", "0,5")
	w.Expect("Public payments")
	w.Tap("Rules")
	w.Tap("Add rule")
	w.Choose("policy.rule[1].watch kind", "New cases a day")
	w.Type("policy.rule[1].start_above", "10,000")
	w.Expect("cases a day")
	w.Expect("Brake on, ")
	w.Doc.Edit("rate", func(s *solver.Scenario) { s.Transitions[1].Rate = "2 * gamma" })
	expectSame(t, w.Doc.Scenario().Policy.Rules[0].Watch, "(2 * gamma + 1 / 100) * people(I)")
	w.Tap("Stackelberg")
	w.Tap("Add cost of a lever")
	w.Tap("Add budget")
	expectSame(t, w.Doc.Scenario().Regulator.Limits[0].AtMost, "12000000")
	w.Type("regulator.limit[1].at_most", "2 million")
	w.Expect("EUR in all")
	w.Expect("Cost of cut in schools: €0 in all, within the limit of €2.00 million")
}

func TestADateInAPeriodIsReadOrAskedAbout(t *testing.T) {
	const key = "policy.period[1].to"
	w := launchOn(t, withSchools())
	for _, typed := range []string{"15/3/20", "15/3", "15 March"} {
		w.Type(key, typed)
		w.Expect("write 2020-03-15")
		expectSame(t, w.Doc.Valid(), false)
	}
	w.Type(key, "8 March 2020 + 7")
	w.Expect("15 Mar 2020, day 14.")
	expectSame(t, w.Doc.Overview().Periods[0].To, 14)
}

func TestAlikeStatesShowTheOneLevelThatHolds(t *testing.T) {
	s := benchtest.SIR()
	s.Alike = [][]string{{"S", "I"}}
	w := launchOn(t, s)
	w.Expect("Susceptible and 1 alike")
	expectSame(t, benchtest.Control[*fields.Entry](w.Harness, "policy.period[1].levels.S").Text, "0.6")
	w.Type("policy.period[1].levels.S", "0.8")
	expectSame(t, w.Doc.Scenario().Policy.Periods[0].Levels, solver.ByState{{State: "I", Value: "0.8"}})
}

func TestASliderKeepsWhatOneNumberCannotSay(t *testing.T) {
	s := manyGroups(2)
	s.Parameters[2].Value = "[1, 2]"
	s.Parameters[1].On, s.Parameters[1].Becomes = "[20, 40]", "[0.2, 0.3]"
	w := launchOn(t, s)
	w.Slide("parameters.c_I", 0)
	expectSame(t, w.Doc.Scenario().Parameters[2].Value, "[0.01, 0.02]")
	w.Type("parameters.c_I", "3")
	w.Expect("Now one value for all groups")
	w.Slide("parameters.gamma.becomes[2]", 1)
	w.Type("parameters.gamma.on[1]", "1 March 2020")
	gamma := w.Doc.Scenario().Parameters[1]
	expectSame(t, []solver.Number{gamma.Value, gamma.On, gamma.Becomes}, []solver.Number{"0.1", "[2020-03-01, 40]", "[0.2, 1]"})
	w.Type("parameters.R0", "2 + sin(day)")
	w.Expect("= 2 on day 0")
}

func TestLeversGetCostsAndBudgetsWithoutAFormula(t *testing.T) {
	w := launchOn(t, withSchools())
	w.Tap("Stackelberg")
	expectSame(t, benchtest.Control[*fields.DropDown](w.Harness, "regime").Selected, "Best policy")
	w.Expect("No cost is set for schools")
	w.Tap("Add cost of a lever")
	w.Type("regulator.cost[2].formula.price", "0,02")
	w.Expect("A day with schools at 0 costs 20,000 EUR in all.")
	w.Tap("Add budget")
	w.Choose("regulator.limit[1].formula kind", "Cut in schools")
	expectSame(t, w.Doc.Scenario().Regulator.Limits[0].AtMost, "")
	w.Type("regulator.limit[1].at_most", "5")
	regulator := w.Doc.Scenario().Regulator
	expectSame(t, regulator.Costs[1].Formula, "0.02 * (1 - schools)")
	expectSame(t, regulator.Limits[0], solver.Limit{Name: "Cut in schools", Formula: "1 - schools", AtMost: "5", InTotal: true})
	w.Doc.Edit("rename", func(s *solver.Scenario) { expectSame(t, edit.RenameParameter(s, 3, "open"), nil) })
	w.Expect("A day with open at 0 costs 20,000 EUR in all.")
}

func TestAnAdjustedPlanIsConfirmedBeforeItCanBeUsed(t *testing.T) {
	s := withSchools()
	s.Policy.DailyPayment = solver.ByState{{State: "I", Value: "0.1"}}
	s.Regulator.Lowest = solver.ByState{{State: "S", Value: "1"}, {State: "I", Value: "1"}}
	edit.AddLeverCost(&s)
	s.Regulator.Costs[1].Formula = "0.02 * (1 - schools)"
	w := launchOn(t, s)
	w.Tap("Stackelberg")
	w.Doc.Adjust("drag R0", "change", func(s *solver.Scenario) { s.Parameters[0].Value = "3" })
	w.await("Adjusted from the last plan")
	w.await("Solves again by itself")
	w.Tap("Use as policy")
	expectSame(t, w.Tab.Get(), workbench.EquilibriumTab)
	policy := w.Doc.Scenario().Policy
	expectSame(t, policy.DailyPayment, s.Policy.DailyPayment)
	if first := policy.Periods[0]; first.From != "2020-03-01" || edit.LeverValue(first.Set, "schools") == "" {
		t.Errorf("the plan starts with %v", first)
	}
}
