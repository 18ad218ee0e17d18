package solver

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"

	"cordon/solver/internal/compile"
)

// PolicyFrom turns a result for s into a fixed policy. It keeps the scenario's daily payments, and drops its final
// ones and its rules. An optimum's Plan carries over as it is; before Regulator.From, so do the scenario's own
// periods and the spells of its rules. A result without a plan gives its levels, or their means over about a dozen
// periods if they change all the time.
func PolicyFrom(s Scenario, r *Result) Policy {
	s = s.Clone()
	steps := r.Plan
	if len(steps) == 0 {
		steps = stepsOfCurves(s, r)
	}
	if len(steps) == 0 {
		return Policy{}
	}
	policy, periods := Policy{DailyPayment: s.Policy.DailyPayment}, make([]Period, len(steps))
	if steps[0].From > 0 {
		policy.Levels, policy.Periods = s.Policy.Levels, periodsBefore(s, r.Spells, steps[0].From)
	}
	for _, state := range s.States {
		levels := make([]Number, len(steps))
		for k, step := range steps {
			levels[k] = numberOf(step.Levels[state.Name])
		}
		switch steady := len(slices.Compact(slices.Clone(levels))) == 1; {
		case levels[0] == "" || steady && levels[0] == "1" && (steps[0].From == 0 || policy.Levels == nil):
		case steady && steps[0].From == 0:
			policy.Levels = append(policy.Levels, StateValue{State: state.Name, Value: levels[0]})
		default:
			for k, level := range levels {
				periods[k].Levels = append(periods[k].Levels, StateValue{State: state.Name, Value: level})
			}
		}
	}
	for k, step := range steps {
		periods[k].From, periods[k].To, periods[k].Set = exactNumber(step.From), exactNumber(step.To), leversOf(s, step)
	}
	policy.Periods = append(policy.Periods, phases(periods)...)
	return policy
}

// leversOf lists the levers that a step moves from normal.
func leversOf(s Scenario, step PlanStep) (set ByLever) {
	for _, p := range s.Parameters {
		if value, ok := step.Set[p.Name]; ok && p.Lever {
			if normal, _ := s.Evaluate(p.Value); len(normal) == 0 || normal[0] != value {
				set = append(set, LeverValue{Lever: p.Name, Value: exactNumber(value)})
			}
		}
	}
	return set
}

// phases joins equal neighbours, drops the periods that set nothing, and names the rest.
func phases(periods []Period) (kept []Period) {
	for _, p := range periods {
		if n := len(kept); n > 0 && kept[n-1].To == p.From && slices.Equal(kept[n-1].Levels, p.Levels) && slices.Equal(kept[n-1].Set, p.Set) {
			kept[n-1].To = p.To
		} else if p.Levels != nil || p.Set != nil {
			p.Name = fmt.Sprintf("Phase %d", n+1)
			kept = append(kept, p)
		}
	}
	return kept
}

// periodsBefore returns the scenario's periods and its rules' spells, as far as they lie before a day.
func periodsBefore(s Scenario, spells []Spell, day float64) (periods []Period) {
	all := s.Policy.Periods
	for _, spell := range spells {
		if spell.Rule >= 0 && spell.Rule < len(s.Policy.Rules) {
			rule := s.Clone().Policy.Rules[spell.Rule]
			all = append(all, Period{Name: rule.Name, From: exactNumber(spell.From), To: exactNumber(spell.To), Levels: rule.Levels, Groups: rule.Groups, Set: rule.Set})
		}
	}
	for _, p := range all {
		from, _ := s.Evaluate(p.From)
		if to, _ := s.Evaluate(p.To); len(to) > 0 && to[0] > day {
			p.To = exactNumber(day)
		}
		if len(from) > 0 && from[0] < day {
			periods = append(periods, p)
		}
	}
	return periods
}

// stepsOfCurves makes steps of a result's levels. Those that are held between changes carry over to six decimals.
func stepsOfCurves(s Scenario, r *Result) []PlanStep {
	groups := max(1, len(s.Groups.Names))
	if len(r.Time) < 2 || len(r.Series) != len(s.States)*groups {
		return nil
	}
	review, _ := s.Evaluate(s.Regulator.ReviewEvery)
	held := r.Regime.kind() != KindOptimise || len(review) > 0 && review[0] > 0
	cuts := slices.Concat([]float64{0}, r.Changes, r.Time[len(r.Time)-1:])
	if held = held && len(cuts) <= compile.MaxPeriods; !held {
		cuts = evenCuts(r.Time[len(r.Time)-1])
	}
	steps := make([]PlanStep, len(cuts)-1)
	for k := range steps {
		span := Span{cuts[k], cuts[k+1]}
		mean := func(curve []float64) float64 {
			if held {
				return math.Round(curve[sort.SearchFloat64s(r.Time, span.From)]*1e6) / 1e6
			}
			return math.Round(meanOver(r.Time, curve, span)*1e3) / 1e3
		}
		steps[k] = PlanStep{From: span.From, To: span.To, Levels: map[string][]float64{}, Set: map[string]float64{}}
		for i, series := range r.Series {
			if !s.States[i/groups].Deceased {
				steps[k].Levels[series.State] = append(steps[k].Levels[series.State], mean(series.Level))
			}
		}
		for _, parameter := range r.Varying {
			steps[k].Set[parameter.Name] = mean(parameter.Values)
		}
	}
	return steps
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

// numberOf writes a value by group: a single number if all groups share it.
func numberOf(values []float64) Number {
	items := make([]string, len(values))
	for g, x := range values {
		items[g] = string(exactNumber(x))
	}
	if len(slices.Compact(slices.Clone(items))) > 1 {
		return Number("[" + strings.Join(items, ", ") + "]")
	}
	return Number(strings.Join(items[:min(1, len(items))], ""))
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
