package modeltab_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
	"github.com/google/go-cmp/cmp"

	"cordon/assets"
	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/widget/diagram"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/matrixview"
	"cordon/ui/internal/widget/workbench"
	"cordon/ui/internal/widget/workbench/benchtest"
	"cordon/ui/internal/window/modeltab"
)

func open(t *testing.T, s solver.Scenario, taps ...string) *benchtest.Harness {
	t.Helper()
	h := benchtest.New(t, s)
	h.Show(modeltab.New(h.Bench).Content())
	tap(h, taps...)
	return h
}

func tap(h *benchtest.Harness, labels ...string) {
	for _, label := range labels {
		h.Tap(label)
	}
}

func same[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatal(diff)
	}
}

// typeOn sends keys to whatever has the keyboard, as a real one does.
func typeOn(t *testing.T, h *benchtest.Harness, text string) {
	t.Helper()
	first := h.Window.Canvas().Focused()
	for _, r := range text {
		entry, isEntry := h.Window.Canvas().Focused().(*fields.Entry)
		if !isEntry || entry != first || !slices.Contains(benchtest.All[*fields.Entry](h), entry) {
			t.Fatalf("the field lost the keyboard before the %q of %q", r, text)
		}
		entry.TypedRune(r)
		h.Settle()
	}
}

func enter(h *benchtest.Harness, key string) {
	entry := benchtest.Control[*fields.Entry](h, key)
	h.Window.Canvas().Focus(entry)
	entry.TypedShortcut(&fyne.ShortcutSelectAll{})
}

func undoAll(h *benchtest.Harness) (steps int) {
	for ; h.Doc.UndoLabel() != ""; steps++ {
		h.Doc.Undo()
		h.Settle()
	}
	return steps
}

func TestSEIRWithAHospitalFromBlank(t *testing.T) {
	h := open(t, benchtest.SIR(), "Start from blank")
	blank := h.Doc.Scenario()
	h.Expect("Nobody moves yet")
	tap(h, "Add state", "Exposed, E", "Add state", "Recovered, R", "Add state", "In hospital, H")
	same(t, edit.StateNames(h.Doc.Scenario()), []string{"S", "E", "I", "H", "R"})
	for _, step := range [][3]string{
		{"From Susceptible, S", "S → Exposed, E", "0,6"},
		{"From Exposed, E", "E → Infected, I", "1/3"},
		{"From Infected, I", "I → Recovered, R", "0.2 * 95%"},
		{"From Infected, I", "I → In hospital, H", "1e-2"},
		{"From In hospital, H", "H → Recovered, R", "discharge"},
	} {
		tap(h, "Add transition", step[0], step[1])
		typeOn(t, h, step[2])
	}
	h.Expect(`There is no parameter "discharge"`)
	h.Tap("Add parameter discharge")
	typeOn(t, h, "1/8")
	h.Expect("Rate from In hospital to Recovered, discharge")
	h.Expect("Nothing is wrong with this model")
	h.Expect("3.00")
	if r0 := h.Doc.Overview().R0; math.Abs(r0-0.6/0.2) > 1e-9 {
		t.Errorf("R0 is %v", r0)
	}
	same(t, undoAll(h), 3+2*5+2)
	same(t, h.Doc.Scenario(), blank)
}

func TestRenamesFollowThroughWhileTyping(t *testing.T) {
	h := open(t, benchtest.SIR(), "Parameters", "Rate from Infected to Removed, gamma")
	enter(h, "parameter name")
	typeOn(t, h, "R0")
	h.Expect("Another parameter is called R0")
	same(t, h.Doc.Scenario(), benchtest.SIR())
	typeOn(t, h, "_loss")
	h.Expect("R0 × R0_loss")
	h.Type("parameters.R0_loss", "0,2")
	same(t, h.Doc.Scenario().Parameters[1], solver.Parameter{Name: "R0_loss", Value: "0.2"})

	tap(h, "States", "Infected, I")
	enter(h, "state[2].name")
	typeOn(t, h, "Sick")
	s := h.Doc.Scenario()
	same(t, []string{s.Transitions[0].To, s.Policy.Periods[0].Levels[1].State, s.Regulator.Costs[0].States[0]}, []string{"Sick", "Sick", "Sick"})
	undoAll(h)
	same(t, benchtest.Control[*fields.Entry](h, "state[2].name").Text, "I")
	same(t, h.Doc.Scenario(), benchtest.SIR())
}

func TestBasics(t *testing.T) {
	h := open(t, benchtest.SIR())
	h.Type("population", "1,000")
	h.Expect("1,000 could mean 1000 or 1")
	same(t, h.Doc.Valid(), false)
	h.Type("population", "60 000")
	enter(h, "start_date")
	typeOn(t, h, "3/4/2020")
	h.Expect("either way round")
	h.Type("start_date", "3 April 2020")
	h.Type("days", "7 * 10")
	h.Type("name", "Città")
	s := h.Doc.Scenario()
	same(t, []string{s.Name, s.StartDate, string(s.Population)}, []string{"Città", "2020-04-03", "60000"})
	same(t, h.Doc.Overview().Days, 70)
}

func TestTheStartAlwaysAddsUp(t *testing.T) {
	h := open(t, benchtest.SIR(), "States", "Infected, I")
	h.Type("state[2].initial", "0,5%")
	same(t, h.Doc.Scenario().States[0].Initial, solver.Rest)
	h.Tap("Susceptible, S")
	h.Type("state[1].initial", "0.5")
	h.Expect("sum to 0.505")
	h.Tap("Let one state take the rest")
	same(t, h.Doc.Scenario().States[0].Initial, solver.Rest)
}

func TestMovingRemovingAndTakingBack(t *testing.T) {
	h := open(t, benchtest.SIR(), "States", "Removed, R", "Up")
	same(t, h.Doc.Scenario().States[1].Name, "R")
	h.Tap("Remove")
	same(t, h.Notice.Get().Text, "Removed “Removed, R”, and with it 1 transition.")
	h.Expect("Infected has no way out")
	h.Notice.Get().Do()
	same(t, len(h.Doc.Scenario().Transitions), 2)

	tap(h, "Parameters", "Basic reproduction number, R0", "Remove")
	same(t, h.Doc.Scenario().Transitions[0].Rate, "2.5 * gamma")
	tap(h, "Transitions", "Infected → Removed", "Remove")
	same(t, undoAll(h), 3)
	same(t, h.Doc.Scenario(), benchtest.SIR())
}

func TestInfectionAndDeaths(t *testing.T) {
	h := open(t, benchtest.SIR(), "States", "Infected, I", "Counts as deaths")
	if !strings.Contains(h.Notice.Get().Text, "S → I") || h.Doc.Dirty() {
		t.Fatal(h.Notice.Get().Text)
	}
	tap(h, "Removed, R", "Counts as deaths")
	same(t, h.Doc.Scenario().States[2].Deceased, true)

	const infection = "Infection: it takes contact with others"
	tap(h, "Transitions", "Susceptible → Infected", infection)
	h.Expect("Nobody is infected by contact")
	h.Tap(infection)
	h.Type("transition[1].contact_with.I", "")
	h.Type("transition[1].contact_with.I", "50%")
	h.Expect("1.25")
	h.Type("transition[1].rate", "0.4")
	h.Tap("Give this rate a slider")
	same(t, h.Doc.Scenario().Parameters[3], solver.Parameter{Name: "beta", Value: "0.4"})
}

func TestAParametersWordingAndRange(t *testing.T) {
	h := open(t, benchtest.SIR(), "Parameters", "Cost of a day Infected, c_I", "Wording", "Lever, bounds and doubt")
	h.Type("parameter label", "Misery")
	h.Type("parameters.c_I.highest", "2,5")
	enter(h, "parameters.c_I.lowest")
	typeOn(t, h, "low")
	h.Expect(`no parameter "low"`)
	same(t, h.Doc.Scenario().Parameters[2], solver.Parameter{Name: "c_I", Value: "1", Label: "Misery", Highest: "2.5"})
}

func TestEachProblemLeadsToItsField(t *testing.T) {
	s := benchtest.SIR()
	s.Days, s.Transitions[1].Rate, s.States[1].DeviationWeight = "-1", "-2", "-3"
	s.Parameters[2].Value, s.Regulator.Costs[0].Weight = "4 *", "?"
	s.Groups = solver.Groups{Names: []string{"a", "b"}, Sizes: []solver.Number{"1", "-5"}, Contacts: [][]solver.Number{{"1", "1"}, {"-6", "1"}}}
	h := open(t, s)
	for line, text := range map[string]string{
		"Horizon": "-1", "Transition I → R, rate": "-2", "State I, cost of cutting contacts": "-3", "Parameter c_I": "4 *",
		"Groups, size": "-5", "Groups, contacts a day": "-6",
	} {
		h.Tap(line)
		if entry, ok := h.Window.Canvas().Focused().(*fields.Entry); !ok || entry.Text != text {
			t.Errorf("%s does not lead to %s", line, text)
		}
	}
	h.Tap("Regulator's cost 1, weight")
	same(t, h.Tab.Get(), workbench.StackelbergTab)
}

func TestAClickInTheDiagramOpensThePart(t *testing.T) {
	h := open(t, benchtest.SIR())
	texts := benchtest.Within[*canvas.Text](benchtest.All[*diagram.View](h)[0])
	rate := texts[slices.IndexFunc(texts, func(text *canvas.Text) bool { return text.Text == "gamma" })]
	test.TapCanvas(h.Window.Canvas(), fyne.CurrentApp().Driver().AbsolutePositionForObject(rate).AddXY(8, 8))
	same(t, benchtest.Control[*fields.Entry](h, "transition[2].rate").Text, "gamma")
}

func TestGroups(t *testing.T) {
	h := open(t, benchtest.SIR(), "Groups", "Add group")
	typeOn(t, h, "Old")
	h.Type("groups.sizes", "3")
	h.Expect("75")
	view := benchtest.All[*matrixview.View](h)[0]
	test.TapAt(view, fyne.NewPos(view.Size().Width/2+60, view.Size().Height/2-40))
	typeOn(t, h, "0,5")
	same(t, h.Doc.Scenario().Groups, solver.Groups{
		Names: []string{"Group 1", "Old"}, Sizes: []solver.Number{"1", "3"}, Contacts: [][]solver.Number{{"0.25", "0.5"}, {"0.25", "0.75"}},
	})
	tap(h, "Parameters", "Cost of a day Infected, c_I", "Value in each group")
	enter(h, "value in Old")
	typeOn(t, h, "5")
	same(t, h.Doc.Scenario().Parameters[2].Value, "[1, 5]")
	tap(h, "Groups", "Merge all groups into one")
	same(t, h.Doc.Scenario().Parameters[2].Value, "4")
	undoAll(h)
	same(t, h.Doc.Scenario(), benchtest.SIR())
}

func TestTheGalleryShowsNotesAndOpensAnExample(t *testing.T) {
	examples := assets.Examples()
	last := examples[len(examples)-1].Scenario
	h := open(t, benchtest.SIR(), "Examples…", last.Name)
	h.Expect(strings.Join(strings.Fields(last.Notes), " "))
	h.Tap("Open")
	same(t, h.Doc.Scenario(), last)
}

func TestEveryPageShowsAnyScenarioInASmallWindow(t *testing.T) {
	wild := benchtest.SIR()
	wild.States[0].Name, wild.States[1].Label = strings.Repeat("long", 100), strings.Repeat("a long label ", 50)
	wild.Groups = solver.Groups{Names: []string{"a", "a", strings.Repeat("b", 300)}, Sizes: []solver.Number{"x"}, Contacts: [][]solver.Number{{"1"}}}
	wild.Observed = []solver.Observation{{Measure: "odd", Days: []float64{1, 2}, Values: []float64{math.NaN()}}}
	for _, s := range []solver.Scenario{{}, wild} {
		h := open(t, s)
		for _, page := range []string{"States", "Transitions", "Parameters", "Groups", "Data", "Fit"} {
			h.Tap(page)
			if need := h.Window.Content().MinSize(); need.Width > 1280 || need.Height > 620 || h.Notice.Get().Trouble {
				t.Errorf("%s needs %v; %s", page, need, h.Notice.Get().Text)
			}
		}
	}
}

func TestPastedNotesKeepTheirLines(t *testing.T) {
	h := open(t, benchtest.SIR())
	clipboard := fyne.CurrentApp().Clipboard()
	clipboard.SetContent("Sources:\r\n\r\nthe survey\n")
	benchtest.Control[*fields.Entry](h, "notes").TypedShortcut(&fyne.ShortcutPaste{Clipboard: clipboard})
	same(t, h.Doc.Scenario().Notes, "Sources:\n\nthe survey\n")
}
