//go:build !amd64 || purego

package vec

const hasAVX2 = false

// The vector kernels are never called here; they only have to exist.
var (
	addScaledAVX2   = addScaledGo
	addFourAVX2     = addFourGo
	addFourGapsAVX2 = addFourGapsGo
	quadraticAVX2   = quadraticGo
	atMostAVX2      = atMostGo
	dotAVX2         = dotGo
	squashAVX2      = squashGo
	squashSlopeAVX2 = squashSlopeGo
	tileAVX2        func(dst *float64, to *[tileRows]int, a *float64, from *[tileRows]int, right int, b *float64, width, depth int, mask *int64)
	bandAVX2        func(sums *[band]float64, columns, x []float64)
)
