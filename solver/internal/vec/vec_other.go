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
	bandAVX2        func(sums *[band]float64, columns, x []float64)
)
