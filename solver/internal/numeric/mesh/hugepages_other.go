//go:build !linux

package mesh

func newBlock(n int) []float64 { return make([]float64, n) }
