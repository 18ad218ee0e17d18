// Package policy turns a few numbers into levers and levels over time, apart from any mesh: periods and
// rules for a fixed policy, and steps with a way back for gradients for an optimum.
//
// An announcement is one vector: the value of each lever, and then the level of each cell.
package policy

import (
	"math"
	"slices"
	"sort"
)

// A Schedule holds the announcement Values[k] for Time[k] ≤ t < Time[k+1].
type Schedule struct {
	Time   []float64
	Values [][]float64
}

// Step returns the k for which Time[k] ≤ t < Time[k+1], or the nearest.
func (s *Schedule) Step(t float64) int { return step(s.Time, t) }

func step(times []float64, t float64) int {
	return sort.Search(len(times)-2, func(k int) bool { return t < times[k+1] })
}

// At is the announcement at a time.
func (s *Schedule) At(t float64) []float64 { return s.Values[s.Step(t)] }

// Fixed is a fixed policy. In the Values of its periods and rules, NaN stands for what they leave alone.
type Fixed struct {
	Levers   int
	Standing []float64
	Periods  []Period
	Rules    []Rule
}

// A Period holds for From ≤ t < To.
type Period struct {
	From, To float64
	Values   []float64
}

// A Rule is on from when its watch passes StartAbove until it falls to StopBelow.
type Rule struct {
	StartAbove, StopBelow float64
	Values                []float64
}

// Margin is positive once a rule that is on, or off, has to switch.
func (r *Rule) Margin(watch float64, on bool) float64 {
	if on {
		return r.StopBelow - watch
	}
	return watch - r.StartAbove
}

// A Spell is a stretch in which a rule is on.
type Spell struct {
	Rule     int
	From, To float64
}

// Announce sets dst to the announcement at a time, with the rules of some spells. Where measures overlap,
// the lowest level holds, and the lever value that is farthest from normal.
func (f *Fixed) Announce(dst []float64, t float64, spells []Spell) {
	for i := range dst {
		dst[i] = math.NaN()
	}
	for _, p := range f.Periods {
		if p.From <= t && t < p.To {
			f.overlay(dst, p.Values)
		}
	}
	for _, s := range spells {
		if s.From <= t && t < s.To {
			f.overlay(dst, f.Rules[s.Rule].Values)
		}
	}
	for i, x := range dst {
		if math.IsNaN(x) {
			dst[i] = f.Standing[i]
		}
	}
}

func (f *Fixed) overlay(dst, values []float64) {
	for i, x := range values {
		stronger := x < dst[i]
		if i < f.Levers {
			stronger = math.Abs(x-f.Standing[i]) > math.Abs(dst[i]-f.Standing[i])
		}
		if stronger || math.IsNaN(dst[i]) {
			dst[i] = x
		}
	}
}

// AppendDates appends the ends of every period.
func (f *Fixed) AppendDates(days []float64) []float64 {
	for _, p := range f.Periods {
		days = append(days, p.From, p.To)
	}
	return days
}

// Schedule cuts the horizon wherever the announcement changes. It reuses the memory of s.
func (f *Fixed) Schedule(s *Schedule, days float64, spells []Spell) {
	cuts := f.AppendDates(s.Time[:0])
	for _, spell := range spells {
		cuts = append(cuts, spell.From, spell.To)
	}
	cuts = TidyCuts(cuts, 0, days)
	// The times that are kept overwrite the cuts that have been read.
	s.Time, s.Values = cuts[:0], s.Values[:0]
	for k, end := range cuts[1:] {
		start, n := cuts[k], len(s.Values)
		values := slices.Grow(s.Values, 1)[:n+1]
		if values[n] == nil {
			values[n] = make([]float64, len(f.Standing))
		}
		f.Announce(values[n], (start+end)/2, spells)
		if s.Values = values[:n]; n == 0 || !slices.Equal(values[n], values[n-1]) {
			s.Time, s.Values = append(s.Time, start), values
		}
	}
	s.Time = append(s.Time, days)
}

// TidyCuts sorts times in place, keeps those within a span that differ by more than rounding, and makes
// sure of both ends.
func TidyCuts(times []float64, from, to float64) []float64 {
	slices.Sort(times)
	rounding, kept := 1e-12*to, times[:0]
	last := from
	for _, t := range times {
		if t > last+rounding && t < to-rounding {
			kept, last = append(kept, t), t
		}
	}
	return append(slices.Insert(kept, 0, from), to)
}
