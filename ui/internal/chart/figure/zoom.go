package figure

import (
	"slices"
)

// A Range is a stretch of an axis. The zero value stands for all of it.
type Range struct{ From, To float64 }

// Zoomable reports whether a stretch of the horizontal axis can be shown by itself.
func (d *Drawing) Zoomable() bool {
	f := d.figure
	return d.width() > 0 && f.Bars == nil && !slices.ContainsFunc(f.Series, func(s Series) bool { return s.Style == Columns })
}

// Zoomed reports whether only a stretch of the horizontal axis is on show.
func (d *Drawing) Zoomed() bool { return d.figure.X.Zoom != Range{} }

// OverTime reports whether days run along the figure.
func (d *Drawing) OverTime() bool { return d.figure.X.Quantity == Time }

// Between returns the stretch of the horizontal axis that lies between two places, in either order.
func (d *Drawing) Between(a, b float64) Range {
	value := func(x float64) float64 { return d.x.low + min(max((x-d.Plot.Left)/d.width(), 0), 1)*(d.x.high-d.x.low) }
	return Range{value(min(a, b)), value(max(a, b))}
}

// across is the horizontal extent of all that a figure holds.
func (f Figure) across() extent {
	x := newExtent(f.X)
	for _, s := range f.Series {
		x.add(s.X...)
	}
	if f.Heat != nil {
		x.add(f.Heat.X...)
	}
	return x
}

// zoomed cuts a figure down to its Zoom, which it drops if nothing lies there.
func (f Figure) zoomed() Figure {
	if f.X.Zoom == (Range{}) {
		return f
	}
	all := f.across()
	zoom := Range{max(f.X.Zoom.From, all.low), min(f.X.Zoom.To, all.high)}
	if f.X.Zoom = (Range{}); !(zoom.To > zoom.From) || f.Bars != nil {
		return f
	}
	f.X.Zoom, f.X.Include, f.Series = zoom, []float64{zoom.From, zoom.To}, slices.Clone(f.Series)
	for i, s := range f.Series {
		if s.Style != Rule {
			f.Series[i] = s.within(zoom)
		}
	}
	return f
}

// within keeps the points in a range, and ends a line exactly on its edges.
func (s Series) within(r Range) Series {
	cut := s
	cut.X, cut.Y, cut.Upper, cut.Keys = nil, nil, nil, nil
	add := func(x float64, before, after int, part float64) {
		cut.X, cut.Y = append(cut.X, x), append(cut.Y, s.Y[before]+part*(s.Y[after]-s.Y[before]))
		if s.Upper != nil {
			cut.Upper = append(cut.Upper, s.Upper[before]+part*(s.Upper[after]-s.Upper[before]))
		}
	}
	for i, x := range s.X {
		for _, edge := range []float64{r.From, r.To} {
			if i > 0 && s.X[i-1] < edge && edge < x && !s.Style.marks() {
				add(edge, i-1, i, (edge-s.X[i-1])/(x-s.X[i-1]))
			}
		}
		if r.From <= x && x <= r.To {
			if add(x, i, i, 0); s.Keys != nil {
				cut.Keys = append(cut.Keys, s.Keys[i])
			}
		}
	}
	return cut
}
