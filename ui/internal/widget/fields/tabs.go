package fields

import (
	"image/color"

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
		item := &tab{name: name, kind: kind, tapped: func() {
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

// CreateRenderer implements fyne.Widget.
func (t *Tabs) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(t.content) }

type tab struct {
	widget.BaseWidget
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

func (t *tab) hover(over bool) {
	t.hovered = over
	t.Refresh()
}

func (t *tab) CreateRenderer() fyne.WidgetRenderer {
	r := &tabRenderer{tab: t, label: canvas.Text{Text: t.name, Alignment: fyne.TextAlignCenter, TextStyle: fyne.TextStyle{Bold: true}}}
	r.objects = []fyne.CanvasObject{&r.mark, &r.label}
	r.Refresh()
	return r
}

type tabRenderer struct {
	tab     *tab
	mark    canvas.Rectangle
	label   canvas.Text
	objects []fyne.CanvasObject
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
	if r.label.Color, r.label.TextSize = theme.ColorForWidget(ink, t), theme.TextSize(); t.kind == mainTab {
		r.label.TextSize++
	}
	r.Layout(t.Size())
	canvas.Refresh(t)
}
