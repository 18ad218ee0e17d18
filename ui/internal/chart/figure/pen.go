package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/chart/lettering"
)

// A Surface is the part of a vg.Canvas that figures are drawn with.
type Surface interface {
	SetColor(color.Color)
	SetLineWidth(vg.Length)
	SetLineDash(pattern []vg.Length, offset vg.Length)
	Stroke(vg.Path)
	Fill(vg.Path)
	FillString(face font.Face, at vg.Point, text string)
}

// A Box is a rectangle in points, with y downwards.
type Box struct{ Left, Top, Right, Bottom float64 }

// Holds reports whether a point is in the box.
func (b Box) Holds(x, y float64) bool {
	return x >= b.Left && x <= b.Right && y >= b.Top && y <= b.Bottom
}

type point struct{ x, y float64 }

// A pen draws with y downwards.
type pen struct {
	surface Surface
	height  float64
}

func (p pen) at(q point) vg.Point { return vg.Point{X: vg.Length(q.x), Y: vg.Length(p.height - q.y)} }

func (p pen) path(points []point) vg.Path {
	path := make(vg.Path, 0, len(points)+1)
	path.Move(p.at(points[0]))
	for _, q := range points[1:] {
		path.Line(p.at(q))
	}
	return path
}

func (p pen) polygon(colour color.Color, points ...point) {
	path := p.path(points)
	path.Close()
	p.surface.SetColor(colour)
	p.surface.Fill(path)
}

func (p pen) box(colour color.Color, b Box) {
	p.polygon(colour, point{b.Left, b.Top}, point{b.Right, b.Top}, point{b.Right, b.Bottom}, point{b.Left, b.Bottom})
}

func (p pen) across(colour color.Color, left, right, y float64) {
	p.box(colour, Box{left, y - 0.5, right, y + 0.5})
}

func (p pen) down(colour color.Color, x, top, bottom float64) {
	p.box(colour, Box{x - 0.5, top, x + 0.5, bottom})
}

var strokes = map[Style]struct {
	width  vg.Length
	dashes []vg.Length
}{
	Solid:   {2, nil},
	Dashed:  {1.4, []vg.Length{6, 4.5}},
	Dotted:  {1.6, []vg.Length{1.5, 3.5}},
	Rule:    {1.2, []vg.Length{9, 4, 1.5, 4}},
	Crosses: {1.5, nil},
}

// dashes tells apart lines of one style and colour: the nth after the first has a dash and n − 1 dots.
func dashes(style Style, repeat int) []vg.Length {
	if repeat == 0 {
		return strokes[style].dashes
	}
	pattern := []vg.Length{7, 3}
	// The thinner styles start with dashes of their own.
	if style != Solid {
		pattern = []vg.Length{3, 3, 1.5, 3}
	}
	for range repeat - 1 {
		pattern = append(pattern, 1.5, 3)
	}
	return pattern
}

func (p pen) line(colour color.Color, style Style, repeat int, points ...point) {
	p.surface.SetColor(colour)
	p.surface.SetLineWidth(strokes[style].width)
	p.surface.SetLineDash(dashes(style, repeat), 0)
	p.surface.Stroke(p.path(points))
}

func (p pen) dot(colour color.Color, centre point, radius float64) {
	var corners [16]point
	for i := range corners {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(corners)))
		corners[i] = point{centre.x + radius*cos, centre.y + radius*sin}
	}
	p.polygon(colour, corners[:]...)
}

func (p pen) cross(colour color.Color, c point, arm float64) {
	p.line(colour, Crosses, 0, point{c.x - arm, c.y - arm}, point{c.x + arm, c.y + arm})
	p.line(colour, Crosses, 0, point{c.x - arm, c.y + arm}, point{c.x + arm, c.y - arm})
}

// Where text stands against its point.
const (
	starting = 0.0
	centred  = 0.5
	ending   = 1.0
)

// text writes one line, centred on at.y and no longer than room, and returns its width.
func (p pen) text(face font.Face, colour color.Color, at point, align, room float64, text string) float64 {
	if text = lettering.Fit(face, format.Line(text), room); text == "" || text == "…" {
		return 0
	}
	width := lettering.Width(face, text)
	p.surface.SetColor(colour)
	p.surface.FillString(face, p.at(point{at.x - align*width, at.y + 0.36*float64(face.Font.Size)}), text)
	return width
}
