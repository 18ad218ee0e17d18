//go:build !linux

package mesh

func preferHugePages([]float64) {}
