package mesh

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// preferHugePages trades a thousand page faults for a few. It is only advice, so failure is harmless.
func preferHugePages(values []float64) {
	_ = unix.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&values[0])), 8*len(values)), unix.MADV_HUGEPAGE)
}
