package fit

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"cordon/solver/internal/numeric/leastsquares"
	"cordon/solver/internal/study"
)

// A tangent is the model near the best fit.
type tangent struct {
	// expected is by observation. Slopes has the derivatives of those that are fitted in each unknown's value.
	expected []float64
	slopes   [][]float64
	// scatter is the factor that the noise's variance lacks.
	scatter float64
}

// assess records the best fit with its standard errors, which come from Fisher's information.
func (f *fitting) assess(ctx context.Context, best *optimum) (*tangent, error) {
	p, problem := best.objective.predictor, best.objective.problem(func(expected, _ float64) float64 { return expected })
	if problem.Residuals(best.X) == nil {
		return nil, p.failure
	}
	if p.Program.BelowOnePerson() {
		return nil, study.BadInput("fit.vary", fmt.Sprintf(
			"the best fit has %s, which starts with less than one person, and the scenario would read that as a share; "+
				"fit the state's own first cases, as in I.initial, or divide the initial values by population",
			study.Describe(f.out.Names, f.values(best.X))))
	}
	t := &tangent{expected: slices.Clone(p.expected), scatter: 1}
	f.record(best, t.expected)
	columns := problem.Jacobian(best.X)
	for len(columns) < len(f.unknowns) {
		columns = append(columns, make([]float64, len(f.fitted)))
	}
	// size is that of all that is expected, in standard deviations. An effect far below it is rounding.
	size, sd := 0.0, make([]float64, len(f.fitted))
	for k, i := range f.fitted {
		sd[k] = math.Sqrt(best.noise.variance(t.expected[i]))
		size = math.Hypot(size, t.expected[i]/sd[k])
	}
	for j, column := range columns {
		// stretch is the slope of decode.
		slopes, stretch := make([]float64, len(column)), math.Hypot(f.unknowns[j].scale, f.out.Values[j])
		for k, x := range column {
			slopes[k], column[k] = x/stretch, x/sd[k]
		}
		t.slopes = append(t.slopes, slopes)
	}
	spare := float64(len(f.fitted) - len(f.unknowns))
	switch scatter := best.noise.cost(&f.data, t.expected) / spare; {
	case f.Loss == LeastSquares:
		t.scatter = scatter
	case f.Loss == Poisson && scatter > 2 && spare > 0:
		f.warn("doubtful-fit", "The data scatter %.1f times as widely as Poisson counts would, so the true errors are about that much larger. "+
			"The negative binomial loss allows for that.", math.Sqrt(scatter))
	case f.Loss == NegativeBinomial && spare < 5 && !f.Posterior:
		f.warn("doubtful-fit", "So few observations cannot show how widely the data scatter, and the standard errors are too small. "+
			"The posterior allows for that.")
	}
	precision := leastsquares.Assess(columns, 1e-7*size)
	for j, u := range f.unknowns {
		spread := precision.Errors[j] * math.Sqrt(t.scatter) * math.Hypot(u.scale, f.out.Values[j])
		if math.IsNaN(spread) {
			spread = math.Inf(1)
		}
		f.out.Errors = append(f.out.Errors, spread)
		f.warnAbout(j, precision)
	}
	for k := range f.series {
		f.warnOfMisfit(&f.series[k], t.expected)
	}
	return t, ctx.Err()
}

func (f *fitting) record(best *optimum, expected []float64) {
	out := &f.out
	out.Values, out.SquaredError = f.values(best.X), noise{loss: LeastSquares}.cost(&f.data, expected)
	if f.Loss == NegativeBinomial {
		out.Dispersion = best.noise.k
	}
	for _, s := range f.series {
		part := func(all []float64) []float64 { return append([]float64{}, all[s.first:s.end]...) }
		out.Series = append(out.Series, Series{Days: part(f.days), Observed: part(f.observed), Expected: part(expected)})
	}
}

func (f *fitting) warnAbout(j int, precision leastsquares.Precision) {
	const inseparable = 0.99
	u, value, spread, paired := &f.unknowns[j], f.out.Values[j], f.out.Errors[j], false
	for k, other := range f.unknowns {
		if k != j && math.Abs(precision.Correlation[j][k]) > inseparable {
			// A posterior's draws keep such a trade-off, and show it.
			if paired = true; k > j && !f.Posterior {
				f.warn("doubtful-fit", "The data cannot tell %s and %s apart: a change in one can be made up by the other. "+
					"Fix one of them, or add data.", u.name, other.name)
			}
		}
	}
	switch {
	case precision.Idle[j]:
		f.warn("doubtful-fit", "%s has no effect on what is observed, so its value says nothing.", u.name)
	case (value == u.low || value == u.high) && f.Posterior:
		f.warn("doubtful-fit", "The best fit has %s on a bound, so the data alone would take it further. Check its range or bounds.", u.name)
	case value == u.low || value == u.high:
		f.warn("doubtful-fit", "%s ended on a bound, so its standard error is only a rough guide.", u.name)
	case paired && !f.Posterior:
	case math.IsInf(spread, 1):
		f.warn("doubtful-fit", "The data cannot tell %s apart from the other fitted values. Fit fewer, or add data.", u.name)
	case spread > math.Abs(value) && !f.Posterior:
		f.warn("doubtful-fit", "The data say little about %s: its standard error is larger than its value.", u.name)
	}
}

// warnOfMisfit looks for a miss that is both large and no mere scatter. Scatter changes from one observation to
// the next, so half the squared differences of the misses measure it (von Neumann, 1941).
func (f *fitting) warnOfMisfit(s *series, expected []float64) {
	places := slices.DeleteFunc(slices.Clone(f.fitted), func(i int) bool { return i < s.first || i >= s.end })
	slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(f.days[a], f.days[b]) })
	var size, missed, scatter, counted, modelled, last float64
	for k, i := range places {
		miss := expected[i] - f.observed[i]
		size, missed, counted, modelled = size+f.observed[i]*f.observed[i], missed+miss*miss, counted+f.observed[i], modelled+expected[i]
		if k > 0 {
			scatter += (miss - last) * (miss - last) / 2
		}
		last = miss
	}
	// A few people more or less are chance.
	if len(places) < 3 || f.Program.Population > 0 && missed <= 4*max(counted, modelled) {
		return
	}
	biased := math.Abs(modelled-counted) > max(0.25*math.Abs(counted), 3*math.Sqrt(scatter))
	// A loss for counts gives up some of the peak for the tails.
	large := 0.3
	if f.Loss == LeastSquares {
		large = 0.2
	}
	if !(missed > large*large*size && scatter < 0.4*missed || missed > 0.5*size || biased) {
		return
	}
	how := "the data are all 0"
	if size > 0 {
		how = fmt.Sprintf("it is off by about %.0f%%", 100*math.Sqrt(missed/size))
	}
	f.warn("poor-fit", "The best fit plainly misses %s: %s, so do not rely on the fitted values. Check what the data count, the days that each "+
		"value covers and the share that is reported, or fit the first cases too.", s.name, how)
}
