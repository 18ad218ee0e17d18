package formula

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// DaysBetween counts the days from a start date to another date. Both are written YYYY-MM-DD.
func DaysBetween(startDate, date string) (float64, error) {
	end, err := time.Parse(time.DateOnly, date)
	if err != nil {
		return 0, notADate(date)
	}
	start, err := time.Parse(time.DateOnly, startDate)
	if err != nil {
		return 0, errors.New("a date needs the scenario's start_date; set that, or give a day number")
	}
	const secondsInDay = 24 * 60 * 60
	return float64(end.Unix()-start.Unix()) / secondsInDay, nil
}

func notADate(text string) error {
	return fmt.Errorf("%q is not a date that can be read; write a date as YYYY-MM-DD, and arithmetic with spaces around its signs", text)
}

var (
	// A chain is whole numbers joined by date separators, without spaces. Names are matched so as to be skipped.
	chain = regexp.MustCompile(`[\pL_][\pL\p{Nd}_]*|\d+(?:[-/.]\d+)+`)

	yearFirst   = regexp.MustCompile(`^\d{4}[-/.]\d{1,2}[-/.]\d{1,2}(?:$|-)`)
	yearLast    = regexp.MustCompile(`^(?:[0-3]?\d/[0-3]?\d/|[0-3]?\d-[0-3]?\d-|[0-3]?\d\.[0-3]?\d\.)(?:19|20)\d\d(?:$|-)`)
	shortYear   = regexp.MustCompile(`^(?:[0-3]?\d/[0-3]?\d/|[0-3]?\d-[0-3]?\d-|[0-3]?\d\.[0-3]?\d\.)\d\d(?:$|-)`)
	partialDate = regexp.MustCompile(`^(?:[0-3]?\d[-/][0-3]?\d|(?:19|20)\d\d[-/][01]?\d|[01]?\d[-/](?:19|20)\d\d)$`)
)

// replaceDates puts each date's day number in its place, so that 2020-03-08 + 7 is a week after that
// date. Whatever else looks like a date is refused, lest 9/3/2020 be taken for a division.
func (s *Scope) replaceDates(text string) (string, error) {
	if strings.Count(text, "-")+strings.Count(text, "/")+strings.Count(text, ".") < 2 {
		return text, nil
	}
	var fault error
	replaced := chain.ReplaceAllStringFunc(text, func(part string) string {
		switch date := yearFirst.FindString(part); {
		case date != "":
			date = strings.TrimSuffix(date, "-")
			day, err := DaysBetween(s.StartDate, date)
			fault = errors.Join(fault, err)
			return "(" + strconv.FormatFloat(day, 'f', -1, 64) + ")" + part[len(date):]
		case yearLast.MatchString(part), s.StartDate != "" && shortYear.MatchString(part):
			fault = notADate(part)
		}
		return part
	})
	return replaced, fault
}

// CheckDay refuses the further spellings of a date that are plausible only where a day is expected: 15/3/20
// in any scenario, and 15/3 in one with a calendar.
func (s *Scope) CheckDay(text string) error {
	for _, part := range chain.FindAllString(text, -1) {
		if shortYear.MatchString(part) || s.StartDate != "" && partialDate.MatchString(part) {
			return notADate(part)
		}
	}
	return nil
}
