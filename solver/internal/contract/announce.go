package contract

import (
	"math"
	"slices"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/mesh"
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
		return reviewedSteps(m, s.Mesh)
	}
	sums := newSums(m, s.Mesh, evenDays(m, 1))
	if s.Pay != meanfield.FlatPayment {
		sums.split(shown, 1e-3)
		return w.tidied(sums.schedule(m))
	}
	replay, arena := newTrial(m, true), new(mesh.Arena)
	holds := func(plan policy.Schedule) bool {
		arena.Reset()
		return reproduces(replay.solve(w.ctx, plan, 1e-5, arena), s)
	}
	for steps, parts := 3, 1.0; ; steps += 1 + steps/3 {
		exhausted := !sums.split(steps, 0)
		plan := sums.schedule(m)
		if steps > most || parts > 100 || w.ctx.Err() != nil {
			return plan
		}
		if holds(plan) {
			if tidy := w.tidied(plan); holds(tidy) {
				return tidy
			}
			return plan
		}
		// Whole days are too coarse if more steps no longer help.
		if exhausted || steps > 30*int(parts) {
			parts *= 4
			sums, steps = newSums(m, s.Mesh, evenDays(m, parts)), steps/2
		}
	}
}

// tidied puts a mean that is all but at normal life or at a bound exactly there: nobody announces a cut of 0.1%.
func (w *work) tidied(plan policy.Schedule) (tidy policy.Schedule) {
	const negligible = 0.006
	r := &w.model.Regulator
	for k, values := range plan.Values {
		values = slices.Clone(values)
		for i, x := range values {
			for _, round := range [3]float64{r.Lowest[i], r.Highest[i], w.normal[i]} {
				if math.Abs(x-round) < negligible*(r.Highest[i]-r.Lowest[i]) {
					values[i] = round
				}
			}
		}
		if k == 0 || !slices.Equal(values, tidy.Values[len(tidy.Values)-1]) {
			tidy.Time, tidy.Values = append(tidy.Time, plan.Time[k]), append(tidy.Values, values)
		}
	}
	tidy.Time = append(tidy.Time, plan.Time[len(plan.Values)])
	return tidy
}

func reviewedSteps(m *model.Model, on *mesh.Mesh) policy.Schedule {
	sums := newSums(m, on, m.ReviewDates())
	sums.cuts = sums.cuts[:0]
	for k := range sums.times {
		sums.cuts = append(sums.cuts, k)
	}
	return sums.schedule(m)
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
