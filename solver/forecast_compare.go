package solver

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"cordon/solver/internal/numeric/quantile"
)

// SameDraws reports whether two forecasts are of the same futures. They are if they have one seed and as many
// draws, and the same range or sample for each parameter that both vary.
func (f *Forecast) SameDraws(other *Forecast) bool {
	if f == nil || other == nil || f.Draws != other.Draws {
		return false
	}
	shared := false
	for _, p := range f.Parameters {
		for _, q := range other.Parameters {
			if p.Name == q.Name && p.Digest != q.Digest {
				return false
			}
			shared = shared || p.Name == q.Name
		}
	}
	return shared
}

// Compare takes an outcome in other from that in f, future by future. It reports false unless they have the
// [Forecast.SameDraws] and both kept the outcome in ByDraw.
func (f *Forecast) Compare(other *Forecast, outcome string) (Difference, bool) {
	if !f.SameDraws(other) || len(f.ByDraw[outcome]) != f.Draws || len(other.ByDraw[outcome]) != f.Draws {
		return Difference{}, false
	}
	failed := make(map[int]bool)
	for _, list := range [][]int{f.Failed, other.Failed} {
		for _, draw := range list {
			failed[draw] = true
		}
	}
	var gaps []float64
	var lower, higher float64
	for draw, mine := range f.ByDraw[outcome] {
		if failed[draw] {
			continue
		}
		theirs := other.ByDraw[outcome][draw]
		gaps = append(gaps, mine-theirs)
		if noise := max(f.Tolerance, other.Tolerance) * max(math.Abs(mine), math.Abs(theirs)); mine < theirs-noise {
			lower++
		} else if mine > theirs+noise {
			higher++
		}
	}
	if len(gaps) == 0 {
		return Difference{}, false
	}
	pairs := float64(len(gaps))
	return Difference{Spread: spreadOf(gaps), Pairs: len(gaps), Lower: lower / pairs, Higher: higher / pairs}, true
}

// spreadOf reorders the values, of which there must be some.
func spreadOf(values []float64) Spread {
	mean, sd := stat.MeanStdDev(values, nil)
	q := quantile.Five(values)
	if q[0] == q[4] && sd <= 1e-9*math.Abs(mean) {
		// A sum of equal numbers rounds.
		mean, sd = q[0], 0
	}
	return Spread{Mean: finite(mean), SD: finite(sd), Q025: q[0], Q25: q[1], Q50: q[2], Q75: q[3], Q975: q[4]}
}
