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
	endWord     = regexp.MustCompile(`end|fin`)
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
func (r *reading) timeColumn(values []int) (int, error) {
	if r.options.TimeColumn != "" {
		return r.find(r.options.TimeColumn, TopicTimeColumn)
	}
	numeric := slices.DeleteFunc(r.columnsOf(kindNumber), func(column int) bool { return slices.Contains(values, column) })
	candidates, err := r.timeCandidates(numeric)
	if err != nil {
		return 0, err
	}
	// Dates that cannot be read are to be reported, and not passed over for some column of numbers.
	if len(candidates) == 0 {
		candidates = r.named(r.columnsOf(kindText), dateWord)
	}
	switch {
	case len(candidates) == 1:
		return candidates[0], nil
	case len(candidates) > 1:
	case len(numeric) == 0 || len(numeric) == 1 && values == nil && !r.options.Count:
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

// timeCandidates prefers whole dates, then days that count up, then weeks and months.
func (r *reading) timeCandidates(numeric []int) ([]int, error) {
	notDates := func(column int) bool { return r.holdsPeriods(column) || seasonWord.MatchString(r.heading(column)) }
	if dates := slices.DeleteFunc(r.columnsOf(kindDate), notDates); len(dates) > 0 {
		// A week that is given by both its ends is dated by the last.
		starts := r.named(dates, startWord)
		if ends := r.named(dates, endWord); len(dates) == 2 && len(starts) == 1 && len(ends) == 1 && !r.options.Count {
			return ends, nil
		}
		return dates, nil
	}
	days := r.named(numeric, dayWord, dateWord)
	months := r.named(slices.Concat(numeric, r.columnsOf(kindText)), monthWord)
	counting := func(column int) bool {
		ofMonth := len(months) > 0 && !slices.ContainsFunc(r.roughly(column), func(day float64) bool { return day < 1 || day > 31 })
		return r.rises(column) && !ofMonth
	}
	periods := slices.DeleteFunc(slices.Concat(r.columnsOf(kindDate), numeric),
		func(column int) bool { return !r.holdsPeriods(column) })
	weeks, longer := r.named(numeric, weekWord), slices.Concat(months, r.named(numeric, yearWord))
	switch {
	case slices.ContainsFunc(days, counting):
	case len(periods) > 0:
		return periods, nil
	case len(weeks) > 0 && len(longer)+len(days) == 0:
		return weeks, nil
	case len(longer)+len(weeks) > 0:
		return nil, r.errNotDays(append(longer, weeks...)[0])
	}
	return days, nil
}

func (t *Table) errNotDays(column int) error {
	return fmt.Errorf("the times depend on %s, which does not count days; add a column of whole dates or of days, "+
		"or the year beside a week or month", t.title(column))
}

// roughly lists a column's numbers.
func (r *reading) roughly(column int) []float64 {
	var values []float64
	for _, w := range r.rows {
		r.poll()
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

// times gives a timeline with each row's day, and no values yet.
func (r *reading) times(column int) (l timeline, err error) {
	var dates []time.Time
	switch l.unit = unitDay; {
	case r.holdsPeriods(column):
		dates, l.unit, err = r.periodEnds(column)
	// A few written dates among serials make it a column of dates.
	case r.kinds[column] != kindNumber || r.firstCell(column, func(c cell) bool { return c.kind() == kindDate }) >= 0:
		dates, err = r.dates(column)
	default:
		if l.days, l.dated, err = r.numberedTimes(column); err == nil && !l.dated {
			err = r.weeksAsDays(&l, column)
		}
		return l, err
	}
	l.days, l.dated = sinceEpoch(dates), true
	return l, err
}

// weeksAsDays reads weeks that count from the start of an outbreak. Those of a calendar need their year.
func (r *reading) weeksAsDays(l *timeline, column int) error {
	if len(r.named([]int{column}, monthWord, yearWord, weekWord)) == 0 {
		return nil
	}
	first := slices.Min(l.days)
	if r.unitNamed(column) != unitWeek || first != 0 && first != 1 || l.days[0] != first && l.days[len(l.days)-1] != first ||
		slices.Max(l.days) > maxSeries {
		return r.errNotDays(column)
	}
	for i, week := range l.days {
		l.days[i] = 7 * (week - first + 1)
	}
	l.unit = unitWeek
	r.notes.add("The weeks have no year, and were counted from day 0: week %g ends on day 7.", first)
	return nil
}

func (r *reading) numberedTimes(column int) (days []float64, dated bool, err error) {
	if r.firstCell(column, func(c cell) bool { return !dayAndMonth.MatchString(c.text) }) < 0 {
		return nil, false, fmt.Errorf("%s is a date without a year; write it as YYYY-MM-DD", r.place(r.rows[0], column))
	}
	if days, err = r.numbers(column); err != nil {
		return nil, false, err
	}
	dates := make([]time.Time, len(days))
	for i, day := range days {
		r.poll()
		if dates[i], dated = numberAsDate(day); !dated {
			return days, false, nil
		}
	}
	r.notes.add("The numbers in %s were read as dates: %s is %s.", r.title(column), r.rows[0].at(column).text, longDate(dates[0]))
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
