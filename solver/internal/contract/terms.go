package contract

import (
	"cordon/solver/internal/grid"
	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
)

// stateCosts are c₀ and C₀ as the search sees them. A linear cost above a ceiling has a kink, and
// the optimum tends to ride on it. The method of multipliers rounds the kink off, and moves the
// rounded part until the true cost is met (Bertsekas, 1982, section 3.3).
type stateCosts struct {
	terms []model.Term
	share grid.Columns
	// multiplier has a column for each term: its slope at the ceiling, as a part of its weight.
	multiplier grid.Columns
	// rounding is the width of the rounded part, relative to the ceiling.
	rounding float64
}

const firstRounding = 0.2

func newStateCosts(m *model.Model, l meanfield.Layout, after grid.Columns) stateCosts {
	terms := m.Regulator.Terms
	return stateCosts{terms: terms, share: l.Share, multiplier: after.Then(len(terms)), rounding: firstRounding}
}

func kinked(t *model.Term) bool { return !t.Squared && t.Above > 0 && t.Weight > 0 }

// cost returns c₀, or C₀ if final, and adds its gradient to slopes unless that is nil.
func (s *stateCosts) cost(slopes, row []float64, final bool) float64 {
	total := 0.0
	for k := range s.terms {
		t := &s.terms[k]
		if t.Final != final {
			continue
		}
		value, slope := t.Cost(t.Total(s.share.Of(row)))
		if kinked(t) {
			value, slope = s.rounded(k, row)
		}
		total += value
		if slopes != nil {
			for _, i := range t.Cells {
				slopes[i] += slope
			}
		}
	}
	return total
}

func (s *stateCosts) rounded(k int, row []float64) (value, slope float64) {
	t := &s.terms[k]
	excess, width, old := t.Total(s.share.Of(row))-t.Above, s.rounding*t.Above, row[s.multiplier.From+k]
	part := model.Clip(old+excess/width, 0, 1)
	return t.Weight * (part*excess - width/2*(part-old)*(part-old)), t.Weight * part
}

// update moves the multipliers. It returns by how much the rounded costs fell short of the true ones.
func (s *stateCosts) update(g *grid.Grid) (shortfall float64) {
	for k := range s.terms {
		t := &s.terms[k]
		if !kinked(t) {
			continue
		}
		move := func(row []float64, weight float64) {
			exact, _ := t.Cost(t.Total(s.share.Of(row)))
			value, slope := s.rounded(k, row)
			shortfall += weight * (exact - value)
			row[s.multiplier.From+k] = slope / t.Weight
		}
		if t.Final {
			move(g.Last(), 1)
			continue
		}
		for row, days := range g.Rows {
			move(row, days)
		}
	}
	return shortfall
}
