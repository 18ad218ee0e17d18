package mesh

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// newBlock returns n zeros that start on a huge page, which trades a thousand page faults for a few.
func newBlock(n int) []float64 {
	const hugePage, size = 2 << 20, 8
	values := make([]float64, n+hugePage/size)
	values = values[-uintptr(unsafe.Pointer(&values[0]))%hugePage/size:][:n]
	// It is only advice, so failure is harmless.
	_ = unix.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&values[0])), size*n), unix.MADV_HUGEPAGE)
	return values
}
