package findings

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/document/edit"
)

var hospital = regexp.MustCompile(`(?i)\b(beds?|hospitals?|wards?|icu|(intensive|critical) care)\b`)

// Limits returns limits with names that can be shown, and that differ.
func (r Run) Limits(limits []solver.LimitOutcome) []solver.LimitOutcome {
	limits = slices.Clone(limits)
	for k := range limits {
		name := limits[k].Name
		if given := r.limit(k); given.Name == "" && given.Formula != "" {
			name = r.Parameter(strings.TrimSpace(string(given.Formula)))
			if states := r.LimitStates(k); states != nil {
				name = r.States(states)
			}
		}
		name = format.Line(cmp.Or(name, "Limit"))
		if slices.ContainsFunc(limits[:k], func(l solver.LimitOutcome) bool { return l.Name == name }) {
			name = fmt.Sprintf("%s (%d)", name, k+1)
		}
		limits[k].Name = name
	}
	return limits
}

func (r Run) limit(k int) solver.Limit {
	if k < len(r.Scenario.Regulator.Limits) {
		return r.Scenario.Regulator.Limits[k]
	}
	return solver.Limit{}
}

// LimitStates names the states that a limit counts, if its formula does nothing else.
func (r Run) LimitStates(k int) []string {
	return edit.QuantityOf(r.Scenario, r.limit(k).Formula).States
}

func limitLabel(limit solver.LimitOutcome) string {
	if limit.InTotal {
		return limit.Name + ", in all"
	}
	return limit.Name + ", peak"
}

// LimitOutcome is the peak or the total of one of the result's limits.
func (r Run) LimitOutcome(k int) Outcome {
	return Outcome{fmt.Sprint("limit.", k+1), limitLabel(r.Limits(r.Result.Limits)[k]), r.limitUnit(k)}
}

func (r Run) limitUnit(k int) Unit {
	limit := r.limit(k)
	switch counting := edit.QuantityOf(r.Scenario, limit.Formula).Counting; {
	case counting.InMoney():
		return Price
	case counting == edit.InPeople && !limit.InTotal:
		return Count
	case counting == edit.InShares && !limit.InTotal:
		return Portion
	}
	return Amount
}

// CountsBeds reports whether a limit is on the people in a hospital.
func (r Run) CountsBeds(k int) bool {
	return r.limitUnit(k) == Count && hospital.MatchString(r.limit(k).Name+" "+r.States(r.LimitStates(k)))
}

// broken names the limits that a result does not keep.
func (r Run) broken(result *solver.Result) (names []string) {
	for _, limit := range r.Limits(result.Limits) {
		if !limit.Kept {
			names = append(names, limit.Name)
		}
	}
	return names
}

func (r Run) theLimits(result *solver.Result) string {
	names := r.broken(result)
	if len(names) > 1 {
		return "the limits on " + format.List(names)
	}
	return "the limit on " + format.List(names)
}

// LimitWords says how the result stands to each limit and, for an optimum, what the limit costs.
func (r Run) LimitWords() []string {
	if r.Result.Robust != nil {
		return r.keptWords()
	}
	var words []string
	if r.Optimal() && r.Result.Simulation == nil && len(r.broken(r.Result)) > 0 {
		words = append(words, "No plan was found that keeps "+r.theLimits(r.Result)+". This is the closest.")
	}
	for k, limit := range r.Limits(r.Result.Limits) {
		o := r.LimitOutcome(k)
		write := func(x float64) string { return o.Write(x, r.Units) }
		text := fmt.Sprintf("%s: %s in all", limit.Name, write(limit.Reached))
		if !limit.InTotal {
			text = fmt.Sprintf("%s: a peak of %s %s", limit.Name, write(limit.Reached), r.peakTime(limit))
		}
		excess := write(limit.Reached - limit.AtMost)
		if o.Unit == Portion {
			excess = strings.TrimSuffix(excess, "%") + " points"
		}
		switch {
		case !limit.Kept:
			text += fmt.Sprintf(", which is %s over the limit of %s", excess, write(limit.AtMost))
		case limit.Reached >= 0.999*limit.AtMost:
			text += ", at the limit of " + write(limit.AtMost)
		default:
			text += ", within the limit of " + write(limit.AtMost)
		}
		if sim := r.Result.Simulation; sim != nil && k < len(sim.Limits) {
			text += " on average, and over it in " + Chance(sim.Limits[k]) + " of the repeats"
		}
		words = append(words, text+"."+r.priceWords(k, limit, o))
	}
	return append(words, r.dearerForItsLimits()...)
}

// peakTime says when a limit's formula is highest. Dates follow the daily table, and a plan that holds the
// formula at its limit has no one day for that.
func (r Run) peakTime(limit solver.LimitOutcome) string {
	const plateau, leastDays = 0.995, 7
	if len(limit.Curve) != len(r.Result.Time) || r.Result.Simulation != nil {
		return "on " + r.Units.Day(limit.Day)
	}
	d, day, highest := DailyOf(r.Result), limit.Day, math.Inf(-1)
	var high []float64
	for row := range d.Days {
		value := d.Smooth(limit.Curve, row)
		if d.Days[row] < r.PlanStart() {
			continue
		}
		if value >= plateau*limit.Reached && value <= limit.Reached/plateau {
			high = append(high, d.Date(row))
		}
		// A higher value than the one reached lies before the day from which the limit counts.
		if value > highest && value <= limit.Reached/plateau && r.Units.Start != nil {
			day, highest = d.Date(row), value
		}
	}
	if r.Optimal() && len(high) >= leastDays && limit.Reached >= plateau*limit.AtMost {
		return "between " + r.Units.Day(high[0]) + " and " + r.Units.Day(high[len(high)-1])
	}
	if math.Abs(day-limit.Day) > 1 {
		day = limit.Day
	}
	return "on " + r.Units.Day(day)
}

// dearerForItsLimits explains an optimum that costs more than doing nothing.
func (r Run) dearerForItsLimits() []string {
	without := r.Under(solver.NoPolicy)
	if !r.Optimal() || without == nil || r.PlanStart() > 0 || len(r.broken(without)) == 0 || len(r.broken(r.Result)) > 0 {
		return nil
	}
	extra := r.Result.Summary.CompensatedCost - without.Summary.CompensatedCost
	if extra <= 0 {
		return nil
	}
	return []string{"The plan costs " + r.MoneyInAll(extra) + " more than no policy, which would pass " + r.theLimits(without) + "."}
}

// priceWords gives a limit's price for a round step of at most 5%, within which the price holds.
func (r Run) priceWords(k int, limit solver.LimitOutcome, o Outcome) string {
	if limit.Price == nil {
		return ""
	}
	step := 1.0
	if limit.AtMost != 0 {
		step = math.Pow10(int(math.Floor(math.Log10(0.05*math.Abs(limit.AtMost)) + 1e-9)))
	}
	if o.Unit == Count {
		step = max(step, 1)
	}
	saving := *limit.Price * step
	if saving <= 1e-9*math.Abs(r.Result.Summary.CompensatedCost) {
		return " Raising it would save nothing."
	}
	more := "Raising it by " + format.Short(step)
	switch {
	case o.Unit == Portion:
		more = "Raising it by " + format.Short(100*step) + " points"
	case o.Unit == Price:
		more = "Raising it by " + r.Money(step)
	case r.CountsBeds(k):
		more = format.Count(int(step), "more bed")
	}
	return " " + more + " would save about " + r.roughMoney(saving) + "."
}

func (r Run) ceilingWords() (words []string) {
	for k, above := range r.Overview.Ceilings {
		if term := r.Scenario.Regulator.Costs[k]; above > 0 && term.Kind != solver.CostFinal {
			highest := slices.Max(r.Total(r.Result, term.States))
			verdict := map[bool]string{true: "above", false: "within"}[highest > above*1.001]
			words = append(words, fmt.Sprintf("%s: at most %s, %s the ceiling of %s.",
				r.States(term.States), r.Units.Share(highest), verdict, r.Units.Share(above)))
		}
	}
	return words
}

// Broken names the limits that the result does not keep, as in "the limit on Intensive care", or is "". A robust
// plan must keep each in the share of its futures that was asked for.
func (r Run) Broken() string {
	judged := *r.Result
	if robust := judged.Robust; robust != nil {
		judged.Limits = slices.Clone(judged.Limits)
		for k, kept := range robust.Own.Kept[:min(len(robust.Own.Kept), len(judged.Limits))] {
			judged.Limits[k].Kept = kept >= robust.Confidence-1/float64(max(robust.Draws, 1))
		}
	}
	if len(r.broken(&judged)) == 0 {
		return ""
	}
	return r.theLimits(&judged)
}
