package fixedpoint

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/numeric/vec"
)

// Newton follows the flow ẋ = G(x) − x by implicit Euler steps (pseudo-transient continuation;
// Kelley and Keyes, 1998). Short steps are damped iteration, which is slow but finds its way; as
// the linear model proves good the steps grow, and it becomes Newton's method. The linear systems
// are solved by GMRES on finite differences of G.
type Newton struct {
	// Step is the length of the next step in pseudo-time. It carries over between calls.
	Step float64

	basis [][]float64
}

// Advance takes up to the given number of steps, and returns the residual at x. If that is within
// the tolerance, x is the last point evaluated.
func (s *Newton) Advance(g Map, x []float64, tolerance float64, steps int) float64 {
	n := len(x)
	image, flow, move := make([]float64, n), make([]float64, n), make([]float64, n)
	trial, trialImage, surprise := make([]float64, n), make([]float64, n), make([]float64, n)
	residual := g(image, x)
	for ; steps > 0 && residual > tolerance && !math.IsInf(residual, 0); steps-- {
		vec.AddScaled(flow, image, -1, x)
		size := norm(flow)
		space := s.explore(g, x, image, flow, trial, trialImage)
		if space == nil {
			break
		}
		// The same Krylov space serves every shorter step, so a rejected one costs one evaluation.
		for range 12 {
			space.solve(move, surprise, 1/s.Step)
			vec.AddScaled(trial, x, 1, move)
			r := g(trialImage, trial)
			for i := range surprise {
				surprise[i] = trialImage[i] - trial[i] - surprise[i]
			}
			misfit := norm(surprise) / size
			if math.IsNaN(r) || math.IsInf(r, 0) || !(misfit < 0.7) {
				s.Step = math.Min(s.Step/3, 10)
				continue
			}
			s.Step = math.Min(s.Step*math.Min(5, math.Sqrt(0.3/misfit)), 1e8)
			residual = r
			copy(x, trial)
			copy(image, trialImage)
			break
		}
	}
	return residual
}

// explore runs Arnoldi's process on I − G′ until the space is good enough for the next step.
func (s *Newton) explore(g Map, x, image, flow, trial, trialImage []float64) *krylov {
	space := &krylov{size: norm(flow)}
	if !(space.size > 0) {
		return nil
	}
	floats.ScaleTo(s.vector(0, len(x)), 1/space.size, flow)
	nudge := 1e-7*norm(x) + 1e-7*space.size
	for k := range memory(60, x) {
		vec.AddScaled(trial, x, nudge, s.basis[k])
		if r := g(trialImage, trial); math.IsNaN(r) || math.IsInf(r, 0) {
			return nil
		}
		next := s.vector(k+1, len(x))
		for i, v := range s.basis[k] {
			next[i] = v - (trialImage[i]-image[i])/nudge
		}
		column := make([]float64, k+2)
		for j, earlier := range s.basis[:k+1] {
			column[j] = vec.Dot(earlier, next)
			vec.AddScaled(next, next, -column[j], earlier)
		}
		if column[k+1] = norm(next); column[k+1] > 0 {
			floats.Scale(1/column[k+1], next)
		}
		space.columns, space.basis = append(space.columns, column), s.basis
		if _, left := space.leastSquares(1 / s.Step); left < 0.03*space.size {
			break
		}
	}
	return space
}

func (s *Newton) vector(k, n int) []float64 {
	if len(s.basis) > 0 && len(s.basis[0]) != n {
		s.basis = nil
	}
	if k == len(s.basis) {
		s.basis = append(s.basis, make([]float64, n))
	}
	return s.basis[k]
}

// A krylov is an orthonormal basis with the Hessenberg matrix of I − G′ in it. Its first vector is
// the flow over its size.
type krylov struct {
	basis, columns [][]float64
	size           float64
}

// solve sets move to the best solution of (shift + I − G′)·move = flow, and predicted to the flow
// that the linear model expects after it.
func (k *krylov) solve(move, predicted []float64, shift float64) {
	y, _ := k.leastSquares(shift)
	after := make([]float64, len(y)+1)
	after[0] = k.size
	clear(move)
	for j, yj := range y {
		vec.AddScaled(move, move, yj, k.basis[j])
		floats.AddScaled(after[:j+2], -yj, k.columns[j])
	}
	clear(predicted)
	for j, a := range after {
		vec.AddScaled(predicted, predicted, a, k.basis[j])
	}
}

// leastSquares solves the shifted Hessenberg system by Givens rotations, and returns what is left.
func (k *krylov) leastSquares(shift float64) (y []float64, left float64) {
	n := len(k.columns)
	y, cos, sin := make([]float64, n+1), make([]float64, n), make([]float64, n)
	upper := make([]float64, n*(n+1))
	y[0] = k.size
	for j, column := range k.columns {
		c := upper[j*(n+1):]
		copy(c, column)
		c[j] += shift
		for i := range j {
			c[i], c[i+1] = cos[i]*c[i]+sin[i]*c[i+1], cos[i]*c[i+1]-sin[i]*c[i]
		}
		length := math.Hypot(c[j], c[j+1])
		cos[j], sin[j], c[j] = c[j]/length, c[j+1]/length, length
		y[j], y[j+1] = cos[j]*y[j], -sin[j]*y[j]
	}
	for j := n - 1; j >= 0; j-- {
		c := upper[j*(n+1):]
		y[j] /= c[j]
		floats.AddScaled(y[:j], -y[j], c[:j])
	}
	return y[:n], math.Abs(y[n])
}
