package shell

import (
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
	"cordon/ui/internal/widget/workbench/benchtest"
)

func withHospital() solver.Scenario {
	s := benchtest.SIR()
	s.Population = "1000000"
	s.States = append(s.States, solver.State{Name: "H", Label: "In hospital", DailyCost: "5"})
	s.Transitions = append(s.Transitions, solver.Transition{From: "I", To: "H", Rate: "1 / 100"}, solver.Transition{From: "H", To: "R", Rate: "0.1"})
	return s
}

// edges are an object's top and foot in the window.
func edges(o fyne.CanvasObject) (top, foot float32) {
	top = fyne.CurrentApp().Driver().AbsolutePositionForObject(o).Y
	return top, top + o.Size().Height
}

func TestAProblemLeadsToItsField(t *testing.T) {
	for key, spoil := range map[string]func(*solver.Scenario){
		"policy.payment.R":       func(s *solver.Scenario) { s.Policy.Payment = solver.ByState{{State: "R", Value: "1 +"}} },
		"regulator.review_every": func(s *solver.Scenario) { s.Regulator.ReviewEvery = "-1" },
		"risk_aversion":          func(s *solver.Scenario) { s.RiskAversion = "-1" },
		"transition[2].rate":     func(s *solver.Scenario) { s.Transitions[1].Rate = "-1" },
		"parameters.c_I":         func(s *solver.Scenario) { s.Parameters[2].Value = "1 +" },
		"policy.period[6].levels.S": func(s *solver.Scenario) {
			s.Policy.Periods = append(slices.Repeat(s.Policy.Periods, 5), solver.Period{From: "20", To: "30", Levels: solver.ByState{{State: "S", Value: "-1"}}})
		},
	} {
		for _, tab := range []workbench.Tab{workbench.ModelTab, workbench.EquilibriumTab, workbench.StackelbergTab} {
			w := launchOn(t, benchtest.SIR())
			w.Doc.Edit("fault", spoil)
			if w.Tab.Set(tab); tab == workbench.ModelTab {
				w.Tap(edit.PlaceOf(key).Words(w.Doc.Scenario()))
			} else {
				w.Tap("Go there")
			}
			if w.Window.Canvas().Focused() != benchtest.Control[*fields.Entry](w.Harness, key) {
				t.Errorf("from the %s tab, the cursor is not in %s", tabNames[tab], key)
			}
		}
	}
}

func TestOneSliderMovesAPeriodsLevels(t *testing.T) {
	w := launchOn(t, benchtest.SIR())
	expect := func(susceptible, infected solver.Number) {
		t.Helper()
		if got := w.Doc.Scenario().Policy.Periods[0].Levels; got[0].Value != susceptible || got[1].Value != infected {
			t.Errorf("the levels are %v, want %s and %s", got, susceptible, infected)
		}
	}
	w.Slide("policy.period[1].levels", 1, 0)
	expect("0.25", "0")
	w.menu("Undo")
	expect("0.7", "0.6")
	w.Type("policy.period[1].levels.S", "c_I / 2")
	if tracks := benchtest.All[*fields.Track](w.Harness); len(tracks) != len(w.Doc.Scenario().Parameters) {
		t.Error("a slider would overwrite the formula")
	}
}

func TestACeilingStartsOnTheHospitalAndTakesPeople(t *testing.T) {
	const key = "regulator.limit[1].at_most"
	w := launchOn(t, withHospital())
	w.Tap("Burden")
	w.expectLegend(0, "No policy", "Fixed policy")
	w.Tap("Stackelberg")
	w.Tap("Add limit")
	if w.Window.Canvas().Focused() != benchtest.Control[*fields.Entry](w.Harness, key) {
		t.Error("the cursor is not in the ceiling")
	}
	w.Type(key, "8000")
	want := solver.Limit{Name: "In hospital", Formula: "people(H)", AtMost: "8000"}
	if got := w.Doc.Scenario().Regulator.Limits[0]; got != want {
		t.Errorf("the limit is %v", got)
	}
	w.Type("regulator.cost[1].above", "8000")
	if got := w.Doc.Scenario().Regulator.Costs[0].Above; got != "0.008" {
		t.Errorf("the weighted ceiling is %s", got)
	}
	w.Expect("8,000 people. Only the excess")
}

func TestAnUnfoldedSectionComesIntoView(t *testing.T) {
	w := launchOn(t, benchtest.SIR())
	w.Tap("Method: precise (ode)")
	if _, foot := edges(benchtest.Control[*fields.Entry](w.Harness, "tolerance")); foot > w.Window.Canvas().Size().Height {
		t.Errorf("its last field ends at %v", foot)
	}
}

func TestAnOfferToUndoCoversNoTabAndGoesWithTheNextEdit(t *testing.T) {
	w := launchOn(t, withHospital())
	w.GoTo(edit.Place{Table: edit.Transitions, Row: 2, Field: "rate"})
	w.Tap("Give this rate a slider")
	w.Expect("“rate_I_H” is now a parameter")
	texts := benchtest.All[*fields.Text](w.Harness)
	_, foot := edges(texts[len(texts)-1])
	if top, _ := edges(w.shell.tabs.body); foot > top {
		t.Errorf("the notice ends at %v, and the tab starts at %v", foot, top)
	}
	w.Type("transition[3].rate", "0.02")
	w.lacks("is now a parameter")
}

func TestDoubtfulTextIsExplainedAlikeEverywhere(t *testing.T) {
	w := launchOn(t, withHospital())
	w.Tap("Model")
	w.Type("population", "1.500")
	w.lacks("?")
	w.Tap("Equilibrium")
	w.Expect("Population: 1.500 could mean")
}

func TestAPagesMarkLeavesNoGap(t *testing.T) {
	w := launchOn(t, benchtest.SIR())
	w.Tap("Model")
	width := func() float32 {
		buttons := benchtest.All[*widget.Button](w.Harness)
		return buttons[slices.IndexFunc(buttons, func(b *widget.Button) bool { return b.Text == "Parameters" })].MinSize().Width
	}
	plain := width()
	w.Doc.Edit("fault", func(s *solver.Scenario) { s.Parameters[0].Value = "1 +" })
	marked := width()
	if w.Doc.Undo(); marked <= plain || width() != plain {
		t.Errorf("the button was %v wide, then %v, then %v", plain, marked, width())
	}
}
