package entrytext

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"cordon/solver"
)

var threeParts = regexp.MustCompile(`^(?:(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})|(\d{1,2})([-/.])(\d{1,2})[-/.](\d{4}))$`)

// numericDate wants one mark twice, since 1.5/1000 is a rate.
func numericDate(text string) bool {
	return threeParts.MatchString(text) && strings.Count(text, string(text[strings.IndexAny(text, "-/.")])) == 2
}

var wordyLayouts = []string{"2 Jan 2006", "2 January 2006", "Jan 2 2006", "January 2 2006"}

// Date reads "2020-03-09", "9.3.2020", "25/3/2020" or "9 March 2020" as YYYY-MM-DD. Blank text
// stays blank. A date that could be read either way round, such as 3/4/2020, is an error.
func Date(text string) (string, error) {
	text = strings.TrimSpace(typography.Replace(text))
	if text == "" {
		return "", nil
	}
	if date, ok := wordyDate(text); ok {
		return date, nil
	}
	if m := shortYear.FindStringSubmatch(text); m != nil {
		return "", fmt.Errorf("%s needs its year in full; write it as 2020-03-09 or 9 March 2020", text)
	}
	m := threeParts.FindStringSubmatch(text)
	if m == nil {
		return "", fmt.Errorf("%q is not a date; write it as 2020-03-09 or 9 March 2020", shorten(text))
	}
	var date, swapped string
	switch {
	case m[1] != "":
		date = calendarDate(m[1], m[2], m[3])
	case m[5] == ".":
		date = calendarDate(m[7], m[6], m[4])
	default:
		date, swapped = calendarDate(m[7], m[6], m[4]), calendarDate(m[7], m[4], m[6])
	}
	switch {
	case date == "" && swapped == "":
		return "", fmt.Errorf("the calendar has no %s; check the day and the month", text)
	case date != "" && swapped != "" && date != swapped:
		return "", fmt.Errorf("%s could be read either way round; write %s or %s", text, date, swapped)
	}
	return max(date, swapped), nil
}

// Day reads a point in time: a date as for [Date], which a sum may follow as in "9 March 2020 + 14", or a
// day number as for [Parse].
func Day(text string) (solver.Number, error) {
	text = strings.TrimSpace(typography.Replace(text))
	first, offset := text, ""
	if at := offsetSign.FindStringIndex(text); at != nil {
		first, offset = text[:at[0]], text[at[0]:]
	}
	if _, wordy := wordyDate(first); wordy || numericDate(first) {
		date, err := Date(first)
		if err != nil {
			return "", err
		}
		text = date + offset
	}
	return Parse(text)
}

var (
	offsetSign = regexp.MustCompile(` *\+| +-`)
	isoDate    = regexp.MustCompile(`^\d{4}-\d\d-\d\d$`)
	// chain matches whole numbers joined by the marks of a date. Names are matched so as to be skipped.
	chain     = regexp.MustCompile(`[\pL_][\pL\p{Nd}_]*|\d+(?:[-/.]\d+)+`)
	shortYear = regexp.MustCompile(`^(\d\d?)([-/.])(\d\d?)([-/.])(\d\d)$`)
)

// askAboutDates refuses whatever in a formula looks like a date and is not written YYYY-MM-DD, lest
// 15/3/20 be worked out as 0.25.
func askAboutDates(text string) error {
	for _, part := range chain.FindAllString(text, -1) {
		var offers []string
		if numericDate(part) {
			date, err := Date(part)
			if err != nil {
				return err
			}
			offers = []string{date}
		} else if m := shortYear.FindStringSubmatch(part); m != nil && m[2] == m[4] {
			offers = []string{calendarDate("20"+m[5], m[3], m[1]), calendarDate("20"+m[5], m[1], m[3])}
			offers = slices.DeleteFunc(slices.Compact(offers), func(date string) bool { return date == "" })
		}
		if len(offers) > 0 && offers[0] != part {
			return fmt.Errorf("%s looks like a date; write %s, or put spaces around the signs of a sum",
				part, strings.Join(offers, " or "))
		}
	}
	return nil
}

func wordyDate(text string) (string, bool) {
	text = strings.Join(strings.Fields(strings.NewReplacer(",", " ", ".", " ", "-", " ").Replace(text)), " ")
	for _, layout := range wordyLayouts {
		if date, err := time.Parse(layout, text); err == nil {
			return date.Format(time.DateOnly), true
		}
	}
	return "", false
}

// calendarDate is empty if there is no such day.
func calendarDate(year, month, day string) string {
	m, _ := strconv.Atoi(month)
	d, _ := strconv.Atoi(day)
	date := fmt.Sprintf("%s-%02d-%02d", year, m, d)
	if _, err := time.Parse(time.DateOnly, date); err != nil {
		return ""
	}
	return date
}
