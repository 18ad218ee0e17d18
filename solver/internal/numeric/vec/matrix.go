package vec

// band is the number of rows that the vector kernel keeps in registers.
const band = 24

// A Matrix is square, read-only and laid out for quick products with itself and its transpose.
type Matrix struct {
	n int
	// Each holds bands of rows, padded with zeros; within a band, one column follows another.
	plain, transposed []float64
	// columns holds one whole column after another.
	columns []float64
}

// NewMatrix copies an n×n matrix given row by row.
func NewMatrix(n int, entries []float64) Matrix {
	size := (n + band - 1) / band * band * n
	m := Matrix{n: n, plain: make([]float64, size), transposed: make([]float64, size), columns: make([]float64, n*n)}
	for k := range n {
		for j, at := 0, m.index(k, 0); j < n; j, at = j+1, at+band {
			m.plain[at], m.transposed[at], m.columns[k*n+j] = entries[k*n+j], entries[j*n+k], entries[j*n+k]
		}
	}
	return m
}

func (m *Matrix) index(row, column int) int {
	return (row/band*m.n+column)*band + row%band
}

func (m *Matrix) add(row, column int, x float64) {
	m.plain[m.index(row, column)] += x
	m.transposed[m.index(column, row)] += x
	m.columns[column*m.n+row] += x
}

// Set copies a matrix of the same size.
func (m *Matrix) Set(from *Matrix) {
	copy(m.plain, from.plain)
	copy(m.transposed, from.transposed)
	copy(m.columns, from.columns)
}

// AddScaledRows adds diag(scale)·other.
func (m *Matrix) AddScaledRows(scale []float64, other *Matrix) {
	for row, s := range scale[:m.n] {
		for column := range m.n {
			m.add(row, column, s*other.At(row, column))
		}
	}
}

// At is one entry.
func (m *Matrix) At(row, column int) float64 { return m.columns[column*m.n+row] }

// Column is one column, which must not be changed.
func (m *Matrix) Column(column int) []float64 { return m.columns[column*m.n:][:m.n] }

// First is At(0, 0).
func (m *Matrix) First() float64 { return m.plain[0] }

// Apply sets dst = M·x. The two must not overlap.
func (m *Matrix) Apply(dst, x []float64) { multiply(dst[:m.n], m.plain, x[:m.n], hasAVX2) }

// ApplyScaled sets dst = diag(scale)·M·x. Dst must overlap neither.
func (m *Matrix) ApplyScaled(dst, scale, x []float64) {
	dst, scale = dst[:m.n], scale[:m.n]
	multiply(dst, m.plain, x[:m.n], hasAVX2)
	for i, s := range scale {
		dst[i] *= s
	}
}

// ApplyTransposed sets dst = Mᵀ·x. The two must not overlap.
func (m *Matrix) ApplyTransposed(dst, x []float64) {
	multiply(dst[:m.n], m.transposed, x[:m.n], hasAVX2)
}

func multiply(dst, bands, x []float64, vector bool) {
	n := len(x)
	for row := 0; row < n; row += band {
		columns, part := bands[row*n:(row+band)*n], dst[row:min(row+band, n)]
		if vector && n > 3 {
			var sums [band]float64
			bandAVX2(&sums, columns, x)
			copy(part, sums[:])
			continue
		}
		for i := range part {
			sum := 0.0
			for j, xj := range x {
				sum += columns[j*band+i] * xj
			}
			part[i] = sum
		}
	}
}
