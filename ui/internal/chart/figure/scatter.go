package figure

import "math"

// A Key stands for one mark of a series, which can then be picked.
type Key struct {
	// ID is what a pick returns, and Name says on hover what the mark is.
	ID   int
	Name string
}

// nearest finds the mark that is closest to a point, or returns −1 for its index.
func (d *Drawing) nearest(x, y, reach float64) (series Series, index int) {
	index = -1
	for _, s := range d.figure.Series {
		for i := 0; s.Style.marks() && i < len(s.X); i++ {
			if distance := math.Hypot(d.placeX(s.X[i])-x, d.placeY(s.Y[i])-y); distance < reach {
				series, index, reach = s, i, distance
			}
		}
	}
	return series, index
}

// Pick returns the ID of the mark at a point, if there is one that has a key.
func (d *Drawing) Pick(x, y float64) (id int, found bool) {
	const reach = 14
	if !d.figure.Scatter || d.width() == 0 {
		return 0, false
	}
	if s, i := d.nearest(x, y, reach); i >= 0 && s.Keys != nil {
		return s.Keys[i].ID, true
	}
	return 0, false
}

func (d *Drawing) readScatter(x, y float64) Reading {
	const reach = 40
	s, i := d.nearest(x, y, reach)
	if i < 0 {
		return Reading{}
	}
	r := Reading{X: d.placeX(s.X[i]), Heading: s.Name, Values: []Value{
		{Ink: s.Ink, Name: d.y.Label, Text: d.y.write(s.Y[i])}, {Ink: s.Ink, Name: d.x.Label, Text: d.x.write(s.X[i])},
	}}
	if s.Keys != nil {
		r.Heading = s.Keys[i].Name
	}
	return r
}
