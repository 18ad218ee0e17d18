// Package fixedpoint solves x = G(x) for long vectors, given only G.
package fixedpoint

// A Map sets image = G(x) and returns its own measure of how far x is from a fixed point, which is
// NaN or +Inf where G cannot be evaluated.
type Map func(image, x []float64) (residual float64)

// SolveOrNewton finds a fixed point near x, by a few Newton steps if mixing stalls, and reports whether
// it did. On success x is the last point evaluated.
func (a *Anderson) SolveOrNewton(g Map, x []float64, tolerance float64) bool {
	if a.Solve(g, x, tolerance) <= tolerance {
		return true
	}
	newton := Newton{Step: 10}
	return newton.Advance(g, x, tolerance, 10) <= tolerance
}

// memory limits a number of stored vectors so that they fill about 100 MB at most.
func memory(wanted int, x []float64) int { return max(3, min(wanted, 12_000_000/(len(x)+1))) }
