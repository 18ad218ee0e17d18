package timeline

import (
	"math"
	"slices"
	"strings"
	"time"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
)

// place moves a period, and keeps each end in the form in which it was written: a date stays a date,
// and an end that names a parameter moves that parameter. It reports whether a formula had to go.
func place(s *solver.Scenario, row int, span solver.Span) (lostFormula bool) {
	period := &s.Policy.Periods[row]
	lostFrom := setDay(s, &period.From, span.From)
	return setDay(s, &period.To, span.To) || lostFrom
}

func setDay(s *solver.Scenario, end *solver.Number, day float64) (lostFormula bool) {
	text := strings.TrimSpace(string(*end))
	if _, isDate := edit.DaysBetween(s.StartDate, text); isDate {
		if date, ok := dateOf(s.StartDate, day); ok && day == math.Round(day) {
			*end = solver.Number(date.Format(time.DateOnly))
		} else {
			*end = entrytext.FromFloat(day)
		}
		return false
	}
	// An end such as "start + 30" has already followed the other.
	if values, err := s.Evaluate(*end); err == nil && math.Abs(values[0]-day) < 1e-9 {
		return false
	}
	if row := edit.ParameterRow(*s, text); row >= 0 {
		if _, plain := entrytext.Constant(s.Parameters[row].Value); plain {
			end = &s.Parameters[row].Value
		}
	}
	lostFormula = slices.ContainsFunc(edit.ParameterNames(*s), end.Uses)
	*end = entrytext.FromFloat(day)
	return lostFormula
}

func dateOf(startDate string, day float64) (date time.Time, ok bool) {
	start, err := time.Parse(time.DateOnly, startDate)
	return start.AddDate(0, 0, int(math.Floor(day))), err == nil && math.Abs(day) < 1e6
}
