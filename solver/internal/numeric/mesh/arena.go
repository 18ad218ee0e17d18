package mesh

import (
	"sync"
	"sync/atomic"
)

// An Arena lends memory to the meshes and vectors of a solve, and takes it all back at once. It grows to
// what the last solve needed, so a run of like solves allocates nothing. A nil Arena uses the heap.
type Arena struct {
	values slab[float64]
	panels slab[Panel]
	meshes slab[Mesh]
}

// A slab hands out pieces of one buffer, and counts the demand that it could not meet.
type slab[T any] struct {
	buffer []T
	// wanted is the present demand, and peak the highest before a release.
	wanted, peak int
}

// take returns n items, which may be stale.
func (s *slab[T]) take(n int) []T {
	from := s.wanted
	if s.wanted += n; s.wanted > len(s.buffer) {
		return make([]T, n)
	}
	return s.buffer[from:s.wanted:s.wanted]
}

func (s *slab[T]) reset(most int) {
	if s.release(0); s.peak > len(s.buffer) && len(s.buffer) < most {
		s.buffer = make([]T, min(s.peak+s.peak/4, most))
	}
	s.peak = 0
}

const mostValues = 3 << 20

// Reset takes back everything that was lent. An arena keeps at most about 28 MB: a long search makes
// garbage without end, which is better left to the collector.
func (a *Arena) Reset() {
	a.values.reset(mostValues)
	a.panels.reset(1 << 16)
	a.meshes.reset(1 << 8)
}

// A Mark is how much an arena has lent.
type Mark struct{ values, panels, meshes int }

// Mark notes the present state, for Release.
func (a *Arena) Mark() Mark {
	if a == nil {
		return Mark{}
	}
	return Mark{a.values.wanted, a.panels.wanted, a.meshes.wanted}
}

// Release takes back what was lent since a mark.
func (a *Arena) Release(m Mark) {
	if a != nil {
		a.values.release(m.values)
		a.panels.release(m.panels)
		a.meshes.release(m.meshes)
	}
}

func (s *slab[T]) release(to int) { s.peak, s.wanted = max(s.peak, s.wanted), to }

// One arena is kept for good, since a pool loses what it holds when a goroutine moves to another core. Solves beside
// the one that has it get arenas that are only as large as they need.
var (
	kept     = new(Arena)
	keptLent atomic.Bool
	others   = sync.Pool{New: func() any { return new(Arena) }}
)

// BorrowArena returns an arena that an earlier solve may have sized.
func BorrowArena() *Arena {
	a := kept
	if keptLent.Swap(true) {
		a = others.Get().(*Arena)
	}
	a.Reset()
	return a
}

// Return hands a borrowed arena on. Nothing taken from it may be used afterwards.
func (a *Arena) Return() {
	if a == kept {
		keptLent.Store(false)
	} else {
		others.Put(a)
	}
}

// Take returns n zeros.
func (a *Arena) Take(n int) []float64 {
	values := a.TakeStale(n)
	if a != nil && a.values.wanted <= len(a.values.buffer) {
		clear(values)
	}
	return values
}

// TakeStale is Take for values that are about to be overwritten.
func (a *Arena) TakeStale(n int) []float64 {
	if a == nil {
		return make([]float64, n)
	}
	// Page faults are most of a large first solve, so that gets its memory in one block. Untouched pages cost nothing.
	const large = 32 << 10
	if s := &a.values; s.wanted+n > max(large, len(s.buffer)) && len(s.buffer) < mostValues && a == kept {
		s.buffer, s.wanted = newBlock(mostValues), 0
	}
	return a.values.take(n)
}

// panelList returns room for panels.
func (a *Arena) panelList(n int) []Panel {
	if a == nil {
		return make([]Panel, n)
	}
	return a.panels.take(n)
}

// appendPanels is append, with any further room from the arena.
func (a *Arena) appendPanels(list []Panel, more ...Panel) []Panel {
	if n := len(list) + len(more); n > cap(list) {
		list = append(a.panelList(2 * n)[:0], list...)
	}
	return append(list, more...)
}

// newPanels returns panels whose values are stale.
func (a *Arena) newPanels(count, width int) []Panel {
	panels, size := a.panelList(count), Points*width
	values := a.TakeStale(count * size)
	for k := range panels {
		panels[k] = Panel{values: values[k*size : (k+1)*size], width: width}
	}
	return panels
}

// newMesh returns a mesh whose values are stale.
func (a *Arena) newMesh(panels, width, mostPanels int) *Mesh {
	var g *Mesh
	if a == nil {
		g = new(Mesh)
	} else {
		g = &a.meshes.take(1)[0]
	}
	*g = Mesh{Width: width, Panels: a.newPanels(panels, width), arena: a, mostPanels: mostPanels}
	return g
}
