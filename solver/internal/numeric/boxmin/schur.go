package boxmin

import "cordon/solver/internal/numeric/vec"

// A schur factors S = diag(d) + A·diag(w)·Aᵀ as Uᵀ·D⁻¹·U, for one matrix A and changing d and w. The pivots D are
// the diagonal of U.
type schur struct {
	rows [][]float64
	// transposed is Aᵀ. Ends has the number of entries of each row before its trailing zeros: a reading cannot
	// depend on later controls, and that saves about two thirds of the work.
	transposed []float64
	ends       []int
	upper      []float64
	// block holds a few rows of A·diag(w), or of −Uᵀ·D⁻¹.
	block, pivots []float64
}

func (s *schur) reset(rows [][]float64, n int) {
	size := len(rows)
	s.rows, s.ends, s.transposed = rows, s.ends[:0], sized(s.transposed, n*size)
	s.upper, s.block, s.pivots = sized(s.upper, size*size), sized(s.block, vec.TileRows*max(n, size)), sized(s.pivots, size)
	for k, row := range rows {
		end := 0
		for i, x := range row {
			if s.transposed[i*size+k] = x; x != 0 {
				end = i + 1
			}
		}
		s.ends = append(s.ends, end)
	}
}

// row is one row of A, without its trailing zeros.
func (s *schur) row(k int) []float64 { return s.rows[k][:s.ends[k]] }

// factorise does not pivot. It reports whether each pivot has the sign wanted.
func (s *schur) factorise(d, w, signs []float64) bool {
	size := len(s.rows)
	clear(s.upper)
	for first := 0; first < size; first += vec.TileRows {
		end, depth := min(first+vec.TileRows, size), 0
		for k := first; k < end; k++ {
			depth = max(depth, s.ends[k])
		}
		rows := s.upper[first*size : end*size]
		for k := first; k < end; k++ {
			weighted, w := s.block[(k-first)*depth:][:depth], w[:depth]
			for i, x := range s.rows[k][:depth] {
				weighted[i] = x * w[i]
			}
		}
		vec.AddProductFrom(rows, vec.View{Values: s.block, Down: depth, Right: 1}, s.transposed[:depth*size], size, first)
		for j := range first {
			unit := -1 / s.pivots[j]
			for k, x := range s.upper[j*size+first : j*size+end] {
				s.block[j*vec.TileRows+k] = unit * x
			}
		}
		vec.AddProductFrom(rows, vec.View{Values: s.block, Down: 1, Right: vec.TileRows}, s.upper[:first*size], size, first)
		for k := first; k < end; k++ {
			row := s.upper[k*size+k : (k+1)*size]
			for j := first; j < k; j++ {
				vec.AddScaled(row, row, -s.upper[j*size+k]/s.pivots[j], s.upper[j*size+k:])
			}
			if s.pivots[k] = row[0] + d[k]; !(s.pivots[k]*signs[k] > 0) {
				return false
			}
		}
	}
	return true
}

// solve replaces b by S⁻¹·b.
func (s *schur) solve(b []float64) {
	size := len(b)
	for k := range b {
		vec.AddScaled(b[k+1:], b[k+1:], -b[k]/s.pivots[k], s.upper[k*size+k+1:])
	}
	for k := size - 1; k >= 0; k-- {
		b[k] = (b[k] - vec.Dot(b[k+1:], s.upper[k*size+k+1:])) / s.pivots[k]
	}
}
