package contract

import (
	"math"
	"slices"

	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/internal/numeric/vec"
	"cordon/solver/internal/policy"
)

// sums holds the integral of the announcement up to each of some times, and the places among those at which steps meet.
type sums struct {
	times  []float64
	totals [][]float64
	// weight makes the entries comparable.
	weight []float64
	cuts   []int
}

func newSums(m *model.Model, on *mesh.Mesh, times []float64) *sums {
	n := m.Announced.Len()
	integral := mesh.NewIntegral(on, n, func(dst, row []float64) { copy(dst, m.Announced.Of(row)) })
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
