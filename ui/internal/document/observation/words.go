package observation

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
)

// Meaning says what a series counts: "people now in Infected".
func Meaning(s solver.Scenario, o solver.Observation) string {
	var states []string
	for _, name := range o.States {
		states = append(states, edit.StateLabel(s, name))
	}
	each := map[solver.Number]string{"": "each day", "1": "each day", "7": "each week"}[o.Every]
	each = cmp.Or(each, "every "+strings.ReplaceAll(string(o.Every), "%", "%%")+" days")
	words := map[solver.Measure]string{solver.MeasureNew: "newly %s " + each, solver.MeasureTotal: "all %s so far"}[o.Measure]
	meaning := fmt.Sprintf(cmp.Or(words, "people now %s"), cmp.Or(strings.Join(states, " or "), "in no state"))
	if len(o.Groups) > 0 {
		meaning += " in " + strings.Join(o.Groups, ", ")
	}
	return meaning
}

// Extent says how long a series is: "14 values from 1978-01-22 to 1978-02-04".
func Extent(s solver.Scenario, o solver.Observation) string {
	switch len(o.Days) {
	case 0:
		return "no values"
	case 1:
		return "1 value, on " + When(s, o.Days[0])
	}
	return fmt.Sprintf("%d values from %s to %s", len(o.Days), When(s, slices.Min(o.Days)), When(s, slices.Max(o.Days)))
}

// When names a day by its date, if the scenario has dates.
func When(s solver.Scenario, day float64) string {
	if date, ok := edit.DateOf(s.StartDate, day); ok && day == math.Round(day) {
		return date.Format(time.DateOnly)
	}
	return "day " + string(entrytext.FromFloat(day))
}

// Cautions says in sentences where a series does not suit the scenario, or is not what it claims to be.
func Cautions(s solver.Scenario, o solver.Observation) []string {
	var cautions []string
	if days, err := s.Evaluate(s.Days); err == nil {
		if outside := count(o.Days, func(i int) bool { return o.Days[i] < 0 || o.Days[i] > days[0] }); outside > 0 {
			cautions = append(cautions, fmt.Sprintf("Outside the scenario's %s to %s, so kept but neither drawn nor fitted: %d of %d values.",
				When(s, 0), When(s, days[0]), outside, len(o.Days)))
		}
	}
	return append(cautions, Doubts(s, o)...)
}

// Doubts are the [Cautions] that concern the values.
func Doubts(s solver.Scenario, o solver.Observation) []string {
	var cautions, falls []string
	for i := 1; o.Measure == solver.MeasureTotal && i < min(len(o.Values), len(o.Days)); i++ {
		if o.Values[i] < o.Values[i-1] {
			falls = append(falls, When(s, o.Days[i]))
		}
	}
	switch {
	case 4*len(falls) > len(o.Values):
		cautions = append(cautions, fmt.Sprintf("The values fall %d times, which a running total does not. Check what they count.", len(falls)))
	case falls != nil:
		cautions = append(cautions, fmt.Sprintf("The running total falls on %d of its days, first on %s, as after a correction. "+
			"The values are kept as they are.", len(falls), falls[0]))
	}
	if gap := Spacing(o.Days); o.Measure == solver.MeasureNew && o.Every == "" && gap > 1 && len(o.Days) > 2 {
		cautions = append(cautions, fmt.Sprintf("The values are at least %g days apart, yet each counts one day. Check how many days each covers.", gap))
	}
	if negative := count(o.Values, func(i int) bool { return o.Values[i] < 0 }); negative > 0 {
		cautions = append(cautions, fmt.Sprintf("Below zero, and kept as they are: %d of %d values.", negative, len(o.Values)))
	}
	everyone := []float64{1}
	if people, err := s.Evaluate(s.Population); err == nil {
		everyone = people
	}
	switch {
	case len(o.Values) == 0:
	case slices.Max(o.Values) > everyone[0] && s.Population == "":
		cautions = append(cautions, "The values look like people, but count as shares until the scenario has a population.")
	case slices.Max(o.Values) > everyone[0]:
		cautions = append(cautions, "Some values are above the scenario's population.")
	case slices.Max(o.Values) < 1 && slices.Max(o.Values) > 0 && s.Population != "":
		cautions = append(cautions, "The values look like shares, but count as people since the scenario has a population.")
	}
	return cautions
}

func count(values []float64, holds func(i int) bool) (n int) {
	for i := range values {
		if holds(i) {
			n++
		}
	}
	return n
}
