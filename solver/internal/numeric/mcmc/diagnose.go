package mcmc

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// diagnose sets the rank-normalised split R̂ and the bulk effective sample size of Vehtari, Gelman, Simpson,
// Carpenter and Bürkner (2021), and reports whether they are as good as is sought.
func (d *Draws) diagnose(ctx context.Context, sought course) bool {
	n := len(d.Points)
	scores, x := make([]float64, n), make([]float64, n)
	for rank := range scores {
		scores[rank] = distuv.UnitNormal.Quantile((float64(rank) + 0.625) / (float64(n) + 0.25))
	}
	for k := 0; k < len(d.Points[0]) && ctx.Err() == nil; k++ {
		for i, z := range d.Points {
			x[i] = z[k]
		}
		normal := normalise(x, scores)
		ess, bulk := effectiveSize(normal)
		// The same for the distance from the median finds chains that differ in their spread.
		for i, score := range normal {
			x[i] = distuv.UnitNormal.Quantile(min(max(math.Erf(math.Abs(score)/math.Sqrt2), 0.5/float64(n)), 1-0.5/float64(n)))
		}
		within, whole, _ := variances(x)
		d.ESS, d.RHat = append(d.ESS, ess), append(d.RHat, max(bulk, rHat(within, whole)))
	}
	return ctx.Err() != nil || slices.Min(d.ESS) >= sought.ess && slices.Max(d.RHat) <= sought.rHat
}

// normalise gives each value the score of its rank, and equal values that of their middle one. It sorts x.
func normalise(x, scores []float64) []float64 {
	order, normal := make([]int, len(x)), make([]float64, len(x))
	floats.Argsort(x, order)
	for first, end := 0, 0; first < len(x); first = end {
		for end = first + 1; end < len(x) && x[end] == x[first]; {
			end++
		}
		for _, i := range order[first:end] {
			normal[i] = scores[(first+end-1)/2]
		}
	}
	return normal
}

// halves is the number of pieces that the chains are split into, so that a drift within one shows too.
const halves = 2 * Chains

// variances returns the mean variance within the halves, that of the whole, and each half less its mean.
func variances(x []float64) (within, whole float64, centred [][]float64) {
	length := len(x) / halves
	var means [halves]float64
	for h := range means {
		half := slices.Clone(x[h*length : (h+1)*length])
		means[h] = stat.Mean(half, nil)
		floats.AddConst(-means[h], half)
		within, centred = within+floats.Dot(half, half)/float64((length-1)*halves), append(centred, half)
	}
	return within, within*float64(length-1)/float64(length) + stat.Variance(means[:], nil), centred
}

// stuck stands for the R̂ of chains that never moved.
const stuck = 99

func rHat(within, whole float64) float64 {
	// The scores have a variance of about 1.
	if !(within > 1.0/(stuck*stuck)) {
		return stuck
	}
	return math.Sqrt(whole / within)
}

// effectiveSize sums the autocorrelations in pairs, for as long as those are positive and falling (Geyer, 1992).
func effectiveSize(x []float64) (ess, r float64) {
	within, whole, centred := variances(x)
	if r = rHat(within, whole); r == stuck {
		return 1, r
	}
	length := len(centred[0])
	correlation := func(lag int) float64 {
		covariance := 0.0
		for _, half := range centred {
			covariance += floats.Dot(half[lag:], half[:length-lag]) / float64((length-1)*halves)
		}
		return 1 - (within-covariance)/whole
	}
	time, last := -1.0, math.Inf(1)
	for lag := 0; lag+1 < length; lag += 2 {
		if last = min(last, correlation(lag)+correlation(lag+1)); last <= 0 {
			break
		}
		time += 2 * last
	}
	return float64(len(x)) / max(time, 1), r
}
