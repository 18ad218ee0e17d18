// Package surface fits a polynomial of a few inputs to each of many outputs, as a cheap stand-in for what is costly
// to compute.
package surface

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"cordon/solver/internal/numeric/vec"
)

// A Surface is read-only, so goroutines may share it.
type Surface struct {
	// whiten takes the inputs, less their mean, to uncorrelated ones within the unit ball.
	mean   []float64
	whiten *mat.TriDense
	// Each term but the first, which is 1, is an earlier term times an input.
	terms        []term
	coefficients *mat.Dense
}

type term struct{ earlier, input int }

const (
	mostTerms     = 130
	pointsForTerm = 2.5
)

// Fit returns the weighted least-squares polynomials of the highest degree that the points bear, up to a limit. It
// returns nil if that is not even 1. Weights may be nil.
func Fit(inputs, outputs [][]float64, weights []float64, degree int) *Surface {
	if len(inputs) == 0 || len(inputs[0]) == 0 || len(outputs[0]) == 0 {
		return nil
	}
	s := &Surface{terms: monomials(len(inputs[0]), degree, min(int(float64(len(inputs))/pointsForTerm), mostTerms))}
	if len(s.terms) == 1 || !s.standardise(inputs) {
		return nil
	}
	design, scratch := mat.NewDense(len(inputs), len(s.terms), nil), s.NewScratch()
	for i, x := range inputs {
		s.expand(scratch, x, math.Inf(1))
		design.SetRow(i, scratch[:len(s.terms)])
	}
	weighted := mat.DenseCopyOf(design)
	for i, w := range weights {
		floats.Scale(w, weighted.RawRowView(i))
	}
	var normal, projection mat.Dense
	normal.Mul(weighted.T(), design)
	for k := range s.terms {
		// A slight ridge keeps terms that the points cannot tell apart from growing without end.
		normal.Set(k, k, normal.At(k, k)*(1+1e-10))
	}
	if projection.Solve(&normal, weighted.T()) != nil {
		return nil
	}
	s.coefficients = mat.NewDense(len(s.terms), len(outputs[0]), nil)
	for k := range s.terms {
		row := s.coefficients.RawRowView(k)
		for i, y := range outputs {
			vec.AddScaled(row, row, projection.At(k, i), y)
		}
	}
	return s
}

// monomials lists all terms up to the highest degree that has no more than a number of them.
func monomials(inputs, degree, most int) []term {
	terms, first := []term{{}}, 0
	for range degree {
		end := len(terms)
		for k := first; k < end; k++ {
			for input := terms[k].input; input < inputs; input++ {
				terms = append(terms, term{k, input})
			}
		}
		if first = end; len(terms) > most {
			return terms[:end]
		}
	}
	return terms
}

func (s *Surface) standardise(inputs [][]float64) bool {
	n := len(inputs[0])
	points := mat.NewDense(len(inputs), n, nil)
	s.mean = make([]float64, n)
	for i, x := range inputs {
		points.SetRow(i, x)
		floats.AddScaled(s.mean, 1/float64(len(inputs)), x)
	}
	var covariance mat.SymDense
	var factors mat.Cholesky
	stat.CovarianceMatrix(&covariance, points, nil)
	if s.whiten = new(mat.TriDense); !factors.Factorize(&covariance) {
		return false
	}
	factors.LTo(s.whiten)
	// Inputs in very different units make the condition look poor, which does a triangular inverse no harm.
	_ = s.whiten.InverseTri(s.whiten)
	farthest, scratch := 0.0, s.NewScratch()
	for _, x := range inputs {
		farthest = max(farthest, s.expand(scratch, x, math.Inf(1)))
	}
	s.whiten.ScaleTri(1/farthest, s.whiten)
	return farthest > 0 && !math.IsInf(farthest, 1)
}

// NewScratch returns the space that At needs.
func (s *Surface) NewScratch() []float64 { return make([]float64, len(s.terms)+len(s.mean)) }

func (s *Surface) expand(scratch, x []float64, reach float64) (radius float64) {
	values, u, raw := scratch[:len(s.terms)], scratch[len(s.terms):], s.whiten.RawTriangular()
	for i := range u {
		u[i] = 0
		for k, w := range raw.Data[i*raw.Stride:][:i+1] {
			u[i] += w * (x[k] - s.mean[k])
		}
		radius += u[i] * u[i]
	}
	if radius = math.Sqrt(radius); radius > reach {
		floats.Scale(reach/radius, u)
	}
	values[0] = 1
	for k := 1; k < len(values); k++ {
		values[k] = values[s.terms[k].earlier] * u[s.terms[k].input]
	}
	return radius
}

// At sets dst to the outputs at x, and returns how far out x lies: at 1, as far as any point that was fitted. One
// that lies beyond reach is brought back to it first.
func (s *Surface) At(dst, x, scratch []float64, reach float64) (radius float64) {
	radius = s.expand(scratch, x, reach)
	copy(dst, s.coefficients.RawRowView(0))
	for k := 1; k < len(s.terms); k++ {
		vec.AddScaled(dst, dst, scratch[k], s.coefficients.RawRowView(k))
	}
	return radius
}
