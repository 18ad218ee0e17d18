package model

import "math"

// A mutualGame is the small game between cells that both infect and are at risk. Their contact
// factors solve α = clip(target − coupling·α, 0, 1).
type mutualGame struct {
	// slot gives a cell's place among the mutual cells, or −1.
	slot                      []int
	coupling, target, unknown []float64
}

// Gauss–Seidel ends after two passes unless the cells infect each other in a circle. Should it
// not settle at all, the exploitability shows that.
const (
	mutualPasses    = 200
	mutualTolerance = 1e-14
)

func newMutualGame(m *Model) mutualGame {
	n := len(m.mutual)
	if n == 0 {
		return mutualGame{}
	}
	g := mutualGame{
		slot:     make([]int, m.Cells()),
		coupling: make([]float64, n*n),
		target:   make([]float64, n),
		unknown:  make([]float64, n),
	}
	for i := range g.slot {
		g.slot[i] = -1
	}
	for r, i := range m.mutual {
		g.slot[i] = r
	}
	return g
}

func (in *Instant) couple(share, stake []float64) {
	g, n := &in.game, len(in.mutual)
	clear(g.coupling)
	for _, s := range in.Sources {
		column := g.slot[s.Cell]
		if column < 0 {
			continue
		}
		from := s.Edge % in.Groups
		for to := range in.Groups {
			k := s.Edge - from + to
			e := in.Edges[k]
			if row := g.slot[e.From]; row >= 0 {
				force := e.Rate * in.Mixing.At(to, from) * s.Weight * share[s.Cell]
				g.coupling[row*n+column] += force * stake[k] * in.inverseWeight[e.From]
			}
		}
	}
}

// settle sets the contact factors of the mutual cells. It uses force as scratch space.
func (in *Instant) settle(contact, force, share, level, stake []float64) {
	g := &in.game
	for r, i := range in.mutual {
		g.unknown[r], g.target[r], contact[i] = contact[i], level[i], 0
	}
	in.Force(force, share, contact)
	for k, e := range in.Edges[:in.Contacts] {
		if r := g.slot[e.From]; r >= 0 {
			g.target[r] -= force[k] * stake[k] * in.inverseWeight[e.From]
		}
	}
	in.couple(share, stake)
	g.relax(len(in.mutual), 1, func(_ int, x float64) float64 { return Clip(x, 0, 1) })
	for r, i := range in.mutual {
		contact[i] = g.unknown[r]
	}
}

// pullMutual solves the transposed game, leaves the total derivatives of the mutual cells in
// bar.Contact and adds their effect to bar.Force.
func (in *Instant) pullMutual(bar *Sensitivity, share, stake []float64, free func(cell int) bool) {
	g := &in.game
	in.Exposure(in.contactBar, bar.Force)
	for r, i := range in.mutual {
		g.unknown[r], g.target[r] = 0, bar.Contact[i]+in.contactBar[i]*share[i]
	}
	in.couple(share, stake)
	g.relax(1, len(in.mutual), func(r int, x float64) float64 {
		if free(in.mutual[r]) {
			return x
		}
		return 0
	})
	for r, i := range in.mutual {
		bar.Contact[i] = g.unknown[r]
	}
	for k, e := range in.Edges[:in.Contacts] {
		if r := g.slot[e.From]; r >= 0 {
			bar.Force[k] -= g.unknown[r] * stake[k] * in.inverseWeight[e.From]
		}
	}
}

// relax solves x = project(target − coupling·x), reading the coupling with the given strides.
func (g *mutualGame) relax(rowStride, columnStride int, project func(row int, x float64) float64) {
	for pass := range mutualPasses {
		// Shorter steps break a cycle in which each cell chases the next.
		step := 1.0
		if pass >= 20 {
			step = 0.5
		}
		change, size := 0.0, 0.0
		for r, old := range g.unknown {
			residual := g.target[r] - old
			for c, x := range g.unknown {
				residual -= g.coupling[r*rowStride+c*columnStride] * x
			}
			pivot := math.Max(1+g.coupling[r*(rowStride+columnStride)], 0.1)
			g.unknown[r] = project(r, old+step*residual/pivot)
			change += math.Abs(g.unknown[r] - old)
			size += math.Abs(old)
		}
		if !(change > mutualTolerance*size) {
			return
		}
	}
}
