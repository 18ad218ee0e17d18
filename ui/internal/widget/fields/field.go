// Package fields has the labelled inputs of all tabs, and the layouts that they stand in. Those made
// by a [Form] are bound to the document; the New functions make unbound ones, for settings.
package fields

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
)

const numberWidth = 96

// A Spec describes a field.
type Spec struct {
	// Key is the field's place in a scenario file, as in solver.Problem. The field shows the problems
	// at and below it. Tests find the field by it.
	Key string
	// Label is plain words, with any symbol second. Without one, the control stands alone.
	Label, Unit, Hint string
	// Placeholder shows the default of an empty field.
	Placeholder string
	// Wide puts the control on a line of its own, for names and long formulas.
	Wide bool
	// Parse reads a typed number. The default is entrytext.Parse.
	Parse func(string) (solver.Number, error)
}

// A Field is a control with its label, and a line below for its hint or its problem.
type Field struct {
	widget.BaseWidget
	spec              Spec
	content           *fyne.Container
	label, unit, note *Text
	problem           string
}

// NewField labels any control.
func NewField(spec Spec, control fyne.CanvasObject) *Field {
	f := &Field{}
	f.ExtendBaseWidget(f)
	f.arrange(spec, control)
	return f
}

// arrange lays out the label and the control, then the further objects, then the note.
func (f *Field) arrange(spec Spec, control fyne.CanvasObject, below ...fyne.CanvasObject) {
	f.spec, f.note, f.content = spec, NewHint(spec.Hint), Tight()
	f.label, f.unit = NewText(spec.Label), NewHint(spec.Unit)
	f.unit.Natural = numberWidth
	for _, o := range append([]fyne.CanvasObject{control}, below...) {
		if part, ok := o.(interface{ belongTo(*Field) }); ok {
			part.belongTo(f)
		}
	}
	heading := Row(f.label, f.unit)
	switch {
	case spec.Label == "":
		f.content.Objects = []fyne.CanvasObject{control}
	case spec.Wide:
		f.content.Objects = []fyne.CanvasObject{heading, control}
	default:
		heading.Add(Sized(numberWidth, control))
		f.content.Objects = []fyne.CanvasObject{heading}
	}
	f.content.Objects = append(append(f.content.Objects, below...), f.note)
}

// Key returns the key of the field's spec.
func (f *Field) Key() string { return f.spec.Key }

// SetLabel replaces the label and the unit of a field that has a label.
func (f *Field) SetLabel(label, unit string) {
	f.label.SetText(label)
	f.unit.SetText(unit)
}

// SetHint replaces the hint.
func (f *Field) SetHint(hint string) {
	f.spec.Hint = hint
	f.SetProblem(f.problem)
}

// SetProblem shows a message in place of the hint, or the hint again for "".
func (f *Field) SetProblem(message string) {
	if f.problem = message; message == "" {
		f.note.Set(f.spec.Hint, theme.ColorNamePlaceHolder)
	} else {
		f.note.Set(Sentence(message), theme.ColorNameError)
	}
}

// AccessibilityLabel implements fyne.Accessible.
func (f *Field) AccessibilityLabel() string { return spoken(f.name(), f.note.text) }

// AccessibilityRole implements fyne.Accessible.
func (f *Field) AccessibilityRole() fyne.AccessibleRole { return fyne.AccessibleRoleText }

// name falls back on the key for a control that stands alone, as in a table.
func (f *Field) name() string {
	return spoken(cmp.Or(f.label.text, strings.NewReplacer(".", " ", "_", " ").Replace(f.spec.Key)), f.unit.text)
}

// labelled gives a control the name of its field, for screen readers.
type labelled struct {
	field *Field
	// part tells apart the controls of a field that has several.
	part *Text
}

func (l *labelled) belongTo(f *Field) { l.field = f }

func (l *labelled) describe() string {
	var names []string
	if l.field != nil {
		names = append(names, l.field.name())
	}
	if l.part != nil {
		names = append(names, l.part.text)
	}
	return spoken(names...)
}

// spoken joins the parts that are not empty.
func spoken(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ", ")
}

// CreateRenderer implements fyne.Widget.
func (f *Field) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(f.content) }

// Sentence starts a message with a capital, unless it starts with what may be a name.
func Sentence(message string) string {
	first, size := utf8.DecodeRuneInString(message)
	for _, r := range message {
		if r == ' ' {
			return string(unicode.ToUpper(first)) + message[size:]
		}
		if !unicode.IsLower(r) {
			break
		}
	}
	return message
}
