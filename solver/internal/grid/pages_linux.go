package grid

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// preferHugePages trades a thousand page faults for two. It is only advice, so failure is harmless.
func preferHugePages(b *block) {
	_ = unix.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(b)), unsafe.Sizeof(*b)), unix.MADV_HUGEPAGE)
}
