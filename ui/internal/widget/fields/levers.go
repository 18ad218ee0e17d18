package fields

import (
	"cmp"
	"fmt"

	"fyne.io/fyne/v2"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
)

// LeverShape is a form's shape for fields that list the levers.
func LeverShape(s solver.Scenario) (shape string) {
	for _, p := range edit.Levers(s) {
		shape += p.Name + "\x00"
	}
	return shape
}

// Levers returns a slider between its bounds for each lever, with the key spec.Key + "." + its name. An
// empty one has no entry in the table. The form's shape must include [LeverShape].
func (f *Form) Levers(spec Spec, at func(*solver.Scenario) *solver.ByLever) *Field {
	sliders := Column()
	for k, lever := range edit.Levers(f.doc.Scenario()) {
		sliders.Objects = append(sliders.Objects, f.lever(spec, at, lever.Name, k))
	}
	field := f.field(Spec{Key: spec.Key}, sliders)
	// An entry for what is no lever, as a file may have, has no slider to show its fault.
	f.Watch(func(s solver.Scenario) {
		problem := ""
		for _, entry := range *at(&s) {
			if row := edit.ParameterRow(s, entry.Lever); row < 0 || !s.Parameters[row].Lever {
				problem = f.doc.Problem(spec.Key)
			}
		}
		field.SetProblem(problem)
	})
	return field
}

func (f *Form) lever(spec Spec, at func(*solver.Scenario) *solver.ByLever, name string, k int) fyne.CanvasObject {
	value := numberAccess{
		get: func(s solver.Scenario) solver.Number { return edit.LeverValue(*at(&s), name) },
		set: func(s *solver.Scenario, n solver.Number) { edit.SetLever(at(s), name, n) },
	}
	in := f.slider(Spec{Key: spec.Key + "." + name, Label: name, Placeholder: spec.Placeholder}, value,
		func(s solver.Scenario) (solver.Number, edit.Description) {
			p := edit.Levers(s)[k]
			return cmp.Or(value.get(s), p.Value), edit.Describe(s, p)
		})
	f.Watch(func(s solver.Scenario) {
		p := edit.Levers(s)[k]
		in.SetLabel(edit.LeverTitle(p), p.Unit)
		in.SetHint(fmt.Sprintf("A lever, from %s to %s. Normal life is %s.", p.Lowest, p.Highest, p.Value))
	})
	return in
}
