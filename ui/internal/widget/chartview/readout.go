package chartview

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/widget/fields"
)

// A readout is the crosshair and the card of values beside it. It keeps its objects from one move of the
// pointer to the next.
type readout struct {
	content    *fyne.Container
	hair, card *canvas.Rectangle
	heading    *canvas.Text
	lines      []readoutLine
}

type readoutLine struct {
	mark        *canvas.Rectangle
	name, value *canvas.Text
}

const (
	textSize   = 11
	lineHeight = 16
	padding    = 7
	markWidth  = 13
)

func newReadout() *readout {
	r := &readout{
		hair: &canvas.Rectangle{}, card: &canvas.Rectangle{StrokeWidth: 1, CornerRadius: 4},
		heading: &canvas.Text{TextSize: textSize, TextStyle: fyne.TextStyle{Bold: true}},
	}
	r.content = container.NewWithoutLayout(r.hair, r.card, r.heading)
	r.content.Hide()
	return r
}

func (r *readout) hide() { fields.SetVisible(r.content, false) }

func (r *readout) show(reading figure.Reading, plot figure.Box, room fyne.Size, colours *palette.Scheme) {
	// Values that do not fit one below the other go on in a second column.
	rows := max(1, int((room.Height-2*padding-4)/lineHeight)-1)
	values, columns := reading.Values[:min(len(reading.Values), 2*rows)], 1
	if len(values) > rows {
		columns = 2
	}
	rows = (len(values) + columns - 1) / columns
	r.keep(len(values))
	width := write(r.heading, reading.Heading, colours.Text)
	for i, value := range values {
		line := r.lines[i]
		line.mark.FillColor = colours.Colour(value.Ink)
		name := fields.Elide(format.Line(value.Name), room.Width/2.5/float32(columns), textSize, fyne.TextStyle{})
		width = max(width, markWidth+write(line.name, name, colours.Quiet)+12+write(line.value, value.Text, colours.Text))
	}
	x, size := float32(reading.X), fyne.NewSize(float32(columns)*(width+2*padding), float32(rows+1)*lineHeight+2*padding)
	r.hair.FillColor, r.card.FillColor, r.card.StrokeColor = colours.Quiet, colours.Background, colours.Line
	r.hair.Move(fyne.NewPos(x-0.5, float32(plot.Top)))
	r.hair.Resize(fyne.NewSize(1, float32(plot.Bottom-plot.Top)))
	corner := fyne.NewPos(x+10, max(0, min(float32(plot.Top), room.Height-size.Height-2)))
	if corner.X+size.Width > room.Width {
		corner.X = max(0, x-10-size.Width)
	}
	r.card.Move(corner)
	r.card.Resize(size)
	r.heading.Move(corner.AddXY(padding, padding))
	for i, line := range r.lines[:len(values)] {
		left := corner.AddXY(padding+float32(i/rows)*(width+2*padding), padding+float32(i%rows+1)*lineHeight)
		line.mark.Move(left.AddXY(0, 4))
		line.name.Move(left.AddXY(markWidth, 0))
		line.value.Move(left.AddXY(width-line.value.Size().Width, 0))
	}
	r.content.Show()
	r.content.Refresh()
}

// keep has just so many lines on show.
func (r *readout) keep(count int) {
	for len(r.lines) < count {
		line := readoutLine{&canvas.Rectangle{CornerRadius: 2}, &canvas.Text{TextSize: textSize}, &canvas.Text{TextSize: textSize}}
		line.mark.Resize(fyne.NewSquareSize(8))
		r.lines = append(r.lines, line)
	}
	r.content.Objects = []fyne.CanvasObject{r.hair, r.card, r.heading}
	for _, line := range r.lines[:count] {
		r.content.Objects = append(r.content.Objects, line.mark, line.name, line.value)
	}
}

// write sets a text and returns its width.
func write(t *canvas.Text, text string, colour color.Color) float32 {
	t.Text, t.Color = format.Line(text), colour
	t.Resize(t.MinSize())
	return t.Size().Width
}
