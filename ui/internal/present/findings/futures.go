package findings

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
)

// forecastName is the name under which a result's forecast has an outcome.
func (r Run) forecastName(o Outcome, result *solver.Result) string {
	if !o.IsLimit() {
		return o.Name
	}
	at := o.LimitIndex(r.FiguresOf(result.Summary, result.Limits))
	return fmt.Sprint("limit.", at+1)
}

// Spread returns an outcome over the futures of the result or of one of its baselines, if there are any.
func (r Run) Spread(o Outcome, result *solver.Result) (solver.Spread, bool) {
	if result.Forecast == nil {
		return solver.Spread{}, false
	}
	spread, found := result.Forecast.Outcomes[r.forecastName(o, result)]
	return spread, found
}

// Interval writes an outcome's 95% interval, as "150,000 to 310,000", or is "" without futures.
func (r Run) Interval(o Outcome, result *solver.Result) string {
	spread, found := r.Spread(o, result)
	if !found {
		return ""
	}
	return r.stretch(o, spread.Q025, spread.Q975)
}

func (r Run) stretch(o Outcome, low, high float64) string {
	return strings.Join(slices.Compact([]string{r.roughly(o, low), r.roughly(o, high)}), " to ")
}

// roughly writes a figure that is read off the draws, which bear no more than three digits.
func (r Run) roughly(o Outcome, value float64) string {
	scale := 1.0
	if r.Units.Population > 0 && (o.Unit == Share || o.Unit == Years || o.Unit == Sum) {
		scale = r.Units.Population
	}
	if o.Unit != Day {
		value = format.Significant(value*scale, 3) / scale
	}
	return o.Write(value, r.Units)
}

// shortInterval fits on a headline's card.
func (r Run) shortInterval(o Outcome) string {
	spread, found := r.Spread(o, r.Result)
	if !found {
		return ""
	}
	write := func(x float64) string {
		switch people := r.Units.Population; {
		case o.Unit == Day && r.Units.Start != nil:
			return r.Units.Nearest(x).Format("2 Jan")
		case o.Unit == Day:
			return format.Decimals(x, 0)
		case people > 0 && o.Unit == Sum:
			return format.WithCurrency(format.Compact(x*people), r.Units.Currency)
		case people > 0 && (o.Unit == Share || o.Unit == Years):
			return format.Compact(x * people)
		}
		return strings.TrimSuffix(r.roughly(o, x), " a head")
	}
	return write(spread.Q025) + " to " + write(spread.Q975)
}

// Chance writes a share of futures or repeats, and never rounds it to none or all.
func Chance(share float64) string {
	switch {
	case share <= 0:
		return "none"
	case share >= 1:
		return "all"
	case share < 0.01:
		return "under 1%"
	case share > 0.99:
		return "over 99%"
	}
	return format.Decimals(100*share, 0) + "%"
}

// ChanceOver is the share of a result's futures that pass the limit of an outcome, if that is known.
func (r Run) ChanceOver(o Outcome, result *solver.Result) (chance float64, known bool) {
	if k := o.LimitIndex(r.FiguresOf(result.Summary, result.Limits)); k >= 0 && result.Forecast != nil && k < len(result.Forecast.Limits) {
		return result.Forecast.Limits[k].Chance, true
	}
	return 0, false
}

// Futures says how many futures the result's intervals rest on, as "1,000 futures", or is "".
func (r Run) Futures() string {
	f := r.Result.Forecast
	if f == nil {
		return ""
	}
	text := format.Count(f.Draws-len(f.Failed), "future")
	if len(f.Failed) > 0 {
		text += " (" + format.Short(float64(len(f.Failed))) + " more failed)"
	}
	return text
}

// Harm is the outcome that a reader asks about first.
func (r Run) Harm() Outcome {
	if r.HasDeaths() {
		return deaths
	}
	return infections
}

// FutureWords gives the intervals, each limit's chance, what matters most and the odds against the baselines.
func (r Run) FutureWords() []string {
	f := r.Result.Forecast
	if f == nil {
		return nil
	}
	harm, total := r.Harm(), r.TotalCost()
	words := []string{fmt.Sprintf("Over %s, the 95%% interval of %s is %s, and that of the %s is %s.", r.Futures(),
		strings.ToLower(harm.Label), r.Interval(harm, r.Result), strings.ToLower(total.Label), r.Interval(total, r.Result))}
	if r.Optimal() {
		words[0] += " The plan is the same in all of them."
	}
	for k, limit := range r.Limits(r.Result.Limits) {
		if chance, known := r.ChanceOver(r.LimitOutcome(k), r.Result); known && r.Result.Robust == nil {
			words = append(words, fmt.Sprintf("The limit on %s is passed in %s of the futures.", limit.Name, Chance(chance)))
		}
	}
	if ranked := r.Influences(harm); len(ranked) > 0 && len(f.Parameters) > 1 {
		words = append(words, fmt.Sprintf("What matters most for %s is %s: knowing it would remove %s of the variance.",
			strings.ToLower(harm.Label), r.Variable(ranked[0].Name), Chance(ranked[0].Share)))
	}
	for _, regime := range []solver.Regime{solver.NoPolicy, solver.FixedPolicy} {
		if b := r.Under(regime); b != nil && b != r.Result && b.Forecast != nil {
			words = append(words, r.Odds(format.Capital(r.Phrase(r.Result)), r.With(b), r.Phrase(b))...)
		}
	}
	return words
}

// Influences ranks the uncertain parameters by their share of an outcome's variance.
func (r Run) Influences(o Outcome) []solver.Influence {
	if r.Result.Forecast == nil {
		return nil
	}
	return r.Result.Forecast.Influences[r.forecastName(o, r.Result)]
}

// Odds compares the run with another, future by future, under the names given. It is nil unless both have futures.
func (r Run) Odds(name string, other Run, otherName string) []string {
	mine, theirs := r.Result.Forecast, other.Result.Forecast
	switch {
	case mine == nil || theirs == nil:
		return nil
	case !mine.SameDraws(theirs):
		return []string{name + " and " + otherName + " are not of the same futures, so they cannot be compared in each. " +
			"Give both the same ranges, seed and number of futures."}
	case r.Days() != other.Days():
		return nil
	}
	if r.Overview.Population != other.Overview.Population {
		r.Units.Population = 0
	}
	var words []string
	say := func(o Outcome, lower, higher, less, more string) {
		d, found := mine.Compare(theirs, o.Name)
		if !found {
			return
		}
		if d.Lower+d.Higher == 0 {
			words = append(words, fmt.Sprintf("%s: no difference from %s in any future.", o.Label, otherName))
			return
		}
		gap := func(x float64) string {
			text := r.roughly(o, math.Abs(x))
			if o.Unit == Share && r.Units.Population == 0 {
				text = strings.TrimSuffix(text, "%") + " points"
			}
			return text + " " + map[bool]string{true: less, false: more}[x <= 0]
		}
		verb, share := lower, d.Lower
		if d.Higher > d.Lower {
			verb, share = higher, d.Higher
		}
		words = append(words, fmt.Sprintf("%s %s than %s in %s of the futures: typically %s (95%% interval: %s to %s).",
			name, verb, otherName, Chance(share), gap(d.Q50), gap(d.Q025), gap(d.Q975)))
	}
	if r.HasDeaths() && other.HasDeaths() {
		say(deaths, "costs fewer lives", "costs more lives", "fewer", "more")
	} else {
		say(infections, "has fewer infections", "has more infections", "fewer", "more")
	}
	if CostCaveat([]Run{r, other}) == "" {
		say(r.TotalCost(), "has a lower total cost", "has a higher total cost", "less", "more")
	}
	return words
}

// AllOdds compares runs future by future: every pair of up to three, and otherwise each with the first.
func AllOdds(runs []Run) (words []string) {
	const mostForAllPairs = 3
	runs = slices.DeleteFunc(slices.Clone(runs), func(r Run) bool { return r.Result.Forecast == nil })
	for i, r := range runs {
		for j, other := range runs[:i] {
			if j == 0 || len(runs) <= mostForAllPairs {
				words = append(words, r.Odds("“"+r.Title()+"”", other, "“"+other.Title()+"”")...)
			}
		}
	}
	return words
}

// Intervals lists each outcome over the futures.
func (r Run) Intervals() Table {
	t := Table{Title: "Over " + r.Futures(), Header: []string{"", "Mean", "Median", "50% interval", "95% interval"}}
	for _, o := range r.Outcomes() {
		if s, found := r.Spread(o, r.Result); found {
			t.Rows = append(t.Rows, []string{
				o.Label, r.roughly(o, s.Mean), r.roughly(o, s.Q50), r.stretch(o, s.Q25, s.Q75), r.stretch(o, s.Q025, s.Q975),
			})
		}
	}
	return t
}

// Doubts lists the uncertain parameters with their share of each main outcome's variance, the weightiest first.
func (r Run) Doubts() Table {
	t := Table{Title: "What matters most: shares of each outcome's variance", Header: []string{"", "95% of draws"}}
	outcomes := r.Influenced()
	for _, o := range outcomes {
		t.Header = append(t.Header, o.Label)
	}
	share := func(o Outcome, name string) float64 {
		for _, influence := range r.Influences(o) {
			if influence.Name == name {
				return influence.Share
			}
		}
		return 0
	}
	drawn := slices.Clone(r.Result.Forecast.Parameters)
	slices.SortStableFunc(drawn, func(a, b solver.DrawnParameter) int {
		return cmp.Compare(share(r.Harm(), b.Name), share(r.Harm(), a.Name))
	})
	for _, p := range drawn {
		row := []string{r.Variable(p.Name), format.Digits(p.Q025, 3) + " to " + format.Digits(p.Q975, 3)}
		if p.Sampled {
			row[1] += ", from the fit"
		}
		for _, o := range outcomes {
			row = append(row, format.Decimals(100*share(o, p.Name), 0)+"%")
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// Influenced lists the main outcomes whose parameters are ranked: the harm, the total cost and the limits.
func (r Run) Influenced() []Outcome {
	outcomes := []Outcome{r.Harm(), r.TotalCost()}
	for k := range r.Result.Limits {
		outcomes = append(outcomes, r.LimitOutcome(k))
	}
	return slices.DeleteFunc(outcomes, func(o Outcome) bool { return len(r.Influences(o)) == 0 })
}
