package brief

import (
	"slices"
	"strings"

	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/present/findings"
)

// studyValues are the choices of value from which a study derives its sums of money, each by name and
// by label, since the user may change either.
var studyValues = [][2]string{{"life_year", "Worth of a year of life"}, {"halving", "Halving contacts would cost"}}

// givens states what a reader could not guess, whether or not it is among the weightiest assumptions: when a dated
// change such as a vaccine begins, and the values behind the money.
func givens(r findings.Run) string {
	const mostDates = 3
	var dates, values []string
	for _, p := range r.Scenario.Parameters {
		if on := edit.Entries(p.On); len(on) > 0 && len(dates) < mostDates {
			if day, ok := edit.DayOf(r.Scenario, on[0]); ok && day > 0 && day < r.Days() {
				label, value := assumed(r, p.Name)
				if p.Value == "0" && !p.Gradually {
					dates = append(dates, " "+label+": none until "+r.Units.Day(day)+", then "+value+".")
				} else {
					dates = append(dates, " "+label+": "+value+", first changing on "+r.Units.Day(day)+".")
				}
			}
		}
	}
	for _, p := range r.Scenario.Parameters {
		if slices.ContainsFunc(studyValues, func(known [2]string) bool { return p.Name == known[0] || p.Label == known[1] }) {
			label, value := assumed(r, p.Name)
			values = append(values, strings.ToLower(label)+": "+value)
		}
	}
	if values != nil {
		dates = append(dates, " The money rests on choices of value, not on measurements ("+strings.Join(values, "; ")+").")
	}
	return strings.Join(dates, "")
}
