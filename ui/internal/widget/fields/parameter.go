package fields

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
	"gonum.org/v1/gonum/floats"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
)

// fewChanges is the most dated values that each get a slider.
const fewChanges = 3

// ParameterShape is the shape of a form that has the fields of each parameter.
func ParameterShape(s solver.Scenario) string {
	var shape strings.Builder
	fmt.Fprint(&shape, s.StartDate != "")
	for _, p := range s.Parameters {
		fmt.Fprint(&shape, p.Name, "\x00", p.Lever, p.Range != "", p.Gradually, len(edit.Entries(p.On)), len(edit.Entries(p.Becomes)), "\x00")
	}
	return shape.String()
}

// Parameter returns the slider of the scenario's i-th parameter.
func (f *Form) Parameter(i int, beside ...fyne.CanvasObject) *Input {
	// A list or a formula beyond this length does not fit beside its label.
	const longest = 12
	p := f.doc.Scenario().Parameters[i]
	var described edit.Description
	f.Watch(func(s solver.Scenario) { described = edit.Describe(s, s.Parameters[i]) })
	in := f.slider(Spec{Key: "parameters." + p.Name, Label: cmp.Or(p.Name, "Parameter"), Wide: max(len(p.Value), len(entrytext.Show(p.Value))) > longest},
		numberAt(func(s *solver.Scenario) *solver.Number { return &s.Parameters[i].Value }),
		func(s solver.Scenario) (solver.Number, edit.Description) {
			return s.Parameters[i].Value, edit.SpanOverTime(s, s.Parameters[i], described)
		}, beside...)
	f.Watch(func(s solver.Scenario) {
		title, hint := described.Title(), described.Hint
		switch p := s.Parameters[i]; {
		case p.Lever:
			title, hint = title+", in normal life", "A lever. To move it away from normal, set it in a period or a rule, or let the best policy do so."
		case p.On != "":
			title += ", at first"
		}
		in.SetLabel(title, described.Unit)
		in.SetHint(hint)
	})
	return in
}

// Assumption is Parameter with the values that it takes later, and with its range. The form's shape must
// include [ParameterShape].
func (f *Form) Assumption(i int) fyne.CanvasObject {
	p := f.doc.Scenario().Parameters[i]
	if p.Lever {
		return f.Parameter(i)
	}
	parts := []fyne.CanvasObject{f.Parameter(i, f.rangeSwitch(i))}
	if p.Range != "" {
		parts = append(parts, f.RangeFields(i))
	}
	switch changes := len(edit.Entries(p.On)); {
	case changes != len(edit.Entries(p.Becomes)):
	case changes > fewChanges:
		parts = append(parts, f.allChanges(i))
	default:
		for k := range changes {
			parts = append(parts, f.change(i, k)...)
		}
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return Card(parts...)
}

// entryAt reads and writes the k-th entry of a list.
func entryAt(list func(*solver.Scenario) *solver.Number, k int) numberAccess {
	// A stray comma or bracket in one entry would change the count, and with it what the others mean.
	entry := strings.NewReplacer("[", "", "]", "", ",", " ", "(", " ", ")", " ")
	return numberAccess{
		get: func(s solver.Scenario) solver.Number {
			if items := edit.Entries(*list(&s)); k < len(items) && items[k] != missing {
				return items[k]
			}
			return ""
		},
		set: func(s *solver.Scenario, n solver.Number) {
			items := edit.Entries(*list(s))
			items = append(items, slices.Repeat([]solver.Number{missing}, max(0, k+1-len(items)))...)
			if items[k] = cmp.Or(n, missing); len(entrytext.List([]solver.Number{n, n}).Items()) != 2 {
				items[k] = solver.Number(entry.Replace(string(n))) + doubtful
			}
			*list(s) = entrytext.List(items)
		},
	}
}

// EntryAt returns the means to read and write the k-th entry of a list, such as a parameter's dates.
func EntryAt(list func(*solver.Scenario) *solver.Number, k int) (
	get func(solver.Scenario) solver.Number, set func(*solver.Scenario, solver.Number),
) {
	entry := entryAt(list, k)
	return entry.get, entry.set
}

// missing stands in a list for an entry that was emptied.
const missing solver.Number = doubtful

func (f *Form) change(i, k int) []fyne.CanvasObject {
	p := f.doc.Scenario().Parameters[i]
	key, position := "parameters."+p.Name, "["+strconv.Itoa(k+1)+"]"
	on := entryAt(func(s *solver.Scenario) *solver.Number { return &s.Parameters[i].On }, k)
	becomes := entryAt(func(s *solver.Scenario) *solver.Number { return &s.Parameters[i].Becomes }, k)
	when, value := "Then, from", "it is"
	if p.Gradually {
		when, value = "Then, by", "it has reached"
	}
	if f.doc.Scenario().StartDate == "" {
		when += " day"
	}
	return []fyne.CanvasObject{
		f.DayVia(Spec{Key: key + ".on" + position, Label: when}, on.get, on.set),
		f.slider(Spec{Key: key + ".becomes" + position, Label: value, Parse: entrytext.Single}, becomes,
			func(s solver.Scenario) (solver.Number, edit.Description) {
				return becomes.get(s), edit.SpanOverTime(s, s.Parameters[i], edit.Describe(s, s.Parameters[i]))
			}),
	}
}

// allChanges is one slider for a long table of values, such as an imported one.
func (f *Form) allChanges(i int) fyne.CanvasObject {
	spec := Spec{Key: "parameters." + f.doc.Scenario().Parameters[i].Name + ".becomes", Label: "Later values", Wide: true}
	t, live := &numberTrack{Track: newTrack()}, f.Live()
	field := f.field(spec, t.Track)
	f.Watch(func(s solver.Scenario) {
		p := s.Parameters[i]
		values, plain := edit.PlainEntries(p.Becomes)
		if SetVisible(t.Track, plain); !plain {
			field.SetHint("They hold formulas. Change them in the Model tab.")
			return
		}
		field.SetHint(fmt.Sprintf("%d dated values, from %s to %s. The slider scales them together.",
			len(values), entrytext.Rounded(floats.Min(values), 4), entrytext.Rounded(floats.Max(values), 4)))
		if p.Becomes != t.dragged {
			t.dragged = ""
			t.stand(values, edit.SpanOverTime(s, p, edit.Describe(s, p)))
			SetVisible(t.Track, t.list != nil)
		}
	})
	t.onMoved = func(position float64) {
		if live() && t.list != nil {
			t.dragged = t.numberAt(position)
			f.doc.Adjust("drag "+spec.Key, editLabel(spec), func(s *solver.Scenario) { s.Parameters[i].Becomes = t.dragged })
		}
	}
	t.onReleased = f.doc.EndGesture
	return field
}

// rangeSwitch gives a parameter a range, or takes it away.
func (f *Form) rangeSwitch(i int) fyne.CanvasObject {
	p := f.doc.Scenario().Parameters[i]
	bound := f.Button("", nil, "change of the range of "+p.Name, func(s *solver.Scenario) { edit.SwitchRange(s, i) })
	button := NewNamedButton("Give "+p.Name+" a range, or take it away", nil, bound.OnTapped)
	if button.Text = "±"; p.Range != "" {
		button.Importance = widget.HighImportance
	}
	return NewField(Spec{Key: "range of " + p.Name}, container.NewGridWrap(fyne.NewSize(trackHeight+Gap, trackHeight), button))
}

func distributions(solver.Scenario) []Option[solver.Distribution] {
	return []Option[solver.Distribution]{
		{Value: solver.Uniform, Label: "All equally likely", Hint: "Uniform: nothing outside the range."},
		{Value: solver.Normal, Label: "Likelier in the middle", Hint: "Normal: 95% of futures lie in the range."},
		{Value: solver.LogNormal, Label: "Likelier low, long tail", Hint: "Log-normal: 95% of futures lie in the range."},
	}
}

// RangeFields edits the range and the distribution of the i-th parameter, which must have a range.
func (f *Form) RangeFields(i int) fyne.CanvasObject {
	key := "parameters." + f.doc.Scenario().Parameters[i].Name
	end := func(k int, label string) fyne.CanvasObject {
		entry := entryAt(func(s *solver.Scenario) *solver.Number { return &s.Parameters[i].Range }, k)
		spec := Spec{Key: fmt.Sprintf("%s.range[%d]", key, k+1), Label: label, Wide: true, Parse: entrytext.Single}
		return f.NumberVia(spec, entry.get, entry.set)
	}
	live := f.Live()
	spread := NewChoice(Spec{Key: key + ".distribution", Label: "Values"}, distributions(solver.Scenario{}), solver.Uniform, func(d solver.Distribution) {
		if live() {
			f.doc.Edit("change of a distribution", func(s *solver.Scenario) { s.Parameters[i].Distribution = d })
		}
	})
	outside := NewHint("")
	f.Watch(func(s solver.Scenario) {
		p := s.Parameters[i]
		spread.Set(cmp.Or(p.Distribution, solver.Uniform))
		ends, _ := edit.PlainEntries(p.Range)
		warning := ""
		if value, ok := entrytext.Constant(p.Value); ok && len(ends) == 2 && (value < ends[0] || value > ends[1]) {
			warning = "The value lies outside its range, so the central line may leave the bands."
		}
		outside.Set(warning, theme.ColorNameWarning)
	})
	return Column(Pair(end(0, "Between"), end(1, "and")), outside, spread)
}
