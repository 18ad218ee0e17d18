package entrytext

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"cordon/solver"
)

// dayAndMonth matches 15/3, which nobody types for day 5.
var dayAndMonth = regexp.MustCompile(`^(\d{1,2})([/-])(\d{1,2})$`)

// DayIn is [Day] in a scenario whose day 0 has a date, or "". A date without its year is not guessed at:
// the error offers the first such date from day 0 on.
func DayIn(startDate, text string) (solver.Number, error) {
	text = strings.TrimSpace(typography.Replace(text))
	start, undated := time.Parse(time.DateOnly, startDate)
	var offers []string
	for year := start.Year(); year < start.Year()+2 && offers == nil; year++ {
		for _, date := range datesInYear(text, year) {
			if date >= startDate {
				offers = append(offers, date)
			}
		}
	}
	switch {
	case offers == nil:
		return Day(text)
	case undated != nil:
		return "", errors.New("this looks like a date, but day 0 has none; give a day number, or date day 0 in the Model tab")
	}
	return "", fmt.Errorf("%s looks like a date without its year; write %s, or a day number", text, strings.Join(offers, " or "))
}

// datesInYear lists what a day and a month could mean.
func datesInYear(text string, year int) (dates []string) {
	digits := fmt.Sprintf("%04d", year)
	if date, ok := wordyDate(text + " " + digits); ok {
		return []string{date}
	}
	m := dayAndMonth.FindStringSubmatch(text)
	if m == nil {
		return nil
	}
	first, _ := strconv.Atoi(m[1])
	second, _ := strconv.Atoi(m[3])
	if date := calendarDate(digits, m[3], m[1]); date != "" {
		dates = append(dates, date)
	}
	if date := calendarDate(digits, m[1], m[3]); date != "" && first != second {
		dates = append(dates, date)
	}
	return dates
}
