package boxmin

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/numeric/vec"
)

// A Hinge is a part of the cost whose slope along Row, after a move d, is clip(Offset + Stiffness·Row·d, 0, Cap):
// a penalty on one constraint, linearised.
type Hinge struct {
	Row                    []float64
	Offset, Stiffness, Cap float64
	// Change is by how much the true slope has grown since the last point that was derived.
	Change float64
}

// A Composite minimises a cost with stiff penalties, or one that is all but linear, by second-order steps. Each
// minimises a convex model within the bounds: the exact gradient, the penalties as hinges, and for the rest a
// damped diagonal with BFGS updates (a structured secant method; Dennis, Martínez and Tapia, 1989). The hinges
// need only be roughly right, since they shape the steps and not the point at which those end.
type Composite struct {
	Problem
	// Linearise returns the hinges at the point last given to Derive. Unless they have to be fresh, their rows may be
	// those of an earlier point.
	Linearise func(fresh bool) []Hinge
	// Unit is a curvature that would be large for each variable, or 0 for its own. Damping adds a multiple of it.
	Unit []float64
	// Spend, if set, hears about how many multiplications each model took, which can outweigh the cost's own work.
	Spend func(operations int)

	damping                            float64
	gradient, curvature, before, trial []float64
	steps, changes                     [][]float64
	model                              quadratic
}

// Damping starts where a step is a small part of a variable's range, and ends where it is nothing beside any
// curvature that matters.
const (
	firstDamping = 1.0
	leastDamping = 1e-5
	// A gain in sight is believed once it is not just the damping that keeps it small.
	trustedDamping = 0.02
)

// Forget drops what the search has learnt, as it must when the variables change their meaning.
func (c *Composite) Forget() { c.steps, c.changes, c.damping = nil, nil, 0 }

// Minimise is like [Search.Minimise], but keeps its memory from call to call.
func (c *Composite) Minimise(x []float64, tolerance float64, steps int) Outcome {
	if n := len(x); len(c.gradient) != n {
		c.gradient, c.curvature, c.before, c.trial = make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
		c.steps, c.changes = nil, nil
	}
	if c.damping == 0 {
		c.damping = firstDamping
	}
	for i := range x {
		x[i] = min(max(x[i], c.Low[i]), c.High[i])
	}
	out := Outcome{Cost: c.Cost(x), Gain: math.Inf(1)}
	if !(out.Cost < math.Inf(1)) {
		return Outcome{Cost: math.Inf(1), Gain: math.Inf(1), Stalled: true}
	}
	c.Derive(c.gradient, c.curvature)
	hinges := c.Linearise(true)
	recent := 0.0
	for failures, feeble, bold, moved := 0, 0, true, false; ; steps-- {
		size := max(1, math.Abs(out.Cost))
		move, gain := c.propose(x, hinges, tolerance*size)
		for gain <= tolerance*size && bold && c.damping > trustedDamping {
			c.damping /= 8
			move, gain = c.propose(x, hinges, tolerance*size)
		}
		// In a long, flat valley each step promises little, so what the last few have brought counts as well.
		if out.Gain = gain / size; gain > recent/100 {
			out.Gain = max(gain, recent/6) / size
		}
		// New multipliers may promise little, and yet the step that they ask for is what meets the constraints.
		near := out.Gain <= tolerance && (moved || out.Gain <= tolerance/1000)
		if out.Stalled = failures == 2 || feeble == 4; !c.Proceed(out.Gain) || near || steps <= 0 || out.Stalled {
			if failures > 0 {
				out.Cost = c.Cost(x)
			}
			return out
		}
		cost, length := c.descend(x, move, out.Cost, gain)
		moved = true
		if bold = length >= 1 && out.Cost-cost > 0.5*gain; bold {
			c.damping = max(c.damping/4, leastDamping)
		} else if length < 1 {
			c.damping = max(c.damping, trustedDamping/4) * min(1.5/length, 16)
		}
		if length == 0 {
			failures, c.steps, c.changes = failures+1, nil, nil
			continue
		}
		if feeble++; out.Cost-cost > 0.1*tolerance*size {
			feeble = 0
		}
		out.Cost, failures, recent = cost, 0, 0.6*recent+out.Cost-cost
		copy(c.before, c.gradient)
		c.Derive(c.gradient, c.curvature)
		hinges = c.Linearise(length < 1)
		c.remember(x, hinges)
		copy(x, c.trial)
	}
}

// Glimpse returns the gain that one step from x promises, with no memory and little damping. By duality that is a
// sum of parts: one for each variable that is not where the step's multipliers would have it, and one for each
// hinge that is slack though it bears one.
func (c *Composite) Glimpse(x []float64, negligible float64) (byVariable, byHinge []float64) {
	fresh := Composite{Problem: c.Problem, Unit: c.Unit, Spend: c.Spend, damping: trustedDamping}
	fresh.gradient, fresh.curvature = make([]float64, len(x)), make([]float64, len(x))
	c.Cost(x)
	c.Derive(fresh.gradient, fresh.curvature)
	fresh.propose(x, c.Linearise(true), negligible)
	return fresh.model.parts()
}

// descend searches back along a move, and leaves the point found in trial. A length of 0 is a failure.
func (c *Composite) descend(x, move []float64, start, gain float64) (cost, length float64) {
	slope := min(floats.Dot(c.gradient, move), -gain)
	for length = 1; length > 1e-3 && length*gain > 1e-14*math.Abs(start); {
		if cost = c.costAlong(x, move, length); length == 1 && start-cost > 1.7*gain {
			return c.extend(x, move, cost)
		} else if cost <= start-0.01*length*gain {
			return cost, length
		}
		shrink := -slope * length / (2 * (cost - start - slope*length))
		if !(shrink > 0.2) {
			shrink = 0.2
		}
		length *= min(shrink, 0.5)
	}
	return start, 0
}

func (c *Composite) costAlong(x, move []float64, length float64) float64 {
	for i := range x {
		c.trial[i] = min(max(x[i]+length*move[i], c.Low[i]), c.High[i])
	}
	return c.Cost(c.trial)
}

// extend goes on along a move that met next to no curvature, for as long as that pays.
func (c *Composite) extend(x, move []float64, cost float64) (lowest, length float64) {
	const factor, longest = 3, 30
	for length = 1; length < longest; length *= factor {
		further := c.costAlong(x, move, factor*length)
		if !(further < cost) {
			return c.costAlong(x, move, length), length
		}
		cost = further
	}
	return cost, length
}

// remember keeps the last step, with the change of gradient that the hinges do not explain.
func (c *Composite) remember(x []float64, hinges []Hinge) {
	step, change := make([]float64, len(x)), make([]float64, len(x))
	floats.SubTo(step, c.trial, x)
	floats.SubTo(change, c.gradient, c.before)
	for _, h := range hinges {
		vec.AddScaled(change, change, -h.Change, h.Row)
	}
	// A model's cost grows with the square of its pairs, and a long vector gains little from many.
	if len(c.steps) >= min(max(12_000/len(x), 6), 60, max(len(x), 24)) {
		c.steps, c.changes = slices.Delete(c.steps, 0, 1), slices.Delete(c.changes, 0, 1)
	}
	c.steps, c.changes = append(c.steps, step), append(c.changes, change)
}

// propose returns the move that minimises the model, and the gain that it promises.
func (c *Composite) propose(x []float64, hinges []Hinge, negligible float64) (move []float64, gain float64) {
	q := &c.model
	q.reset(len(x))
	for i, g := range c.gradient {
		q.slope[i], q.diagonal[i] = g, c.curvature[i]+min(c.damping, trustedDamping)*c.unit(i)
		reach := 10 * max(math.Abs(g)/q.diagonal[i], math.Abs(x[i]), 1)
		q.low[i], q.high[i] = max(c.Low[i]-x[i], -reach), min(c.High[i]-x[i], reach)
	}
	for _, h := range hinges {
		vec.AddScaled(q.slope, q.slope, -min(max(h.Offset, 0), h.Cap), h.Row)
		q.add(h.Row, h.Offset, h.Stiffness, 0, h.Cap)
	}
	// The updates may all but cancel the diagonal in some directions, so most of the damping comes after them.
	c.addSecants()
	for i := range q.diagonal {
		q.diagonal[i] += max(c.damping-trustedDamping, 0) * c.unit(i)
	}
	if c.Spend != nil {
		const iterations = 15
		c.Spend(iterations * len(q.rows) * len(q.rows) * (3*len(x) + len(q.rows)) / 6)
	}
	if move, gain = q.solve(negligible); math.IsInf(gain, 1) && len(c.steps) > 0 {
		c.steps, c.changes = nil, nil
		return c.propose(x, hinges, negligible)
	}
	return move, gain
}

func (c *Composite) unit(i int) float64 { return cmp.Or(c.Unit[i], c.curvature[i]) }

// addSecants unrolls the BFGS updates of the diagonal into terms b·bᵀ − a·aᵀ (Nocedal and Wright, 2006, section
// 7.2). Where a step met little or no upward curvature, it counts as having met a part of that expected (Powell, 1978).
func (c *Composite) addSecants() {
	q := &c.model
	var added, removed [][]float64
	for k, step := range c.steps {
		a, b := q.newRow(), q.newRow()
		floats.MulTo(a, q.diagonal, step)
		for j := range added {
			vec.AddScaled(a, a, vec.Dot(added[j], step), added[j])
			vec.AddScaled(a, a, -vec.Dot(removed[j], step), removed[j])
		}
		expected, met := vec.Dot(a, step), vec.Dot(c.changes[k], step)
		if !(expected > 0 && met > -expected) {
			continue
		}
		const least = 0.3
		if copy(b, c.changes[k]); met < least*expected {
			part := (1 - least) * expected / (expected - met)
			floats.Scale(part, b)
			vec.AddScaled(b, b, 1-part, a)
			met = least * expected
		}
		floats.Scale(1/math.Sqrt(expected), a)
		floats.Scale(1/math.Sqrt(met), b)
		added, removed = append(added, b), append(removed, a)
	}
	for _, b := range added {
		q.add(b, 0, 1, math.Inf(-1), math.Inf(1))
	}
	for _, a := range removed {
		q.add(a, 0, -1, math.Inf(-1), math.Inf(1))
	}
}
