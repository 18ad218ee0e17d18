package fields

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
)

// A Section is a heading that folds and unfolds what is below it.
type Section struct {
	widget.BaseWidget
	header        *widget.Button
	mark          *widget.Icon
	body, content *fyne.Container
	build         func() []fyne.CanvasObject
	onToggle      func(open bool)
	// reveal scrolls to a section that the user has unfolded.
	reveal func(fyne.CanvasObject)
}

// NewSection returns a section that builds its content when it is first unfolded.
func NewSection(title string, open bool, build func() []fyne.CanvasObject) *Section {
	s := &Section{body: Column(), build: build, mark: widget.NewIcon(theme.NewErrorThemedResource(theme.ErrorIcon()))}
	s.ExtendBaseWidget(s)
	s.header = &widget.Button{Alignment: widget.ButtonAlignLeading, Importance: widget.LowImportance}
	s.header.OnTapped = func() {
		if s.SetOpen(!s.body.Visible()); s.body.Visible() && s.reveal != nil {
			s.reveal(s)
		}
	}
	s.mark.Hide()
	heading := container.NewStack(newFill(theme.ColorNameHeaderBackground, ""), Row(s.header, s.mark))
	s.content = container.New(column{Gap - tight}, heading, s.body)
	s.SetTitle(title)
	s.SetOpen(open)
	return s
}

// Section is NewSection for a part of a form. It stays folded or unfolded when the form is built anew.
func (f *Form) Section(title string, open bool, build func() []fyne.CanvasObject) *Section {
	if was, known := f.unfolded[title]; known {
		open = was
	}
	s := NewSection(title, open, build)
	s.onToggle = func(open bool) { f.unfolded[title] = open }
	s.reveal = func(o fyne.CanvasObject) { f.reveal(o) }
	return s
}

// Flag marks a section's heading while there is a problem at or below one of the keys, so that none
// hides in a fold.
func (f *Form) Flag(s *Section, keys ...string) *Section {
	f.folds = append(f.folds, fold{s, keys})
	f.Watch(func(solver.Scenario) {
		faulty := false
		for _, key := range keys {
			faulty = faulty || f.doc.Problem(key) != ""
		}
		SetVisible(s.mark, faulty)
	})
	return s
}

// SetTitle replaces the heading.
func (s *Section) SetTitle(title string) {
	if title = Elide(title, panelWidth-100, theme.TextSize(), fyne.TextStyle{Bold: true}); title != s.header.Text {
		s.header.SetText(title)
	}
}

// SetOpen unfolds or folds the section.
func (s *Section) SetOpen(open bool) {
	if open && s.build != nil {
		s.body.Objects, s.build = s.build(), nil
	}
	SetVisible(s.body, open)
	if open {
		s.header.Icon = theme.MenuDropDownIcon()
	} else {
		s.header.Icon = theme.MenuExpandIcon()
	}
	if s.onToggle != nil {
		s.onToggle(open)
	}
	s.Refresh()
}

// CreateRenderer implements fyne.Widget.
func (s *Section) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(s.content) }

// Card frames the fields of one item of a list.
func Card(objects ...fyne.CanvasObject) fyne.CanvasObject {
	return container.NewStack(newFill("", theme.ColorNameSeparator), Inset(Gap-tight, Gap-tight, Column(objects...)))
}

// Float sets an object off from whatever it lies over.
func Float(o fyne.CanvasObject) fyne.CanvasObject {
	return container.NewStack(newFill(theme.ColorNameOverlayBackground, theme.ColorNamePlaceHolder), Inset(tight, Gap, o))
}

// SetVisible shows or hides an object, and costs no repaint if it already is so.
func SetVisible(o fyne.CanvasObject, visible bool) {
	switch {
	case visible == o.Visible():
	case visible:
		o.Show()
		o.Refresh()
	default:
		o.Hide()
	}
}

// SetEnabled enables or disables a control, and costs no repaint if it already is so.
func SetEnabled(control fyne.Disableable, enabled bool) {
	switch {
	case enabled != control.Disabled():
	case enabled:
		control.Enable()
	default:
		control.Disable()
	}
}

// fill is a rounded rectangle that follows the theme.
type fill struct {
	widget.BaseWidget
	inside, edge fyne.ThemeColorName
	shape        canvas.Rectangle
}

func newFill(inside, edge fyne.ThemeColorName) *fill {
	f := &fill{inside: inside, edge: edge}
	f.ExtendBaseWidget(f)
	return f
}

func (f *fill) CreateRenderer() fyne.WidgetRenderer {
	f.paint()
	return widget.NewSimpleRenderer(&f.shape)
}

func (f *fill) Refresh() {
	f.paint()
	f.BaseWidget.Refresh()
}

func (f *fill) paint() {
	f.shape.CornerRadius = theme.InputRadiusSize()
	if f.inside != "" {
		f.shape.FillColor = theme.ColorForWidget(f.inside, f)
	}
	if f.edge != "" {
		f.shape.StrokeColor, f.shape.StrokeWidth = theme.ColorForWidget(f.edge, f), 1
	}
}
