package table

import (
	"cmp"
	"errors"
	"fmt"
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
	for _, w := range r.leaveOut("text between the rows", func(w row) bool { return !w.hasValue() }) {
		if w.at(when).kind() == kindText && w.at(what).kind() == kindText && !startsWithDigit(w.at(when).text) {
			return Series{}, fmt.Errorf("line %d seems to be the header of another table; keep one table in the file", w.line)
		}
	}
	if err := r.checkWidths(); err != nil {
		return Series{}, err
	}
	// Rows without a value still help to tell the order of dates, and whether a filter is needed.
	r.leaveOut("no time and no value", func(w row) bool { return w.at(what).missing() && !w.at(when).isValue() })
	if len(r.rows) == 0 {
		return Series{}, r.noValues(what)
	}
	if len(r.rows) > maxSeries {
		cause := fmt.Sprintf("%s has %d rows, and a series at most %d", r.title(what), len(r.rows), maxSeries)
		return Series{}, cmp.Or(r.filterQuestion(r.rows[:maxSeries], cause, when, what), errors.New(cause+"; keep the days that you need"))
	}
	s := Series{Name: t.Columns[what], TimeName: t.Columns[when]}
	days, dated, err := r.times(when)
	if err == nil {
		r.noteDisorder(days, when)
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

// oneRowEach sorts the rows by day, leaves out those without a value, and returns their days.
func (r *reading) oneRowEach(days []float64, when, what int) ([]float64, error) {
	byDay := map[float64][]row{}
	for i, w := range r.rows {
		byDay[days[i]] = append(byDay[days[i]], w)
	}
	slices.Sort(days)
	var kept []float64
	var sorted, repeats, empty []row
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
		return nil, r.noValues(what)
	}
	return kept, nil
}

func (t *Table) noValues(column int) error {
	return fmt.Errorf("%s has no values; choose another column", t.title(column))
}
