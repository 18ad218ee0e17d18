// Package schedule turns a table's series, such as mobility or doses, into the dated values of a parameter.
package schedule

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"cordon/solver"
	"cordon/store/table"
	"cordon/ui/internal/document/entrytext"
	"cordon/ui/internal/document/observation"
)

// A Reading says what the numbers of a series stand for.
type Reading string

// The readings.
const (
	AsGiven       Reading = "as given"
	PercentChange Reading = "per cent change" // −40 is 0.6
	Percent       Reading = "per cent"        // 85 is 0.85
	PercentCut    Reading = "per cent cut"    // 85 is 0.15
	Counts        Reading = "counts"          // of a day, week or month; the parameter is for a day
	RunningTotal  Reading = "running total"   // the parameter is its rise in a day
)

// Wishes say how a series becomes a parameter's values.
type Wishes struct {
	Reading Reading
	// Factor multiplies the values. 0 stands for 1.
	Factor float64
	// Average is the number of days over which values are averaged. 0 chooses it.
	Average int
}

// Each change splits the solver's mesh, so a long daily series is averaged down to about this many.
const comfortableChanges = 120

// Steps are values that hold from their days on.
type Steps struct{ Days, Values []float64 }

// From returns the steps that a series gives within a scenario's days, and notes on what was done.
func From(series table.Series, s solver.Scenario, w Wishes) (Steps, []string, error) {
	horizon, err := s.Evaluate(s.Days)
	if err != nil {
		return Steps{}, nil, errors.New("the scenario has no number of days yet; give it one first")
	}
	all, end, err := convert(series, s.StartDate, w)
	if err != nil {
		return Steps{}, nil, err
	}
	steps := all.within(horizon[0])
	if len(steps.Days) == 0 || end <= 0 {
		return Steps{}, nil, fmt.Errorf("the series runs from %s to %s, outside the scenario's %s to %s; change the start date or the days",
			observation.When(s, all.Days[0]), observation.When(s, end-1), observation.When(s, 0), observation.When(s, horizon[0]))
	}
	var notes []string
	if left := len(all.Days) - len(steps.Days); left > 0 {
		notes = append(notes, fmt.Sprintf("Left out, being outside the scenario's days: %d of %d values.", left, len(all.Days)))
	}
	width := w.Average
	if changes := len(steps.merged().Days); width == 0 && changes > comfortableChanges {
		width = 7 * int(math.Ceil((min(end, horizon[0])-steps.Days[0])/7/comfortableChanges))
	}
	if width > 1 {
		steps = steps.averaged(float64(width), min(end, horizon[0]))
		notes = append(notes, fmt.Sprintf("The values were averaged over %d days at a time, which keeps their total.", width))
	}
	if steps = steps.merged(); steps.Days[0] > 0 {
		notes = append(notes, "Before "+observation.When(s, steps.Days[0])+" the parameter keeps its present value.")
	}
	if end < horizon[0] {
		notes = append(notes, "The series ends on "+observation.When(s, end-1)+", and its last value holds from then on.")
	}
	return steps, notes, nil
}

// convert dates each value by the first day that it covers, and returns the day after the last.
func convert(series table.Series, startDate string, w Wishes) (steps Steps, end float64, err error) {
	o := solver.Observation{}
	if w.Reading == Counts {
		o.Measure = solver.MeasureNew
	}
	if _, err := observation.Fill(&o, series, startDate); err != nil {
		return steps, 0, err
	}
	factor, every := w.Factor, float64(series.Every)
	if factor == 0 {
		factor = 1
	}
	for i, x := range o.Values {
		day := o.Days[i]
		if series.Periods {
			day -= every - 1
		}
		switch w.Reading {
		case PercentChange:
			x = 1 + x/100
		case Percent:
			x /= 100
		case PercentCut:
			x = 1 - x/100
		case Counts:
			day, x = o.Days[i]-every+1, x/every
		case RunningTotal:
			if i == 0 {
				continue
			}
			day, x = o.Days[i-1]+1, (x-o.Values[i-1])/(o.Days[i]-o.Days[i-1])
		}
		if n := len(steps.Days); n > 0 && day <= steps.Days[n-1] {
			return steps, 0, errors.New("the days that the values cover overlap; check how many each covers")
		}
		steps.Days, steps.Values = append(steps.Days, day), append(steps.Values, factor*x)
	}
	if steps.Days == nil {
		return steps, 0, errors.New("a running total needs at least two values")
	}
	return steps, o.Days[len(o.Days)-1] + 1, nil
}

// within keeps the step that holds on day 0, and those up to the horizon.
func (s Steps) within(horizon float64) Steps {
	first, found := slices.BinarySearch(s.Days, 0)
	if !found && first > 0 {
		first--
	}
	end, _ := slices.BinarySearch(s.Days, horizon)
	kept := Steps{slices.Clone(s.Days[first:max(first, end)]), s.Values[first:max(first, end)]}
	if len(kept.Days) > 0 {
		kept.Days[0] = max(0, kept.Days[0])
	}
	return kept
}

// averaged gives each stretch of so many days, up to end, the mean of the steps over it.
func (s Steps) averaged(width, end float64) (mean Steps) {
	i := 0
	for from := s.Days[0]; from < end; from += width {
		to, sum := min(from+width, end), 0.0
		for t := from; t < to; {
			for i+1 < len(s.Days) && s.Days[i+1] <= t {
				i++
			}
			next := to
			if i+1 < len(s.Days) {
				next = min(to, s.Days[i+1])
			}
			sum, t = sum+s.Values[i]*(next-t), next
		}
		mean.Days, mean.Values = append(mean.Days, from), append(mean.Values, sum/(to-from))
	}
	return mean
}

// merged drops the steps that change nothing.
func (s Steps) merged() (merged Steps) {
	for i, x := range s.Values {
		if i == 0 || x != s.Values[i-1] {
			merged.Days, merged.Values = append(merged.Days, s.Days[i]), append(merged.Values, x)
		}
	}
	return merged
}

// Put writes the steps into a parameter, as dates if the scenario has any.
func (s Steps) Put(p *solver.Parameter, scenario solver.Scenario) {
	on, becomes := make([]solver.Number, len(s.Days)), make([]solver.Number, len(s.Days))
	for i, day := range s.Days {
		on[i], becomes[i] = entrytext.FromFloat(day), entrytext.Rounded(s.Values[i], 6)
		if scenario.StartDate != "" && day == math.Trunc(day) {
			on[i] = solver.Number(observation.When(scenario, day))
		}
	}
	p.On, p.Becomes, p.Gradually = entrytext.List(on), entrytext.List(becomes), false
}
