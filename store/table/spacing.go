package table

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"time"
)

// daysInMonth is [Series.Every] for months.
const daysInMonth = 30

// A timeline is the values of a series at its rising times. A value is NaN if its row has none.
type timeline struct {
	// days count from 1970 if dated.
	days, values []float64
	// periods marks weeks or months that are dated by their last day.
	dated, periods bool
	unit           unit
	every          int
}

func dateOf(day float64) time.Time { return time.Unix(int64(day)*secondsInDay, 0).UTC() }

func (l timeline) when(day float64) string {
	if l.dated {
		return longDate(dateOf(day))
	}
	return "day " + strconv.FormatFloat(day, 'g', -1, 64)
}

// spacing is the usual gap between the times in whole days, or 0 if there is none.
func (l timeline) spacing() int {
	counts, usual, least := map[float64]int{}, 0.0, math.Inf(1)
	for i := 1; i < len(l.days); i++ {
		gap := l.days[i] - l.days[i-1]
		if counts[gap]++; counts[gap] > counts[usual] {
			usual = gap
		}
		least = min(least, gap)
	}
	gaps, multiples := len(l.days)-1, true
	for gap := range counts {
		multiples = multiples && math.Mod(gap, least) == 0
	}
	switch {
	case gaps == 0 || least < 1 || usual > math.MaxInt16:
		return 1
	case multiples && (least == 7 || least > 1 && counts[least] > 1) && least == math.Trunc(least):
		return int(least)
	case 2*counts[usual] > gaps && gaps > 1 && usual == math.Trunc(usual):
		return int(usual)
	case least == 1:
		return 1
	}
	return 0
}

// isMonthly spots dates that are all the first, or all the last, of their months.
func (l timeline) isMonthly() bool {
	all := func(shift float64) bool {
		return !slices.ContainsFunc(l.days, func(day float64) bool { return dateOf(day+shift).Day() != 1 })
	}
	return l.dated && len(l.days) > 1 && l.days[1]-l.days[0] <= 31 && (all(0) || all(1))
}

var startWord = regexp.MustCompile(`start|begin|commenc|weekof$|^wc$|anfang|inizio|debut|inicio`)

// tellEvery settles how many days a value covers, and dates a week by its last day.
func (r *reading) tellEvery(l *timeline, column int) {
	if l.periods = l.unit != unitDay; !l.periods && l.isMonthly() {
		l.unit = unitMonth
		r.notes.add("The dates are a month apart, so a count of new cases is taken to cover its month.")
	}
	switch spacing := l.spacing(); {
	case l.unit == unitMonth:
		l.every = daysInMonth
	case l.unit == unitWeek:
		l.every = 7
	case r.options.Count:
		l.every = 1
	case r.options.Every > 0:
		l.every = max(1, spacing)
	case spacing == 0:
		l.every = 1
		r.notes.add("The times are unevenly spaced. A count of new cases is taken to cover one day.")
	default:
		if l.every = spacing; spacing > 1 {
			r.notes.add("The values are %d days apart, so a count of new cases is taken to cover the %[1]d days up to its date.", spacing)
		}
	}
	if l.every == 7 && l.unit == unitDay && startWord.MatchString(loose(r.heading(column))) {
		for i := range l.days {
			l.days[i] += 6
		}
		l.periods = true
		r.notes.add("The dates in %s start their weeks, and were moved to the last day: the first is %s.", r.title(column),
			l.when(l.days[0]))
	}
}

// next is the time after a day, if no row is absent.
func (l timeline) next(day float64) float64 {
	if l.unit != unitMonth {
		return day + float64(l.every)
	}
	shift := 1.0 // from the last of a month to the first of the next
	if dateOf(day).Day() == 1 {
		shift = 0
	}
	return float64(dateOf(day+shift).AddDate(0, 1, 0).Unix()/secondsInDay) - shift
}

// fillAbsent deals with the times between the first and the last that have no row. They are 0 in a
// line list, and in a table that has rows only where there is something to count.
func (r *reading) fillAbsent(l *timeline, sparse bool) error {
	zero := r.options.Absent == AbsentZero || r.options.Absent == "" && (r.options.Count || sparse && !slices.IsSorted(l.values))
	var days, values []float64
	absent, first := 0, 0.0
	for i, day := range l.days {
		days, values = append(days, day), append(values, l.values[i])
		for gap := l.next(day); i+1 < len(l.days) && l.next(gap) <= l.days[i+1] && absent <= maxSeries; gap = l.next(gap) {
			if absent++; absent == 1 {
				first = gap
			}
			if zero {
				days, values = append(days, gap), append(values, 0)
			}
		}
	}
	noun := map[int]string{1: "day", 7: "week", daysInMonth: "month"}[l.every]
	switch {
	case len(days) > maxSeries:
		return fmt.Errorf("the series runs from %s to %s, and may have at most %d values; check those times",
			l.when(days[0]), l.when(l.days[len(l.days)-1]), maxSeries)
	case absent == 0 || absent > maxSeries || noun == "" && !zero:
	case zero:
		r.notes.add("There is no row for %s%s. Each such time was read as 0.", l.when(first), andMore(absent-1))
	default:
		r.notes.add("There is no row for %s%s. Each such %s was left out, and not read as 0.", l.when(first), andMore(absent-1), noun)
	}
	l.days, l.values = days, values
	return nil
}

// listsOnlyCases spots counts that are never 0 though often 1.
func listsOnlyCases(values []float64) bool {
	ones := 0
	for _, x := range values {
		if x < 1 || x > math.Trunc(x) {
			return false
		} else if x == 1 {
			ones++
		}
	}
	return ones > 1 && 10*ones >= len(values)
}

// gather adds up daily or weekly counts over stretches of n days. A last stretch that is not whole is left out.
func (r *reading) gather(l *timeline, n int) error {
	switch {
	case l.unit == unitMonth:
		return fmt.Errorf("the rows are dated by month, and cannot be counted over %d days; leave the days out", n)
	case n%l.every != 0:
		return fmt.Errorf("the rows are dated by week, and cannot be counted over %d days; give a multiple of 7", n)
	}
	var days, values []float64
	for i, day := range l.days {
		end := l.days[0] + float64(n)*(math.Floor((day-l.days[0])/float64(n))+1) - float64(l.every)
		if end > l.days[len(l.days)-1] {
			r.notes.add("The rows from %s on were left out: they do not fill %d days.", l.when(day), n)
			break
		}
		if len(days) == 0 || days[len(days)-1] != end {
			days, values = append(days, end), append(values, 0)
		}
		values[len(values)-1] += l.values[i]
	}
	if l.days, l.values = days, values; days == nil {
		return fmt.Errorf("the rows do not fill %d days; count them over fewer", n)
	}
	return nil
}
