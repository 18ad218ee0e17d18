package fields

import (
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Tabs is a row of names, of which one is chosen. What they show is up to the caller.
type Tabs struct {
	widget.BaseWidget
	items   []*tab
	content fyne.CanvasObject
	focused bool
}

// NewTabs returns underlined tabs, for the window's main parts.
func NewTabs(names []string, chosen func(i int)) *Tabs { return underlined(names, mainTab, chosen) }

// NewPages returns smaller underlined tabs, of which many fit into a row.
func NewPages(names []string, chosen func(i int)) *Tabs { return underlined(names, pageTab, chosen) }

func underlined(names []string, kind tabKind, chosen func(i int)) *Tabs {
	t, objects := newTabs(names, kind, chosen)
	t.content = container.New(layout.NewCustomPaddedHBoxLayout(0), objects...)
	return t
}

// NewSegments returns a switch of equal segments, for a choice within a tab.
func NewSegments(names []string, chosen func(i int)) *Tabs {
	t, objects := newTabs(names, segment, chosen)
	t.content = container.NewStack(newFill(theme.ColorNameHeaderBackground, ""), Inset(tight, tight, Pair(objects...)))
	return t
}

type tabKind int

const (
	mainTab tabKind = iota
	pageTab
	segment
)

func newTabs(names []string, kind tabKind, chosen func(int)) (*Tabs, []fyne.CanvasObject) {
	t := &Tabs{}
	t.ExtendBaseWidget(t)
	var objects []fyne.CanvasObject
	for i, name := range names {
		item := &tab{row: t, name: name, kind: kind, tapped: func() {
			t.Select(i)
			chosen(i)
		}}
		item.ExtendBaseWidget(item)
		t.items, objects = append(t.items, item), append(objects, item)
	}
	return t, objects
}

// Select marks a name without calling chosen.
func (t *Tabs) Select(i int) {
	for k, item := range t.items {
		if item.chosen != (k == i) {
			item.chosen = k == i
			item.Refresh()
		}
	}
}

func (t *Tabs) chosen() int {
	return slices.IndexFunc(t.items, func(item *tab) bool { return item.chosen })
}

// TypedKey implements fyne.Focusable: Left and Right turn to the neighbours.
func (t *Tabs) TypedKey(event *fyne.KeyEvent) {
	step := map[fyne.KeyName]int{fyne.KeyLeft: -1, fyne.KeyRight: 1}[event.Name]
	next := t.chosen() + step
	if step == 0 || next < 0 || next >= len(t.items) {
		return
	}
	t.items[next].tapped()
	// Turning a page takes the focus from whatever was on it.
	if c := fyne.CurrentApp().Driver().CanvasForObject(t); c != nil && c.Focused() == nil {
		c.Focus(t)
	}
}

// TypedRune implements fyne.Focusable.
func (t *Tabs) TypedRune(rune) {}

// FocusGained implements fyne.Focusable.
func (t *Tabs) FocusGained() {
	t.focused = true
	t.Refresh()
}

// FocusLost implements fyne.Focusable.
func (t *Tabs) FocusLost() {
	t.focused = false
	t.Refresh()
}

// AccessibilityLabel implements fyne.Accessible.
func (t *Tabs) AccessibilityLabel() string {
	var names []string
	for _, item := range t.items {
		names = append(names, item.AccessibilityLabel())
	}
	return "Tabs: " + spoken(names...)
}

// AccessibilityRole implements fyne.Accessible.
func (t *Tabs) AccessibilityRole() fyne.AccessibleRole { return fyne.AccessibleRoleButton }

// CreateRenderer implements fyne.Widget.
func (t *Tabs) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(t.content) }

type tab struct {
	widget.BaseWidget
	row             *Tabs
	name            string
	kind            tabKind
	chosen, hovered bool
	tapped          func()
}

func (t *tab) Tapped(*fyne.PointEvent)        { t.tapped() }
func (t *tab) Cursor() desktop.Cursor         { return desktop.PointerCursor }
func (t *tab) MouseIn(*desktop.MouseEvent)    { t.hover(true) }
func (t *tab) MouseMoved(*desktop.MouseEvent) {}
func (t *tab) MouseOut()                      { t.hover(false) }

func (t *tab) AccessibilityRole() fyne.AccessibleRole { return fyne.AccessibleRoleButton }

func (t *tab) AccessibilityLabel() string {
	if t.chosen {
		return t.name + " (chosen)"
	}
	return t.name
}

func (t *tab) hover(over bool) {
	t.hovered = over
	t.Refresh()
}

func (t *tab) CreateRenderer() fyne.WidgetRenderer {
	r := &tabRenderer{tab: t, label: canvas.Text{Text: t.name, Alignment: fyne.TextAlignCenter, TextStyle: fyne.TextStyle{Bold: true}}}
	r.objects = []fyne.CanvasObject{&r.mark, &r.ring, &r.label}
	r.Refresh()
	return r
}

type tabRenderer struct {
	tab        *tab
	mark, ring canvas.Rectangle
	label      canvas.Text
	objects    []fyne.CanvasObject
}

func (r *tabRenderer) Destroy()                     {}
func (r *tabRenderer) Objects() []fyne.CanvasObject { return r.objects }

func (r *tabRenderer) MinSize() fyne.Size {
	room := [...]fyne.Size{
		mainTab: {Width: 2 * Margin, Height: 2*Gap - tight},
		pageTab: {Width: Margin + tight, Height: 2*Gap - tight},
		segment: {Width: Gap, Height: Gap - tight},
	}
	return r.label.MinSize().Add(room[r.tab.kind])
}

func (r *tabRenderer) Layout(size fyne.Size) {
	const underline = 3
	r.label.Resize(size)
	r.ring.Resize(size)
	if r.tab.kind == segment {
		r.mark.Resize(size)
		return
	}
	r.mark.Move(fyne.NewPos(0, size.Height-underline))
	r.mark.Resize(fyne.NewSize(size.Width, underline))
}

func (r *tabRenderer) Refresh() {
	t, ink := r.tab, theme.ColorNamePlaceHolder
	r.mark.FillColor = color.Transparent
	switch {
	case t.chosen && t.kind == segment:
		ink, r.mark.FillColor = theme.ColorNameForegroundOnPrimary, theme.ColorForWidget(theme.ColorNamePrimary, t)
		r.mark.CornerRadius = theme.InputRadiusSize()
	case t.chosen:
		ink, r.mark.FillColor = theme.ColorNamePrimary, theme.ColorForWidget(theme.ColorNamePrimary, t)
	case t.hovered:
		ink = theme.ColorNameForeground
	}
	r.ring.StrokeColor, r.ring.StrokeWidth, r.ring.CornerRadius = theme.ColorForWidget(ink, t), 1, theme.InputRadiusSize()
	r.ring.Hidden = !t.chosen || !t.row.focused
	if r.label.Color, r.label.TextSize = theme.ColorForWidget(ink, t), theme.TextSize(); t.kind == mainTab {
		r.label.TextSize++
	}
	r.Layout(t.Size())
	canvas.Refresh(t)
}
