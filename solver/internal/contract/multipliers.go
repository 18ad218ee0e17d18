package contract

import (
	"math"

	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/boxmin"
)

// A shortfall says how far the penalties are from the true ceilings and limits.
type shortfall struct {
	// hidden is what the true cost exceeds the penalised one by.
	hidden float64
	// gap bounds by how much the optimum differs from either.
	gap float64
	// excess is the largest over any limit, relative to its bound.
	excess float64
}

// keptTo is the excess that the search leaves: a quarter of what counts as keeping a limit.
const keptTo = model.LimitSlack / 4

// update moves the multipliers.
func (s *penalties) update() (short shortfall) {
	for k := range s.aims {
		a := &s.aims[k]
		if !a.learns() {
			continue
		}
		s.samples(a, func(reading float64, row []float64, weight float64) {
			c, _ := a.excess(reading, row)
			value, _ := a.cost(reading, row)
			pi := model.Clip(a.pressure(c, row), 0, a.cap)
			if row[a.multiplier] = pi; a.limit != nil {
				short.hidden, short.gap, short.excess = short.hidden-weight*value, short.gap+weight*pi*math.Abs(c), max(short.excess, c)
				return
			}
			exact, _ := a.term.Cost(reading)
			short.hidden, short.gap = short.hidden+weight*(exact-value), short.gap+weight*(exact-value)
		})
		s.repeat(a, a.multiplier)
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

// allow puts up with the present excess over each limit, and a little more, and starts the multipliers afresh.
func (s *penalties) allow() {
	const more = 0.003
	for k := range s.aims {
		if a := &s.aims[k]; a.limit != nil {
			s.samples(a, func(reading float64, row []float64, _ float64) {
				if c, _ := a.excess(reading, row); c > keptTo {
					row[a.allowance] += c + more
				}
				row[a.multiplier] = 0
			})
			s.repeat(a, a.multiplier)
			s.repeat(a, a.allowance)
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

// An outcome is that of a search that has enforced the ceilings and limits. Its Cost is the true one.
type outcome struct {
	boxmin.Outcome
	// excess is the largest over any limit, relative to its bound. Hopeless says that no stiffness brings it down.
	excess   float64
	hopeless bool
	// slack is the part of Gain that is owed to the multipliers.
	slack float64
}

// enforce minimises on the mesh as it is, until the penalties are as good as the true ceilings and limits.
func (p *planner) enforce(tolerance float64, steps int) outcome {
	return p.work.enforce(tolerance, []*planner{p}, func(tolerance float64) boxmin.Outcome { return p.minimise(tolerance, steps) })
}

// enforce alternates a search with updates of the multipliers of some planners, whose mean cost it minimises.
func (w *work) enforce(tolerance float64, planners []*planner, minimise func(tolerance float64) boxmin.Outcome) outcome {
	const updates, stiffer, stuckUpdates = 25, 5, 4
	wanted, slack := max(tolerance, w.options.Tolerance/4), max(keptTo, min(30*tolerance, 0.02))
	last, stuck, inner := shortfall{gap: math.Inf(1), excess: math.Inf(1)}, 0, tolerance
	for update := 1; ; update++ {
		out := outcome{Outcome: minimise(inner)}
		if math.IsInf(out.Cost, 1) {
			return out
		}
		var short shortfall
		for _, p := range planners {
			own, part := p.penalties.update(), 1/float64(len(planners))
			short = shortfall{short.hidden + part*own.hidden, short.gap + part*own.gap, max(short.excess, own.excess)}
		}
		size := max(1, math.Abs(out.Cost+short.hidden))
		out.Cost, out.excess, short.gap = out.Cost+short.hidden, short.excess, short.gap/size
		met := !(short.gap > wanted) && short.excess <= slack
		if stuck++; short.excess <= slack || short.excess < 0.8*last.excess {
			stuck = 0
		}
		if out.hopeless = stuck >= stuckUpdates; met && inner == tolerance || out.hopeless || update == updates || w.spent() {
			out.Gain, out.slack = out.Gain+short.gap, short.gap
			return out
		}
		if !met && (short.gap > max(wanted, last.gap/3) || short.excess > max(slack, last.excess/3)) {
			for _, p := range planners {
				p.penalties.stiffen(stiffer)
			}
		}
		// While the multipliers are far off, an exact minimum would be wasted.
		if last, inner = short, max(tolerance, min(short.gap/100, 1e-4)); met {
			inner = tolerance
		}
	}
}
