package vec

import "math"

// Solve replaces b by the solution of A·x = b, and reports whether there is one. A is given row by row, and is
// destroyed. It is Gaussian elimination with partial pivoting, for systems so small that gonum's checks and
// workspaces would take most of the time.
func Solve(a, b []float64) bool {
	n := len(b)
	for k := range n {
		best := k
		for r := k + 1; r < n; r++ {
			if math.Abs(a[r*n+k]) > math.Abs(a[best*n+k]) {
				best = r
			}
		}
		pivot := a[k*n+k : (k+1)*n]
		if best != k {
			other := a[best*n+k : (best+1)*n]
			for c := range pivot {
				pivot[c], other[c] = other[c], pivot[c]
			}
			b[k], b[best] = b[best], b[k]
		}
		if !(math.Abs(pivot[0]) > 1e-300) {
			return false
		}
		pivot[0] = 1 / pivot[0]
		for r := k + 1; r < n; r++ {
			row := a[r*n+k : (r+1)*n]
			factor := row[0] * pivot[0]
			for c := 1; c < len(row); c++ {
				row[c] -= factor * pivot[c]
			}
			b[r] -= factor * b[k]
		}
	}
	for k := n - 1; k >= 0; k-- {
		b[k] = (b[k] - dotGo(b[k+1:], a[k*n+k+1:])) * a[k*n+k]
	}
	return true
}
