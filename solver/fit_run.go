package solver

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"

	"cordon/solver/internal/numeric/leastsquares"
)

const defaultStarts = 6

// A fitting is a fit with checked input.
type fitting struct {
	*job
	loss     Loss
	unknowns []unknown
	// series holds the observations that lie within the horizon, and data all their values in a row.
	series   []Observation
	data     []float64
	warnings []string
}

// An unknown is searched as asinh(value/scale): by factors where it is far from 0, and yet able to
// reach and to cross 0.
type unknown struct {
	name                    string
	start, low, high, scale float64
}

func (u unknown) encode(value float64) float64 { return math.Asinh(value / u.scale) }

func (u unknown) decode(x float64) float64 {
	switch {
	case x <= u.encode(u.low):
		return u.low
	case x >= u.encode(u.high):
		return u.high
	}
	return u.scale * math.Sinh(x)
}

func (j *job) fit() (*Result, error) {
	f, err := newFitting(j)
	if err != nil {
		return nil, err
	}
	starts := f.starts()
	outcomes := make([]leastsquares.Outcome, len(starts))
	err = j.onAllCores("Fitting", len(starts), func(ctx context.Context, i int) (float64, error) {
		outcomes[i] = f.problem(ctx, f.residual).Minimise(starts[i])
		return outcomes[i].Cost, ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	best := outcomes[0]
	for _, out := range outcomes {
		// Among equally good fits, the one from the user's own values is the least surprising.
		if out.Cost < best.Cost*(1-1e-6) {
			best = out
		}
	}
	if math.IsInf(best.Cost, 1) {
		return nil, errors.New("the scenario could not be solved at any start of the fit; give values or bounds for which it converges")
	}
	return f.report(best)
}

// starts returns the scenario's own values, then random ones: anywhere between two bounds, and
// otherwise within a factor of about three.
func (f *fitting) starts() [][]float64 {
	random := rand.New(rand.NewPCG(f.settings.Seed, 0))
	starts := make([][]float64, cmp.Or(f.settings.Fit.Starts, defaultStarts))
	for k := range starts {
		for _, u := range f.unknowns {
			x := u.encode(u.start)
			if k > 0 && u.high < maxAmount && u.low > -maxAmount {
				x = u.encode(u.low + (u.high-u.low)*random.Float64())
			} else if k > 0 {
				x += 2*random.Float64() - 1
			}
			starts[k] = append(starts[k], u.encode(u.decode(x)))
		}
	}
	return starts
}

func (f *fitting) values(x []float64) map[string]float64 {
	values := make(map[string]float64, len(x))
	for i, u := range f.unknowns {
		values[u.name] = u.decode(x[i])
	}
	return values
}

func (f *fitting) solveAt(ctx context.Context, x []float64) (*Result, error) {
	s, err := with(f.scenario, f.values(x))
	if err != nil {
		return nil, err
	}
	// Finite differences need solutions that are well more exact than the fit.
	return f.variant(ctx, s, min(f.settings.Tolerance, 1e-8))
}

// expected is what a result predicts for data.
func (f *fitting) expected(r *Result) []float64 {
	expected := make([]float64, 0, len(f.data))
	for _, o := range f.series {
		for _, share := range r.Expected(o, o.Days) {
			expected = append(expected, share*cmp.Or(f.program.Population, 1))
		}
	}
	return expected
}

func (f *fitting) problem(ctx context.Context, residual func(expected, observed float64) float64) leastsquares.Problem {
	p := leastsquares.Problem{Residuals: func(x []float64) []float64 {
		r, err := f.solveAt(ctx, x)
		if err != nil || !r.Converged && r.ErrorEstimate > defaultTolerance {
			return nil
		}
		residuals := f.expected(r)
		for i, observed := range f.data {
			residuals[i] = residual(residuals[i], observed)
		}
		return residuals
	}}
	for _, u := range f.unknowns {
		p.Low, p.High = append(p.Low, u.encode(u.low)), append(p.High, u.encode(u.high))
	}
	return p
}

// residual squares to the loss: for Poisson, to the deviance.
func (f *fitting) residual(expected, observed float64) float64 {
	if f.loss == LeastSquares {
		return expected - observed
	}
	// A count where the model expects none at all is very unlikely, but must not be infinitely so.
	expected = max(expected, 1e-9)
	deviance := expected - observed
	if observed > 0 {
		deviance -= observed * math.Log1p((expected-observed)/observed)
	}
	return math.Copysign(math.Sqrt(2*max(deviance, 0)), expected-observed)
}
