package figure

import (
	"cmp"
	"math"
	"sort"
	"strings"

	"cordon/ui/internal/chart/palette"
)

// A Reading is what a figure says near a point.
type Reading struct {
	// X is where the crosshair stands.
	X       float64
	Heading string
	Values  []Value
}

// A Value is one line of a Reading.
type Value struct {
	Ink        palette.Ink
	Name, Text string
}

// Read returns the values at a point of the drawing. It has none outside the plot.
func (d *Drawing) Read(x, y float64) Reading {
	switch f := d.figure; {
	case d.width() == 0 || !d.Plot.Holds(x, y):
		return Reading{}
	case f.Heat != nil:
		return d.readHeat(x, y)
	case f.Scatter:
		return d.readScatter(x, y)
	case f.Bars != nil:
		return d.readBars(x, y)
	}
	return d.readSeries(x)
}

// closest returns the index for which place is nearest to a target, or −1.
func closest(count int, place func(i int) float64, target float64) int {
	best, least := -1, math.Inf(1)
	for i := range count {
		// Of the two values at a jump, the later one holds.
		if distance := math.Abs(place(i) - target); distance <= least {
			best, least = i, distance
		}
	}
	return best
}

func (d *Drawing) readSeries(x float64) Reading {
	at, least := math.NaN(), math.Inf(1)
	for _, s := range d.figure.Series {
		if i := closest(len(s.X), func(i int) float64 { return d.placeX(s.X[i]) }, x); i >= 0 && math.Abs(d.placeX(s.X[i])-x) < least {
			at, least = s.X[i], math.Abs(d.placeX(s.X[i])-x)
		}
		if s.Style == Columns {
			return d.readColumn(s, x)
		}
	}
	if math.IsNaN(at) {
		return Reading{}
	}
	r := Reading{X: d.placeX(at), Heading: d.heading(at)}
	for _, s := range d.figure.Series {
		if text := d.valueAt(s, at); text != "" {
			name := strings.Trim(s.Name+", "+s.Detail, ", ")
			r.Values = append(r.Values, Value{Ink: s.Ink, Name: cmp.Or(name, d.figure.Title), Text: text})
		}
	}
	return r
}

func (d *Drawing) heading(x float64) string {
	if d.x.Label == "" {
		return d.x.write(x)
	}
	return d.x.Label + ": " + d.x.write(x)
}

func (d *Drawing) valueAt(s Series, x float64) string {
	if s.Style == Rule {
		return d.y.write(s.Y[0])
	}
	if s.Style.marks() {
		const reach = 4
		i := closest(len(s.X), func(i int) float64 { return d.placeX(s.X[i]) }, d.placeX(x))
		if i < 0 || math.Abs(d.placeX(s.X[i])-d.placeX(x)) > reach || math.IsNaN(s.Y[i]) {
			return ""
		}
		return d.y.write(s.Y[i])
	}
	i := sort.Search(len(s.X), func(i int) bool { return s.X[i] > x }) - 1
	if i < 0 || i == len(s.X)-1 && s.X[i] < x {
		return ""
	}
	between := func(y []float64) float64 {
		if s.X[i] == x {
			return y[i]
		}
		return y[i] + (y[i+1]-y[i])*(x-s.X[i])/(s.X[i+1]-s.X[i])
	}
	switch y := between(s.Y); {
	case math.IsNaN(y):
		return ""
	case s.Style == Band:
		return d.y.write(y) + " to " + d.y.write(between(s.Upper))
	default:
		return d.y.write(y)
	}
}

func (d *Drawing) readColumn(s Series, x float64) Reading {
	middle := func(i int) float64 { return d.placeX((s.X[i] + s.X[i+1]) / 2) }
	i := closest(len(s.Y), middle, x)
	if i < 0 {
		return Reading{}
	}
	return Reading{
		X: middle(i), Heading: d.heading(s.X[i]) + " to " + d.x.write(s.X[i+1]),
		Values: []Value{{Ink: s.Ink, Name: d.figure.Caption, Text: d.y.write(s.Y[i])}},
	}
}

func (d *Drawing) readHeat(x, y float64) Reading {
	h := d.figure.Heat
	rows := h.rowEdges()
	row := closest(len(h.Values), func(i int) float64 { return d.placeY((rows[i] + rows[i+1]) / 2) }, y)
	column := closest(len(h.X), func(i int) float64 { return d.placeX(h.X[i]) }, x)
	value := Value{Ink: palette.Blue, Text: "no result"}
	if h.Rows != nil {
		value.Name = h.Rows[row]
	} else {
		value.Name = d.y.Label + ": " + d.y.write(h.Y[row])
	}
	if !math.IsNaN(h.Values[row][column]) {
		value.Text = h.Scale.write(h.Values[row][column])
		if h.Flagged != nil && h.Flagged[row][column] {
			value.Text += ", not converged"
		}
	}
	return Reading{X: d.placeX(h.X[column]), Heading: d.heading(h.X[column]), Values: []Value{value}}
}

func (d *Drawing) readBars(x, y float64) Reading {
	rows := d.figure.Bars.Rows
	i := closest(len(rows), d.rowMiddle, y)
	if i < 0 {
		return Reading{}
	}
	r := Reading{X: x, Heading: rows[i].Label}
	for _, piece := range rows[i].Pieces {
		r.Values = append(r.Values, Value{Ink: piece.Ink, Name: piece.Name, Text: d.x.write(piece.Value)})
	}
	return r
}
