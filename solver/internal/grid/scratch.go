package grid

import "sync"

// A Scratch lends one reusable block of memory to the grids of a solve. Without it, a model with
// groups spends half its time on fresh pages and on collecting old ones. A nil Scratch lends nothing.
type Scratch struct {
	block *block
	used  int
}

const (
	blockValues = 1 << 20
	// narrow rows make grids too small to be worth a block.
	narrow = 100
)

type block [blockValues]float64

var blocks = sync.Pool{New: func() any {
	b := new(block)
	preferHugePages(b)
	return b
}}

// take returns zeros for some rows: from the block while it lasts, and then from the heap.
func (s *Scratch) take(rows, width int) []float64 {
	n := rows * width
	if s == nil || width < narrow || s.used+n > blockValues {
		return make([]float64, n)
	}
	if s.block == nil {
		s.block = blocks.Get().(*block)
	}
	values := s.block[s.used : s.used+n]
	s.used += n
	clear(values)
	return values
}

// Release gives the block back. No grid made with s may be used afterwards.
func (s *Scratch) Release() {
	if s.block != nil {
		blocks.Put(s.block)
	}
	*s = Scratch{}
}
