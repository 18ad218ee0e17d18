package solver

import (
	"slices"
	"sort"
)

// Expected returns what the result says an observation should count on each of some days, as a share
// of the population. Days outside the horizon are taken at its nearest end. If the observation's Every or
// Reported uses a parameter, pass it through [Scenario.Resolved] first.
func (r *Result) Expected(o Observation, days []float64) []float64 {
	expected := make([]float64, len(days))
	if len(r.Time) < 2 {
		return expected
	}
	number := func(n Number) float64 {
		if values, err := (Scenario{}).Evaluate(n); err == nil {
			return values[0]
		}
		return 1
	}
	curve, horizon, every, reported := r.counted(o), r.Time[len(r.Time)-1], max(number(o.Every), 0), number(o.Reported)
	for i, day := range days {
		day = min(max(day, 0), horizon)
		if o.Measure == MeasureNew {
			day = max(day, min(every, horizon))
			expected[i] = -r.between(curve, max(0, day-every))
		}
		expected[i] = reported * max(0, expected[i]+r.between(curve, day))
	}
	return expected
}

// counted returns the share now in the observed states, or else their running total.
func (r *Result) counted(o Observation) []float64 {
	curve, current := make([]float64, len(r.Time)), o.Measure == MeasureCurrent || o.Measure == ""
	observed := func(state, group string) bool {
		return slices.Contains(o.States, state) && (len(o.Groups) == 0 || slices.Contains(o.Groups, group))
	}
	for _, s := range r.Series {
		if !observed(s.State, s.Group) {
			continue
		}
		for k, share := range s.Share[:min(len(curve), len(s.Share))] {
			if !current {
				share = s.Share[0]
			}
			curve[k] += share
		}
	}
	for _, f := range r.Flows {
		// A move from one observed state to another is no new entry.
		if !current && observed(f.To, f.Group) && !observed(f.From, f.Group) {
			for k, total := range f.Total[:min(len(curve), len(f.Total))] {
				curve[k] += total
			}
		}
	}
	return curve
}

// between interpolates a curve by the cubic through the four nearest points on the same side of any
// change of levels.
func (r *Result) between(curve []float64, t float64) float64 {
	after := sort.SearchFloat64s(r.Time, t)
	if r.Time[after] == t {
		return curve[after]
	}
	first, last := after-1, after
	for last-first < 3 {
		before := last - first
		if first > 0 && !slices.Contains(r.Changes, r.Time[first]) {
			first--
		}
		if last-first < 3 && last < len(r.Time)-1 && !slices.Contains(r.Changes, r.Time[last]) {
			last++
		}
		if last-first == before {
			break
		}
	}
	value := 0.0
	for i := first; i <= last; i++ {
		term := curve[i]
		for k := first; k <= last; k++ {
			if k != i {
				term *= (t - r.Time[k]) / (r.Time[i] - r.Time[k])
			}
		}
		value += term
	}
	return value
}
