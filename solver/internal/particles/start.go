package particles

import (
	"math"
	"math/rand/v2"

	"cordon/solver/internal/model"
)

// FirstCases is the share of the population that carries the infection at the start.
func FirstCases(m *model.Model) float64 {
	total := 0.0
	for i, share := range m.Initial {
		if m.Carrier[i] {
			total += share
		}
	}
	return total
}

// Start places the people, and gives the population the stream of chance that belongs to a seed and a repeat.
// A cell gets its initial share, rounded up or down at random so as to be right on average; but if there are first
// cases at all, there is at least one. Any accounts open at start.
func (p *Population) Start(seed, repeat uint64, start []float64) {
	// Neighbouring seeds would start a linear generator on related streams.
	mixer := rand.NewPCG(seed, repeat)
	mixer.Uint64()
	p.source.Seed(mixer.Uint64(), mixer.Uint64())
	first := FirstCases(p.Model)
	cases := min(max(p.round(first*float64(p.People)), int(math.Ceil(first))), p.People)
	clear(p.Count)
	p.apportion(p.Count, cases, func(i int) float64 { return p.initial(i, true) })
	p.apportion(p.Count, p.People-cases, func(i int) float64 { return p.initial(i, false) })
	clear(p.Passed)
	clear(p.Starts)
	p.Running, p.switches, p.Fault, p.fresh = p.Running[:0], 0, nil, false
	for k := range p.Tallies {
		p.Tallies[k].start(p)
	}
	for k := range p.Peaks {
		p.Peaks[k] = Peak{Value: math.Inf(-1)}
	}
	if p.Accounts != nil {
		p.Accounts.open(p, start)
	}
}

// initial is a cell's initial share if it is a carrier, or is none, as asked; and otherwise 0.
func (p *Population) initial(cell int, carrier bool) float64 {
	if p.Carrier[cell] != carrier {
		return 0
	}
	return p.Initial[cell]
}

// offset is uniform, but for a margin that keeps a whole number whole despite rounding.
func (p *Population) offset() float64 { return 1e-4 + (1-2e-4)*p.random.Float64() }

// round goes up or down at random, so as to be right on average.
func (p *Population) round(x float64) int { return int(x + p.offset()) }

// apportion adds a total to the cells in proportion to their weights, by systematic sampling.
func (p *Population) apportion(count []int, total int, weight func(cell int) float64) {
	sum, last := 0.0, 0
	for i := range count {
		if w := weight(i); w > 0 {
			sum, last = sum+w, i
		}
	}
	reached, placed := p.offset(), 0
	for i := range last {
		reached += weight(i) / sum * float64(total)
		n := min(int(reached), total) - placed
		count[i], placed = count[i]+n, placed+n
	}
	count[last] += total - placed
}
