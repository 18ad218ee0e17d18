package contract

import (
	"math"

	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/boxmin"
)

// A shortfall says how far the penalties are from the true ceilings and limits.
type shortfall struct {
	// margins is what aiming below the ceilings adds to the cost.
	margins float64
	// gap is Σ π·|c|, which is 0 at the true optimum. Hidden is what the true cost of the ceilings exceeds their
	// penalties by.
	gap, hidden float64
	// excess is the largest over any limit, relative to its bound.
	excess float64
}

// keptTo is the excess that the search leaves: a quarter of what counts as keeping a limit.
const keptTo = model.LimitSlack / 4

// update moves the multipliers, and gives each linear ceiling a margin that costs about so much.
func (s *penalties) update(marginCost float64) (short shortfall) {
	const widestMargin = 1e-3
	for k := range s.aims {
		a, held := &s.aims[k], 0.0
		if !a.learns() {
			continue
		}
		s.samples(a, func(reading float64, row []float64, weight float64) {
			c, _ := a.excess(reading, row)
			value, _ := a.cost(reading, row)
			pi := model.Clip(a.pressure(c, row), 0, a.cap)
			if pi < a.cap || row[a.multiplier] < a.cap {
				short.gap, held = short.gap+weight*pi*math.Abs(c), held+weight*pi
			}
			if row[a.multiplier] = pi; a.limit != nil {
				short.excess = max(short.excess, c)
				return
			}
			exact, _ := a.term.Cost(reading)
			short.margins, short.hidden = short.margins+weight*pi*a.margin, short.hidden+weight*(exact-value+pi*a.margin)
		})
		if a.term != nil && held > 0 {
			a.margin = min(marginCost/held/float64(len(s.aims)), widestMargin)
		}
	}
	return short
}

func (s *penalties) stiffen(factor float64) {
	for k := range s.aims {
		if a := &s.aims[k]; a.learns() {
			a.stiffness *= factor
		}
	}
}

// harden makes limits and ceilings all but exact, at the readings that they now have if those are higher, until the
// function returned is called. Otherwise passing them where they have no multiplier yet would seem a gain.
func (s *penalties) harden() (soften func()) {
	const factor = 1000
	for k := range s.aims {
		if a := &s.aims[k]; a.learns() {
			s.samples(a, func(reading float64, row []float64, _ float64) {
				if c, _ := a.excess(reading, row); a.pressure(c, row) < a.cap {
					row[a.allowance] += max(c, 0)
				}
			})
		}
	}
	s.stiffen(factor)
	return func() { s.stiffen(1.0 / factor) }
}

// allow puts up with the present excess over each limit, and a little more.
func (s *penalties) allow() {
	const more = 0.003
	for k := range s.aims {
		if a := &s.aims[k]; a.limit != nil {
			s.samples(a, func(reading float64, row []float64, _ float64) {
				if c, _ := a.excess(reading, row); c > keptTo {
					row[a.allowance] += c + more
				}
			})
		}
	}
}

func (s *penalties) forget() {
	for k := range s.aims {
		if a := &s.aims[k]; a.limit != nil {
			s.samples(a, func(_ float64, row []float64, _ float64) { row[a.multiplier] = 0 })
		}
	}
}

// prices returns what one more unit of each limit would save: its multipliers, by the envelope theorem.
func (s *penalties) prices() []float64 {
	var prices []float64
	for k := range s.aims {
		if a := &s.aims[k]; a.limit != nil {
			price := 0.0
			s.samples(a, func(_ float64, row []float64, weight float64) { price += weight * row[a.multiplier] / a.scale })
			prices = append(prices, price)
		}
	}
	return prices
}

// An outcome is that of a search that has enforced the ceilings and limits. Its Cost is the best estimate of
// the true one where they are met.
type outcome struct {
	boxmin.Outcome
	// excess is the largest over any limit, relative to its bound. Hopeless says that no stiffness brings it down.
	excess   float64
	hopeless bool
}

// enforce minimises on the mesh as it is, until the penalties are as good as the true ceilings and limits.
func (p *planner) enforce(tolerance float64, steps int) outcome {
	return p.work.enforce(tolerance, p, func(tolerance float64) boxmin.Outcome { return p.minimise(tolerance, steps) })
}

func (p *planner) update(marginCost float64) []shortfall {
	return []shortfall{p.penalties.update(marginCost)}
}

func (p *planner) stiffenBy(factor float64) { p.penalties.stiffen(factor) }

// penalised is one problem with penalties, or several whose mean cost is minimised.
type penalised interface {
	update(marginCost float64) []shortfall
	stiffenBy(factor float64)
}

// enforce alternates a search with updates of the multipliers.
func (w *work) enforce(tolerance float64, problems penalised, minimise func(tolerance float64) boxmin.Outcome) outcome {
	const updates, stiffer, stuckUpdates = 25, 5, 4
	// The cost with its penalties is right to the square of the gap, so only the last search has to close that.
	wanted, slack := 30*tolerance, min(100*tolerance, 0.02)
	final := tolerance < w.options.Tolerance/25
	if final {
		wanted, slack = w.options.Tolerance/2.5, keptTo
	}
	slack = max(slack, keptTo)
	last, stuck, inner := shortfall{gap: math.Inf(1), excess: math.Inf(1)}, 0, tolerance
	for update := 1; ; update++ {
		out := outcome{Outcome: minimise(inner)}
		w.gain = 0
		if math.IsInf(out.Cost, 1) || w.merged != nil {
			return out
		}
		short, size := shortfall{}, max(1, math.Abs(out.Cost))
		all := problems.update(size * w.options.Tolerance / 5)
		for _, own := range all {
			part := 1 / float64(len(all))
			short.margins, short.excess = short.margins+part*own.margins, max(short.excess, own.excess)
			if short.gap += part * own.gap / size; final {
				short.gap += part * max(own.hidden-own.gap, 0) / size
			}
		}
		out.Cost, out.excess = out.Cost-short.margins, short.excess
		met := !(short.gap > wanted) && short.excess <= slack
		// An excess that a rough search may leave is impossible all the same, if the multipliers run away from it.
		bearable := short.excess <= keptTo || short.excess <= slack && short.gap <= max(wanted, last.gap)
		if stuck++; bearable || short.excess < 0.8*last.excess {
			stuck = 0
		}
		if out.hopeless = stuck >= stuckUpdates; met && inner == tolerance || out.hopeless || update == updates || w.spent() {
			return out
		}
		if !met && (short.gap > max(wanted, last.gap/3) || short.excess > max(slack, last.excess/3)) {
			problems.stiffenBy(stiffer)
		}
		// While the multipliers are far off, an exact minimum would be wasted.
		if last, inner = short, max(tolerance, min(short.gap/100, 1e-4)); met {
			inner = tolerance
		}
	}
}
