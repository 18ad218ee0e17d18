package fields

import (
	"cmp"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/ui/internal/widget/workbench"
)

// A Form keeps fields and the document in step, both ways. Each field is given a function that finds
// its value in a scenario; the form calls it to read and, on a copy, to write.
type Form struct {
	widget.BaseWidget
	doc      *workbench.Document
	shape    func(solver.Scenario) string
	build    func(*Form) []fyne.CanvasObject
	content  *fyne.Container
	watchers []func(solver.Scenario)
	// builtFor and builtIn are the shape and the opening that the fields were built for.
	builtFor string
	builtIn  int
	unfolded map[string]bool
	// targets and folds let a key lead to its field.
	targets map[string]target
	folds   []fold
	// reveal is that of the panel in which the form stands.
	reveal func(fyne.CanvasObject)
}

// NewForm returns a column of the objects that build makes. It builds them anew when another scenario
// is opened or the shape changes. So the shape must cover the length of every list that a field
// indexes, and nothing that is typed in this form. It may be nil.
func NewForm(doc *workbench.Document, shape func(solver.Scenario) string, build func(*Form) []fyne.CanvasObject) *Form {
	f := &Form{doc: doc, shape: shape, build: build, content: Column(), unfolded: map[string]bool{}, reveal: func(fyne.CanvasObject) {}}
	f.ExtendBaseWidget(f)
	f.Sync()
	doc.OnChange(f.Sync)
	return f
}

// CreateRenderer implements fyne.Widget.
func (f *Form) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(f.content) }

// Watch calls show now and after each change, until the form is built anew.
func (f *Form) Watch(show func(solver.Scenario)) {
	f.watchers = append(f.watchers, show)
	show(f.doc.Scenario())
}

// Sync brings the form up to date. Call it when the shape depends on more than the document.
func (f *Form) Sync() {
	s, shape := f.doc.Scenario(), ""
	if f.shape != nil {
		shape = f.shape(s)
	}
	if shape == f.builtFor && f.doc.Opened() == f.builtIn {
		for _, show := range f.watchers {
			show(s)
		}
		return
	}
	f.builtFor, f.builtIn, f.watchers = shape, f.doc.Opened(), nil
	f.targets, f.folds = map[string]target{}, nil
	f.content.Objects = f.build(f)
	f.content.Refresh()
}

// Number returns an input for a number, formula or list. Text that cannot be read goes into the
// scenario as typed, so that no result passes for the answer to it.
func (f *Form) Number(spec Spec, at func(*solver.Scenario) *solver.Number) *Input {
	number := numberAt(at)
	return f.NumberVia(spec, number.get, number.set)
}

// NumberVia is Number with its own way to read and write.
func (f *Form) NumberVia(spec Spec, get func(solver.Scenario) solver.Number, set func(*solver.Scenario, solver.Number)) *Input {
	in := f.input(spec)
	f.bindNumber(in.Entry, spec, numberAccess{get, set}, in.SetProblem)
	return in
}

// Text returns an input for free text.
func (f *Form) Text(spec Spec, at func(*solver.Scenario) *string) *Input {
	return f.Custom(spec, func(s solver.Scenario) string { return *at(&s) }, func(s *solver.Scenario, text string) error {
		*at(s) = text
		return nil
	})
}

// Custom returns an input with its own way to read and write, as for a rename. If set fails, it must
// leave the scenario alone; its error shows until the user leaves the field, which restores the text.
func (f *Form) Custom(spec Spec, get func(solver.Scenario) string, set func(*solver.Scenario, string) error) *Input {
	in := f.input(spec)
	f.bind(in.Entry, spec, binding{
		get: get, set: set,
		display: func(value string) string { return value },
		explain: func(string) string { return "" },
	}, in.SetProblem)
	return in
}

func (f *Form) field(spec Spec, control fyne.CanvasObject) *Field {
	field := NewField(spec, control)
	f.targets[spec.Key] = target{field: field}
	return field
}

func (f *Form) input(spec Spec, below ...fyne.CanvasObject) *Input {
	in := newInput(spec, below...)
	f.targets[spec.Key] = target{in, in.Entry}
	return in
}

// Live tells whether the fields being built now still fit the scenario. One that was replaced
// can hold on to the keyboard or a drag, and would index a row that is gone.
func (f *Form) Live() func() bool {
	shape, opened := f.builtFor, f.builtIn
	return func() bool { return shape == f.builtFor && opened == f.builtIn }
}

func editLabel(spec Spec) string { return "change of “" + cmp.Or(spec.Label, spec.Key) + "”" }

// Button returns a button that makes one edit, whose label completes "Undo …".
func (f *Form) Button(text string, icon fyne.Resource, label string, change func(*solver.Scenario)) *widget.Button {
	live := f.Live()
	return widget.NewButtonWithIcon(text, icon, func() {
		if live() {
			f.doc.Edit(label, change)
		}
	})
}

// Choose returns a drop-down list bound to the document. The options may depend on the scenario.
func Choose[T comparable](f *Form, spec Spec, options func(solver.Scenario) []Option[T], at func(*solver.Scenario) *T) *Choice[T] {
	var none T
	live := f.Live()
	c := NewChoice(spec, nil, none, func(value T) {
		if live() {
			f.doc.Edit(editLabel(spec), func(s *solver.Scenario) { *at(s) = value })
		}
	})
	f.Watch(func(s solver.Scenario) {
		c.SetOptions(options(s), *at(&s))
		c.SetProblem(f.doc.Problem(spec.Key))
	})
	f.targets[spec.Key] = target{field: c}
	return c
}

// Check returns a check box bound to the document.
func (f *Form) Check(spec Spec, get func(solver.Scenario) bool, set func(*solver.Scenario, bool)) *Field {
	live, label := f.Live(), editLabel(spec)
	box := NewCheck(spec.Label, false, func(on bool) {
		if live() {
			f.doc.Edit(label, func(s *solver.Scenario) { set(s, on) })
		}
	})
	spec.Label = ""
	field := f.field(spec, box)
	f.Watch(func(s solver.Scenario) {
		if on := get(s); on != box.Checked {
			box.Checked = on
			box.Refresh()
		}
		field.SetProblem(f.doc.Problem(spec.Key))
	})
	return field
}
