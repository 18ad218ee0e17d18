package findings

import (
	"cordon/solver"
)

// A calendar writes dates in running text, with a year only where that is new.
type calendar struct {
	run  Run
	year int
	// named holds the days on which the spans written so far begin and end.
	named []float64
}

func (c *calendar) span(s solver.Span) string {
	units := c.run.Units
	c.named = append(c.named, s.From, s.To)
	if units.Start == nil {
		return "from " + units.Day(s.From) + " to " + units.Day(s.To)
	}
	first, last := units.Nearest(s.From), units.Nearest(c.run.LastDay(s))
	from, to := first.Format("2 January"), last.Format("2 January")
	if first.Year() != last.Year() {
		from += first.Format(" 2006")
	}
	if last.Year() != c.year || first.Year() != last.Year() {
		to += last.Format(" 2006")
	}
	if c.year = last.Year(); first.Equal(last) {
		return "on " + to
	}
	return "from " + from + " to " + to
}
