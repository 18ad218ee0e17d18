package model

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"cordon/solver/internal/numeric/vec"
)

// powerStep takes image = M·x for a non-negative M and a positive x. It returns the
// Collatz–Wielandt bounds on the spectral radius, and moves x towards the leading eigenvector.
func powerStep(x, image []float64, pass int) (lower, upper float64) {
	lower = math.Inf(1)
	total, x := 0.0, x[:len(image)]
	for i, y := range image {
		ratio := y / x[i]
		if ratio < lower {
			lower = ratio
		}
		if ratio > upper {
			upper = ratio
		}
		total += y
	}
	if !(total > 1e-280) {
		return 0, 0
	}
	// Keeping a part of x breaks the cycle of a periodic matrix, and keeps x positive.
	keep := 0.05 + 0.45*Clip(float64(pass)/20, 0, 1)
	scale := (1 - keep) / total
	for i, y := range image {
		x[i] = keep*x[i] + scale*y + 1e-100
	}
	return lower, upper
}

// SpectralRadius is the largest eigenvalue of a non-negative n×n matrix, given row by row.
func SpectralRadius(n int, entries []float64) float64 {
	matrix := vec.NewMatrix(n, entries)
	x, image := make([]float64, n), make([]float64, n)
	floats.AddConst(1/float64(n), x)
	for pass := range 1000 {
		matrix.Apply(image, x)
		if lower, upper := powerStep(x, image, pass); upper-lower <= 1e-14*upper {
			return upper
		}
	}
	// The bounds do not meet if some groups never reach others.
	var eigen mat.Eigen
	if !eigen.Factorize(mat.NewDense(n, n, entries), mat.EigenNone) {
		return 0
	}
	radius := 0.0
	for _, value := range eigen.Values(nil) {
		radius = max(radius, real(value))
	}
	return radius
}
