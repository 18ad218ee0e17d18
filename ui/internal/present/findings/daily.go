package findings

import (
	"math"
	"slices"
	"sort"

	"cordon/solver"
)

// Daily reads a result's curves once a day, whatever times the result has.
type Daily struct {
	// Days counts from 0. It ends on the horizon, even if that is no whole day.
	Days []float64

	time []float64
	// before is, for each day, the index of the last time up to it; jumps marks the times that are Changes.
	before []int
	jumps  []bool
}

// DailyOf prepares to read the curves of a result.
func DailyOf(result *solver.Result) Daily {
	const slack = 1e-9
	d := Daily{time: result.Time, jumps: make([]bool, len(result.Time))}
	horizon := d.time[len(d.time)-1]
	for day := 0.0; day < horizon-slack; day++ {
		d.Days = append(d.Days, day)
	}
	d.Days = append(d.Days, horizon)
	for _, day := range d.Days {
		d.before = append(d.before, max(0, sort.SearchFloat64s(d.time, day+slack)-1))
	}
	for _, change := range result.Changes {
		if k, found := slices.BinarySearch(d.time, change); found {
			d.jumps[k] = true
		}
	}
	return d
}

// exact reports whether the result has the day itself.
func (d Daily) exact(row int) bool {
	k := d.before[row]
	return k == len(d.time)-1 || d.Days[row] <= d.time[k]
}

// Jumping reads a curve that may jump at the result's Changes, such as a level.
func (d Daily) Jumping(curve []float64, row int) float64 {
	k := d.before[row]
	if d.exact(row) || d.jumps[k+1] {
		return curve[k]
	}
	return curve[k] + (curve[k+1]-curve[k])*(d.Days[row]-d.time[k])/(d.time[k+1]-d.time[k])
}

// Smooth reads a share or a running total, by a cubic through the nearest times that no jump parts.
func (d Daily) Smooth(curve []float64, row int) float64 {
	k := d.before[row]
	if d.exact(row) {
		return curve[k]
	}
	first, last := k, k+1
	for range 2 {
		if first > 0 && !d.jumps[first] && last-first < 3 {
			first--
		}
		if last < len(d.time)-1 && !d.jumps[last] && last-first < 3 {
			last++
		}
	}
	value := 0.0
	for i := first; i <= last; i++ {
		term := curve[i]
		for j := first; j <= last; j++ {
			if j != i {
				term *= (d.Days[row] - d.time[j]) / (d.time[i] - d.time[j])
			}
		}
		value += term
	}
	// A running total must not overshoot, or some day's count would be negative.
	if slices.IsSorted(curve[first : last+1]) {
		return min(max(value, curve[k]), curve[k+1])
	}
	return max(value, min(0, curve[k], curve[k+1]))
}

// New is what a running total gained during the day that ends on a row. The rows add up to the total.
func (d Daily) New(total []float64, row int) float64 {
	if row == 0 {
		return 0
	}
	return max(0, d.Smooth(total, row)-d.Smooth(total, row-1))
}

// Date is the whole day under which a row is dated.
func (d Daily) Date(row int) float64 { return math.Ceil(d.Days[row] - 1e-9) }

// highest is the day of the row in which a curve is highest.
func (d Daily) highest(curve []float64) float64 {
	best, most := 0, math.Inf(-1)
	for row := range d.Days {
		if value := d.Smooth(curve, row); value > most {
			best, most = row, value
		}
	}
	return d.Date(best)
}

// PeakRow is the day on which a daily table has the most infectious. Dates in the text follow it.
func (r Run) PeakRow(result *solver.Result) float64 {
	if len(result.Time) == 0 {
		return result.Summary.PeakDay
	}
	return DailyOf(result).highest(r.Total(result, r.Infectious()))
}
