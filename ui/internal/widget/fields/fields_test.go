package fields_test

import (
	"errors"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"cordon/solver"
	"cordon/ui/internal/document/entrytext"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench/benchtest"
)

func show(t *testing.T) *benchtest.Harness {
	h := benchtest.New(t, benchtest.SIR())
	shape := func(s solver.Scenario) string { return fields.ParameterShape(s) + strconv.Itoa(len(s.Policy.Periods)) }
	h.Show(fields.Split(fields.NewPanel(h.Bench, fields.NewForm(h.Doc, shape, func(f *fields.Form) []fyne.CanvasObject {
		s := h.Doc.Scenario()
		objects := []fyne.CanvasObject{
			f.Parameter(0), f.Parameter(1),
			f.Number(fields.Spec{Key: "population", Label: "People", Hint: "How many.", Parse: entrytext.People},
				func(s *solver.Scenario) *solver.Number { return &s.Population }),
			f.ByState(fields.Spec{Key: "policy.payment", Label: "Payment"}, s.States,
				func(s *solver.Scenario) *solver.ByState { return &s.Policy.Payment }),
			f.Custom(fields.Spec{Key: "name", Label: "Name"}, func(s solver.Scenario) string { return s.Name }, rename),
		}
		for row := range s.Policy.Periods {
			objects = append(objects, f.Number(fields.Spec{Key: "policy.period[1].to", Label: "To"},
				func(s *solver.Scenario) *solver.Number { return &s.Policy.Periods[row].To }))
		}
		return objects
	})), fields.Column()))
	return h
}

func rename(s *solver.Scenario, name string) error {
	if strings.Contains(name, "!") {
		return errors.New("no shouting here")
	}
	s.Name = name
	return nil
}

func TestAParameterShowsTheFaultThatItCausesElsewhere(t *testing.T) {
	h := show(t)
	const fault = "Transition S → I, rate: the value is -2.5"
	for _, mend := range []func(){h.Doc.Undo, func() { h.Type("parameters.gamma", "0.2") }} {
		h.Type("parameters.gamma", "-1")
		h.Expect(fault)
		if mend(); strings.Contains(h.Text(), fault) {
			t.Errorf("the fault stays: %s", h.Text())
		}
	}
}

func TestTypedNumbersAreRead(t *testing.T) {
	h := show(t)
	for text, want := range map[string]float64{"0,25": 0.25, "25%": 0.25, "1e-3": 0.001, "1 / 8": 0.125, "1.5/1000": 0.0015, "R0 / 10": 0.25} {
		h.Type("parameters.gamma", text)
		if got := h.Doc.Overview().Parameters["gamma"][0]; !h.Doc.Valid() || got != want {
			t.Errorf("%q gives %v, problems %v", text, got, h.Doc.Problems())
		}
		if h.Doc.Undo(); h.Doc.Dirty() || benchtest.Control[*fields.Entry](h, "parameters.gamma").Text != "0.1" {
			t.Errorf("one undo does not take back the typing of %q", text)
		}
	}
}

func TestAmbiguousNumbersAreNeverSolved(t *testing.T) {
	for _, text := range []string{"1,000", "1.500"} {
		h := show(t)
		h.Type("population", text)
		_, err := entrytext.People(text)
		if h.Expect(fields.Sentence(err.Error())); h.Doc.Valid() {
			t.Errorf("%q was read as %q", text, h.Doc.Scenario().Population)
		}
		h.Type("population", "1500")
		h.Expect("How many.")
	}
}

func TestSliderDragIsOneUndoAndKeepsItsRange(t *testing.T) {
	h := show(t)
	h.Slide("parameters.R0", 1)
	top := h.Doc.Scenario().Parameters[0].Value
	h.Doc.Undo()
	h.Slide("parameters.R0", 0.5, 1, 0.9, 1)
	if got := benchtest.Control[*fields.Entry](h, "parameters.R0").Text; got != string(top) || top == "2.5" {
		t.Errorf("the end of the slider is %s, and was %s", got, top)
	}
	if h.Doc.Undo(); h.Doc.Dirty() {
		t.Error("one undo does not take back the drag")
	}
}

func TestSliderScalesAListAndSparesAFormula(t *testing.T) {
	h := show(t)
	h.Doc.Edit("groups", func(s *solver.Scenario) {
		s.Groups.Names, s.Parameters[0].Value, s.Parameters[1].Value = []string{"a", "b"}, "[1, 2]", "R0 / 10"
	})
	h.Expect("= 0.1 to 0.2")
	if tracks := benchtest.All[*fields.Track](h); len(tracks) != 1 {
		t.Errorf("%d sliders; the formula should have none", len(tracks))
	}
	h.Slide("parameters.R0", 0, 1)
	if got := h.Doc.Overview().Parameters["R0"]; got[1] <= 2 || got[1] != 2*got[0] {
		t.Errorf("R0 = %v, want a larger list in the same proportion", got)
	}
}

func TestByStateAddsFlagsAndRemovesEntries(t *testing.T) {
	h := show(t)
	h.Type("policy.payment.R", "2")
	if got := h.Doc.Scenario().Policy.Payment; !reflect.DeepEqual(got, solver.ByState{{State: "R", Value: "2"}}) {
		t.Errorf("payment %v", got)
	}
	h.Type("policy.payment.R", "bonus")
	h.Expect("Removed: ")
	if h.Type("policy.payment.R", ""); h.Doc.Dirty() {
		t.Errorf("emptying the field left %v", h.Doc.Scenario().Policy.Payment)
	}
}

func TestRefusedTextShowsWhileTypingAndChangesNothing(t *testing.T) {
	h := show(t)
	entry := benchtest.Control[*fields.Entry](h, "name")
	entry.TypedRune('!')
	h.Expect("No shouting here")
	if entry.FocusLost(); entry.Text != "SIR" || h.Doc.Dirty() {
		t.Errorf("the field shows %q, dirty %v", entry.Text, h.Doc.Dirty())
	}
}

func TestAFieldOfARemovedRowIsHarmless(t *testing.T) {
	h := show(t)
	entry := benchtest.Control[*fields.Entry](h, "policy.period[1].to")
	h.Doc.Edit("remove", func(s *solver.Scenario) { s.Policy.Periods = nil })
	entry.TypedRune('7')
	if entry.FocusLost(); h.Doc.UndoLabel() != "remove" {
		t.Errorf("the stale field made the edit %q", h.Doc.UndoLabel())
	}
}

func TestTextWrapsAndNeverWidensItsColumn(t *testing.T) {
	benchtest.New(t, benchtest.SIR())
	text, below := fields.NewText(strings.Repeat("word ", 40)+strings.Repeat("x", 300)), fields.NewText("below")
	column := fields.Column(text, below)
	column.Resize(fyne.NewSize(200, 600))
	if line := below.Size().Height; column.MinSize().Width != 0 || below.Position().Y < 5*line {
		t.Errorf("minimum %v, next object at %v", column.MinSize(), below.Position())
	}
}

func TestEscapeClosesADialogFromADropDown(t *testing.T) {
	h := show(t)
	choice := fields.NewChoice(fields.Spec{Key: "format"}, []fields.Option[int]{{Value: 1, Label: "PNG"}}, 1, func(int) {})
	fields.Ask(h.Window, "Export", choice, "Cancel")
	h.Key(fyne.KeyEscape)
	if h.Window.Canvas().Overlays().Top() != nil {
		t.Error("the dialog is still open")
	}
}
