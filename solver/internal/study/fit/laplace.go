package fit

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// fromFree maps the whole line to an unknown's bounds: by the logistic function between two, and by the exponential
// beyond one. It also returns the logarithm of the map's slope.
func (u *unknown) fromFree(z float64) (value, logSlope float64) {
	switch below, above := u.low > -unbounded, u.high < unbounded; {
	case below && above:
		// The nearer bound is the one to measure from without rounding.
		part := 1 / (1 + math.Exp(math.Abs(z)))
		if value = u.low + part*(u.high-u.low); z > 0 {
			value = u.high - part*(u.high-u.low)
		}
		return value, math.Log(part * (1 - part) * (u.high - u.low))
	case below:
		return u.low + math.Exp(z), z
	case above:
		return u.high - math.Exp(-z), -z
	}
	return u.scale * math.Sinh(z), math.Log(u.scale * math.Cosh(z))
}

func (u *unknown) toFree(value float64) float64 {
	switch below, above := u.low > -unbounded, u.high < unbounded; {
	case below && above:
		return math.Log((value - u.low) / (u.high - value))
	case below:
		return math.Log(value - u.low)
	case above:
		return -math.Log(u.high - value)
	}
	return u.encode(value)
}

// approximate returns a normal distribution like the posterior, in the sampler's coordinates, from the fit's
// curvature. That depends on k, so it is taken at each of many, and those are weighed by Laplace's method.
func (f *fitting) approximate(ctx context.Context, t *tangent) (centre []float64, covariance *mat.SymDense, err error) {
	n, dim := len(f.unknowns), len(f.unknowns)
	best, slopes := noise{f.Loss, f.out.Dispersion}, make([]float64, n)
	for j := range f.unknowns {
		u, information := &f.unknowns[j], 0.0
		for k, i := range f.fitted {
			information += t.slopes[j][k] * t.slopes[j][k] / (t.scatter * best.variance(t.expected[i]))
		}
		// A best fit on a bound has the posterior's mass some way inside it.
		inset := min(0.5/math.Sqrt(information), 0.1*(u.high-u.low), u.scale)
		if !(inset > 1e-9*u.scale) {
			inset = min(1e-9*u.scale, 0.1*(u.high-u.low))
		}
		centre = append(centre, u.toFree(min(max(f.out.Values[j], u.low+inset), u.high-inset)))
		_, logSlope := u.fromFree(centre[j])
		slopes[j] = math.Exp(logSlope)
	}
	rootVariance := 0.0
	if f.Loss == NegativeBinomial {
		const nodes = 100
		roots, weights := floats.LogSpan(make([]float64, nodes), 0.011, 4), make([]float64, nodes)
		for k, root := range roots {
			if err := ctx.Err(); err != nil {
				return nil, nil, err
			}
			at := noise{f.Loss, math.Pow(root, -3)}
			height := at.logLikelihood(&f.data, t.expected) + logScatterPrior(root) + math.Log(root)
			weights[k] = height - f.curvature(t, at, slopes).LogDet()/2
		}
		all := floats.LogSumExp(weights)
		for k := range weights {
			weights[k] = math.Exp(weights[k] - all)
		}
		root, variance := stat.PopMeanVariance(roots, weights)
		dim, centre, best.k, rootVariance = n+1, append(centre, root), math.Pow(root, -3), variance+1e-4*root*root
	}
	var inverse mat.SymDense
	// A warning of poor condition still leaves a usable guess.
	_ = f.curvature(t, best, slopes).InverseTo(&inverse)
	covariance = inverse.GrowSym(dim - n).(*mat.SymDense)
	if dim > n {
		covariance.SetSym(n, n, rootVariance)
	}
	return centre, covariance, nil
}

// curvature factors Fisher's information, with about that of a uniform prior added, so that it has an inverse.
func (f *fitting) curvature(t *tangent, at noise, slopes []float64) *mat.Cholesky {
	const ofPrior = 0.4
	n := len(slopes)
	information, gradient := mat.NewSymDense(n, nil), mat.NewVecDense(n, nil)
	for k, i := range f.fitted {
		for j, slope := range slopes {
			gradient.SetVec(j, t.slopes[j][k]*slope)
		}
		information.SymRankOne(information, 1/max(t.scatter*at.variance(t.expected[i]), 1e-100), gradient)
	}
	for j := range n {
		information.SetSym(j, j, information.At(j, j)*(1+1e-10)+ofPrior)
	}
	var factors mat.Cholesky
	if !factors.Factorize(information) {
		factors.Factorize(mat.NewDiagDense(n, slices.Repeat([]float64{1}, n)))
	}
	return &factors
}
