package matrixview

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"strconv"
	"strings"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"

	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/widget/fields"
)

const (
	lineHeight, gap        = 18, 6
	widestName             = 110
	barWidth, legendWidth  = 12, 72
	largestCell            = 120
	smallestCellWithFigure = 34
	shades                 = 256
)

type renderer struct {
	view               *View
	cells, bar         *canvas.Image
	selection, pointer *canvas.Rectangle
	readout            *canvas.Text
	// labels starts with so many on the axes, which stay until what they were made for changes.
	labels  []fyne.CanvasObject
	onAxes  int
	madeFor axes
	// origin is the top left corner of the cells, and step the side of one.
	origin  fyne.Position
	step    float32
	highest float64
}

type axes struct {
	names string
	size  fyne.Size
	ink   color.Color
}

// ramp has the shades from the highest value down.
var ramp = sync.OnceValue(func() *image.NRGBA {
	bar := image.NewNRGBA(image.Rect(0, 0, 1, shades))
	for i := range shades {
		bar.Set(0, i, palette.Ramp(1-float64(i)/(shades-1)))
	}
	return bar
})

func newRenderer(v *View) *renderer {
	return &renderer{
		view: v, cells: &canvas.Image{ScaleMode: canvas.ImageScalePixels},
		bar:       &canvas.Image{Image: ramp(), ScaleMode: canvas.ImageScaleFastest},
		selection: &canvas.Rectangle{StrokeWidth: 2}, pointer: &canvas.Rectangle{StrokeWidth: 1}, readout: &canvas.Text{},
	}
}

func (r *renderer) Destroy()           {}
func (r *renderer) MinSize() fyne.Size { return fyne.NewSize(260, 180) }

func (r *renderer) Objects() []fyne.CanvasObject {
	if len(r.view.names) == 0 {
		return nil
	}
	return append([]fyne.CanvasObject{r.cells, r.bar, r.pointer, r.selection, r.readout}, r.labels...)
}

func (r *renderer) colour(name fyne.ThemeColorName) color.Color {
	return theme.ColorForWidget(name, r.view)
}

// shade follows the square root, since a few large entries would wash out all the others.
func (r *renderer) shade(x float64) color.NRGBA {
	if !(x >= 0 && x <= r.highest) {
		return palette.Light.Trouble
	}
	return ramp().NRGBAAt(0, int((shades-1)*(1-math.Sqrt(x/r.highest))+0.5))
}

func (r *renderer) Refresh() {
	n := len(r.view.names)
	r.highest = math.SmallestNonzeroFloat64
	for _, row := range r.view.values {
		for _, x := range row {
			if x > r.highest && !math.IsInf(x, 1) {
				r.highest = x
			}
		}
	}
	cells := image.NewNRGBA(image.Rect(0, 0, n, n))
	for g, row := range r.view.values {
		for h, x := range row {
			cells.SetNRGBA(h, g, r.shade(x))
		}
	}
	r.cells.Image = cells
	r.Layout(r.view.Size())
	canvas.Refresh(r.cells)
}

func textWidth(text string) float32 {
	return fyne.MeasureText(text, theme.CaptionTextSize(), fyne.TextStyle{}).Width
}

func (r *renderer) Layout(size fyne.Size) {
	if len(r.view.names) == 0 {
		return
	}
	if now := (axes{strings.Join(r.view.names, "\x00"), size, r.colour(theme.ColorNameForeground)}); now != r.madeFor {
		r.madeFor, r.labels = now, nil
		r.layOutAxes(size)
		r.onAxes = len(r.labels)
	}
	r.labels = r.labels[:r.onAxes]
	r.labelScale()
	r.labelCells()
	r.mark()
}

func (r *renderer) layOutAxes(size fyne.Size) {
	n := float32(len(r.view.names))
	var nameWidth float32
	for _, name := range r.view.names {
		nameWidth = max(nameWidth, min(widestName, textWidth(name)))
	}
	left := max(nameWidth, textWidth(rowsTitle)) + gap
	r.step = max(0.5, min(largestCell, (size.Width-left-legendWidth)/n, (size.Height-3*lineHeight-gap)/n))
	side := r.step * n
	r.origin = fyne.NewPos(left+max(0, size.Width-left-legendWidth-side)/2, 2*lineHeight+max(0, size.Height-3*lineHeight-gap-side)/2)
	r.cells.Move(r.origin)
	r.cells.Resize(fyne.NewSquareSize(side))
	r.bar.Move(r.origin.AddXY(side+2*gap, 0))
	r.bar.Resize(fyne.NewSize(barWidth, side))
	r.labelAxes(nameWidth, side)
}

const rowsTitle = "One person in"

// label centres text on a height, and aligns it on x: 0 is its left edge, 1 its right.
func (r *renderer) label(text string, colour color.Color, at fyne.Position, align float32) {
	label := &canvas.Text{Text: text, Color: colour, TextSize: theme.CaptionTextSize()}
	size := label.MinSize()
	label.Resize(size)
	label.Move(at.SubtractXY(align*size.Width, size.Height/2))
	r.labels = append(r.labels, label)
}

// every returns how many groups to skip so that labels of this extent do not touch.
func (r *renderer) every(extent float32) int {
	for _, stride := range []int{1, 2, 3, 5, 10, 20, 50} {
		if float32(stride)*r.step >= extent {
			return stride
		}
	}
	return 100
}

func (r *renderer) labelAxes(nameWidth, side float32) {
	ink, quiet := r.colour(theme.ColorNameForeground), r.colour(theme.ColorNamePlaceHolder)
	fit := func(name string, width float32) string {
		return fields.Elide(name, width, theme.CaptionTextSize(), fyne.TextStyle{})
	}
	// Wide cells each get a name, cut short if need be. Narrow ones share.
	columnWidth := nameWidth
	if r.step >= 60 {
		columnWidth = r.step - gap
	}
	for g, name := range r.view.names {
		middle := (float32(g) + 0.5) * r.step
		if g%r.every(lineHeight-4) == 0 {
			r.label(fit(name, widestName), ink, r.origin.AddXY(-gap, middle), 1)
		}
		if g%r.every(columnWidth+gap-1) == 0 {
			r.label(fit(name, columnWidth), ink, r.origin.AddXY(middle, -lineHeight/2), 0.5)
		}
	}
	r.label(rowsTitle, quiet, r.origin.AddXY(-gap, -1.5*lineHeight), 1)
	r.label("meets people in", quiet, r.origin.AddXY(side/2, -1.5*lineHeight), 0.5)
}

func (r *renderer) labelScale() {
	quiet, side := r.colour(theme.ColorNamePlaceHolder), r.cells.Size().Width
	for _, height := range []float64{0, 0.5, 1} {
		r.label(figure(height*height*r.highest), quiet, r.origin.AddXY(side+3*gap+barWidth, gap+(side-2*gap)*float32(1-height)), 0)
	}
}

func (r *renderer) labelCells() {
	if r.step < smallestCellWithFigure {
		return
	}
	for g, row := range r.view.values {
		for h, x := range row {
			ink := color.Color(color.Black)
			if color.GrayModel.Convert(r.shade(x)).(color.Gray).Y < 140 {
				ink = color.White
			}
			r.label(figure(x), ink, r.origin.AddXY((float32(h)+0.5)*r.step, (float32(g)+0.5)*r.step), 0.5)
		}
	}
}

func figure(x float64) string {
	switch {
	case math.IsNaN(x):
		return "?"
	case math.Abs(x) < 1e-300:
		return "0"
	case math.Abs(x) >= 0.01 && math.Abs(x) < 1:
		return strconv.FormatFloat(x, 'g', 2, 64)
	case math.Abs(x) >= 100 && math.Abs(x) < 1e5:
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 3, 64)
}

// mark outlines the selected cell and the one under the pointer, and puts the latter into words.
func (r *renderer) mark() {
	v := r.view
	outline := func(shape *canvas.Rectangle, cell *Cell) {
		// The shades are the same in both themes, so the outline is too.
		if shape.Hidden, shape.StrokeColor = cell == nil, palette.Light.Trouble; cell != nil {
			shape.Move(r.origin.AddXY(float32(cell.Column)*r.step-shape.StrokeWidth, float32(cell.Row)*r.step-shape.StrokeWidth))
			shape.Resize(fyne.NewSquareSize(r.step + 2*shape.StrokeWidth))
		}
		shape.Refresh()
	}
	outline(r.selection, v.selected)
	outline(r.pointer, v.hovered)
	r.readout.Text, r.readout.Color, r.readout.TextSize = "", r.colour(theme.ColorNameForeground), theme.CaptionTextSize()
	if c := v.hovered; c != nil {
		words := fmt.Sprintf("One person in %s has %s contacts a day with people in %s",
			v.names[c.Row], figure(v.values[c.Row][c.Column]), v.names[c.Column])
		r.readout.Text = fields.Elide(words, v.Size().Width, r.readout.TextSize, fyne.TextStyle{})
	}
	size, side := r.readout.MinSize(), r.cells.Size().Width
	r.readout.Resize(size)
	r.readout.Move(fyne.NewPos(max(0, r.origin.X+(side-size.Width)/2), r.origin.Y+side+gap))
	r.readout.Refresh()
}

func (r *renderer) cellAt(at fyne.Position) *Cell {
	at, side := at.Subtract(r.origin), r.step*float32(len(r.view.names))
	if at.X < 0 || at.Y < 0 || at.X >= side || at.Y >= side {
		return nil
	}
	last := len(r.view.names) - 1
	return &Cell{Row: min(last, int(at.Y/r.step)), Column: min(last, int(at.X/r.step))}
}
