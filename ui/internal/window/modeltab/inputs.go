package modeltab

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
)

// A typing remembers the scenario as it was before the first keystroke in a field. Edits that reach
// beyond their field start from there each time, so that what is typed on the way leaves no trace:
// "beta2" passes through "beta", and a population of 1000 through 1.
type typing struct {
	doc      *workbench.Document
	before   solver.Scenario
	revision int
}

func (y *typing) rewind(s *solver.Scenario) { *s = y.before.Clone() }

func (y *typing) follow(in *fields.Input) *fields.Input {
	typed, left := in.Entry.OnTyped, in.Entry.OnLeft
	in.Entry.OnTyped = func(text string) {
		if y.revision != y.doc.Revision() {
			y.before = y.doc.Scenario()
		}
		typed(text)
		y.revision = y.doc.Revision()
	}
	in.Entry.OnLeft = func() {
		y.revision = 0
		left()
	}
	return in
}

// textInput is an input for an edit that can be refused, such as a rename.
func (t *Tab) textInput(
	f *fields.Form, spec fields.Spec, get func(solver.Scenario) string, set func(*solver.Scenario, string) error,
) *fields.Input {
	y := &typing{doc: t.bench.Doc}
	return y.follow(f.Custom(spec, get, func(s *solver.Scenario, text string) error {
		y.rewind(s)
		return set(s, text)
	}))
}

// numberInput is an input for a number on which other values depend.
func (t *Tab) numberInput(
	f *fields.Form, spec fields.Spec, get func(solver.Scenario) solver.Number, set func(*solver.Scenario, solver.Number),
) *fields.Input {
	y := &typing{doc: t.bench.Doc}
	return y.follow(f.NumberVia(spec, get, func(s *solver.Scenario, n solver.Number) {
		y.rewind(s)
		set(s, n)
	}))
}

// sliderOffer is a button, shown while a value depends on no parameter, that moves it into a parameter.
func (t *Tab) sliderOffer(
	f *fields.Form, label string, name func(solver.Scenario) string, at func(*solver.Scenario) *solver.Number,
) fyne.CanvasObject {
	live := f.Live()
	button := quietButton(label, theme.ContentAddIcon(), func() {
		if !live() {
			return
		}
		t.bench.Doc.Edit("add parameter", func(s *solver.Scenario) { edit.Extract(s, at(s), name(*s)) })
		s := t.bench.Doc.Scenario()
		t.bench.OfferUndo(fmt.Sprintf("“%s” is now a parameter: it has a slider, and can change on dates, be a lever, "+
			"or be swept or fitted.", *at(&s)))
	})
	button.Alignment = widget.ButtonAlignLeading
	f.Watch(func(s solver.Scenario) {
		n := *at(&s)
		_, err := s.Evaluate(n)
		fields.SetVisible(button, n != "" && err == nil && !edit.IsFormula(n))
	})
	return button
}

// alsoRemoved says what else is missing from a scenario after a row of one table was removed.
func alsoRemoved(before, after solver.Scenario) string {
	var lost []string
	for _, table := range []struct {
		one, many string
		count     int
	}{
		{"transition", "transitions", len(before.Transitions) - len(after.Transitions)},
		{"period", "periods", len(before.Policy.Periods) - len(after.Policy.Periods)},
		{"rule", "rules", len(before.Policy.Rules) - len(after.Policy.Rules)},
		{"limit", "limits", len(before.Regulator.Limits) - len(after.Regulator.Limits)},
		{"cost of the regulator", "costs of the regulator", len(before.Regulator.Costs) - len(after.Regulator.Costs)},
		{"observed series", "observed series", len(before.Observed) - len(after.Observed)},
	} {
		if table.count > 0 {
			lost = append(lost, counted(table.count, table.one, table.many))
		}
	}
	if lost == nil {
		return ""
	}
	return ", and with it " + strings.Join(lost, " and ")
}

func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

// joined puts the parts that are not empty on one line.
func joined(parts ...string) string {
	var kept []string
	for _, part := range parts {
		if part != "" {
			kept = append(kept, part)
		}
	}
	return strings.Join(kept, " · ")
}

// brief cuts a formula or list down to what suits a caption.
func brief(n solver.Number) string {
	return fields.Elide(entrytext.Show(n), 200, theme.CaptionTextSize(), fyne.TextStyle{})
}

// groupValues has one input for each group's entry of a value.
func (t *Tab) groupValues(
	f *fields.Form, unit string, get func(solver.Scenario) []solver.Number, set func(*solver.Scenario, []solver.Number),
) []fyne.CanvasObject {
	parse := entrytext.Parse
	if unit == "people" {
		parse = entrytext.People
	}
	inputs := fields.Tight()
	for g, name := range t.bench.Doc.Scenario().Groups.Names {
		inputs.Objects = append(inputs.Objects, t.textInput(f, fields.Spec{Key: "value in " + name, Label: name, Unit: unit},
			func(s solver.Scenario) string { return entrytext.Show(get(s)[g]) },
			func(s *solver.Scenario, text string) error {
				n, err := parse(text)
				if err == nil {
					_, err = entrytext.Single(entrytext.Show(n))
				}
				if err == nil {
					items := get(*s)
					items[g] = n
					set(s, items)
				}
				return err
			}))
	}
	return []fyne.CanvasObject{inputs}
}

// number is an input in the words of its key, on a line of its own if it now holds a long formula.
func (t *Tab) number(f *fields.Form, key string, at func(*solver.Scenario) *solver.Number) *fields.Input {
	const longest = 11
	s, spec := t.bench.Doc.Scenario(), fields.SpecOf(key)
	spec.Wide = len(*at(&s)) > longest
	return f.Number(spec, at)
}
