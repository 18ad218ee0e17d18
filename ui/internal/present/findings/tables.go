package findings

import (
	"cmp"
	"math"
	"slices"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
)

// Points lists up to so many of a sweep's points.
func (r Run) Points(most int) Table {
	t, sweep := Table{Title: "Points"}, r.Result.Sweep
	for _, axis := range sweep.Axes {
		t.Header = append(t.Header, axis.Name)
	}
	if sweep.Tornado {
		t.Header = []string{"Parameter", "Value"}
	}
	for _, o := range r.Outcomes() {
		t.Header = append(t.Header, o.Label)
	}
	for _, p := range r.Result.Points[:min(most, len(r.Result.Points))] {
		var cells []string
		for _, axis := range sweep.Axes {
			cells = append(cells, format.Short(p.Set[axis.Name]))
		}
		if name, value := Moved(p); sweep.Tornado {
			cells = []string{name, format.Short(value)}
		}
		for _, o := range r.Outcomes() {
			if cells = append(cells, r.Judged(o, r.PointFigures(p))); p.Invalid {
				cells[len(cells)-1] = "–"
			}
		}
		if !p.Converged {
			cells[0] += " (not converged)"
		}
		t.Rows = append(t.Rows, cells)
	}
	if all := len(r.Result.Points); all > most {
		t.Title = "The first " + format.Short(float64(most)) + " of " + format.Short(float64(all)) + " points"
	}
	return t
}

// Moved returns the one parameter that a tornado's point sets.
func Moved(p solver.SweepPoint) (name string, value float64) {
	for name, value := range p.Set {
		return name, value
	}
	return "", 0
}

// A Swing is the effect of moving one parameter down and up.
type Swing struct {
	Name     string
	Down, Up solver.SweepPoint
	size     float64
}

// Swings ranks a tornado's parameters by their effect on an outcome.
func (r Run) Swings(o Outcome) []Swing {
	var swings []Swing
	for pair := range slices.Chunk(r.Result.Points[:len(r.Result.Points)/2*2], 2) {
		s, values := Swing{Down: pair[0], Up: pair[1]}, []float64{o.Of(r.Figures(r.Result))}
		for _, p := range pair {
			if value := o.Of(r.PointFigures(p)); !p.Invalid && !math.IsNaN(value) {
				values = append(values, value)
			}
		}
		s.Name, _ = Moved(s.Down)
		s.size = slices.Max(values) - slices.Min(values)
		swings = append(swings, s)
	}
	slices.SortStableFunc(swings, func(a, b Swing) int { return cmp.Compare(b.size, a.size) })
	return swings
}
