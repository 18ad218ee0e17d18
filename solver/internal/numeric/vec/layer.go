package vec

import "math"

// A View reads values as a matrix, with a step from one row to the next and from one column to the next.
type View struct {
	Values      []float64
	Down, Right int
}

// The vector kernel keeps a tile of the product in registers, so it is quickest for a multiple of TileRows rows.
const TileRows, tileColumns = 4, 8

// lanes holds, from tileColumns − n on, the mask of a tile's first n columns.
var lanes = [2 * tileColumns]int64{-1, -1, -1, -1, -1, -1, -1, -1}

// AddProduct adds A·B to dst. B and dst are given row by row, and have the same width.
func AddProduct(dst []float64, a View, b []float64, width int) { AddProductFrom(dst, a, b, width, 0) }

// AddProductFrom is AddProduct for the columns from some first one on.
func AddProductFrom(dst []float64, a View, b []float64, width, firstColumn int) {
	if !hasAVX2 || len(dst) == 0 || len(b) == 0 {
		addProductGo(dst, a, b, width, firstColumn)
		return
	}
	rows, depth := len(dst)/width, len(b)/width
	// The kernel checks no bounds.
	_ = a.Values[(rows-1)*a.Down+(depth-1)*a.Right]
	for first := 0; first < rows; first += TileRows {
		var from, to [TileRows]int
		for i := range TileRows {
			// Past the end the last row is repeated, which writes the same values again.
			row := min(first+i, rows-1)
			from[i], to[i] = row*a.Down, row*width
		}
		for column := firstColumn; column < width; column += tileColumns {
			mask := &lanes[tileColumns-min(tileColumns, width-column)]
			tileAVX2(&dst[column], &to, &a.Values[0], &from, a.Right, &b[column], width, depth, mask)
		}
	}
}

func addProductGo(dst []float64, a View, b []float64, width, firstColumn int) {
	for row := 0; row*width < len(dst); row++ {
		out := dst[row*width+firstColumn : (row+1)*width]
		for k := 0; k*width < len(b); k++ {
			addScaledGo(out, out, a.Values[row*a.Down+k*a.Right], b[k*width+firstColumn:])
		}
	}
}

// Squash replaces each x by x/√(1+x²).
func Squash(x []float64) {
	done := wholeVectors(x)
	if done > 0 {
		squashAVX2(x[:done])
	}
	squashGo(x[done:])
}

func squashGo(x []float64) {
	for i, xi := range x {
		x[i] = xi / math.Sqrt(1+xi*xi)
	}
}

// ScaleBySquashSlope multiplies dst by the slope of Squash where it gave y, which is (1 − y²)^(3/2).
func ScaleBySquashSlope(dst, y []float64) {
	done := wholeVectors(dst)
	if done > 0 {
		squashSlopeAVX2(dst[:done], y[:done])
	}
	squashSlopeGo(dst[done:], y[done:])
}

func squashSlopeGo(dst, y []float64) {
	for i, yi := range y[:len(dst)] {
		rest := 1 - yi*yi
		dst[i] *= rest * math.Sqrt(rest)
	}
}

// wholeVectors is how many of the values a kernel without a scalar tail can take.
func wholeVectors(x []float64) int {
	if !hasAVX2 {
		return 0
	}
	return len(x) &^ 3
}
