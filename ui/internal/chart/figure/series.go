package figure

import (
	"math"
	"slices"

	"cordon/ui/internal/chart/lettering"
	"cordon/ui/internal/chart/palette"
)

func (d *Drawing) drawSeries() {
	f := d.figure
	d.setY(f.upwards(), true)
	d.setX(f.across(), f.Scatter && !d.Zoomed())
	for _, span := range f.Spans {
		// Overlapping periods deepen the shade.
		shade := d.look.Scheme.Quiet
		if shade.A = 24; span.Tinted {
			shade = d.look.Scheme.Colour(palette.Orange)
			shade.A = 40
		}
		if left, right := d.placeX(span.From), d.placeX(span.To); right > left {
			// A hairline parts periods that touch.
			if slices.ContainsFunc(f.Spans, func(other Span) bool { return other.To == span.From }) {
				left = min(left+1, right)
			}
			d.box(shade, Box{left, d.Plot.Top, right, d.Plot.Bottom})
		}
	}
	for _, t := range d.y.ticks {
		if at := d.placeY(t.value); at < d.Plot.Bottom-1 {
			d.across(d.look.Scheme.Grid, d.Plot.Left, d.Plot.Right, at)
		}
	}
	// On a small chart the names would crowd the heading.
	if d.width() > 480 {
		d.nameSpans()
	}
	// Areas go first, lest they veil the lines.
	for _, areas := range []bool{true, false} {
		for _, s := range f.Series {
			if (s.Style == Band || s.Style == Columns) == areas {
				d.drawOne(s)
			}
		}
	}
}

// nameSpans writes just above the plot, where no line can be, as many names as do not collide.
func (d *Drawing) nameSpans() {
	face := lettering.Face(9.5, false)
	var taken []Box
	for _, span := range d.figure.Spans {
		left, right := d.placeX(span.From), d.placeX(span.To)
		width := lettering.Width(face, span.Name)
		if right-left < width/2 || left+width > d.look.Width ||
			slices.ContainsFunc(taken, func(b Box) bool { return left < b.Right+6 && left+width+6 > b.Left }) {
			continue
		}
		d.text(face, d.look.Scheme.Quiet, point{left + 1, d.Plot.Top - 5.5}, starting, width, span.Name)
		taken = append(taken, Box{Left: left, Right: left + width})
	}
}

const spotRadius = 5

func (d *Drawing) drawOne(s Series) {
	colour, repeat := d.look.Scheme.Colour(s.Ink), d.repeats[s.Name]
	if s.Backdrop && s.Style != Band && !d.y.Log {
		s = s.below(d.y.high + 1e-3*(d.y.high-d.y.low))
	}
	switch s.Style {
	case Rule:
		d.line(colour, Rule, repeat, point{d.Plot.Left, d.placeY(s.Y[0])}, point{d.Plot.Right, d.placeY(s.Y[0])})
	case Columns:
		colour = palette.Mix(colour, d.look.Scheme.Background, 0.15)
		for i, y := range s.Y {
			if left := d.placeX(s.X[i]); y > 0 {
				d.box(colour, Box{left, d.placeY(y), max(d.placeX(s.X[i+1])-1, left+1), d.Plot.Bottom})
			}
		}
	case Band:
		colour.A = 48
		upper := slices.Concat(d.trace(s.X, s.Upper)...)
		slices.Reverse(upper)
		if outline := append(slices.Concat(d.trace(s.X, s.Y)...), upper...); len(outline) > 2 {
			d.polygon(colour, outline...)
		}
	case Spots:
		for _, p := range slices.Concat(d.trace(s.X, s.Y)...) {
			d.dot(d.look.Scheme.Background, p, spotRadius+1)
			d.dot(colour, p, spotRadius)
		}
	case Dots, Crosses:
		for _, p := range slices.Concat(d.trace(s.X, s.Y)...) {
			if s.Style == Crosses {
				d.cross(colour, p, 4)
			} else {
				d.dot(colour, p, min(max(d.width()/float64(len(s.X))/2.5, 1.5), 3))
			}
		}
	default:
		for _, run := range d.trace(s.X, s.Y) {
			if len(run) == 1 {
				d.dot(colour, run[0], 2.5)
			} else {
				d.line(colour, s.Style, repeat, run...)
			}
		}
	}
}

// trace returns the unbroken runs of a line. Where many points share a sliver of the width, only the
// lowest and the highest are kept, so no spike is lost.
func (d *Drawing) trace(xs, ys []float64) (runs [][]point) {
	const sliver = 0.6
	var run []point
	start := 0
	for i, y := range ys {
		if math.IsNaN(y) || math.IsInf(y, 0) {
			if run != nil {
				runs, run = append(runs, run), nil
			}
			continue
		}
		p := point{d.placeX(xs[i]), d.placeY(y)}
		if run == nil || p.x-run[start].x > sliver {
			start = len(run)
		}
		if run = append(run, p); len(run)-start == 4 {
			run = append(run[:start], withoutMiddle([4]point(run[start:]))...)
		}
	}
	if run != nil {
		runs = append(runs, run)
	}
	return runs
}

// withoutMiddle drops the first point that is neither the lowest nor the highest, which is never the last.
func withoutMiddle(four [4]point) []point {
	low, high := 0, 0
	for i, p := range four {
		if p.y < four[low].y {
			low = i
		}
		if p.y > four[high].y {
			high = i
		}
	}
	drop := 0
	for drop == low || drop == high {
		drop++
	}
	return slices.Delete(four[:], drop, drop+1)
}

// upwards is the vertical extent of a figure. Backdrops count only as far as they do not dwarf the rest.
func (f Figure) upwards() extent {
	const dwarfing, headroom = 4, 1.5
	front, all := newExtent(f.Y), newExtent(f.Y)
	lines := false
	for _, s := range f.Series {
		all.add(s.Y...)
		all.add(s.Upper...)
		if !s.Backdrop {
			front.add(s.Y...)
			front.add(s.Upper...)
			lines = lines || s.Style != Rule
		}
	}
	if lines && !f.Y.Log && front.high > 1e-12 && all.high > dwarfing*front.high {
		all.high = headroom * front.high
	}
	return all
}

// below breaks a line where it rises above top, so that it leaves the plot and does not lie along its edge.
func (s Series) below(top float64) Series {
	cut := s
	cut.X, cut.Y = nil, nil
	for i, y := range s.Y {
		if i > 0 && (y > top) != (s.Y[i-1] > top) {
			cut.X, cut.Y = append(cut.X, s.X[i-1]+(s.X[i]-s.X[i-1])*(top-s.Y[i-1])/(y-s.Y[i-1])), append(cut.Y, top)
		}
		if y > top {
			y = math.NaN()
		}
		cut.X, cut.Y = append(cut.X, s.X[i]), append(cut.Y, y)
	}
	return cut
}
