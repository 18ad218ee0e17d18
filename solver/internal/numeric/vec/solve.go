package vec

import "math"

// Solve replaces b by the solution of A·x = b, and reports whether there is one. A is given row by row, and is
// destroyed. It is Gaussian elimination for systems near the identity, which pivots only on a small diagonal
// entry, and so small that gonum's checks and workspaces would take most of the time.
func Solve(a, b []float64) bool {
	n := len(b)
	for k := range n {
		top := k * n
		if !(math.Abs(a[top+k]) > 0.5) && !pivot(a, b, k) {
			return false
		}
		unit := 1 / a[top+k]
		a[top+k] = unit
		for r := k + 1; r < n; r++ {
			factor := a[r*n+k] * unit
			for c := k + 1; c < n; c++ {
				a[r*n+c] -= factor * a[top+c]
			}
			b[r] -= factor * b[k]
		}
	}
	for k := n - 1; k >= 0; k-- {
		x := b[k]
		for c := k + 1; c < n; c++ {
			x -= a[k*n+c] * b[c]
		}
		b[k] = x * a[k*n+k]
	}
	return true
}

// pivot brings up the row with the largest entry in column k, and reports whether that is of any use.
func pivot(a, b []float64, k int) bool {
	n, best := len(b), k
	for r := k + 1; r < n; r++ {
		if math.Abs(a[r*n+k]) > math.Abs(a[best*n+k]) {
			best = r
		}
	}
	for c := k; c < n; c++ {
		a[k*n+c], a[best*n+c] = a[best*n+c], a[k*n+c]
	}
	b[k], b[best] = b[best], b[k]
	return math.Abs(a[k*n+k]) > 1e-300
}
