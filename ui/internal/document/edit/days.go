package edit

import (
	"math"
	"time"

	"cordon/solver"
	"cordon/ui/internal/document/entrytext"
)

// DayOf reads a day, a date or a formula as a day number.
func DayOf(s solver.Scenario, n solver.Number) (day float64, ok bool) {
	values, err := s.Evaluate(solver.Number(isoDate.ReplaceAllStringFunc(string(n), func(date string) string {
		if day, ok := DaysBetween(s.StartDate, date); ok {
			return string(bracketed(entrytext.FromFloat(day)))
		}
		return "?"
	})))
	if err != nil || len(values) == 0 {
		return 0, false
	}
	return values[0], true
}

// DateOf is the date on which a day falls, if day 0 has one.
func DateOf(startDate string, day float64) (date time.Time, ok bool) {
	start, err := time.Parse(time.DateOnly, startDate)
	if err != nil || math.Abs(day) >= 1e6 {
		return time.Time{}, false
	}
	return start.AddDate(0, 0, int(math.Floor(day))), true
}

// Dated writes a whole day as its date where day 0 has one, so that it stays put when day 0 moves.
func Dated(s solver.Scenario, day float64) solver.Number {
	if date, ok := DateOf(s.StartDate, day); ok && day == math.Round(day) {
		return solver.Number(date.Format(time.DateOnly))
	}
	return entrytext.FromFloat(day)
}

// DatePeriod writes as dates those ends of a period that are plain days.
func DatePeriod(s *solver.Scenario, row int) {
	period := &s.Policy.Periods[row]
	for _, end := range []*solver.Number{&period.From, &period.To} {
		if day, plain := entrytext.Constant(*end); plain && day == math.Round(day) {
			*end = Dated(*s, day)
		}
	}
}
