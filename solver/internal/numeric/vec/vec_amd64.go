//go:build !purego

package vec

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasFMA

//go:noescape
func addScaledAVX2(dst, x []float64, a float64, y []float64)

//go:noescape
func addFourAVX2(dst, x []float64, w *[4]float64, a, b, c, d []float64)

//go:noescape
func bandAVX2(sums *[band]float64, columns, x []float64)

//go:noescape
func addFourGapsAVX2(dst, x []float64, w *[4]float64, a, b, c, d []float64)

//go:noescape
func quadraticAVX2(dst, w, a, b, c []float64)

//go:noescape
func atMostAVX2(dst, x []float64, limit float64)

//go:noescape
func tileAVX2(dst *float64, to *[TileRows]int, a *float64, from *[TileRows]int, right int, b *float64, width, depth int, mask *int64)

//go:noescape
func squashAVX2(x []float64)

//go:noescape
func squashSlopeAVX2(dst, y []float64)

//go:noescape
func dotAVX2(x, y []float64) float64

//go:noescape
func gapsAVX2(links []Link, run int, values, x []float64)

//go:noescape
func addGapsAVX2(links []Link, run int, values, x, dst []float64)

//go:noescape
func carryAVX2(links []Link, run int, values, x, dst []float64)
