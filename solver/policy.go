package solver

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"
)

// PolicyFrom turns the levels of a result for s into a fixed policy without payments. Levels that are
// held between reviews carry over to six decimals; others become their means over about a dozen
// periods.
func PolicyFrom(s Scenario, r *Result) Policy {
	groups := max(1, len(s.Groups.Names))
	if len(r.Time) < 2 || len(r.Series) != len(s.States)*groups {
		return Policy{}
	}
	review, _ := s.Evaluate(s.Regulator.ReviewEvery)
	held := r.Regime.kind() != KindOptimise || len(review) > 0 && review[0] > 0
	cuts := slices.Concat([]float64{0}, r.Changes, r.Time[len(r.Time)-1:])
	if held = held && len(cuts) <= maxPeriods; !held {
		cuts = evenCuts(r.Time[len(r.Time)-1])
	}
	var policy Policy
	periods := make([]Period, len(cuts)-1)
	for i, state := range s.States {
		if state.Deceased {
			continue
		}
		levels := make([]Number, len(periods))
		for k := range levels {
			levels[k] = meanLevels(r.Series[i*groups:(i+1)*groups], r.Time, Span{cuts[k], cuts[k+1]}, held)
		}
		if slices.ContainsFunc(levels, func(l Number) bool { return l != levels[0] }) {
			for k, level := range levels {
				periods[k].Levels = append(periods[k].Levels, StateValue{State: state.Name, Value: level})
			}
		} else if levels[0] != "1" {
			policy.Levels = append(policy.Levels, StateValue{State: state.Name, Value: levels[0]})
		}
	}
	for k, p := range periods {
		p.From, p.To = exactNumber(cuts[k]), exactNumber(cuts[k+1])
		if n := len(policy.Periods); n > 0 && slices.Equal(policy.Periods[n-1].Levels, p.Levels) {
			policy.Periods[n-1].To = p.To
		} else if p.Levels != nil {
			p.Name = fmt.Sprintf("Phase %d", n+1)
			policy.Periods = append(policy.Periods, p)
		}
	}
	return policy
}

// evenCuts divides a horizon into at most twelve periods, of whole days or weeks if it is long enough.
func evenCuts(days float64) []float64 {
	length := days / 12
	switch {
	case length > 5:
		length = 7 * math.Ceil(length/7)
	case length > 0.5:
		length = math.Ceil(length)
	}
	var cuts []float64
	for k := 0.0; k*length < days*(1-1e-9); k++ {
		cuts = append(cuts, k*length)
	}
	return append(cuts, days)
}

// meanLevels returns one state's level over a span: a single number if all groups share it.
func meanLevels(series []Series, times []float64, span Span, held bool) Number {
	items := make([]string, len(series))
	for g, s := range series {
		level, scale := s.Level[sort.SearchFloat64s(times, span.From)], 1e6
		if !held {
			level, scale = meanOver(times, s.Level, span), 1e3
		}
		items[g] = string(exactNumber(math.Round(level*scale) / scale))
	}
	if len(slices.Compact(slices.Clone(items))) == 1 {
		return Number(items[0])
	}
	return Number("[" + strings.Join(items, ", ") + "]")
}

func meanOver(times, values []float64, span Span) float64 {
	total := 0.0
	for k, end := range times[1:] {
		if overlap := min(end, span.To) - max(times[k], span.From); overlap > 0 {
			total += overlap * (values[k] + values[k+1]) / 2
		}
	}
	return total / (span.To - span.From)
}

func exactNumber(x float64) Number { return Number(strconv.FormatFloat(x, 'g', -1, 64)) }
