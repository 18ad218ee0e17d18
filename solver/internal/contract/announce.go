package contract

import (
	"math"
	"slices"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/internal/numeric/vec"
	"cordon/solver/internal/policy"
)

// A flat plan, announced as a fixed policy, must give its cost and keep its limits to within these parts. They are
// half of what is promised, which leaves room for the replay's own error.
const (
	replayedCost   = 0.001
	replayedLimits = 0.005
)

// announceable returns a solution's levers and levels in steps. With reviews those are exact. Otherwise they are
// means over as few stretches as will do, of whole days if possible: a full contract's merely show its course, and a
// flat one's are replayed until they give the same result.
func (w *work) announceable(s *meanfield.Solution) policy.Schedule {
	const shown, most = 10, 400
	m := s.Model
	if m.Regulator.ReviewEvery > 0 {
		sums := newSums(s, m.ReviewDates())
		sums.cuts = sums.cuts[:0]
		for k := range sums.times {
			sums.cuts = append(sums.cuts, k)
		}
		return sums.schedule(m)
	}
	sums := newSums(s, evenDays(m, 1))
	if s.Pay != meanfield.FlatPayment {
		sums.split(shown, 1e-3)
		return sums.schedule(m)
	}
	replay := newTrial(m, true)
	for steps, parts := 3, 1.0; ; steps += 1 + steps/3 {
		exhausted := !sums.split(steps, 0)
		plan := sums.schedule(m)
		if steps > most || parts > 100 || w.ctx.Err() != nil || reproduces(replay.solve(w.ctx, plan, 1e-5), s) {
			return plan
		}
		// Whole days are too coarse if more steps no longer help.
		if exhausted || steps > 30*int(parts) {
			parts *= 4
			sums, steps = newSums(s, evenDays(m, parts)), steps/2
		}
	}
}

func reproduces(replayed, s *meanfield.Solution) bool {
	if replayed == nil || math.Abs(replayed.CompensatedCost()-s.CompensatedCost()) > replayedCost*math.Abs(s.CompensatedCost())+1e-7 {
		return false
	}
	for k, limit := range s.Model.Regulator.Limits {
		if replayed.Limits[k].Value > max(limit.AtMost, s.Limits[k].Value)+replayedLimits*limit.Scale() {
			return false
		}
	}
	return true
}

// evenDays cuts the horizon into days, or parts of days. A very short or very long one gets other units.
func evenDays(m *model.Model, parts float64) []float64 {
	const fewest, most = 20, 800
	days := m.Days - m.Begin
	unit := math.Ceil(days / most)
	if days < fewest {
		unit = math.Exp2(math.Floor(math.Log2(days / fewest)))
	}
	var times []float64
	for k := math.Ceil(m.Begin / unit * parts); k*unit/parts < m.Days; k++ {
		times = append(times, k*unit/parts)
	}
	return policy.TidyCuts(times, m.Begin, m.Days)
}

// sums holds the integral of the announcement up to each of some times, and the places among those at which steps meet.
type sums struct {
	times  []float64
	totals [][]float64
	// weight makes the entries comparable.
	weight []float64
	cuts   []int
}

func newSums(s *meanfield.Solution, times []float64) *sums {
	m, n := s.Model, s.Model.Announced.Len()
	integral := mesh.NewIntegral(s.Mesh, n, func(dst, row []float64) { copy(dst, m.Announced.Of(row)) })
	all, values := &sums{times: times, weight: make([]float64, n), cuts: []int{0, len(times) - 1}}, make([]float64, n*len(times))
	for k, t := range times {
		all.totals = append(all.totals, values[k*n:(k+1)*n])
		integral.At(all.totals[k], t)
	}
	for i := range all.weight {
		if span := m.Regulator.Highest[i] - m.Regulator.Lowest[i]; span > 0 && i < m.Policy.Levers {
			all.weight[i] = 1 / (span * span)
		} else if span > 0 {
			all.weight[i] = m.Size[(i-m.Policy.Levers)%m.Groups]
		}
	}
	return all
}

// bestCut returns the place between two others at which a cut most lowers the squared distance from the means.
func (s *sums) bestCut(from, to int) (at int, gain float64) {
	first, last := s.totals[from], s.totals[to]
	for k := from + 1; k < to; k++ {
		before, after, apart := s.times[k]-s.times[from], s.times[to]-s.times[k], 0.0
		for i, total := range s.totals[k] {
			if s.weight[i] > 0 {
				gap := (total-first[i])*after - (last[i]-total)*before
				apart += s.weight[i] * gap * gap
			}
		}
		if apart /= before * after * (before + after); apart > gain {
			at, gain = k, apart
		}
	}
	return at, gain
}

// split cuts the step that gains most, again and again, until there are so many. It reports false if it stopped
// short, since no cut gained a part of what the first did.
func (s *sums) split(steps int, part float64) bool {
	type cut struct {
		at   int
		gain float64
	}
	best := func(step int) cut {
		at, gain := s.bestCut(s.cuts[step], s.cuts[step+1])
		return cut{at, gain}
	}
	var candidates []cut
	for step := range s.cuts[1:] {
		candidates = append(candidates, best(step))
	}
	// Differences in the fifth decimal are rounding.
	least := 1e-10 * (s.times[len(s.times)-1] - s.times[0])
	for len(s.cuts) <= steps {
		step := 0
		for k, c := range candidates {
			if c.gain > candidates[step].gain {
				step = k
			}
		}
		if candidates[step].gain <= least {
			return false
		}
		least = max(least, part*candidates[step].gain)
		s.cuts = slices.Insert(s.cuts, step+1, candidates[step].at)
		candidates = slices.Replace(candidates, step, step+1, best(step), best(step+1))
	}
	s.settleCuts()
	return true
}

// settleCuts moves each cut to its best place between its neighbours, which puts it on any abrupt switch.
func (s *sums) settleCuts() {
	for k := 1; k < len(s.cuts)-1; k++ {
		if at, gain := s.bestCut(s.cuts[k-1], s.cuts[k+1]); gain > 0 {
			s.cuts[k] = at
		}
	}
}

// schedule returns the means between the cuts, to six digits, and joins steps that are then equal.
func (s *sums) schedule(m *model.Model) (plan policy.Schedule) {
	for k, to := range s.cuts[1:] {
		from, values := s.cuts[k], make([]float64, len(s.weight))
		vec.AddScaled(values, s.totals[to], -1, s.totals[from])
		for i, total := range values {
			low, high := m.Regulator.Lowest[i], m.Regulator.Highest[i]
			scale := math.Pow10(6 - int(math.Ceil(math.Log10(max(math.Abs(low), math.Abs(high), 1e-100)))))
			values[i] = model.Clip(math.Round(total/(s.times[to]-s.times[from])*scale)/scale, low, high)
		}
		if n := len(plan.Values); n == 0 || !slices.Equal(values, plan.Values[n-1]) {
			plan.Time, plan.Values = append(plan.Time, s.times[from]), append(plan.Values, values)
		}
	}
	plan.Time = append(plan.Time, s.times[len(s.times)-1])
	return plan
}
