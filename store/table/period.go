package table

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"cordon/store/internal/wording"
)

// A unit is the stretch of time that a row stands for.
type unit int

const (
	unitUnclear unit = iota
	unitDay
	unitWeek
	unitMonth
)

// A period is a week or a month of a year.
type period struct {
	year, number int
	unit         unit
	// shortYear marks Mar-20, which could also be a day without a year.
	shortYear bool
}

const weekMark = `(?:w|wk|kw|cw|ew|se?|week|woche|semaine|semana|settimana)\.?`

var (
	yearAndNumber = regexp.MustCompile(`^((?:19|20)\d\d)(?:[-/_, ]*(` + weekMark + `|m)[- ]?|[-/_]|\s?年\s?)(\d\d?)(月)?$`)
	numberAndYear = regexp.MustCompile(`^(?:(` + weekMark + `) ?(\d\d?)[-/,. ]+|(\d\d?)[-/])((?:19|20)\d\d)$`)
	monthAndYear  = regexp.MustCompile(`^([a-z]{3,10})\.?[-/, ]*((?:19|20)?\d\d)$|^((?:19|20)\d\d)[-/ ]([a-z]{3,10})$`)
	koreanUnits   = strings.NewReplacer("년", "年", "월", "月")
	// 202013 is a week or a month only under a header that says so.
	sixDigits = regexp.MustCompile(`^((?:19|20)\d\d)(\d\d)$`)
)

func whole(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

// splitPeriod reads 2020-W13, KW 13/2020, 2020-03, 2020M03, March 2020 and the like.
func splitPeriod(text string) (p period, ok bool) {
	if len(text) < len("3/2020")-1 || len(text) > 30 || !strings.ContainsAny(text, "0123456789") {
		return p, false
	}
	text = wording.Fold(koreanUnits.Replace(plain(text)))
	if m := yearAndNumber.FindStringSubmatch(text); m != nil {
		p = period{year: whole(m[1]), number: whole(m[3])}
		if m[2] == "m" || m[4] != "" {
			p.unit = unitMonth
		} else if m[2] != "" {
			p.unit = unitWeek
		}
	} else if m := numberAndYear.FindStringSubmatch(text); m != nil {
		if p = (period{year: whole(m[4]), number: whole(m[2] + m[3])}); m[1] != "" {
			p.unit = unitWeek
		}
	} else if m := monthAndYear.FindStringSubmatch(text); m != nil {
		year := m[2] + m[3]
		p = period{whole(fullYear(year)), whole(monthNumber(m[1] + m[4])), unitMonth, len(year) == 2}
	}
	return p, p.number >= 1 && p.number <= 53 || p.unit == unitWeek
}

// weekEnd is the last day of a week: a Sunday by ISO 8601, and a Saturday by the CDC's MMWR. In both,
// week 1 is the one with 4 January in it.
func (p period) weekEnd(system Weeks) (date time.Time, exists bool) {
	fourth := time.Date(p.year, time.January, 4, 0, 0, 0, 0, time.UTC)
	last := time.Sunday
	if system == MMWRWeeks {
		last = time.Saturday
	}
	date = fourth.AddDate(0, 0, int(last-fourth.Weekday()+7)%7+7*(p.number-1))
	return date, p.number >= 1 && date.AddDate(0, 0, -3).Year() == p.year
}

func (p period) monthEnd() time.Time {
	return time.Date(p.year, time.Month(p.number+1), 0, 0, 0, 0, 0, time.UTC)
}

var (
	mentionsWeek = regexp.MustCompile(`week|woche|settiman|semaine|semana|^kw|kw$|wk$`)
	// 2019-20 is no week of 2019.
	seasonWord    = regexp.MustCompile(`(?i)season|saison|stagione|temporada`)
	mentionsMonth = regexp.MustCompile(`month|monat|mese|mois|^mes$|maand|yyyymm$`)
)

// unitNamed is the unit that a column's name speaks of.
func (t *Table) unitNamed(column int) unit {
	switch name := loose(t.heading(column)); {
	case mentionsWeek.MatchString(name):
		return unitWeek
	case mentionsMonth.MatchString(name):
		return unitMonth
	}
	return unitUnclear
}

func (t *Table) periodAt(w row, column int) (period, bool) {
	t.poll()
	text := w.at(column).text
	if seasonWord.MatchString(t.heading(column)) {
		return period{}, false
	}
	if m := sixDigits.FindStringSubmatch(text); m != nil && t.unitNamed(column) != unitUnclear {
		return period{year: whole(m[1]), number: whole(m[2])}, true
	}
	return splitPeriod(text)
}

// holdsPeriods reports whether most of a column's first cells are weeks or months.
func (r *reading) holdsPeriods(column int) bool {
	balance := 0
	for _, w := range r.rows[:min(len(r.rows), sampleSize)] {
		if _, ok := r.periodAt(w, column); ok {
			balance++
		} else if !w.at(column).missing() {
			balance--
		}
	}
	return balance > 0
}

// periodEnds reads a column of weeks or months as their last days.
func (r *reading) periodEnds(column int) ([]time.Time, unit, error) {
	periods, all := make([]period, len(r.rows)), unitUnclear
	for i, w := range r.rows {
		p, ok := r.periodAt(w, column)
		if !ok || p.unit != unitUnclear && all != unitUnclear && p.unit != all {
			return nil, 0, fmt.Errorf("%s is not a week or month like the others; write it as 2020-W13 or 2020-03", r.place(w, column))
		}
		periods[i], all = p, max(all, p.unit)
	}
	if all == unitUnclear {
		all = r.unitNamed(column)
	}
	if all == unitWeek || all == unitUnclear && slices.ContainsFunc(periods, func(p period) bool { return p.number > 12 }) {
		dates, err := r.weekEnds(periods, column)
		return dates, unitWeek, err
	}
	dates := make([]time.Time, len(periods))
	for i, p := range periods {
		r.poll()
		switch {
		case p.number > 12 || p.number < 1:
			return nil, 0, fmt.Errorf("%s is not a possible month; correct it", r.place(r.rows[i], column))
		case p.shortYear && i > 0 && p.number == periods[i-1].number && p.year != periods[i-1].year:
			return nil, 0, fmt.Errorf("%s is a date without a year; write it as YYYY-MM-DD", r.place(r.rows[i], column))
		}
		dates[i] = p.monthEnd()
	}
	r.notes.add("The times are months, each dated by its last day: %s ends on %s.", r.rows[0].at(column).text, longDate(dates[0]))
	return dates, unitMonth, nil
}

func longDate(date time.Time) string { return date.Format("2 January 2006") }

func (r *reading) weekEnds(periods []period, column int) ([]time.Time, error) {
	system, err := r.weekSystem(periods, column)
	if err != nil {
		return nil, err
	}
	name := map[Weeks]string{ISOWeeks: "ISO weeks, Monday to Sunday", MMWRWeeks: "the CDC's MMWR weeks, Sunday to Saturday"}[system]
	dates := make([]time.Time, len(periods))
	for i, p := range periods {
		r.poll()
		var exists bool
		if dates[i], exists = p.weekEnd(system); !exists {
			return nil, fmt.Errorf("%s: %d has no week %d in %s; correct it", r.place(r.rows[i], column), p.year, p.number, name)
		}
	}
	r.notes.add("The times were read as %s: %s ends on %s.", name, r.rows[0].at(column).text, longDate(dates[0]))
	return dates, nil
}

var (
	mmwrName = regexp.MustCompile(`mmwr|cdc|epiweek|epidemiologic|^yearandweek$`)
	mmwrOnly = regexp.MustCompile(`mmwr|cdc`)
)

// weekSystem goes by the header, then by which years have a week 53, then by custom: columns called
// "year" and "week" are the CDC's. It asks where custom could be wrong by more than a day.
func (r *reading) weekSystem(periods []period, column int) (Weeks, error) {
	name := loose(r.heading(column))
	switch {
	case r.options.Weeks != "":
		return r.options.Weeks, nil
	case strings.Contains(name, "iso"):
		return ISOWeeks, nil
	case mmwrOnly.MatchString(name):
		return MMWRWeeks, nil
	}
	apart := -1
	for i, p := range periods {
		r.poll()
		iso, inISO := p.weekEnd(ISOWeeks)
		mmwr, inMMWR := p.weekEnd(MMWRWeeks)
		switch {
		case inISO && !inMMWR:
			return ISOWeeks, nil
		case inMMWR && !inISO:
			return MMWRWeeks, nil
		case mmwr.After(iso) && apart < 0:
			apart = i
		}
	}
	if !mmwrName.MatchString(name) {
		return ISOWeeks, nil
	}
	if apart < 0 {
		return MMWRWeeks, nil
	}
	iso, _ := periods[apart].weekEnd(ISOWeeks)
	mmwr, _ := periods[apart].weekEnd(MMWRWeeks)
	return "", &Question{
		Topic: TopicWeeks, Ask: "How are the weeks numbered?",
		Cause:   fmt.Sprintf("%s may be the week up to %s or to %s", r.place(r.rows[apart], column), longDate(iso), longDate(mmwr)),
		Choices: []Choice{{string(ISOWeeks), "ISO, as in Europe"}, {string(MMWRWeeks), "MMWR, as in the Americas"}},
	}
}
