package timeline

import (
	"image/color"
	"math"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
	"cordon/ui/internal/widget/fields"
)

// CreateRenderer implements fyne.Widget.
func (t *Timeline) CreateRenderer() fyne.WidgetRenderer {
	r := &renderer{timeline: t}
	r.Refresh()
	return r
}

type renderer struct {
	timeline *Timeline
	track    canvas.Rectangle
	hint     canvas.Text
	bars     []*bar
	objects  []fyne.CanvasObject
}

type bar struct {
	body, leftGrip, rightGrip canvas.Rectangle
	label                     canvas.Text
	name, text                string
}

func (r *renderer) Destroy()                     {}
func (r *renderer) Objects() []fyne.CanvasObject { return r.objects }
func (r *renderer) Layout(fyne.Size)             { r.Refresh() }

func (r *renderer) MinSize() fyne.Size {
	return fyne.NewSize(200, float32(r.timeline.laneCount()+r.timeline.eventLanes)*laneHeight+2)
}

func (r *renderer) Refresh() {
	t := r.timeline
	r.track.FillColor, r.track.CornerRadius = theme.ColorForWidget(theme.ColorNameHeaderBackground, t), theme.InputRadiusSize()
	r.track.Move(fyne.NewPos(t.left, 0))
	r.track.Resize(fyne.NewSize(t.axisWidth(), r.MinSize().Height))
	r.objects = []fyne.CanvasObject{&r.track}
	if len(t.spans) == 0 {
		r.write(&r.hint, "Drag along this strip to add a lockdown or another period", theme.ColorNamePlaceHolder,
			fyne.NewPos(t.left, 2), t.axisWidth(), fyne.TextAlignCenter)
	}
	for len(r.bars) < len(t.spans)+len(t.events) {
		r.bars = append(r.bars, &bar{})
	}
	bars := r.bars[:len(t.spans)+len(t.events)]
	for row, span := range t.spans {
		r.drawPeriod(bars[row], row)
		bars[row].name, bars[row].text = t.names[row], t.names[row]+", "+t.describe(span)
	}
	for k, e := range t.events {
		r.drawEvent(bars[len(t.spans)+k], e)
	}
	for _, b := range bars {
		r.labelBar(b, bars)
	}
	canvas.Refresh(t)
}

func (r *renderer) drawPeriod(b *bar, row int) {
	t := r.timeline
	at, size := t.bar(row)
	primary := theme.ColorForWidget(theme.ColorNamePrimary, t)
	b.body.FillColor, b.body.StrokeColor = theme.ColorForWidget(theme.ColorNameSelection, t), primary
	b.body.CornerRadius, b.body.StrokeWidth = 4, 1
	if t.hovered.onBar() && t.hovered.row == row {
		b.body.StrokeWidth = 2
	}
	b.body.Move(at)
	b.body.Resize(size)
	r.objects = append(r.objects, &b.body)
	if size.Width >= 3*stubWidth {
		for i, grip := range []*canvas.Rectangle{&b.leftGrip, &b.rightGrip} {
			grip.FillColor, grip.CornerRadius = primary, 1
			grip.Move(at.AddXY(4+float32(i)*(size.Width-10), 5))
			grip.Resize(fyne.NewSize(2, size.Height-10))
			r.objects = append(r.objects, grip)
		}
	}
}

func (r *renderer) drawEvent(b *bar, e event) {
	const tint = 0x30
	ink := theme.ColorNamePlaceHolder
	if e.spell {
		ink = theme.ColorNameWarning
	}
	edge := theme.ColorForWidget(ink, r.timeline)
	red, green, blue, _ := edge.RGBA()
	b.body.FillColor = color.NRGBA{R: uint8(red >> 8), G: uint8(green >> 8), B: uint8(blue >> 8), A: tint}
	b.body.StrokeColor, b.body.StrokeWidth, b.body.CornerRadius = edge, 1, 1
	at, size := r.timeline.eventBar(e)
	b.body.Move(at)
	b.body.Resize(size)
	if b.name, b.text = e.name, e.text; !e.spell || e.span.To > e.span.From {
		r.objects = append(r.objects, &b.body)
	}
}

// labelBar writes a bar's name and days inside it, or beside it if there is more room there.
func (r *renderer) labelBar(b *bar, bars []*bar) {
	t, text := r.timeline, b.text
	at, width := b.body.Position(), b.body.Size().Width
	measure := func(text string) float32 {
		return fyne.MeasureText(text, theme.CaptionTextSize(), fyne.TextStyle{}).Width
	}
	needed := measure(text)
	before, after := at.X-t.left, t.left+t.axisWidth()-at.X-width
	for _, other := range bars {
		// Neighbours get half each of the room between them.
		switch there, size := other.body.Position(), other.body.Size(); {
		case other == b || there.Y != at.Y:
		case there.X < at.X:
			before = min(before, (at.X-there.X-size.Width)/2)
		default:
			after = min(after, (there.X-at.X-width)/2)
		}
	}
	const inset = 10
	room, align := width-2*inset, fyne.TextAlignCenter
	switch beside := max(before, after) - inset; {
	case room >= needed || room >= beside || beside < needed && room >= measure(b.name):
		at.X += inset
	case after >= before || after-inset >= needed:
		at.X, room, align = at.X+width+inset/2, after-inset, fyne.TextAlignLeading
	default:
		at.X, room, align = at.X-before+inset/2, before-inset, fyne.TextAlignTrailing
	}
	if room < needed {
		text = b.name
	}
	if room > 2*inset {
		r.write(&b.label, text, theme.ColorNameForeground, at, room, align)
	}
}

func (r *renderer) write(label *canvas.Text, text string, colour fyne.ThemeColorName, at fyne.Position, width float32, align fyne.TextAlign) {
	label.TextSize, label.Color, label.Alignment = theme.CaptionTextSize(), theme.ColorForWidget(colour, r.timeline), align
	label.Text = fields.Elide(text, width, label.TextSize, label.TextStyle)
	label.Move(at)
	label.Resize(fyne.NewSize(width, laneHeight-2))
	r.objects = append(r.objects, label)
}

func (t *Timeline) dayInWords(day float64) string {
	if date, ok := edit.DateOf(t.startDate, day); ok {
		return date.Format("2 Jan")
	}
	return "day " + string(entrytext.FromFloat(math.Round(day/t.step()*10)*t.step()/10))
}

func (t *Timeline) describe(span solver.Span) string {
	text := t.dayInWords(span.From) + " to " + strings.TrimPrefix(t.dayInWords(span.To), "day ")
	if span.From >= t.days || span.To <= 0 {
		text += ", outside the horizon"
	}
	return text
}
