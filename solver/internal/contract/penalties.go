package contract

import (
	"math"

	"cordon/solver/internal/formula"
	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/mesh"
)

// penalties are the regulator's own costs and limits, as the search sees them. Ceilings and limits are met by the
// method of multipliers (Bertsekas, 1982): an excess c over a bound costs
//
//	ψ(c) = π·c − (π − μ)²/2ρ        π = clip(μ + ρ·c, 0, cap)
//
// and between searches the multiplier μ becomes π. A linear ceiling has its weight as the cap, and a limit has
// none. A squared ceiling is the case in which μ stays 0.
type penalties struct {
	game *meanfield.Game
	aims []aim
	// columns holds those of all the aims.
	columns mesh.Columns
	// bins, if set, are the times between which a limit is read only once. Ramps says that they are those of ramps.
	bins  []float64
	ramps bool
	// dailyScale is about what the epidemic costs a day. It gives the first ρ, and the damping.
	dailyScale float64
}

// An aim is one term or limit.
type aim struct {
	gauge   *model.Gauge
	depends formula.Dependence
	// Either term or limit is set.
	term  *model.Term
	limit *model.Limit
	// bounded aims have ψ. Their excess is measured in units of scale, or by its logarithm, which makes an
	// epidemic's growth linear in the controls.
	bounded, logarithmic bool
	bound, scale         float64
	stiffness, cap       float64
	// rigid marks a squared ceiling so heavy that it is in effect a limit, and is better met as one.
	rigid bool
	// margin is by how much a linear ceiling is aimed below. Under a heavy weight the least excess would cost far more.
	margin float64
	// These are columns: μ; the excess that is put up with, where a limit cannot be kept; and the slope of the
	// cost in the gauge.
	multiplier, allowance, slope int
	sites                        []site
}

func isCeiling(t *model.Term) bool { return t.Above > 0 && t.Weight > 0 }

func (a *aim) final() bool { return a.term != nil && a.term.Final }
func (a *aim) total() bool { return a.limit != nil && a.limit.InTotal }

// learns reports whether the aim's multiplier moves.
func (a *aim) learns() bool { return a.bounded && (a.term == nil || !a.term.Squared || a.rigid) }

func newPenalties(g *meanfield.Game, after mesh.Columns) penalties {
	s, next := penalties{game: g}, after.To
	add := func(a aim) {
		a.depends = g.Depends(a.gauge)
		a.logarithmic = a.limit != nil && !a.total() && a.bound > 0 && a.depends&formula.OnShares != 0
		if a.slope, next = next, next+1; a.bounded {
			a.multiplier, a.allowance, next = next, next+1, next+2
		}
		s.aims = append(s.aims, a)
	}
	r := &g.Regulator
	for k := range r.Terms {
		t := &r.Terms[k]
		add(aim{gauge: &t.Gauge, term: t, bounded: isCeiling(t), bound: t.Above, scale: t.Above, cap: t.Weight * t.Above})
	}
	for k := range r.Limits {
		l := &r.Limits[k]
		add(aim{gauge: &l.Gauge, limit: l, bounded: true, bound: l.AtMost, scale: l.Scale(), cap: math.Inf(1)})
	}
	s.columns = mesh.Columns{From: after.To, To: next}
	return s
}

// firstStiffness is ρ over the cost of the epidemic. An excess of a twentieth at all times then costs half as much as
// that: stiff enough to shape the first search, and not so stiff as to stall it.
const firstStiffness = 500

// Above rigidStiffness, in the same unit, passing a squared ceiling would save less than the tolerance.
const rigidStiffness = 1e5

// calibrate sets the first stiffnesses from the cost of a policy that ignores the bounds.
func (s *penalties) calibrate(cost float64) {
	g := s.game
	days := g.Days - g.Begin
	if g.Discount > 0 {
		days = (g.PresentValue(g.Begin) - g.PresentValue(g.Days)) / g.Discount
	}
	s.dailyScale = cost / days
	for k := range s.aims {
		a := &s.aims[k]
		if a.bounded && a.term != nil && a.term.Squared && !a.final() {
			a.rigid, a.cap = 2*a.term.Weight*a.scale*a.scale > rigidStiffness*s.dailyScale, math.Inf(1)
		}
		switch {
		case !a.bounded:
		case !a.learns():
			a.stiffness, a.cap = 2*a.term.Weight*a.scale*a.scale, math.Inf(1)
		case a.total() || a.final():
			a.stiffness = min(firstStiffness/25*cost, 5*a.cap)
		default:
			a.stiffness = min(firstStiffness*s.dailyScale, 5*a.cap)
		}
	}
}

// excess returns c at a reading, and its slope.
func (a *aim) excess(reading float64, row []float64) (c, slope float64) {
	// The logarithm goes on as a straight line below this part of the bound.
	const floor = 0.02
	c, slope = (reading-a.bound)/a.scale, 1/a.scale
	if a.logarithmic {
		part := max(c+1, floor)
		c, slope = math.Log(part)+(c+1-part)/floor, slope/part
	}
	return c + a.margin - row[a.allowance], slope
}

// pressure is μ + ρ·c, before it is clipped.
func (a *aim) pressure(c float64, row []float64) float64 { return row[a.multiplier] + a.stiffness*c }

// cost returns an aim's cost at a reading, and its slope.
func (a *aim) cost(reading float64, row []float64) (value, slope float64) {
	if !a.bounded {
		return a.term.Cost(reading)
	}
	c, slope := a.excess(reading, row)
	pi := model.Clip(a.pressure(c, row), 0, a.cap)
	moved := pi - row[a.multiplier]
	return pi*c - moved*moved/(2*a.stiffness), pi * slope
}

// limit keeps interpolation from taking a multiplier beyond its bounds.
func (s *penalties) limit(row []float64) {
	for k := range s.aims {
		if a := &s.aims[k]; a.bounded {
			row[a.multiplier], row[a.allowance] = model.Clip(row[a.multiplier], 0, a.cap), max(row[a.allowance], 0)
		}
	}
}

// each visits the rows of some panels with their weight in time, and with the discount of their day.
func (s *penalties) each(first, end int, visit func(row []float64, days, discount float64)) {
	for k := first; k < end; k++ {
		p := &s.game.Mesh.Panels[k]
		for point, weight := range &mesh.Simpson {
			visit(p.Row(point), weight*p.Length(), s.game.PresentValue(p.Time(point)))
		}
	}
}

func (s *penalties) read(a *aim, row []float64) float64 {
	return s.game.Aims.Read(a.gauge, row, s.game.Share.Of(row))
}

// cost returns the regulator's own costs with the penalties, and leaves their slopes in the rows.
func (s *penalties) cost() float64 {
	g, total := s.game, 0.0
	s.each(0, len(g.Mesh.Panels), func(row []float64, days, discount float64) {
		daily := g.Regulator.AdviceCost(g.Level.Of(row))
		for k := range s.aims {
			if a := &s.aims[k]; s.sited(a) {
				row[a.slope] = 0
			} else {
				value, slope := a.cost(s.read(a, row), row)
				daily, row[a.slope] = daily+value, slope
			}
		}
		total += days * discount * daily
	})
	for k := range s.aims {
		a := &s.aims[k]
		if !s.sited(a) {
			continue
		}
		s.locate(a)
		for j := range a.sites {
			at := &a.sites[j]
			value, slope := a.cost(at.reading, s.row(at))
			if total += at.weight * value; slope != 0 && !a.final() {
				s.spread(a, at, func(_ int, row []float64, density float64) { row[a.slope] = at.weight * slope * density })
			}
		}
	}
	return total
}

// VJP adds the gradient of a day's costs and penalties to a row of derivatives.
func (s *penalties) VJP(bar, row []float64, extent model.Extent) {
	g := s.game
	if extent&model.InActions != 0 {
		g.Regulator.AdviceVJP(g.Level.Of(bar), g.Level.Of(row))
	}
	for k := range s.aims {
		if a := &s.aims[k]; row[a.slope] != 0 && extent.Concerns(a.depends) {
			g.Aims.Weigh(bar, a.gauge, row[a.slope])
		}
	}
	g.Aims.Flush(bar, row, extent)
}

// finalVJP adds the gradient of the final terms.
func (s *penalties) finalVJP(bar []float64) {
	for k := range s.aims {
		if a := &s.aims[k]; a.final() {
			_, slope := a.cost(a.sites[0].reading, s.game.Mesh.First())
			s.game.Aims.Weigh(bar, a.gauge, slope)
		}
	}
}
