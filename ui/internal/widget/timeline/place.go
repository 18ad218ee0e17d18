package timeline

import (
	"math"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
)

// place moves a period. On a dated strip its ends become dates, and an end that names a parameter moves that
// parameter. It reports whether a formula had to go.
func place(s *solver.Scenario, row int, span solver.Span) (lostFormula bool) {
	period := &s.Policy.Periods[row]
	lostFrom := setDay(s, &period.From, span.From)
	lostTo := setDay(s, &period.To, span.To)
	edit.DatePeriod(s, row)
	return lostFrom || lostTo
}

func setDay(s *solver.Scenario, end *solver.Number, day float64) (lostFormula bool) {
	// An end such as "start + 30" has already followed the other.
	if now, ok := edit.DayOf(*s, *end); ok && math.Abs(now-day) < 1e-9 {
		return false
	}
	if row := edit.ParameterRow(*s, strings.TrimSpace(string(*end))); row >= 0 {
		if _, plain := entrytext.Constant(s.Parameters[row].Value); plain {
			end = &s.Parameters[row].Value
		}
	}
	lostFormula = edit.IsFormula(*end)
	*end = entrytext.FromFloat(day)
	return lostFormula
}
