package contract

import (
	"cmp"
	"math"
	"slices"

	"cordon/solver/internal/model"
)

// fewExemptions is the number of draws to let off a limit. If k of n are, a fresh one passes the limit with a chance
// of about (k + 1)/(n + 1).
func (e *ensemble) fewExemptions() int {
	return max(0, int((1-e.options.Confidence)*float64(len(e.members)+1)+1e-9)-1)
}

// mostExemptions still keeps a limit in the share of the draws that was asked for.
func (e *ensemble) mostExemptions() int {
	return int((1-e.options.Confidence)*float64(len(e.members)) + 1e-9)
}

// exempt frees so many members from each limit: those that pass it most, and then those for which keeping it costs
// most. It reports whether that changed anything.
func (e *ensemble) exempt(count int) bool {
	limits := len(e.work.model.Regulator.Limits)
	if count == 0 || limits == 0 {
		return false
	}
	needs := make([][]float64, len(e.members))
	e.eachSolved(func(i int, m *member) {
		for k := range limits {
			needs[i] = append(needs[i], m.penalties.need(k))
		}
	})
	if slices.ContainsFunc(needs, func(own []float64) bool { return own == nil }) {
		return false
	}
	was, now := e.exempted, make([][]int, limits)
	for k := range now {
		ranked := make([]int, len(e.members))
		for i := range ranked {
			ranked[i] = i
		}
		slices.SortStableFunc(ranked, func(a, b int) int { return cmp.Compare(needs[b][k], needs[a][k]) })
		now[k] = ranked[:count]
		slices.Sort(now[k])
	}
	if e.exempted = now; slices.EqualFunc(was, now, slices.Equal) {
		return false
	}
	e.each(e.x, func(i int, m *member) {
		for k := range now {
			if free := slices.Contains(now[k], i); free != (was != nil && slices.Contains(was[k], i)) {
				m.penalties.setExempt(k, free)
			}
		}
	})
	return true
}

func (s *penalties) limitAim(limit int) *aim { return &s.aims[len(s.game.Regulator.Terms)+limit] }

// need ranks a member's claim to an exemption from a limit: first come those that use one, then those that pay most
// for keeping the limit, and last the others by how near they are.
func (s *penalties) need(limit int) float64 {
	a, highest, multipliers, exempt := s.limitAim(limit), math.Inf(-1), 0.0, false
	s.samples(a, func(reading float64, row []float64, weight float64) {
		highest, multipliers = max(highest, (reading-a.bound)/a.scale), multipliers+weight*row[a.multiplier]
		exempt = row[a.allowance] > boundless/2
	})
	switch {
	case multipliers > 0:
		return multipliers / (multipliers + s.dailyScale)
	case exempt && highest > -10*model.LimitSlack, highest > 0:
		return 2 + highest
	}
	return highest
}

// boundless is the allowance of a member that is exempt.
const boundless = 1 << 20

func (s *penalties) setExempt(limit int, exempt bool) {
	a := s.limitAim(limit)
	for row := range s.game.Mesh.Rows {
		if row[a.multiplier], row[a.allowance] = 0, 0; exempt {
			row[a.allowance] = boundless
		}
	}
}
