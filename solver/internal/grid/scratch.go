package grid

import (
	"sync"
	"unsafe"
)

// A Scratch lends one reusable block of memory to the grids and vectors of a solve. Without it, a model
// with groups spends half its time on fresh pages and on collecting old ones. A nil Scratch lends nothing.
type Scratch struct {
	block *block
	free  []float64
}

const (
	blockValues = 2 << 20
	hugePage    = 2 << 20
	// A solve whose pieces are all shorter than this is too small to be worth a block.
	shortPiece = 10_000
)

type block [blockValues]float64

// pages returns the block from its first huge page on.
func (b *block) pages() []float64 {
	return b[-uintptr(unsafe.Pointer(b))%hugePage/unsafe.Sizeof(b[0]):]
}

var blocks = sync.Pool{New: func() any {
	b := new(block)
	preferHugePages(b)
	return b
}}

// Take returns n zeros: from the block while it lasts, and then from the heap.
func (s *Scratch) Take(n int) []float64 {
	if s != nil && s.block == nil && n >= shortPiece {
		s.block = blocks.Get().(*block)
		s.free = s.block.pages()
	}
	if s == nil || n > len(s.free) {
		return make([]float64, n)
	}
	values := s.free[:n:n]
	s.free = s.free[n:]
	clear(values)
	return values
}

// Release gives the block back. Nothing taken from s may be used afterwards.
func (s *Scratch) Release() {
	if s.block != nil {
		blocks.Put(s.block)
	}
	*s = Scratch{}
}
