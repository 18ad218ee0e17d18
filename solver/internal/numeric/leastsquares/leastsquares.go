// Package leastsquares minimises a sum of squares of a few bounded variables by the
// Levenberg–Marquardt method, and says how well the minimum determines them.
package leastsquares

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A Problem is a set of residuals. Its variables should be scaled so that a change of 1 is large.
type Problem struct {
	Low, High []float64
	// Residuals returns nil where it cannot be evaluated.
	Residuals func(x []float64) []float64
	// Nearby takes its place for points very near the last that Residuals evaluated, and is smooth there.
	Nearby func(points [][]float64) [][]float64
	// The search stops at a step shorter than Step, or one that gains less than Gain and a part Step/100 of the cost.
	Step, Gain float64
}

// An Outcome is the end of one search.
type Outcome struct {
	X []float64
	// Cost is the sum of squares, or +Inf if the start could not be evaluated.
	Cost      float64
	Converged bool
	// Blocked says that the last steps ran into points that cannot be evaluated.
	Blocked bool
	History []float64
}

const (
	nudge       = 1e-4
	longestStep = 1.5
	maxSteps    = 150
)

// Minimise searches downhill from a start.
func (p Problem) Minimise(start []float64) Outcome {
	out := Outcome{X: slices.Clone(start), Cost: math.Inf(1)}
	residuals := p.Residuals(out.X)
	if residuals == nil {
		return out
	}
	out.Cost = floats.Dot(residuals, residuals)
	blockedBefore := false
	for damping := 0.01; len(out.History) < maxSteps; damping /= 5 {
		out.History = append(out.History, out.Cost)
		columns, before := p.Jacobian(out.X), out.Cost
		if columns == nil {
			out.Blocked = true
			return out
		}
		moved, blocked := 0.0, false
		for ; damping < 1e8; damping *= 4 {
			trial := p.step(out.X, columns, residuals, damping)
			distance, r := floats.Distance(trial, out.X, math.Inf(1)), p.Residuals(trial)
			if blocked = blocked || r == nil; r != nil && floats.Dot(r, r) < out.Cost {
				moved, out.X, out.Cost, residuals = distance, trial, floats.Dot(r, r), r
				break
			}
			if distance < p.Step {
				break
			}
		}
		if out.Converged = moved < p.Step || before-out.Cost < p.Gain+p.Step/100*before; out.Converged {
			out.History, out.Blocked = append(out.History, out.Cost), blocked || blockedBefore
			break
		}
		blockedBefore = blocked
	}
	return out
}

// Jacobian returns one column for each variable, by central differences where the bounds and the
// residuals allow. It is nil if the residuals cannot be evaluated near x, which must be the last point of Residuals.
func (p Problem) Jacobian(x []float64) [][]float64 {
	sides := make([][]float64, 2*len(x))
	for k := range sides {
		i := k / 2
		sides[k] = slices.Clone(x)
		sides[k][i] = min(max(x[i]+nudge*float64(2*(k%2)-1), p.Low[i]), p.High[i])
	}
	residuals, columns := p.Nearby(sides), make([][]float64, len(x))
	for k := range sides {
		if residuals[k] == nil {
			if sides[k], residuals[k] = x, p.Nearby([][]float64{x})[0]; residuals[k] == nil {
				return nil
			}
		}
	}
	for i := range columns {
		columns[i] = floats.SubTo(residuals[2*i+1], residuals[2*i+1], residuals[2*i])
		if width := sides[2*i+1][i] - sides[2*i][i]; width > 0 {
			floats.Scale(1/width, columns[i])
		}
	}
	return columns
}

// step solves the damped normal equations for the variables that are not pressed against a bound.
func (p Problem) step(x []float64, columns [][]float64, residuals []float64, damping float64) []float64 {
	n, largest := len(x), 0.0
	normal, downhill, free := mat.NewSymDense(n, nil), mat.NewVecDense(n, nil), make([]bool, n)
	for i, column := range columns {
		slope := floats.Dot(column, residuals)
		if free[i] = (x[i] > p.Low[i] || slope < 0) && (x[i] < p.High[i] || slope > 0); !free[i] {
			continue
		}
		downhill.SetVec(i, -slope)
		for k, other := range columns[:i+1] {
			if free[k] {
				normal.SetSym(i, k, floats.Dot(column, other))
			}
		}
		largest = max(largest, normal.At(i, i))
	}
	for i := range n {
		// The floor keeps a variable with next to no effect from leaping on noise.
		normal.SetSym(i, i, normal.At(i, i)+(damping+1e-12)*max(normal.At(i, i), 1e-4*largest))
	}
	var factors mat.Cholesky
	var move mat.VecDense
	trial := slices.Clone(x)
	if !factors.Factorize(normal) || factors.SolveVecTo(&move, downhill) != nil {
		return trial
	}
	shrink := min(1, longestStep/mat.Norm(&move, math.Inf(1)))
	for i := range trial {
		trial[i] = min(max(x[i]+shrink*move.AtVec(i), p.Low[i]), p.High[i])
	}
	return trial
}
