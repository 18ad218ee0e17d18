package figure

import (
	"math"

	"cordon/ui/internal/chart/lettering"
	"cordon/ui/internal/chart/palette"
)

// edges returns the bounds of cells around some evenly or unevenly spaced centres.
func edges(centres []float64) []float64 {
	n := len(centres)
	if n == 1 || centres[0] == centres[n-1] {
		bounds := make([]float64, n+1)
		for i := range bounds {
			bounds[i] = centres[0] - 0.5 + float64(i)/float64(n)
		}
		return bounds
	}
	bounds := []float64{centres[0] - (centres[1]-centres[0])/2}
	for i, centre := range centres[1:] {
		bounds = append(bounds, (centres[i]+centre)/2)
	}
	return append(bounds, 2*centres[n-1]-bounds[n-1])
}

func (h *Heat) rowEdges() []float64 {
	if h.Rows == nil {
		return edges(h.Y)
	}
	bounds := make([]float64, len(h.Rows)+1)
	for i := range bounds {
		bounds[i] = float64(i)
	}
	return bounds
}

func (d *Drawing) drawHeat() {
	h := d.figure.Heat
	colours := d.drawColourBar()
	columns, rows, x, y := edges(h.X), h.rowEdges(), newExtent(d.figure.X), newExtent(d.figure.Y)
	if !d.Zoomed() {
		if x.add(h.X...); d.figure.X.Quantity != Time {
			x.add(columns...)
		}
	}
	shown := func(from, to int) bool { return d.placeX(columns[from]) != d.placeX(columns[to]) }
	y.add(rows...)
	if h.Rows == nil {
		d.setY(y, false)
	} else {
		d.y = scale{high: y.high}
		d.nameRows(h.Rows, func(row int) float64 { return d.placeY(float64(row) + 0.5) })
	}
	d.setX(x, false)
	cell := func(row, from, to int) Box {
		left, right, a, b := d.placeX(columns[from]), d.placeX(columns[to]), d.placeY(rows[row]), d.placeY(rows[row+1])
		// The overlap hides the seams that viewers of vector files would show.
		return Box{min(left, right), min(a, b) - 0.4, max(left, right) + 0.4, max(a, b)}
	}
	for row, values := range h.Values {
		// Neighbours of one shade are one box, which keeps files small.
		shade := func(column int) float64 { return math.Round(64*colours.fraction(values[column])) / 64 }
		for from, to := 0, 1; from < len(values); from, to = to, to+1 {
			for to < len(values) && shade(to) == shade(from) {
				to++
			}
			if !math.IsNaN(values[from]) && shown(from, to) {
				d.box(palette.Ramp(shade(from)), cell(row, from, to))
			}
		}
	}
	for row, flags := range h.Flagged {
		for column, flagged := range flags {
			if b := cell(row, column, column+1); flagged && shown(column, column+1) {
				d.cross(d.look.Scheme.Trouble, point{(b.Left + b.Right) / 2, (b.Top + b.Bottom) / 2}, min(4, (b.Right-b.Left)/2))
			}
		}
	}
}

// drawColourBar draws the key at the right, and returns its scale.
func (d *Drawing) drawColourBar() scale {
	const barWidth, shades = 10, 48
	values, height := newExtent(d.figure.Heat.Scale), d.Plot.Bottom-d.Plot.Top
	for _, row := range d.figure.Heat.Values {
		values.add(row...)
	}
	s, labels := newScale(d.figure.Heat.Scale, values, height/40, true), 30.0
	for _, t := range s.ticks {
		labels = max(labels, lettering.Width(d.small, t.label))
	}
	left := d.Plot.Right - min(labels, 70) - barWidth - 2
	for i := range shades {
		top := d.Plot.Top + height*float64(i)/shades
		d.box(palette.Ramp(1-(float64(i)+0.5)/shades), Box{left, top, left + barWidth, min(top+4+height/shades, d.Plot.Bottom)})
	}
	for _, t := range s.ticks {
		d.text(d.small, d.look.Scheme.Quiet, point{left + barWidth + 5, d.Plot.Bottom - height*s.fraction(t.value)}, starting, 70, t.label)
	}
	d.Plot.Right = left - 12
	return s
}

// nameRows makes room at the left, and writes as many names there as fit.
func (d *Drawing) nameRows(names []string, middle func(row int) float64) {
	gutter := leastGutter
	for _, name := range names {
		gutter = max(gutter, lettering.Width(d.small, name)+8)
	}
	gutter = min(gutter, 0.4*d.width())
	d.Plot.Left += gutter
	stride := int(math.Ceil(12 * float64(len(names)) / (d.Plot.Bottom - d.Plot.Top)))
	for row := 0; row < len(names); row += stride {
		d.text(d.small, d.look.Scheme.Text, point{d.Plot.Left - 7, middle(row)}, ending, gutter-7, names[row])
	}
}
