// Package observation makes a scenario's observed series of a table's, and says in words what it counts
// and what is doubtful about it.
package observation

import (
	"fmt"
	"strconv"
	"time"

	"cordon/solver"
	"cordon/store/table"
)

// Fill gives an observation, whose measure is set, the name, days and values of a series. The notes say
// what was done beyond those of the series.
func Fill(o *solver.Observation, series table.Series, startDate string) (notes []string, err error) {
	if o.Measure == solver.MeasureNew && series.Monthly {
		series = evenMonths(series)
		notes = []string{fmt.Sprintf("Months differ in length, so each count was scaled to the last %d days of its month.", series.Every)}
	}
	if o.Measure == solver.MeasureNew && series.Every > 1 {
		o.Every = solver.Number(strconv.Itoa(series.Every))
	}
	o.Name, o.Values = series.Name, series.Values
	o.Days, err = series.DaysFrom(startDate)
	return notes, err
}

// Spacing is the least gap between the days, or 0 if there are fewer than two.
func Spacing(days []float64) (least float64) {
	for i := 1; i < len(days); i++ {
		if gap := days[i] - days[i-1]; i == 1 || gap < least {
			least = gap
		}
	}
	return least
}

// evenMonths dates each count by its month's last day, and scales it to the series' Every.
func evenMonths(series table.Series) table.Series {
	start, _ := time.Parse(time.DateOnly, series.Start) // months always have dates
	days, values := make([]float64, len(series.Days)), make([]float64, len(series.Days))
	for i, day := range series.Days {
		date := start.AddDate(0, 0, int(day))
		length := time.Date(date.Year(), date.Month()+1, 0, 0, 0, 0, 0, time.UTC).Day()
		days[i], values[i] = day+float64(length-date.Day()), series.Values[i]*float64(series.Every)/float64(length)
	}
	series.Days, series.Values = days, values
	return series
}
