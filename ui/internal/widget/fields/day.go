package fields

import (
	"strings"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
)

// Day returns an input for a day or a date. In a dated scenario its hint gives the one not typed.
func (f *Form) Day(spec Spec, at func(*solver.Scenario) *solver.Number) *Input {
	number := numberAt(at)
	return f.DayVia(spec, number.get, number.set)
}

// DayVia is Day with its own way to read and write.
func (f *Form) DayVia(spec Spec, get func(solver.Scenario) solver.Number, set func(*solver.Scenario, solver.Number)) *Input {
	spec.Parse = func(text string) (solver.Number, error) { return entrytext.DayIn(f.doc.Scenario().StartDate, text) }
	in := f.NumberVia(spec, get, set)
	f.Watch(func(s solver.Scenario) { in.SetHint(strings.TrimSpace(dayInWords(s, get(s)) + " " + spec.Hint)) })
	return in
}

func dayInWords(s solver.Scenario, n solver.Number) string {
	day, ok := edit.DayOf(s, n)
	date, dated := edit.DateOf(s.StartDate, day)
	_, plain := entrytext.Constant(n)
	switch number := string(entrytext.Rounded(day, 6)); {
	case !ok:
		return ""
	case dated:
		return date.Format("2 Jan 2006") + ", day " + number + "."
	case !plain:
		return "Day " + number + "."
	}
	return ""
}
