package leastsquares

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Precision says how well residuals of unit variance determine each variable.
type Precision struct {
	// Errors holds the standard errors: +Inf for a variable that is Idle, or that others can make up for.
	Errors []float64
	// Idle variables have no effect on the residuals.
	Idle []bool
	// Correlation is that between the estimates. It nears ±1 for those that cannot be told apart.
	Correlation [][]float64
}

// singular is the relative size below which an effect is taken for the noise of finite differences.
const singular = 1e-5

// Assess inverts JᵀJ for a Jacobian given by columns. An effect smaller than noise counts as none.
func Assess(columns [][]float64, noise float64) Precision {
	n := len(columns)
	p := Precision{Errors: make([]float64, n), Idle: make([]bool, n), Correlation: make([][]float64, n)}
	lengths, gram := make([]float64, n), mat.NewSymDense(n, nil)
	for i, column := range columns {
		lengths[i] = floats.Norm(column, 2)
		p.Idle[i] = !(lengths[i] > noise)
		for k, other := range columns[:i] {
			if !p.Idle[i] && !p.Idle[k] {
				gram.SetSym(i, k, floats.Dot(column, other)/lengths[i]/lengths[k])
			}
		}
		// The addition keeps the inverse finite, and marks by its size what is not determined.
		gram.SetSym(i, i, 1+singular*singular)
	}
	var inverse mat.Dense
	failed := inverse.Inverse(gram) != nil
	for i := range n {
		p.Errors[i], p.Correlation[i] = math.Inf(1), make([]float64, n)
		if failed {
			continue
		}
		for k := range n {
			p.Correlation[i][k] = inverse.At(i, k) / math.Sqrt(inverse.At(i, i)*inverse.At(k, k))
		}
		if inflation := math.Sqrt(inverse.At(i, i)); !p.Idle[i] && inflation < 0.05/singular {
			p.Errors[i] = inflation / lengths[i]
		}
	}
	return p
}
