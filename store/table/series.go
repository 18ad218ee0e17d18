package table

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"time"

	"cordon/store/internal/wording"
)

// A Series is one column of values over time, oldest first, with one value for each time.
type Series struct {
	// Name is that of the column of values, and TimeName that of the column of times.
	Name, TimeName string
	// Start is the first date, as YYYY-MM-DD, and Days count from it. If the table numbers its days,
	// Start is empty and Days are as written.
	Start  string
	Days   []float64
	Values []float64
	Notes  []string
}

const secondsInDay = 24 * 60 * 60

// DaysFrom counts the series' days from a scenario's start date. Numbered days need none.
func (s Series) DaysFrom(startDate string) ([]float64, error) {
	days := slices.Clone(s.Days)
	if s.Start == "" {
		return days, nil
	}
	first, err := time.Parse(time.DateOnly, s.Start)
	start, startErr := time.Parse(time.DateOnly, startDate)
	if err != nil || startErr != nil {
		return nil, fmt.Errorf("the table has dates, from %s on, but the scenario has no start_date; give it one", s.Start)
	}
	for i := range days {
		days[i] += float64((first.Unix() - start.Unix()) / secondsInDay)
	}
	return days, nil
}

// Series reads [Options.Column] against the table's dates or days.
func (t *Table) Series() (Series, error) {
	r := t.reading()
	when, what, err := r.seriesColumns()
	if err != nil {
		return Series{}, err
	}
	r.leaveOut("a total", func(w row) bool { return isTotal(w.lead()) && !w.at(when).isValue() })
	if err := r.filter(); err != nil {
		return Series{}, err
	}
	r.leaveOut("text between the rows", func(w row) bool { return !w.hasValue() })
	if err := r.checkWidths(); err != nil {
		return Series{}, err
	}
	// Rows without a value still help to tell the order of dates, and whether a filter is needed.
	r.leaveOut("no time and no value", func(w row) bool { return w.at(what).missing() && !w.at(when).isValue() })
	s := Series{Name: t.Columns[what], TimeName: t.Columns[when]}
	days, dated, err := r.times(when)
	if err == nil {
		days, err = r.oneRowEach(days, when, what)
	}
	if err == nil {
		s.Values, err = r.numbers(what)
	}
	if err != nil {
		return Series{}, err
	}
	if s.Days, s.Notes = days, r.notes; dated {
		first := days[0]
		s.Start = time.Unix(int64(first)*secondsInDay, 0).UTC().Format(time.DateOnly)
		for i := range days {
			days[i] -= first
		}
	}
	return s, nil
}

func (r *reading) seriesColumns() (when, what int, err error) {
	what = -1
	if r.options.Column != "" {
		if what, err = r.find(r.options.Column, TopicColumn); err != nil {
			return 0, 0, err
		}
	}
	if when, err = r.timeColumn(what); err != nil {
		return 0, 0, err
	}
	others := slices.DeleteFunc(r.columnsOf(kindNumber), func(column int) bool { return column == when || r.isRowNumber(column) })
	if what, err = r.valueColumn(others, "the values"); err == nil && what == when {
		err = fmt.Errorf("%s is chosen for both times and values; choose another for one of them", r.title(what))
	}
	return when, what, err
}

// isRowNumber spots the nameless first column that R and pandas add.
func (t *Table) isRowNumber(column int) bool {
	return column == 0 && t.headers != nil && t.heading(0) == "" && isIndex(t.rows, 0)
}

var (
	dayWord    = regexp.MustCompile(`^(t|time|days?(no|number|since.*)?|tage?|zeit|giorn[oi]|jours?|dias?|dag|dzien|data|fecha|.*date|date.*|.*datum)$`)
	longerWord = regexp.MustCompile(`^(iso|epi|calendar|kalender|melde)?(weeks?|wk|kw|woche|settimana|semaine|semana|months?|monat|mese|mois|years?|jahr|anno|annee)(no|number)?$`)
)

// timeColumn looks for dates, then for a name such as "day", then at the first column of numbers.
func (r *reading) timeColumn(values int) (int, error) {
	if r.options.TimeColumn != "" {
		return r.find(r.options.TimeColumn, TopicTimeColumn)
	}
	numeric := slices.DeleteFunc(r.columnsOf(kindNumber), func(column int) bool { return column == values })
	named := func(word *regexp.Regexp) []int {
		return slices.DeleteFunc(slices.Clone(numeric), func(column int) bool { return !word.MatchString(loose(r.heading(column))) })
	}
	candidates := r.columnsOf(kindDate)
	if len(candidates) == 0 {
		// Beside a month, "day" is the day of that month.
		if longer := named(longerWord); len(longer) > 0 && !slices.ContainsFunc(named(dayWord), r.rises) {
			return 0, fmt.Errorf("%s does not count days; add a column of dates or of days", r.title(longer[0]))
		}
		candidates = named(dayWord)
	}
	switch {
	case len(candidates) == 1:
		return candidates[0], nil
	case len(candidates) > 1:
	case len(numeric) == 0 || len(numeric) == 1 && values < 0:
		return 0, errors.New("no column holds dates or days; add one, with dates written as YYYY-MM-DD")
	case r.rises(numeric[0]) && (r.heading(numeric[0]) == "" && numeric[0] == 0 || isIndex(r.rows, numeric[0])):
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

// rises reports whether a column's numbers never turn round, from the top or from the bottom.
func (r *reading) rises(column int) bool {
	var values []float64
	for _, w := range r.rows {
		if point, comma := w.at(column).readings(); point.ok {
			values = append(values, point.value)
		} else if comma.ok {
			values = append(values, comma.value)
		}
	}
	return slices.IsSorted(values) || slices.IsSortedFunc(values, func(a, b float64) int { return cmp.Compare(b, a) })
}

// times gives each row's day: since 1970 if the column is dated, and otherwise as written.
func (r *reading) times(column int) (days []float64, dated bool, err error) {
	undated := func(w row) bool { _, ok := numberAsDate(w.at(column)); return !ok }
	if r.kinds[column] == kindNumber && slices.ContainsFunc(r.rows, undated) {
		days, err = r.numbers(column)
		return days, false, err
	}
	dates, err := r.dates(column)
	for _, date := range dates {
		days = append(days, float64(date.Unix()/secondsInDay))
	}
	if len(dates) > 0 && r.kinds[column] == kindNumber {
		r.notes.add("The numbers in %s were read as dates: %s is %s.", r.title(column), r.rows[0].at(column).text, dates[0].Format("2 January 2006"))
	}
	return days, true, err
}

// oneRowEach sorts the rows by day, leaves out those without a value, and returns their days.
func (r *reading) oneRowEach(days []float64, when, what int) ([]float64, error) {
	byDay := map[float64][]row{}
	for i, w := range r.rows {
		byDay[days[i]] = append(byDay[days[i]], w)
	}
	slices.Sort(days)
	var kept []float64
	var repeats, empty []row
	var sorted []row
	for _, day := range slices.Compact(days) {
		rows := byDay[day]
		if slices.ContainsFunc(rows[1:], func(w row) bool { return !slices.Equal(w.cells, rows[0].cells) }) {
			cause := fmt.Sprintf("%s has %d rows, from line %d on", wording.Quote(rows[0].at(when).text), len(rows), rows[0].line)
			return nil, cmp.Or(r.filterQuestion(rows, cause, when, what), errors.New(cause+"; keep one row for each date"))
		}
		if repeats = append(repeats, rows[1:]...); rows[0].at(what).missing() {
			empty = append(empty, rows[0])
		} else {
			sorted, kept = append(sorted, rows[0]), append(kept, day)
		}
	}
	r.notes.leftOut("the same as an earlier line", repeats)
	r.notes.leftOut("no value in "+r.title(what), empty)
	if r.rows = sorted; len(sorted) == 0 {
		return nil, fmt.Errorf("%s has no values; choose another column", r.title(what))
	}
	return kept, nil
}
