// Package boxmin minimises a function of many bounded variables by projected, preconditioned
// L-BFGS (Bertsekas, 1982; Nocedal, 1980).
package boxmin

import (
	"math"

	"cordon/solver/internal/numeric/vec"
)

// A Problem is a function with its bounds.
type Problem struct {
	Low, High []float64
	// Cost returns +Inf or NaN where it cannot be evaluated.
	Cost func(x []float64) float64
	// Derive sets the gradient at the point last given to Cost, and a positive guess at the
	// diagonal of the Hessian.
	Derive func(gradient, curvature []float64)
	// Proceed hears the gain still in sight before each step, and may end the search.
	Proceed func(gain float64) bool
	// Zeros, if set, provides the search's vectors.
	Zeros func(n int) []float64
}

// An Outcome says how a search ended.
type Outcome struct {
	Cost float64
	// Gain is what the quadratic model expects further steps to save, relative to max(1, cost).
	Gain float64
	// Stalled says that no step lowered the cost, as at a kink or on too coarse a mesh.
	Stalled bool
}

// A Search holds the memory of a minimisation, which it reuses from one call to the next.
type Search struct {
	Problem
	x, gradient, curvature, direction, trial, previous []float64
	steps, changes                                     [][]float64
	// For each pair in use, from the oldest: 1/(step·change), and scratch space.
	inverse, weight []float64
	scale           float64
}

// Minimise moves x downhill until the gain in sight is below the tolerance, for at most so many
// steps. The last call of Cost is at the x returned.
func (s *Search) Minimise(x []float64, tolerance float64, steps int) Outcome {
	s.reset(x)
	out := Outcome{Cost: s.Cost(x), Gain: math.Inf(1)}
	if !(out.Cost < math.Inf(1)) {
		return Outcome{Cost: math.Inf(1), Gain: math.Inf(1), Stalled: true}
	}
	s.Derive(s.gradient, s.curvature)
	for feeble := 0; ; steps-- {
		size := max(1, math.Abs(out.Cost))
		out.Gain = s.aim() / size
		if !s.Proceed(out.Gain) || out.Gain <= tolerance || steps == 0 {
			return out
		}
		cost, ok := s.descend(out.Cost)
		if !ok && len(s.inverse) > 0 {
			s.inverse, s.scale = s.inverse[:0], 1
			s.aim()
			cost, ok = s.descend(out.Cost)
		}
		if !ok {
			out.Cost, out.Stalled = s.Cost(x), true
			return out
		}
		if feeble++; out.Cost-cost > 0.02*tolerance*size {
			feeble = 0
		}
		out.Cost = cost
		copy(s.previous, s.gradient)
		s.Derive(s.gradient, s.curvature)
		s.remember()
		if out.Stalled = feeble == 5; out.Stalled {
			return out
		}
	}
}

func (s *Search) reset(x []float64) {
	n := len(x)
	if len(s.gradient) != n {
		space := s.zeros(5 * n)
		s.gradient, s.curvature, s.direction = space[:n], space[n:2*n], space[2*n:3*n]
		s.trial, s.previous = space[3*n:4*n], space[4*n:]
		s.steps, s.changes = nil, nil
	}
	s.x, s.inverse, s.scale = x, s.inverse[:0], 1
	for i := range x {
		x[i] = s.clip(i, x[i])
	}
}

func (s *Search) zeros(n int) []float64 {
	if s.Zeros == nil {
		return make([]float64, n)
	}
	return s.Zeros(n)
}

func (s *Search) clip(i int, x float64) float64 {
	if x < s.Low[i] {
		return s.Low[i]
	}
	if x > s.High[i] {
		return s.High[i]
	}
	return x
}

// pinned reports whether a variable is pressed against a bound, or as good as there.
func (s *Search) pinned(i int) bool {
	reach := s.x[i] - 0.01*s.scale*s.gradient[i]/s.curvature[i]
	return reach <= s.Low[i] && s.gradient[i] >= 0 || reach >= s.High[i] && s.gradient[i] <= 0
}

// aim sets the direction, and returns the gain that it promises.
func (s *Search) aim() float64 {
	d := s.direction
	for i, g := range s.gradient {
		if d[i] = -g; s.pinned(i) {
			d[i] = 0
		}
	}
	for k := len(s.inverse) - 1; k >= 0; k-- {
		s.weight[k] = s.inverse[k] * vec.Dot(s.steps[k], d)
		vec.AddScaled(d, d, -s.weight[k], s.changes[k])
	}
	for i, c := range s.curvature {
		d[i] *= s.scale / c
	}
	for k, inverse := range s.inverse {
		vec.AddScaled(d, d, s.weight[k]-inverse*vec.Dot(s.changes[k], d), s.steps[k])
	}
	var promised, plain float64
	for i, g := range s.gradient {
		alone := s.clip(i, s.x[i]-g/s.curvature[i]) - s.x[i]
		if s.pinned(i) {
			d[i] = alone
		}
		promised -= g * d[i]
		plain -= g * alone
	}
	// The memory may have shrunk the step in directions that it knows nothing of.
	return max(promised, plain) / 2
}

// descend searches back along the projected direction, and leaves the point found in trial.
func (s *Search) descend(start float64) (cost float64, ok bool) {
	length := 1.0
	for range 25 {
		slope := 0.0
		for i, x := range s.x {
			s.trial[i] = s.clip(i, x+length*s.direction[i])
			slope += s.gradient[i] * (s.trial[i] - x)
		}
		if slope >= 0 {
			length /= 4
			continue
		}
		if -slope < 1e-14*math.Abs(start) {
			break
		}
		cost = s.Cost(s.trial)
		if cost <= start+1e-4*slope {
			return cost, true
		}
		shrink := -slope / (2 * (cost - start - slope))
		if !(shrink > 0.1) {
			shrink = 0.1
		}
		length *= shrink
	}
	return start, false
}

// remember moves to the trial point, and keeps the step if it shows upward curvature.
func (s *Search) remember() {
	depth := max(4, min(30, 10_000_000/(len(s.x)+1)))
	if len(s.inverse) == depth {
		s.steps, s.changes = append(s.steps[1:], s.steps[0]), append(s.changes[1:], s.changes[0])
		s.inverse = append(s.inverse[:0], s.inverse[1:]...)
	}
	k := len(s.inverse)
	if k == len(s.steps) {
		s.steps, s.changes = append(s.steps, s.zeros(len(s.x))), append(s.changes, s.zeros(len(s.x)))
		s.weight = append(s.weight, 0)
	}
	step, change := s.steps[k], s.changes[k]
	var along, across, length float64
	for i, x := range s.trial {
		step[i], change[i] = x-s.x[i], s.gradient[i]-s.previous[i]
		if step[i] == 0 {
			change[i] = 0
		}
		along += step[i] * change[i]
		across += change[i] * change[i] / s.curvature[i]
		length += step[i] * step[i] * s.curvature[i]
	}
	copy(s.x, s.trial)
	if along > 1e-8*math.Sqrt(across*length) {
		s.inverse, s.scale = append(s.inverse, 1/along), math.Sqrt(along/across)
	}
}
