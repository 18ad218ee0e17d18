package mesh

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// newBlock returns n zeros that are never freed. They start on a huge page, which trades a thousand page faults for a
// few. They lie outside the heap, where they would set off a collection, and then earn room for as much garbage again.
func newBlock(n int) []float64 {
	const hugePage, size = 2 << 20, 8
	block, err := unix.Mmap(-1, 0, size*n+hugePage, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		return make([]float64, n)
	}
	block = block[-uintptr(unsafe.Pointer(&block[0]))%hugePage:]
	// It is only advice, so failure is harmless.
	_ = unix.Madvise(block, unix.MADV_HUGEPAGE)
	return unsafe.Slice((*float64)(unsafe.Pointer(&block[0])), n)
}
