package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"gonum.org/v1/gonum/floats"

	"cordon/store/internal/cancel"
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
	// Every is the number of days that a count of new cases would cover, ending on its day. For
	// Monthly values it is 30, though each covers its own month.
	Every   int
	Monthly bool
	// Periods says that the times are weeks or months, each dated by its last day.
	Periods bool
	// Counted says that the values count the rows of a line list.
	Counted bool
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

// Series reads [Options.Column] against the table's dates, weeks, months or days.
func (t *Table) Series() (Series, error) { return cancel.Run(t.ctx, t.readSeries) }

func (t *Table) readSeries() (Series, error) {
	r, err := t.seriesReading()
	if err != nil {
		return Series{}, err
	}
	when, what, err := r.seriesColumns()
	if err == nil {
		err = r.keepSeriesRows(when, what)
	}
	if err != nil {
		return Series{}, err
	}
	l, err := r.timeline(when, what)
	if err != nil {
		return Series{}, err
	}
	s := Series{
		Name: cmp.Or(strings.Join(r.names(what), " + "), "cases"), TimeName: r.Columns[when], Notes: r.notes,
		Every: cmp.Or(r.options.Every, l.every), Monthly: l.unit == unitMonth && r.options.Every == 0,
		Periods: l.periods, Counted: r.options.Count,
	}
	for i, value := range l.values {
		if !math.IsNaN(value) {
			s.Days, s.Values = append(s.Days, l.days[i]), append(s.Values, value)
		}
	}
	if s.Days == nil {
		return Series{}, r.noValues(append(what, when)[0])
	}
	if first := s.Days[0]; l.dated {
		s.Start = dateOf(first).Format(time.DateOnly)
		floats.AddConst(-first, s.Days)
	}
	return s, nil
}

// seriesReading brings the times into one column.
func (t *Table) seriesReading() (*reading, error) {
	r, err := t.upright()
	if err == nil {
		err = r.unpivotDates()
	}
	if err == nil {
		err = r.joinTimeParts()
	}
	return r, err
}

// seriesColumns returns no column of values if the rows are counted.
func (r *reading) seriesColumns() (when int, what []int, err error) {
	if r.options.columns() != nil {
		if what, err = r.valueColumns(nil, "the values"); err != nil {
			return 0, nil, err
		}
	}
	if when, err = r.timeColumn(what); err != nil || r.options.Count {
		return when, nil, err
	}
	others := slices.DeleteFunc(r.columnsOf(kindNumber), func(column int) bool {
		return column == when || r.isRowNumber(column) || r.isFiltered(column) ||
			len(r.named([]int{column}, yearWord, weekWord, monthWord)) > 0
	})
	if what, err = r.valueColumns(others, "the values"); slices.Contains(what, when) {
		err = fmt.Errorf("%s is chosen for both times and values; choose another for one of them", r.title(when))
	}
	return when, what, err
}

// keepSeriesRows leaves only rows that should have a time.
func (r *reading) keepSeriesRows(when int, what []int) error {
	r.leaveOut("a total", func(w row) bool { return isTotal(w.lead()) && !w.at(when).isValue() })
	if err := r.filter(); err != nil {
		return err
	}
	if what == nil {
		r.leaveOut("no time in "+r.title(when), func(w row) bool { return w.at(when).missing() || isUnknown(w.at(when).text) })
		what = []int{when}
	}
	for _, w := range r.leaveOut("text between the rows", func(w row) bool { return !w.hasValue() }) {
		if w.at(when).kind() == kindText && w.at(what[0]).kind() == kindText && !startsWithDigit(w.at(when).text) {
			return fmt.Errorf("line %d seems to be the header of another table; keep one table in the file", w.line)
		}
	}
	if err := r.checkWidths(); err != nil {
		return err
	}
	// Rows without a value still help to tell the order of dates, and whether a filter is needed.
	r.leaveOut("no time and no value", func(w row) bool { return w.at(what[0]).missing() && !w.at(when).isValue() })
	if r.options.Sum {
		r.leaveOut("no time in "+r.title(when), func(w row) bool { return w.at(when).missing() || isUnknown(w.at(when).text) })
	}
	switch {
	case len(r.rows) == 0:
		return r.noValues(what[0])
	case len(r.rows) > maxSeries && !r.options.Sum && !r.options.Count:
		cause := fmt.Sprintf("%s has %d rows, and a series at most %d", r.title(what[0]), len(r.rows), maxSeries)
		return r.filterQuestion(r.rows[:maxSeries], cause, "keep the days that you need", append(what, when)...)
	}
	return nil
}

// timeline gives each time of the rows one value.
func (r *reading) timeline(when int, what []int) (timeline, error) {
	l, err := r.times(when)
	if err != nil {
		return l, err
	}
	if r.options.Weeks != "" && (l.unit != unitWeek || !l.dated) {
		r.notes.add("The times are not weeks of a calendar, so the numbering of weeks has no effect.")
	}
	if !r.options.Sum && !r.options.Count {
		r.noteDisorder(l.days, when)
	}
	values := slices.Repeat([]float64{1}, len(r.rows))
	if what != nil {
		if values, err = r.added(what, r.observations); err != nil {
			return l, err
		}
	}
	entries, days := keyed(r.ctx, r.rows, l.days, values)
	sparse := (r.options.Sum || r.filtered) && listsOnlyCases(values)
	if r.options.Sum && !sparse {
		entries = r.carryTotals(entries, days, append([]int{when}, what...))
		r.noteFewerRows(entries, len(days), when)
	}
	sums, err := r.combine(entries, len(days), append([]int{when}, what...),
		func(w row) string { return wording.Quote(w.at(when).text) })
	if err != nil {
		return l, err
	}
	order := make([]int, len(days))
	floats.Argsort(days, order)
	l.days, l.values = days, pick(sums, order)
	r.tellEvery(&l, when)
	if err = r.fillAbsent(&l, sparse); err == nil && r.options.Count && r.options.Every > 0 && r.options.Every != l.every {
		err = r.gather(&l, r.options.Every)
	}
	return l, err
}

// noteFewerRows points to sums that may fall short, as when a region did not report.
func (r *reading) noteFewerRows(entries []entry, times, when int) {
	rows := make([]int, times)
	for _, e := range entries {
		rows[e.key]++
	}
	most := slices.Max(rows)
	if i := slices.IndexFunc(entries, func(e entry) bool { return rows[e.key] < most }); i >= 0 {
		fewer := len(slices.DeleteFunc(slices.Clone(rows), func(n int) bool { return n == most }))
		r.notes.add("Some sums have fewer than the %d rows of others: that of %s%s. An absent row counts as 0.",
			most, entries[i].at(when).text, andMore(fewer-1))
	}
}

// isRowNumber spots the nameless first column that R and pandas add.
func (t *Table) isRowNumber(column int) bool {
	return column == 0 && t.headers != nil && t.heading(0) == "" && isIndex(t.rows, 0)
}

func (t *Table) noValues(column int) error {
	return fmt.Errorf("%s has no values; choose another column", t.title(column))
}
