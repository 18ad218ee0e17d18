package fields

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"gonum.org/v1/gonum/floats"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
)

// Slider is a Number with a slider below it, from lowest to highest. Either may be empty, and the
// range widens to take in whatever is typed. The slider scales a list as a whole, and gives way to the
// value of a formula over the parameters.
func (f *Form) Slider(spec Spec, at func(*solver.Scenario) *solver.Number, lowest, highest solver.Number) *Input {
	number := numberAt(at)
	return f.SliderVia(spec, number.get, number.set, lowest, highest)
}

// SliderVia is Slider with its own way to read and write.
func (f *Form) SliderVia(
	spec Spec, get func(solver.Scenario) solver.Number, set func(*solver.Scenario, solver.Number), lowest, highest solver.Number,
) *Input {
	return f.slider(spec, numberAccess{get, set}, func(s solver.Scenario) (solver.Number, edit.Description) {
		n := cmp.Or(get(s), solver.Number(spec.Placeholder))
		return n, edit.Describe(s, solver.Parameter{Value: n, Lowest: lowest, Highest: highest})
	})
}

// A position gives the number at which a slider stands, which an empty field has too, and the slider's span.
type position func(solver.Scenario) (solver.Number, edit.Description)

func (f *Form) slider(spec Spec, number numberAccess, at position, beside ...fyne.CanvasObject) *Input {
	t := f.numberTrack(spec, number, at)
	// A formula's value takes the place of the track.
	value, remark := NewHint(""), NewHint("")
	in := f.input(spec, Row(Tight(t.Track, value), beside...), remark)
	f.bindNumber(in.Entry, spec, number, in.SetProblem)
	f.Watch(func(solver.Scenario) {
		said, silent := remark, value
		if !t.Visible() {
			said, silent = value, remark
		}
		said.SetText(t.remark)
		silent.SetText("")
	})
	return in
}

// A numberTrack ties a track to the text of a number.
type numberTrack struct {
	*Track
	// dragged is the number that the slider itself last wrote.
	dragged solver.Number
	// list holds the entries of a list, whose largest the slider moves. wasList says that it has ever held any.
	list    []float64
	wasList bool
	// remark says what the slider does to a list, or what a formula comes to.
	remark string
}

func (f *Form) numberTrack(spec Spec, number numberAccess, at position) *numberTrack {
	t := &numberTrack{Track: newTrack()}
	f.Watch(func(s solver.Scenario) {
		// The span would run away from the pointer if it followed the slider's own moves.
		if t.dragged == "" || number.get(s) != t.dragged {
			n, span := at(s)
			t.remark = t.show(s, n, span)
		}
	})
	live := f.Live()
	t.onMoved = func(position float64) {
		if live() {
			t.dragged = t.numberAt(position)
			f.doc.Adjust("drag "+spec.Key, editLabel(spec), func(s *solver.Scenario) { number.set(s, t.dragged) })
		}
	}
	t.onReleased = f.doc.EndGesture
	return t
}

// show sets the slider to n or, where a move would replace a formula, hides it. It returns the remark.
func (t *numberTrack) show(s solver.Scenario, n solver.Number, span edit.Description) string {
	t.dragged = ""
	values, err := s.Evaluate(n)
	SetVisible(t.Track, !edit.IsFormula(n))
	switch {
	case err != nil || len(values) == 0:
		return ""
	case edit.IsFormula(n):
		return computed(values, edit.Varies(s, n))
	}
	t.stand(values, span)
	switch {
	case t.list != nil:
		return "One value for each group. The slider scales them together."
	case t.wasList && len(values) == 1:
		return "Now one value for all groups. Undo brings back one for each."
	}
	return ""
}

// stand puts the thumb at the largest of the values.
func (t *numberTrack) stand(values []float64, span edit.Description) {
	value := slices.MaxFunc(values, func(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) })
	if t.list = nil; len(values) > 1 && value != 0 {
		t.list, t.wasList = floats.ScaleTo(make([]float64, len(values)), 1/value, values), true
		// At 0 the differences between the entries would be lost for good.
		if least := min(span.Step, math.Abs(value)); value > 0 {
			span.Lowest = max(span.Lowest, least)
		} else {
			span.Highest = min(span.Highest, -least)
		}
	}
	t.set(value, span.Lowest, span.Highest, span.Step)
}

func computed(values []float64, varies bool) string {
	text := fmt.Sprintf("= %.6g", values[0])
	if len(values) > 1 {
		text = fmt.Sprintf("= %s to %s", entrytext.Rounded(floats.Min(values), 4), entrytext.Rounded(floats.Max(values), 4))
	}
	if varies {
		text += " on day 0"
	}
	return text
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
