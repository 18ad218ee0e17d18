package diagram

import (
	"image"
	"image/color"
	"math"

	"git.sr.ht/~sbinet/gg"

	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/widget/diagram/layered"
)

const (
	// Below the smallest scale text is hard to read, so the diagram scrolls instead.
	smallestScale, comfortableScale, largestScale = 0.7, 0.85, 1.5
	// mostPixels makes a huge diagram coarser rather than larger in memory.
	mostPixels = 8e6
	boxRadius  = 9
)

// A drawing is a picture arranged for a given room, with everything but its text painted.
type drawing struct {
	picture
	layout layered.Layout
	scale  float64
	image  image.Image
}

// arrange finds the layout that says most while it can still be read in the room.
func (p picture) arrange(room layered.Point) drawing {
	// Left to right and formulas read best, so they are given up only for a clear gain.
	ways := []struct {
		picture picture
		layOut  func(layered.Graph) layered.Layout
		gain    float64
	}{{p, layered.Across, 1}, {p.snug(), layered.Across, 1}, {p, layered.Down, 1.2}, {p.snug().brief(), layered.Across, 1.1}}
	var best drawing
	for i, way := range ways {
		l := way.layOut(way.picture.graph)
		if fit := min(room.X/l.Size.X, room.Y/l.Size.Y); i == 0 || fit > way.gain*best.scale ||
			best.scale < smallestScale && fit >= smallestScale {
			best = drawing{picture: way.picture, layout: l, scale: fit}
		}
		if best.scale >= comfortableScale {
			break
		}
	}
	// Whole steps keep the number of font sizes, which the toolkit caches, small.
	best.scale = max(smallestScale, min(largestScale, math.Floor(best.scale*20)/20))
	return best
}

// draw fits a picture into the room, at so many pixels to a point.
func (p picture) draw(room layered.Point, density float64) drawing {
	d := p.arrange(room)
	zoom := min(d.scale*density, math.Sqrt(mostPixels/(d.layout.Size.X*d.layout.Size.Y)))
	b := brush{gg.NewContext(int(math.Round(d.layout.Size.X*zoom)), int(math.Round(d.layout.Size.Y*zoom))), zoom}
	b.Scale(zoom, zoom)
	for k, route := range d.layout.Links {
		b.link(route, p.links[k].colour, p.inks.background)
	}
	for k, route := range d.layout.Arrows {
		b.arrow(route, p.arrows[k], p.inks.background)
	}
	for i, area := range d.layout.Boxes {
		b.box(area, p.boxes[i], p.inks)
	}
	d.image = b.Image()
	return d
}

// A brush draws in a layout's units. gg scales positions, but not line widths and dashes.
type brush struct {
	*gg.Context
	zoom float64
}

func (b brush) stroke(width float64, colour color.Color) {
	b.SetLineWidth(width * b.zoom)
	b.SetColor(colour)
	b.Stroke()
}

func (b brush) fill(colour color.Color) {
	b.SetColor(colour)
	b.Fill()
}

func (b brush) trace(points ...layered.Point) {
	b.NewSubPath()
	for _, p := range points {
		b.LineTo(p.X, p.Y)
	}
}

func (b brush) outline(r layered.Rect, radius float64) {
	b.DrawRoundedRectangle(r.Min.X, r.Min.Y, r.Size().X, r.Size().Y, radius)
}

// pointedLine draws a path that ends in an arrowhead of the given length.
func (b brush) pointedLine(path []layered.Point, width, head float64, colour color.Color) {
	tip, last := path[len(path)-1], len(path)-2
	for last > 0 && path[last].Minus(tip).Length() < head {
		last--
	}
	base := tip.Towards(path[last], head)
	b.trace(append(path[:last+1:last+1], base)...)
	b.stroke(width, colour)
	along := tip.Minus(base).Times(0.42)
	across := layered.Point{X: -along.Y, Y: along.X}
	b.trace(tip, base.Plus(across), base.Minus(across))
	b.fill(colour)
}

func (b brush) link(route layered.Route, colour, background color.Color) {
	b.SetDash(4*b.zoom, 4.5*b.zoom)
	b.pointedLine(route.Path, 1.4, 7, colour)
	b.SetDash()
	if !route.Label.Empty() {
		b.outline(route.Label, 3)
		b.fill(background)
	}
}

func (b brush) arrow(route layered.Route, a arrow, background color.Color) {
	width := 1.8
	if a.bold {
		width = 2.8
	}
	b.pointedLine(route.Path, width, 8+width, a.colour)
	b.valve(route.Valve, a, 0)
	b.fill(a.colour)
	if !a.bold {
		b.valve(route.Valve, a, width)
		b.fill(background)
	}
}

// valve is a circle, a square on a limited transition, or a diamond on a chosen one.
func (b brush) valve(at layered.Point, a arrow, inset float64) {
	const corners, corner = 4, 9
	switch {
	case a.limited:
		b.DrawRegularPolygon(corners, at.X, at.Y, corner-inset*math.Sqrt2, 0)
	case a.chosen:
		b.DrawRegularPolygon(corners, at.X, at.Y, corner-inset*math.Sqrt2, math.Pi/4)
	default:
		b.DrawCircle(at.X, at.Y, 5.5-inset)
	}
}

func (b brush) box(area layered.Rect, state box, ink inks) {
	if state.selected {
		b.outline(area.Grown(3.5), boxRadius+3.5)
		b.stroke(2, ink.selected)
	}
	b.outline(area, boxRadius)
	b.fill(blend(ink.background, state.colour, 0.18))
	b.outline(area.Grown(-0.8), boxRadius)
	if state.faulty {
		b.stroke(2.6, ink.fault)
	} else {
		b.stroke(1.6, state.colour)
	}
	if state.alike {
		b.outline(area.Grown(-3.8), boxRadius-3)
		b.stroke(1, state.colour)
	}
}

func blend(base, tint color.Color, part float64) color.Color {
	return palette.Mix(color.NRGBAModel.Convert(base).(color.NRGBA), color.NRGBAModel.Convert(tint).(color.NRGBA), part)
}
