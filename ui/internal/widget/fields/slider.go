package fields

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
)

// ParameterShape is the shape of a form that has one field for each parameter.
func ParameterShape(s solver.Scenario) string {
	return strings.Join(edit.ParameterNames(s), "\x00") + strconv.Itoa(len(s.Parameters))
}

// Parameter returns the slider of the scenario's i-th parameter.
func (f *Form) Parameter(i int) *Input {
	// A list or a formula beyond this length does not fit beside its label.
	const longest = 12
	name, value := f.doc.Scenario().Parameters[i].Name, f.doc.Scenario().Parameters[i].Value
	var described edit.Description
	f.Watch(func(s solver.Scenario) { described = edit.Describe(s, s.Parameters[i]) })
	in := f.slider(Spec{Key: "parameters." + name, Label: cmp.Or(name, "Parameter"), Wide: len(value) > longest},
		func(s *solver.Scenario) *solver.Number { return &s.Parameters[i].Value },
		func(solver.Scenario) edit.Description { return described })
	f.Watch(func(solver.Scenario) {
		in.SetLabel(described.Title(), described.Unit)
		in.SetHint(described.Hint)
	})
	return in
}

// Slider is a Number with a slider below it, from lowest to highest. Either may be empty, and the
// range widens to take in whatever is typed. The slider scales a list as a whole, and gives way to the
// value of a formula over the parameters.
func (f *Form) Slider(spec Spec, at func(*solver.Scenario) *solver.Number, lowest, highest solver.Number) *Input {
	return f.slider(spec, at, func(s solver.Scenario) edit.Description {
		return edit.Describe(s, solver.Parameter{Value: cmp.Or(*at(&s), solver.Number(spec.Placeholder)), Lowest: lowest, Highest: highest})
	})
}

func (f *Form) slider(spec Spec, at func(*solver.Scenario) *solver.Number, describe func(solver.Scenario) edit.Description) *Input {
	t := &numberTrack{Track: newTrack()}
	computed := NewHint("")
	in := f.input(spec, t.Track, computed)
	f.bindNumber(in.Entry, spec, numberAt(at), in.SetProblem)
	f.Watch(func(s solver.Scenario) {
		n := cmp.Or(*at(&s), solver.Number(spec.Placeholder))
		// The range would run away from the pointer if it followed the slider's own moves.
		if n != t.dragged {
			computed.SetText(t.show(s, n, describe(s)))
		}
	})
	live := f.Live()
	t.onMoved = func(position float64) {
		if live() {
			t.dragged = t.numberAt(position)
			f.doc.Adjust("drag "+spec.Key, editLabel(spec), func(s *solver.Scenario) { *at(s) = t.dragged })
		}
	}
	t.onReleased = f.doc.EndGesture
	return in
}

// A numberTrack ties a track to the text of a number.
type numberTrack struct {
	*Track
	// dragged is the number that the slider itself last wrote.
	dragged solver.Number
	// list holds the entries of a list, whose largest the slider moves.
	list []float64
}

// show sets the slider to n or, if n depends on parameters, hides it and returns n's value in words.
func (t *numberTrack) show(s solver.Scenario, n solver.Number, span edit.Description) (computed string) {
	t.dragged = ""
	values, err := s.Evaluate(n)
	if err != nil || len(values) == 0 {
		return ""
	}
	if slices.ContainsFunc(s.Parameters, func(p solver.Parameter) bool { return n.Uses(p.Name) }) {
		SetVisible(t.Track, false)
		if len(values) > 1 {
			return fmt.Sprintf("= %.4g to %.4g", floats.Min(values), floats.Max(values))
		}
		return fmt.Sprintf("= %.6g", values[0])
	}
	value := slices.MaxFunc(values, func(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) })
	if t.list = nil; len(values) > 1 && value != 0 {
		t.list = floats.ScaleTo(make([]float64, len(values)), 1/value, values)
	}
	SetVisible(t.Track, true)
	t.set(value, span.Lowest, span.Highest, span.Step)
	if t.list != nil {
		return "One value for each group. The slider scales them together."
	}
	return ""
}

func (t *numberTrack) numberAt(position float64) solver.Number {
	if t.list == nil {
		return entrytext.FromFloat(position)
	}
	items := make([]solver.Number, len(t.list))
	for g, share := range t.list {
		items[g] = solver.Number(strconv.FormatFloat(share*position, 'g', 5, 64))
	}
	return entrytext.List(items)
}
