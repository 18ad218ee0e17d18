package table

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"time"
)

var (
	dayWord     = regexp.MustCompile(`^(t|time|days?(no|number|since.*)?|tage?|zeit|giorn[oi]|jours?|dias?|dag|dzien)$`)
	dateWord    = regexp.MustCompile(`^(data|fecha|.*date|date.*|.*datum)$`)
	monthWord   = regexp.MustCompile(`^(months?|monat|mese|mois|mes|maand)(no|number|name)?$`)
	longerWord  = regexp.MustCompile(`^(iso|epi|calendar|kalender|melde)?(weeks?|wk|kw|woche|settimana|semaine|semana|years?|jahr|anno|annee)(no|number)?$`)
	dayAndMonth = regexp.MustCompile(`^(0?[1-9]|[12]\d|3[01])\.(0[1-9]|1[0-2])$`)
)

// named returns those of some columns whose name matches any of the words.
func (t *Table) named(columns []int, words ...*regexp.Regexp) []int {
	return slices.DeleteFunc(slices.Clone(columns), func(column int) bool {
		name := loose(t.heading(column))
		return !slices.ContainsFunc(words, func(word *regexp.Regexp) bool { return word.MatchString(name) })
	})
}

// timeColumn looks for dates, then for a name such as "day", then at the first column of numbers.
func (r *reading) timeColumn(values int) (int, error) {
	if r.options.TimeColumn != "" {
		return r.find(r.options.TimeColumn, TopicTimeColumn)
	}
	numeric := slices.DeleteFunc(r.columnsOf(kindNumber), func(column int) bool { return column == values })
	candidates := r.columnsOf(kindDate)
	if len(candidates) == 0 {
		candidates = r.named(numeric, dayWord, dateWord)
		if err := r.checkUndated(numeric, candidates); err != nil {
			return 0, err
		}
	}
	// Dates that cannot be read are to be reported, and not passed over for some column of numbers.
	if len(candidates) == 0 {
		candidates = r.named(r.columnsOf(kindText), dateWord)
	}
	switch {
	case len(candidates) == 1:
		return candidates[0], nil
	case len(candidates) > 1:
	case len(numeric) == 0 || len(numeric) == 1 && values < 0:
		return 0, errors.New("no column holds dates or days; add one, with dates written as YYYY-MM-DD")
	case r.rises(numeric[0]) && (r.heading(numeric[0]) == "" && numeric[0] == 0 || r.steps(numeric[0])):
		r.notes.add("The times were taken from %s.", r.title(numeric[0]))
		return numeric[0], nil
	default:
		candidates = numeric
	}
	return 0, &Question{
		Topic: TopicTimeColumn, Ask: "Which column holds the dates or days?",
		Cause: "it is not clear which column holds the dates or days", Choices: choices(r.names(candidates)),
	}
}

// checkUndated refuses a table without a column of dates whose times are not days either.
func (r *reading) checkUndated(numeric, days []int) error {
	for _, header := range r.headers {
		if header.count(func(c cell) bool { return c.kind() == kindDate }) > 1 {
			return fmt.Errorf("the dates run along line %d; turn the table so that they run down a column (in a spreadsheet: Paste Special, Transpose)", header.line)
		}
	}
	months := r.named(slices.Concat(numeric, r.columnsOf(kindText)), monthWord)
	counting := func(column int) bool {
		ofMonth := len(months) > 0 && !slices.ContainsFunc(r.roughly(column), func(day float64) bool { return day < 1 || day > 31 })
		return r.rises(column) && !ofMonth
	}
	if longer := slices.Concat(months, r.named(numeric, longerWord)); len(longer) > 0 && !slices.ContainsFunc(days, counting) {
		return fmt.Errorf("the times depend on %s, which does not count days; add a column of whole dates, or of days", r.title(longer[0]))
	}
	return nil
}

// roughly lists a column's numbers.
func (r *reading) roughly(column int) []float64 {
	var values []float64
	for _, w := range r.rows {
		if value, ok := w.at(column).rough(); ok {
			values = append(values, value)
		}
	}
	return values
}

// rises reports whether a column's numbers never turn round, from the top or from the bottom.
func (r *reading) rises(column int) bool {
	values := r.roughly(column)
	return slices.IsSorted(values) || slices.IsSortedFunc(values, func(a, b float64) int { return cmp.Compare(b, a) })
}

// steps reports whether a column counts up evenly from 0 or 1, which a running total does not.
func (r *reading) steps(column int) bool {
	values := r.roughly(column)
	for i := 2; i < len(values); i++ {
		if values[i]-values[i-1] != values[1]-values[0] {
			return false
		}
	}
	return isIndex(r.rows, column)
}

// times gives each row's day: since 1970 if the column is dated, and otherwise as written.
func (r *reading) times(column int) (days []float64, dated bool, err error) {
	// A few written dates among serials make it a column of dates.
	if r.kinds[column] == kindNumber && !slices.ContainsFunc(r.rows, func(w row) bool { return w.at(column).kind() == kindDate }) {
		return r.numberedTimes(column)
	}
	dates, err := r.dates(column)
	return sinceEpoch(dates), true, err
}

func (r *reading) numberedTimes(column int) (days []float64, dated bool, err error) {
	if !slices.ContainsFunc(r.rows, func(w row) bool { return !dayAndMonth.MatchString(w.at(column).text) }) {
		return nil, false, fmt.Errorf("%s is a date without a year; write it as YYYY-MM-DD", r.place(r.rows[0], column))
	}
	if days, err = r.numbers(column); err != nil {
		return nil, false, err
	}
	dates := make([]time.Time, len(days))
	for i, day := range days {
		if dates[i], dated = numberAsDate(day); !dated {
			return days, false, nil
		}
	}
	r.notes.add("The numbers in %s were read as dates: %s is %s.", r.title(column), r.rows[0].at(column).text, dates[0].Format("2 January 2006"))
	return sinceEpoch(dates), true, nil
}

func sinceEpoch(dates []time.Time) []float64 {
	days := make([]float64, len(dates))
	for i, date := range dates {
		days[i] = float64(date.Unix() / secondsInDay)
	}
	return days
}

// noteDisorder points to where the times turn round, as they do at a mistyped date, or where a
// spreadsheet has swapped some days and months.
func (r *reading) noteDisorder(days []float64, column int) {
	direction := 0
	for i := 1; i < len(days); i++ {
		step := cmp.Compare(days[i], days[i-1])
		if step*direction < 0 {
			r.notes.add("The rows were sorted, since their times are out of order; check those near %s.", r.place(r.rows[i], column))
			return
		}
		direction = cmp.Or(direction, step)
	}
}
