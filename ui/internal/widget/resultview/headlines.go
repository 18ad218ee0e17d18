package resultview

import (
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/present/findings"
	"cordon/ui/internal/widget/fields"
)

func schemeOf(w fyne.Widget) *palette.Scheme {
	return palette.On(theme.ColorForWidget(theme.ColorNameBackground, w))
}

// headlines is the row of large figures.
type headlines struct {
	widget.BaseWidget
	figures []findings.Headline
	// tall lasts for as long as the cards are the same ones, so that the charts keep still while intervals come and go.
	tall bool
}

func newHeadlines() *headlines {
	h := &headlines{}
	h.ExtendBaseWidget(h)
	return h
}

func (h *headlines) set(figures []findings.Headline) {
	if !slices.Equal(figures, h.figures) {
		h.tall = h.tall && slices.EqualFunc(figures, h.figures, func(a, b findings.Headline) bool { return a.Label == b.Label }) ||
			slices.ContainsFunc(figures, func(f findings.Headline) bool { return f.Note != "" && f.Change != "" })
		h.figures = figures
		h.Refresh()
	}
}

func (h *headlines) CreateRenderer() fyne.WidgetRenderer { return &headlinesRenderer{owner: h} }

type headlinesRenderer struct {
	owner *headlines
	pool
}

const cardGap, cardInset, leastCardWidth, noteHeight = 6, 9, 104, 15

// grid gives as few rows as leave each card its least width.
func (r *headlinesRenderer) grid() (columns, rows int, height float32) {
	figures := r.owner.figures
	if len(figures) == 0 {
		return 1, 0, 0
	}
	rows, height = 1, 62
	if width := r.owner.Size().Width; width > 0 {
		most := max(1, int((width+cardGap)/(leastCardWidth+cardGap)))
		rows = (len(figures) + most - 1) / most
	}
	if r.owner.tall {
		height += noteHeight
	}
	return (len(figures) + rows - 1) / rows, rows, height
}

func (r *headlinesRenderer) Layout(fyne.Size) { r.Refresh() }

func (r *headlinesRenderer) MinSize() fyne.Size {
	_, rows, height := r.grid()
	return fyne.NewSize(200, max(0, float32(rows)*(height+cardGap)-cardGap))
}

func (r *headlinesRenderer) Refresh() {
	colours := schemeOf(r.owner)
	columns, _, height := r.grid()
	r.begin()
	step := float32(int((r.owner.Size().Width + cardGap) / float32(columns)))
	room := step - cardGap - cardInset
	// The size follows the room and not the text, so that it keeps still during a drag.
	large := min(max(float32(int((room-cardInset)/6.4)), 12), 19)
	for i, f := range r.owner.figures {
		at := fyne.NewPos(step*float32(i%columns), (height+cardGap)*float32(i/columns))
		r.box(colours.Panel, at, fyne.NewSize(step-cardGap, height)).CornerRadius = 6
		value, note := colours.Text, colours.Quiet
		if f.Alarm {
			value, note = colours.Trouble, colours.Trouble
		} else if f.Risky {
			note = colours.Trouble
		}
		at = at.AddXY(cardInset, 4)
		r.text(f.Label, colours.Quiet, labelSize(f.Label, room), false, room).Move(at)
		r.text(f.Value, value, large, true, room).Move(at.AddXY(0, 26-0.68*large))
		if at.Y += 39; f.Change != "" {
			change := map[int]color.NRGBA{-1: colours.Good, 0: colours.Quiet, 1: colours.Trouble}[f.Worse]
			r.text(f.Change, change, 11, false, room).Move(at)
			at.Y += noteHeight
		}
		if f.Note != "" {
			r.text(f.Note, note, labelSize(f.Note, room), false, room).Move(at)
		}
	}
	canvas.Refresh(r.owner)
}

// labelSize makes a label a little smaller if that saves cutting it short.
func labelSize(label string, room float32) float32 {
	for _, size := range []float32{11, 10, 9.5, 9} {
		if fyne.MeasureText(label, size, fyne.TextStyle{}).Width <= room {
			return size
		}
	}
	return 11
}

// A pool hands a renderer the same texts and boxes at each refresh.
type pool struct {
	texts                []*canvas.Text
	boxes                []*canvas.Rectangle
	objects              []fyne.CanvasObject
	usedTexts, usedBoxes int
}

func (p *pool) Objects() []fyne.CanvasObject { return p.objects }
func (p *pool) Destroy()                     {}
func (p *pool) begin()                       { p.objects, p.usedTexts, p.usedBoxes = nil, 0, 0 }

func (p *pool) text(words string, colour color.Color, size float32, bold bool, room float32) *canvas.Text {
	if p.usedTexts++; p.usedTexts > len(p.texts) {
		p.texts = append(p.texts, &canvas.Text{})
	}
	t := p.texts[p.usedTexts-1]
	t.Color, t.TextSize, t.TextStyle.Bold = colour, size, bold
	t.Text = fields.Elide(words, room, size, t.TextStyle)
	t.Resize(t.MinSize())
	p.objects = append(p.objects, t)
	return t
}

func (p *pool) box(colour color.Color, at fyne.Position, size fyne.Size) *canvas.Rectangle {
	if p.usedBoxes++; p.usedBoxes > len(p.boxes) {
		p.boxes = append(p.boxes, &canvas.Rectangle{})
	}
	b := p.boxes[p.usedBoxes-1]
	b.FillColor = colour
	b.Move(at)
	b.Resize(size)
	p.objects = append(p.objects, b)
	return b
}

// A veil pales what lies under it, and lets the pointer through.
type veil struct {
	widget.BaseWidget
	stale bool
}

func newVeil() *veil {
	v := &veil{}
	v.ExtendBaseWidget(v)
	v.Hide()
	return v
}

func (v *veil) set(stale, lifted bool) {
	v.stale = stale
	fields.SetVisible(v, stale && !lifted)
}

func (v *veil) CreateRenderer() fyne.WidgetRenderer { return &veilRenderer{owner: v} }

type veilRenderer struct {
	owner *veil
	pool
}

func (r *veilRenderer) Layout(fyne.Size)   { r.Refresh() }
func (r *veilRenderer) MinSize() fyne.Size { return fyne.Size{} }

func (r *veilRenderer) Refresh() {
	pale := schemeOf(r.owner).Background
	pale.A = 140
	r.begin()
	r.box(pale, fyne.Position{}, r.owner.Size())
	canvas.Refresh(r.owner)
}
