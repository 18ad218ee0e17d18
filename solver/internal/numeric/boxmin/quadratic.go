package boxmin

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/numeric/vec"
)

// A quadratic is the convex problem
//
//	minimise  slope·d + ½ Σ diagonal·d² + Σ_k Ψ_k(row_k·d)   for low ≤ d ≤ high,
//	with      Ψ_k′(t) = clip(offset_k + stiffness_k·t, low_k, high_k).
//
// It is solved for d and the slopes π_k = Ψ_k′ together, by Mehrotra's predictor–corrector method. Rows of
// negative stiffness must come last, so that LDLᵀ needs no pivoting.
type quadratic struct {
	slope, diagonal   []float64
	rows              [][]float64
	offset, stiffness []float64
	// These have an entry for each variable and then for each row.
	low, high, point, below, above, weight, residual, move, belowMove, aboveMove []float64

	system          schur
	inverse, scaled []float64
	spare           [][]float64
	used            int
}

func sized(x []float64, n int) []float64 { return slices.Grow(x[:0], n)[:n] }

func (q *quadratic) reset(n int) {
	if n != len(q.slope) {
		q.spare = nil
	}
	q.slope, q.diagonal, q.low, q.high = sized(q.slope, n), sized(q.diagonal, n), sized(q.low, n), sized(q.high, n)
	q.rows, q.offset, q.stiffness, q.used = q.rows[:0], q.offset[:0], q.stiffness[:0], 0
}

// newRow lends a vector until the next reset.
func (q *quadratic) newRow() []float64 {
	if q.used++; q.used > len(q.spare) {
		q.spare = append(q.spare, make([]float64, len(q.slope)))
	}
	return q.spare[q.used-1]
}

func (q *quadratic) add(row []float64, offset, stiffness, low, high float64) {
	q.rows, q.offset, q.stiffness = append(q.rows, row), append(q.offset, offset), append(q.stiffness, stiffness)
	q.low, q.high = append(q.low, low), append(q.high, high)
}

// value is the objective at d, less that at 0.
func (q *quadratic) value(d []float64) float64 {
	total := 0.0
	for i, x := range d {
		total += x * (q.slope[i] + q.diagonal[i]*x/2)
	}
	for k, row := range q.rows {
		total += q.psi(k, vec.Dot(row, d)) - q.psi(k, 0)
	}
	return total
}

// psi is Ψ_k, up to a constant.
func (q *quadratic) psi(k int, t float64) float64 {
	at := len(q.slope) + k
	pi := min(max(q.offset[k]+q.stiffness[k]*t, q.low[at]), q.high[at])
	return pi*t - pi*(pi-2*q.offset[k])/(2*q.stiffness[k])
}

// parts shares out the gain of the last solve among the variables and the rows.
func (q *quadratic) parts() (byVariable, byRow []float64) {
	n := len(q.slope)
	d, byVariable := q.point[:n], slices.Clone(q.slope)
	for k, row := range q.rows {
		t, pi := vec.Dot(row, d), q.point[n+k]
		vec.AddScaled(byVariable, byVariable, pi, row)
		byRow = append(byRow, max(0, q.psi(k, 0)-q.psi(k, t)+pi*t))
	}
	for i, x := range d {
		byVariable[i] = max(0, -x*(byVariable[i]+q.diagonal[i]*x/2))
	}
	return byVariable, byRow
}

// solve returns the minimum, and by how much it lies below the objective at 0. If rounding defeats it, the
// gain is +Inf.
func (q *quadratic) solve(negligible float64) (d []float64, gain float64) {
	n := len(q.slope)
	pairs, infeasible := q.start(negligible), 1.0
	for range 60 {
		gap := q.gap(0)
		// The gap bounds what is still to be gained.
		if infeasible < 1e-4 && gap < 0.01*max(negligible, -q.value(q.point[:n])) || !q.factorise() {
			break
		}
		q.direction(0, false)
		target := gap / pairs * math.Pow(q.gap(q.longestStep())/gap, 3)
		q.direction(target, true)
		length := min(1, 0.995*q.longestStep())
		if !(length > 1e-10) || math.IsNaN(floats.Sum(q.move)) {
			break
		}
		vec.AddScaled(q.point, q.point, length, q.move)
		vec.AddScaled(q.below, q.below, length, q.belowMove)
		vec.AddScaled(q.above, q.above, length, q.aboveMove)
		infeasible *= 1 - length
	}
	if infeasible > 0.01 {
		clear(q.move)
		return q.move[:n], math.Inf(1)
	}
	return q.snap(q.point[:n])
}

// snap puts on its bound whatever the barrier has kept just off it, unless that spoils the gain.
func (q *quadratic) snap(d []float64) (snapped []float64, gain float64) {
	snapped = q.move[:len(d)]
	for i, x := range d {
		switch near := 1e-3 * (q.high[i] - q.low[i]); {
		case x-q.low[i] < near && q.below[i] > (x-q.low[i])*q.diagonal[i]:
			x = q.low[i]
		case q.high[i]-x < near && q.above[i] > (q.high[i]-x)*q.diagonal[i]:
			x = q.high[i]
		}
		snapped[i] = x
	}
	plain, gain := -q.value(d), -q.value(snapped)
	if gain < 0.9*plain {
		snapped, gain = d, plain
	}
	if !(gain > 0) {
		clear(snapped)
		return snapped, 0
	}
	return snapped, gain
}

// start picks a point well inside the bounds, and returns the number of bounds. The multiplier of a bound that
// does not exist stays 0.
func (q *quadratic) start(negligible float64) (pairs float64) {
	n, all := len(q.slope), len(q.low)
	for _, v := range []*[]float64{&q.point, &q.below, &q.above, &q.weight, &q.residual, &q.move, &q.belowMove, &q.aboveMove} {
		*v = sized(*v, all)
		clear(*v)
	}
	q.inverse, q.scaled = sized(q.inverse, n), sized(q.scaled, n)
	q.system.reset(q.rows, n)
	scale := negligible
	for i, g := range q.slope {
		margin := (q.high[i] - q.low[i]) / 10
		q.point[i] = min(max(0, q.low[i]+margin), q.high[i]-margin)
		scale += margin * (math.Abs(g) + margin*q.diagonal[i]) / float64(n)
	}
	for k, row := range q.rows {
		at := n + k
		if q.point[at] = q.stiffness[k] * vec.Dot(row, q.point[:n]); q.low[at] == 0 {
			q.point[at] = min(max(q.offset[k], 0)+math.Sqrt(scale*q.stiffness[k]), q.high[at]/2)
		}
	}
	for i, x := range q.point {
		if q.low[i] < q.high[i] {
			q.below[i], q.above[i] = scale/(x-q.low[i]), scale/(q.high[i]-x)
		}
		pairs += min(math.Ceil(q.below[i]), 1) + min(math.Ceil(q.above[i]), 1)
	}
	return pairs
}

// gap sums slack times multiplier over the bounds, after a step of some length.
func (q *quadratic) gap(length float64) float64 {
	total := 0.0
	for i, x := range q.point {
		if x += length * q.move[i]; q.below[i] > 0 {
			total += (x - q.low[i]) * (q.below[i] + length*q.belowMove[i])
		}
		if q.above[i] > 0 {
			total += (q.high[i] - x) * (q.above[i] + length*q.aboveMove[i])
		}
	}
	return total
}

// factorise sets the residual of the optimality conditions, and factors the Newton system once d is eliminated.
func (q *quadratic) factorise() bool {
	n := len(q.slope)
	for i, x := range q.point {
		if q.weight[i] = 0; q.below[i] > 0 {
			q.weight[i] += q.below[i] / (x - q.low[i])
		}
		if q.above[i] > 0 {
			q.weight[i] += q.above[i] / (q.high[i] - x)
		}
	}
	for i, g := range q.slope {
		if q.residual[i], q.inverse[i] = g+q.diagonal[i]*q.point[i], 0; q.low[i] < q.high[i] {
			q.inverse[i] = 1 / (q.diagonal[i] + q.weight[i])
		}
	}
	for k, stiffness := range q.stiffness {
		row := q.system.row(k)
		vec.AddScaled(q.residual[:len(row)], q.residual, q.point[n+k], row)
		q.residual[n+k] = (q.point[n+k]-q.offset[k])/stiffness - vec.Dot(row, q.point)
		q.weight[n+k] += 1 / stiffness
	}
	return q.system.factorise(q.weight[n:], q.inverse, q.stiffness)
}

// direction sets the Newton step towards products of slack and multiplier that all equal a target. A corrected
// step allows for the square of the last one.
func (q *quadratic) direction(target float64, corrected bool) {
	n := len(q.slope)
	for i, x := range q.point {
		below, above := target, target
		if corrected {
			below, above = below-q.move[i]*q.belowMove[i], above+q.move[i]*q.aboveMove[i]
		}
		if q.belowMove[i], q.aboveMove[i] = 0, 0; q.below[i] > 0 {
			q.belowMove[i] = below / (x - q.low[i])
		}
		if q.above[i] > 0 {
			q.aboveMove[i] = above / (q.high[i] - x)
		}
		q.move[i] = q.belowMove[i] - q.aboveMove[i] - q.residual[i]
	}
	d, pi := q.move[:n], q.move[n:]
	floats.MulTo(q.scaled, d, q.inverse)
	for k := range pi {
		pi[k] += vec.Dot(q.system.row(k), q.scaled)
	}
	q.system.solve(pi)
	for k, x := range pi {
		row := q.system.row(k)
		vec.AddScaled(d[:len(row)], d, -x, row)
	}
	floats.Mul(d, q.inverse)
	for i, x := range q.point {
		if q.below[i] > 0 {
			q.belowMove[i] -= q.below[i] * (1 + q.move[i]/(x-q.low[i]))
		}
		if q.above[i] > 0 {
			q.aboveMove[i] -= q.above[i] * (1 - q.move[i]/(q.high[i]-x))
		}
	}
}

// longestStep keeps every slack and multiplier from falling below 0.
func (q *quadratic) longestStep() float64 {
	longest := 1 / 0.995
	keep := func(value, change float64) {
		if value+longest*change < 0 {
			longest = -value / change
		}
	}
	for i, x := range q.point {
		if q.below[i] > 0 {
			keep(x-q.low[i], q.move[i])
			keep(q.below[i], q.belowMove[i])
		}
		if q.above[i] > 0 {
			keep(q.high[i]-x, -q.move[i])
			keep(q.above[i], q.aboveMove[i])
		}
	}
	return longest
}
