package modeltab

import (
	"cmp"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/window/tableimport"
)

// changesShown is how many of a parameter's dated values have fields at one time.
const changesShown = 6

func changeCount(p solver.Parameter) int {
	return max(len(edit.Entries(p.On)), len(edit.Entries(p.Becomes)))
}

// courseWords says what a parameter is besides a number.
func courseWords(p solver.Parameter) string {
	var lever, changes, doubt string
	if p.Lever {
		lever = "a lever"
	}
	if on, becomes := edit.Entries(p.On), edit.Entries(p.Becomes); len(on) == 1 && len(becomes) == 1 {
		changes = "then " + brief(becomes[0]) + " from " + brief(on[0])
		if _, plain := entrytext.Constant(on[0]); plain {
			changes = "then " + brief(becomes[0]) + " from day " + brief(on[0])
		}
	} else if on != nil {
		changes = counted(len(on), "dated value", "dated values")
	}
	if ends := p.Range.Items(); len(ends) == 2 {
		doubt = "between " + brief(ends[0]) + " and " + brief(ends[1])
	}
	return joined(lever, changes, doubt)
}

// courseFields fold away all that a parameter may be besides one number.
func (t *Tab) courseFields(f *fields.Form, row int) (parts []fyne.CanvasObject) {
	s := t.bench.Doc.Scenario()
	p, key := s.Parameters[row], "parameters."+s.Parameters[row].Name+"."
	if groups := len(s.Groups.Names); groups > 1 && !p.Lever {
		parts = append(parts, f.Section("Value in each group", false, func() []fyne.CanvasObject {
			return t.groupValues(f, "", func(s solver.Scenario) []solver.Number {
				value := s.Parameters[row].Value
				if items := value.Items(); items != nil {
					return append(items, make([]solver.Number, groups)...)[:groups]
				}
				return slices.Repeat([]solver.Number{value}, groups)
			}, func(s *solver.Scenario, items []solver.Number) { s.Parameters[row].Value = edit.ListOrOne(items) })
		}))
	}
	if !p.Lever || changeCount(p) > 0 {
		parts = append(parts, f.Flag(f.Section("Changes on dates", changeCount(p) > 0 || p.Gradually,
			func() []fyne.CanvasObject { return t.changeFields(f, row) }), key+"on", key+"becomes", key+"gradually"))
	}
	return append(parts, f.Flag(f.Section("Lever, bounds and doubt", p.Lever || p.Range != "",
		func() []fyne.CanvasObject { return t.boundFields(f, row) }),
		key+"lever", key+"lowest", key+"highest", key+"range", key+"distribution"))
}

func (t *Tab) changeFields(f *fields.Form, row int) (parts []fyne.CanvasObject) {
	at := func(s *solver.Scenario) *solver.Parameter { return &s.Parameters[row] }
	p := t.bench.Doc.Scenario().Parameters[row]
	key, count, live := "parameters."+p.Name+".", changeCount(p), f.Live()
	first := max(0, min(t.firstChange, count-changesShown))
	for k := first; k < min(count, first+changesShown); k++ {
		spec := func(field, label string) fields.Spec {
			return fields.Spec{Key: fmt.Sprintf("%s%s[%d]", key, field, k+1), Label: label, Wide: true}
		}
		day, setDay := fields.EntryAt(func(s *solver.Scenario) *solver.Number { return &at(s).On }, k)
		value, setValue := fields.EntryAt(func(s *solver.Scenario) *solver.Number { return &at(s).Becomes }, k)
		remove := func() {
			if live() {
				t.bench.Doc.Edit("removal of a change", func(s *solver.Scenario) { edit.RemoveChange(s, row, k) })
			}
		}
		parts = append(parts, fields.Row(fields.Pair(
			f.DayVia(spec("on", "On day or date"), day, setDay), f.NumberVia(spec("becomes", "it becomes"), value, setValue)),
			fields.NewNamedButton("Remove this change", theme.DeleteIcon(), remove)))
	}
	problem := fields.NewHint("")
	f.Watch(func(solver.Scenario) {
		doc := t.bench.Doc
		problem.Set(fields.Sentence(cmp.Or(doc.Problem(key+"on"), doc.Problem(key+"becomes"))), theme.ColorNameError)
	})
	if parts = append(parts, problem); count > changesShown {
		parts = append(parts, t.changePager(first, count))
	}
	if count > 1 || p.Gradually {
		parts = append(parts, f.Check(fields.SpecOf(key+"gradually"), func(s solver.Scenario) bool { return at(&s).Gradually },
			func(s *solver.Scenario, on bool) { at(s).Gradually = on }))
	}
	buttons := container.NewHBox(addButton("Add change", func() {
		if live() {
			t.firstChange = max(0, count+1-changesShown)
			t.bench.Doc.Edit("add change", func(s *solver.Scenario) { edit.AddChange(s, row) })
			t.focus(fmt.Sprintf("%son[%d]", key, count+1))
		}
	}), widget.NewButtonWithIcon("Import a series…", theme.FolderOpenIcon(), func() {
		tableimport.Parameter(t.bench, p.Name, t.bench.OfferUndo)
	}))
	if parts = append(parts, buttons); count > changesShown {
		parts = append(parts, f.Button("Remove all changes", nil, "removal of all changes", func(s *solver.Scenario) {
			at(s).On, at(s).Becomes, at(s).Gradually = "", "", false
		}))
	}
	return parts
}

func (t *Tab) changePager(first, count int) fyne.CanvasObject {
	turn := func(label string, to int) fyne.CanvasObject {
		button := quietButton(label, nil, func() {
			t.bench.Window.Canvas().Unfocus()
			t.firstChange = max(0, min(to, count-changesShown))
			t.value.Sync()
		})
		fields.SetEnabled(button, to > -changesShown && to < count)
		return button
	}
	return fields.Row(fields.NewHint(fmt.Sprintf("%d to %d of %d", first+1, first+changesShown, count)),
		turn("Earlier", first-changesShown), turn("Later", first+changesShown))
}

func (t *Tab) boundFields(f *fields.Form, row int) []fyne.CanvasObject {
	at := func(s *solver.Scenario) *solver.Parameter { return &s.Parameters[row] }
	p := t.bench.Doc.Scenario().Parameters[row]
	key := "parameters." + p.Name + "."
	lowest := t.bound(f, key+"lowest", func(s *solver.Scenario) *solver.Number { return &at(s).Lowest })
	highest := t.bound(f, key+"highest", func(s *solver.Scenario) *solver.Number { return &at(s).Highest })
	f.Watch(func(s solver.Scenario) {
		d := edit.Describe(s, *at(&s))
		setPlaceholder(lowest, string(entrytext.FromFloat(d.Lowest)))
		setPlaceholder(highest, string(entrytext.FromFloat(d.Highest)))
	})
	parts := []fyne.CanvasObject{t.leverCheck(f, row), fields.Pair(lowest, highest)}
	if !p.Lever || p.Range != "" {
		spec := fields.SpecOf(key + "range")
		spec.Label = "Its true value is uncertain"
		parts = append(parts, f.Check(spec, func(s solver.Scenario) bool { return at(&s).Range != "" },
			func(s *solver.Scenario, _ bool) {
				before := len(s.Parameters)
				if edit.SwitchRange(s, row); len(s.Parameters) > before {
					t.bench.Notify("A range is for one number, so the new factor “" + s.Parameters[row+1].Name +
						"” carries the doubt.")
				}
			}))
	}
	if p.Range != "" {
		parts = append(parts, f.RangeFields(row))
	}
	return parts
}

func (t *Tab) leverCheck(f *fields.Form, row int) fyne.CanvasObject {
	p := t.bench.Doc.Scenario().Parameters[row]
	return f.Check(fields.SpecOf("parameters."+p.Name+".lever"), func(s solver.Scenario) bool { return s.Parameters[row].Lever },
		func(s *solver.Scenario, on bool) {
			before := s.Clone()
			edit.MakeLever(s, row, on)
			if lost := alsoRemoved(before, *s); lost != "" {
				t.bench.Notify("The lever is gone" + lost + ".")
			} else if len(before.Parameters[row].On) > len(s.Parameters[row].On) {
				t.bench.Notify("A lever has no dates of its own, so its changes are now periods in the Equilibrium tab.")
			}
		})
}

// bound checks its own value, since the solver ignores the ends of a mere slider.
func (t *Tab) bound(f *fields.Form, key string, at func(*solver.Scenario) *solver.Number) *fields.Input {
	return t.textInput(f, fields.SpecOf(key).Widened(),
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
