package formula

import (
	"errors"
	"fmt"
	"time"
)

// DaysBetween counts the days from a start date to another date. Both are written YYYY-MM-DD.
func DaysBetween(startDate, date string) (float64, error) {
	end, err := time.Parse(time.DateOnly, date)
	if err != nil {
		return 0, fmt.Errorf("%q is not a date; write it as YYYY-MM-DD", date)
	}
	start, err := time.Parse(time.DateOnly, startDate)
	if err != nil {
		return 0, errors.New("a date needs the scenario's start_date; set that, or give a day number")
	}
	const secondsInDay = 24 * 60 * 60
	return float64(end.Unix()-start.Unix()) / secondsInDay, nil
}
