package modeltab

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
	"cordon/ui/internal/widget/diagram"
	"cordon/ui/internal/widget/fields"
)

func (t *Tab) parametersPage(f *fields.Form) []fyne.CanvasObject {
	add := addButton("Add parameter", func() {
		var row int
		t.bench.Doc.Edit("add parameter", func(s *solver.Scenario) { row = edit.AddParameter(s, "", "1") })
		t.choose(edit.Parameters, row)
		t.focus(parameterNameKey)
	})
	return []fyne.CanvasObject{
		fields.Row(fields.NewHint("Named numbers for formulas, sliders, sweeps and fits."), add),
		t.buildList(f, list{
			table: edit.Parameters, noun: "parameter", count: len(t.bench.Doc.Scenario().Parameters),
			caption: parameterCaption,
			fields:  func(row int) []fyne.CanvasObject { return t.parameterFields(f, row) },
			move:    func(s *solver.Scenario, from, to int) { edit.Move(s.Parameters, from, to) },
			remove: func(s *solver.Scenario, row int) (aftermath string, err error) {
				before, p := s.Clone(), s.Parameters[row]
				err = edit.RemoveParameter(s, row)
				aftermath, which := alsoRemoved(before, *s), "value"
				if p.Lever || p.On != "" {
					which = "first value, which no longer changes,"
				}
				if places := edit.Uses(before, p.Name); places != nil {
					aftermath += ". Its " + which + " now stands in: " + edit.ListPlaces(before, places)
				}
				return aftermath, err
			},
		}),
	}
}

func parameterCaption(s solver.Scenario, row int) caption {
	p := s.Parameters[row]
	d, value := edit.Describe(s, p), brief(p.Value)
	computed := diagram.Value(s, p.Value)
	if _, dated := edit.DaysBetween(s.StartDate, string(p.Value)); dated {
		d.Unit = ""
	} else if _, constant := entrytext.Constant(p.Value); !constant && computed != "" && !edit.Varies(s, p.Value) {
		if value += " = " + computed; p.Value.Items() != nil {
			value = computed + ", by group"
		}
	}
	c := caption{title: d.Title(), detail: strings.TrimSpace(value + " " + d.Unit), key: "parameters." + p.Name}
	c.detail = joined(c.detail, courseWords(p))
	if edit.Uses(s, p.Name) == nil {
		c.detail = joined(c.detail, "not used")
	}
	return c
}

const parameterNameKey = "parameter name"

// parameterSpec is for a field that outlives a change of the parameter's name.
func parameterSpec(field string) fields.Spec {
	spec := fields.SpecOf("parameters.x." + field)
	spec.Key = "parameter " + field
	return spec
}

func (t *Tab) parameterFields(f *fields.Form, row int) []fyne.CanvasObject {
	at := func(s *solver.Scenario) *solver.Parameter { return &s.Parameters[row] }
	uses := fields.NewHint("")
	f.Watch(func(s solver.Scenario) {
		if places := edit.Uses(s, at(&s).Name); places != nil {
			uses.SetText("Used in: " + edit.ListPlaces(s, places) + ".")
		} else {
			uses.SetText("To use it, type its name into a rate or a cost.")
		}
	})
	return []fyne.CanvasObject{
		t.textInput(f, parameterSpec("name"),
			func(s solver.Scenario) string { return at(&s).Name },
			func(s *solver.Scenario, name string) error { return edit.RenameParameter(s, row, name) }),
		uses, t.value,
		f.Section("Wording", false, func() []fyne.CanvasObject { return wordingFields(f, at) }),
	}
}

// newValueForm holds the selected parameter's values. Their keys change with the parameter's name, so it
// is a form apart, which can be built anew while the name is being typed.
func (t *Tab) newValueForm() *fields.Form {
	selected := func(s solver.Scenario) (row int, ok bool) {
		row = t.selectedRow(edit.Parameters)
		return row, row >= 0 && row < len(s.Parameters) && t.page == parametersPage
	}
	return fields.NewForm(t.bench.Doc, func(s solver.Scenario) string {
		if row, ok := selected(s); ok {
			p := s.Parameters[row]
			return fmt.Sprint(row, " ", p.Name, p.Lever, p.Range != "", changeCount(p), t.firstChange, fields.StateShape(s))
		}
		return ""
	}, func(f *fields.Form) []fyne.CanvasObject {
		if row, ok := selected(t.bench.Doc.Scenario()); ok {
			in := f.Parameter(row)
			// The card's heading already says what the parameter is.
			f.Watch(func(s solver.Scenario) { in.SetLabel("Value", edit.Describe(s, s.Parameters[row]).Unit) })
			return append([]fyne.CanvasObject{in}, t.courseFields(f, row)...)
		}
		return nil
	})
}

func wordingFields(f *fields.Form, at func(*solver.Scenario) *solver.Parameter) []fyne.CanvasObject {
	label := f.Text(parameterSpec("label").Widened(), func(s *solver.Scenario) *string { return &at(s).Label })
	unit := f.Text(parameterSpec("unit"), func(s *solver.Scenario) *string { return &at(s).Unit })
	hint := f.Text(parameterSpec("hint").Widened(), func(s *solver.Scenario) *string { return &at(s).Hint })
	f.Watch(func(s solver.Scenario) {
		d := edit.Describe(s, *at(&s))
		setPlaceholder(label, d.Label)
		setPlaceholder(unit, d.Unit)
		setPlaceholder(hint, d.Hint)
	})
	return []fyne.CanvasObject{label, unit, hint}
}

func setPlaceholder(in *fields.Input, text string) {
	if in.Entry.PlaceHolder != text {
		in.Entry.SetPlaceHolder(text)
	}
}
