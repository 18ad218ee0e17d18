package timeline

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"

	"cordon/solver"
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
}

func (r *renderer) Destroy()                     {}
func (r *renderer) Objects() []fyne.CanvasObject { return r.objects }
func (r *renderer) Layout(fyne.Size)             { r.Refresh() }

func (r *renderer) MinSize() fyne.Size {
	return fyne.NewSize(200, float32(r.timeline.laneCount())*laneHeight+2)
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
	for row := range t.spans {
		if row == len(r.bars) {
			r.bars = append(r.bars, &bar{})
		}
		r.drawBar(r.bars[row], row)
	}
	canvas.Refresh(t)
}

func (r *renderer) drawBar(b *bar, row int) {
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
	r.labelBar(b, row, at, size.Width)
}

// labelBar writes a bar's name and days inside it, or beside it if there is more room there.
func (r *renderer) labelBar(b *bar, row int, at fyne.Position, width float32) {
	t := r.timeline
	text := t.names[row] + ", " + t.describe(t.spans[row])
	needed := fyne.MeasureText(text, theme.CaptionTextSize(), fyne.TextStyle{}).Width
	before, after := at.X-t.left, t.left+t.axisWidth()-at.X-width
	for other, lane := range t.lanes {
		if other == row || lane != t.lanes[row] {
			continue
		}
		// Neighbours get half each of the room between them.
		if there, size := t.bar(other); there.X < at.X {
			before = min(before, (at.X-there.X-size.Width)/2)
		} else {
			after = min(after, (there.X-at.X-width)/2)
		}
	}
	const inset = 10
	room, align := width-2*inset, fyne.TextAlignCenter
	switch beside := max(before, after) - inset; {
	case room >= needed || room >= beside:
		at.X += inset
	case after >= before || after-inset >= needed:
		at.X, room, align = at.X+width+inset/2, after-inset, fyne.TextAlignLeading
	default:
		at.X, room, align = at.X-before+inset/2, before-inset, fyne.TextAlignTrailing
	}
	if room < needed {
		text = t.names[row]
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

func (t *Timeline) describe(span solver.Span) string {
	text := fmt.Sprintf("day %.6g to %.6g", span.From, span.To)
	from, hasFrom := dateOf(t.startDate, span.From)
	if to, hasTo := dateOf(t.startDate, span.To); hasFrom && hasTo {
		text = from.Format("2 Jan") + " to " + to.Format("2 Jan")
	}
	if span.From >= t.days || span.To <= 0 {
		text += ", outside the horizon"
	}
	return text
}
