package fit

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/numeric/leastsquares"
	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/internal/study"
)

// A precision has the tolerance of a search's meshes, and the step and the gain in deviance at which it stops.
type precision struct{ mesh, step, gain float64 }

// Every start is searched roughly, and only the best of them exactly.
var (
	rough = precision{mesh: 1e-4, step: 2e-3, gain: 1e-3}
	exact = precision{mesh: 1e-7, step: 1e-6, gain: 1e-6}
)

// A mesh is kept for points within this distance of the one that it was made for, a change of about 3%.
const reach = 0.03

// An objective solves the points of one search. A point far from the last is solved from scratch, as a single run
// is. Near ones keep its mesh, on which the misfit is smooth.
type objective struct {
	*fitting
	ctx       context.Context
	predictor *predictor
	precision
	// anchor is the latest solution, on the mesh that was made at origin.
	anchor *mesh.Mesh
	origin []float64
	meter  *study.Meter
}

func (f *fitting) newObjective(ctx context.Context, p *predictor, to precision) *objective {
	return &objective{fitting: f, ctx: ctx, predictor: p, precision: to, meter: new(study.Meter)}
}

// frozen finds equilibria far more exactly than a nudge's size, or people's answer to the nudge would not show.
func (o *objective) frozen() meanfield.Options {
	return meanfield.Options{Tolerance: min(o.mesh/100, o.Tolerance, 1e-7), Care: meanfield.Frozen, Warm: o.anchor}
}

// solve leaves what is expected at a point in the predictor.
func (o *objective) solve(x []float64) bool {
	values := o.values(x)
	if o.anchor == nil || floats.Distance(x, o.origin, math.Inf(1)) > reach {
		options := meanfield.Options{Tolerance: o.mesh, Care: meanfield.Adapted}
		if o.precision == exact {
			options.Tolerance = min(o.mesh, o.Tolerance)
		}
		s := o.predictor.predict(o.ctx, values, options)
		if s != nil {
			o.anchor, o.origin = s.WarmStart(), slices.Clone(x)
		}
		return s != nil
	}
	s := o.predictor.predict(o.ctx, values, o.frozen())
	if s != nil {
		o.anchor = s.WarmStart()
	}
	return s != nil
}

func (o *objective) problem(residual func(expected, observed float64) float64) leastsquares.Problem {
	residuals := func(p *predictor) []float64 {
		all := make([]float64, len(o.fitted))
		for k, i := range o.fitted {
			all[k] = residual(p.expected[i], o.observed[i])
		}
		return all
	}
	problem := leastsquares.Problem{Step: o.step}
	problem.Residuals = func(x []float64) []float64 {
		if !o.solve(x) {
			return nil
		}
		all := residuals(o.predictor)
		o.meter.Step(floats.Dot(all, all))
		return all
	}
	problem.Nearby = func(points [][]float64) [][]float64 {
		all := make([][]float64, len(points))
		one := func(ctx context.Context, p *predictor, k int) error {
			if p.predict(ctx, o.values(points[k]), o.frozen()) != nil {
				all[k] = residuals(p)
			}
			return nil
		}
		// The rough searches have the cores busy already. Either way, a point that fails is left nil.
		if o.precision == exact && len(points) > 1 {
			_ = o.crew.Each(o.ctx, len(points), one)
			return all
		}
		for k := range points {
			_ = one(o.ctx, o.predictor, k)
		}
		return all
	}
	// Squared errors have the data's units, so no gain is small in itself.
	if o.Loss != LeastSquares {
		problem.Gain = o.gain
	}
	for _, u := range o.unknowns {
		problem.Low, problem.High = append(problem.Low, u.encode(u.low)), append(problem.High, u.encode(u.high))
	}
	return problem
}
