package modeltab

import (
	"fmt"
	"slices"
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
				if places := edit.Uses(*s, s.Parameters[row].Name); places != nil {
					aftermath = ". Its value now stands in: " + edit.ListPlaces(*s, places)
				}
				return aftermath, edit.RemoveParameter(s, row)
			},
		}),
	}
}

func parameterCaption(s solver.Scenario, row int) caption {
	p := s.Parameters[row]
	d, value := edit.Describe(s, p), brief(p.Value)
	computed := diagram.Value(s, p.Value)
	if _, constant := entrytext.Constant(p.Value); !constant && computed != "" {
		if value += " = " + computed; p.Value.Items() != nil {
			value = computed + ", by group"
		}
	}
	c := caption{title: d.Title(), detail: strings.TrimSpace(value + " " + d.Unit), key: "parameters." + p.Name}
	if edit.Uses(s, p.Name) == nil {
		c.detail = joined(c.detail, "not used")
	}
	return c
}

const parameterNameKey = "parameter name"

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
	parts := []fyne.CanvasObject{
		t.textInput(f, fields.Spec{Key: parameterNameKey, Label: "Name in formulas"},
			func(s solver.Scenario) string { return at(&s).Name },
			func(s *solver.Scenario, name string) error { return edit.RenameParameter(s, row, name) }),
		t.value, uses,
		f.Section("Wording and range", false, func() []fyne.CanvasObject { return t.wordingFields(f, at) }),
	}
	if groups := t.bench.Doc.Scenario().Groups.Names; len(groups) > 1 {
		parts = append(parts, f.Section("Value in each group", false, func() []fyne.CanvasObject {
			return t.groupValues(f, groups, func(s *solver.Scenario) *solver.Number { return &at(s).Value })
		}))
	}
	return parts
}

// newValueForm holds the selected parameter's slider. Its key changes with the parameter's name, so it
// is a form apart, which can be built anew while the name is being typed.
func (t *Tab) newValueForm() *fields.Form {
	selected := func(s solver.Scenario) (row int, ok bool) {
		row = t.selectedRow(edit.Parameters)
		return row, row >= 0 && row < len(s.Parameters) && t.page == parametersPage
	}
	return fields.NewForm(t.bench.Doc, func(s solver.Scenario) string {
		if row, ok := selected(s); ok {
			return fmt.Sprint(row, " ", s.Parameters[row].Name)
		}
		return ""
	}, func(f *fields.Form) []fyne.CanvasObject {
		if row, ok := selected(t.bench.Doc.Scenario()); ok {
			in := f.Parameter(row)
			// The card's heading already says what the parameter is.
			f.Watch(func(s solver.Scenario) { in.SetLabel("Value", edit.Describe(s, s.Parameters[row]).Unit) })
			return []fyne.CanvasObject{in}
		}
		return nil
	})
}

func (t *Tab) wordingFields(f *fields.Form, at func(*solver.Scenario) *solver.Parameter) []fyne.CanvasObject {
	label := f.Text(fields.Spec{Key: "parameter label", Label: "Label", Wide: true}, func(s *solver.Scenario) *string { return &at(s).Label })
	unit := f.Text(fields.Spec{Key: "parameter unit", Label: "Unit"}, func(s *solver.Scenario) *string { return &at(s).Unit })
	hint := f.Text(fields.Spec{Key: "parameter hint", Label: "Hint", Wide: true}, func(s *solver.Scenario) *string { return &at(s).Hint })
	lowest := t.rangeEnd(f, "parameter lowest", "Slider from", func(s *solver.Scenario) *solver.Number { return &at(s).Lowest })
	highest := t.rangeEnd(f, "parameter highest", "Slider to", func(s *solver.Scenario) *solver.Number { return &at(s).Highest })
	f.Watch(func(s solver.Scenario) {
		d := edit.Describe(s, *at(&s))
		for in, derived := range map[*fields.Input]string{
			label: d.Label, unit: d.Unit, hint: d.Hint,
			lowest: string(entrytext.FromFloat(d.Lowest)), highest: string(entrytext.FromFloat(d.Highest)),
		} {
			if in.Entry.PlaceHolder != derived {
				in.Entry.SetPlaceHolder(derived)
			}
		}
	})
	return []fyne.CanvasObject{label, unit, hint, lowest, highest}
}

// rangeEnd checks its own value, since the solver ignores a slider's range.
func (t *Tab) rangeEnd(f *fields.Form, key, label string, at func(*solver.Scenario) *solver.Number) *fields.Input {
	return t.textInput(f, fields.Spec{Key: key, Label: label},
		func(s solver.Scenario) string { return entrytext.Show(*at(&s)) },
		func(s *solver.Scenario, text string) error {
			n, err := entrytext.Parse(text)
			if err == nil && n != "" {
				_, err = s.Evaluate(n)
			}
			if err == nil {
				*at(s) = n
			}
			return err
		})
}

// groupValues has one input for each group's entry of a number.
func (t *Tab) groupValues(f *fields.Form, groups []string, at func(*solver.Scenario) *solver.Number) []fyne.CanvasObject {
	entries := func(s *solver.Scenario) []solver.Number {
		items := at(s).Items()
		if items == nil {
			return slices.Repeat([]solver.Number{*at(s)}, len(groups))
		}
		return append(items, make([]solver.Number, len(groups))...)[:len(groups)]
	}
	inputs := fields.Tight()
	for g, name := range groups {
		inputs.Objects = append(inputs.Objects, t.textInput(f, fields.Spec{Key: "value in " + name, Label: name},
			func(s solver.Scenario) string { return entrytext.Show(entries(&s)[g]) },
			func(s *solver.Scenario, text string) error {
				n, err := entrytext.Single(text)
				if err == nil {
					items := entries(s)
					items[g] = n
					*at(s) = edit.ListOrOne(items)
				}
				return err
			}))
	}
	return []fyne.CanvasObject{inputs}
}
