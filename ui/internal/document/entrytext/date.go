package entrytext

import (
	"fmt"
	"regexp"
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

// Day reads a point in time: a date as for [Date], or a day number as for [Parse].
func Day(text string) (solver.Number, error) {
	text = strings.TrimSpace(typography.Replace(text))
	if _, wordy := wordyDate(text); wordy || numericDate(text) {
		date, err := Date(text)
		return solver.Number(date), err
	}
	return Parse(text)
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
