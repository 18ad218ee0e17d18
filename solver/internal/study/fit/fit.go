// Package fit finds the values that best explain a scenario's observed series, says what the data cannot tell,
// and samples the posterior.
package fit

import (
	"context"
	"fmt"
	"math"

	"cordon/solver/internal/compile"
	"cordon/solver/internal/study"
)

// A Job is what to fit, and how.
type Job struct {
	// Subject has no Names yet.
	study.Subject
	// Program is the scenario as given.
	Program *compile.Program
	Vary    []Unknown
	Loss    Loss
	Starts  int
	// Until is the last day whose observations are fitted.
	Until     float64
	Posterior bool
	Seed      uint64
	Tolerance float64
	Progress  study.Progress
}

// An Unknown is a variable to fit, with optional bounds.
type Unknown struct {
	Name            string
	Lowest, Highest *float64
}

// An Outcome is the best fit that was found.
type Outcome struct {
	// Errors has the standard error of each of Values, which is +Inf where the data do not determine it.
	Names          []string
	Values, Errors []float64
	// Dispersion is k, for the negative binomial.
	Dispersion   float64
	SquaredError float64
	History      []float64
	// Trouble says why the fit has not converged, if it has not.
	Trouble   string
	Warnings  []compile.Warning
	Series    []Series
	Posterior *Posterior
}

// A Series has the observations of one of the scenario's that lie within the horizon.
type Series struct {
	Days, Observed, Expected []float64
	// Bands are those of the posterior's prediction, if there is one.
	Bands study.Bands
}

// A fitting is a job with checked input.
type fitting struct {
	*Job
	out      Outcome
	unknowns []unknown
	data
	crew *study.Crew[*predictor]
}

// Run fits. Bad input gives a [*spec.InputError].
func (j *Job) Run(ctx context.Context) (*Outcome, error) {
	f, err := newFitting(j)
	if err != nil {
		return nil, err
	}
	best, err := f.search(ctx)
	if err != nil {
		return nil, err
	}
	slopes, err := f.assess(ctx, best)
	if err == nil && j.Posterior {
		err = f.samplePosterior(ctx, slopes, best.rivals)
	}
	if err != nil {
		return nil, err
	}
	return &f.out, ctx.Err()
}

func (f *fitting) warn(code, layout string, values ...any) {
	f.out.Warnings = append(f.out.Warnings, compile.Warning{Code: code, Text: fmt.Sprintf(layout, values...)})
}

// An unknown is searched as asinh(value/scale): by factors where it is far from 0, and yet able to
// reach and to cross 0.
type unknown struct {
	name                    string
	start, low, high, scale float64
	// Random starts lie between from and to, unless those are equal.
	from, to float64
	// logPrior is nil where all values are equally likely.
	logPrior func(value float64) float64
}

func (u *unknown) encode(value float64) float64 { return math.Asinh(value / u.scale) }

func (u *unknown) decode(x float64) float64 {
	switch {
	case x <= u.encode(u.low):
		return u.low
	case x >= u.encode(u.high):
		return u.high
	}
	return u.scale * math.Sinh(x)
}

func (f *fitting) values(x []float64) []float64 {
	values := make([]float64, len(x))
	for i := range f.unknowns {
		values[i] = f.unknowns[i].decode(x[i])
	}
	return values
}
