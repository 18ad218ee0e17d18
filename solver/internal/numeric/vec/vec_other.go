//go:build !amd64 || purego

package vec

const hasAVX2 = false

// The vector kernels are never called here; they only have to exist.
var (
	addScaledAVX2          = addScaledGo
	addFourAVX2            = addFourGo
	addFourGapsAVX2        = addFourGapsGo
	quadraticAVX2          = quadraticGo
	atMostAVX2             = atMostGo
	dotAVX2                = dotGo
	squashAVX2             = squashGo
	squashSlopeAVX2        = squashSlopeGo
	tileAVX2               func(dst *float64, to *[TileRows]int, a *float64, from *[TileRows]int, right int, b *float64, width, depth int, mask *int64)
	gapsAVX2               func(links []Link, run int, values, x []float64)
	addGapsAVX2, carryAVX2 func(links []Link, run int, values, x, dst []float64)
	bandAVX2               func(sums *[band]float64, columns, x []float64)
)
