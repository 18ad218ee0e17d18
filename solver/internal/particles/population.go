// Package particles simulates a finite population exactly, jump by jump (Algorithm 1).
//
// Agents in one cell are exchangeable, so the dynamics need only counts. Each responds to the
// empirical distribution, which moves at every jump. To spare working that out each time, candidates
// are drawn at rates that hold while the counts stay in a box, and thinned (Lewis and Shedler, 1979).
package particles

import (
	"context"
	"math"
	"math/rand/v2"

	"cordon/solver/internal/model"
)

// A Population runs one step of the controls at a time. It can be used again after Start.
type Population struct {
	*model.Instant
	Agents int
	// Count is by cell, and Passed by edge.
	Count, Passed []int
	// Mean holds the shares, averaged over the last step.
	Mean []float64
	// Watches follow some totals through every jump.
	Watches []Watch
	// Accounts, if set, follows each agent's Y.
	Accounts *Accounts

	source rand.PCG
	random *rand.Rand
	// row has the controls of the step under way.
	row []float64
	box box
}

// A Watch keeps the highest number of agents that some cells have held together.
type Watch struct {
	Highest int
	When    float64

	cells, change []int
	now           int
}

// NewWatch returns a watch over some cells.
func NewWatch(m *model.Model, cells []int) Watch {
	w, watched := Watch{cells: cells, change: make([]int, len(m.Edges))}, make([]int, m.Cells())
	for _, i := range cells {
		watched[i] = 1
	}
	for k, e := range m.Edges {
		w.change[k] = watched[e.To] - watched[e.From]
	}
	return w
}

// New returns a population that is yet to be started.
func New(m *model.Model, agents int) *Population {
	p := &Population{
		Instant: model.NewInstant(m), Agents: agents, Count: make([]int, m.Cells()), Passed: make([]int, len(m.Edges)),
		Mean: make([]float64, m.Cells()), row: make([]float64, m.AllStakes.To), box: newBox(m),
	}
	p.random = rand.New(&p.source)
	return p
}

// Start places the agents, and gives the population the stream of chance that belongs to a seed and a
// repeat. A cell gets its initial share of the agents, rounded up or down at random so as to be right on
// average. Any accounts open at start.
func (p *Population) Start(seed, repeat uint64, start []float64) {
	// Neighbouring seeds would start a linear generator on related streams.
	mixer := rand.NewPCG(seed, repeat)
	mixer.Uint64()
	p.source.Seed(mixer.Uint64(), mixer.Uint64())
	reached, placed, last := 1e-6+(1-2e-6)*p.random.Float64(), 0, 0
	for i, share := range p.Initial {
		reached += share * float64(p.Agents)
		p.Count[i] = min(int(reached), p.Agents) - placed
		if placed += p.Count[i]; share > 0 {
			last = i
		}
	}
	p.Count[last] += p.Agents - placed
	clear(p.Passed)
	for k := range p.Watches {
		w := &p.Watches[k]
		w.now = 0
		for _, i := range w.cells {
			w.now += p.Count[i]
		}
		w.Highest, w.When = w.now, 0
	}
	if p.Accounts != nil {
		p.Accounts.open(p.Count, start)
	}
}

// Step runs from one time to another under fixed levels and stakes. It stops short if the context is done.
func (p *Population) Step(ctx context.Context, from, to float64, level, stake []float64) {
	p.announce(level, stake)
	for i, n := range p.Count {
		p.Mean[i] = float64(n) * (to - from)
	}
	for t, boxes := from, 0; t < to && (boxes%64 != 63 || ctx.Err() == nil); boxes++ {
		t = p.runBox(t, to)
	}
	scale := 1 / ((to - from) * float64(p.Agents))
	for i, days := range p.Mean {
		p.Mean[i] = math.Max(0, days*scale)
	}
}

// ContactsNow returns the contact factors at the present counts, which hold until the next call of a method.
func (p *Population) ContactsNow(level, stake []float64) []float64 {
	p.announce(level, stake)
	p.respond()
	return p.Contact.Of(p.row)
}

// AtMean loads and returns the row at the mean shares of the last step.
func (p *Population) AtMean() []float64 {
	copy(p.Share.Of(p.row), p.Mean)
	p.Respond(p.row, p.Mean)
	return p.row
}

func (p *Population) announce(announced, stake []float64) {
	copy(p.Announced.Of(p.row), announced)
	copy(p.AllStakes.Of(p.row), stake)
}

func (p *Population) respond() {
	unit := 1 / float64(p.Agents)
	for i, n := range p.Count {
		p.row[p.Share.From+i] = float64(n) * unit
	}
	p.Respond(p.row, p.Share.Of(p.row))
}

// rate is that of an edge over all its agents. A contact edge needs respond first.
func (p *Population) rate(k int) float64 {
	return float64(p.Count[p.Edges[k].From]) * p.Rate[k]
}

// runBox draws jumps until the counts leave their box or the step ends, and returns the time then.
// Waiting times have no memory, so the one that runs past the end can be dropped.
func (p *Population) runBox(t, end float64) float64 {
	const mostCandidates = 4096
	b := &p.box
	p.enclose()
	total := b.reach[len(b.reach)-1]
	wait := 1 / total
	for range mostCandidates {
		next := t + p.random.ExpFloat64()*wait
		if p.Accounts != nil {
			p.Accounts.accrue(p, min(next, end)-t)
		}
		if t = next; !(t < end) {
			return end
		}
		k, height := b.pick(float64(p.source.Uint64()>>11) * 0x1p-53 * total)
		if height >= b.sure[k] {
			if k < p.Contacts {
				p.respond()
			}
			if height >= p.rate(k) {
				continue
			}
		}
		e := &p.Edges[k]
		p.jump(k, e, t, end)
		if p.Count[e.From] < b.fewest[e.From] || p.Count[e.To] > b.most[e.To] {
			break
		}
	}
	return t
}

func (p *Population) jump(k int, e *model.Edge, t, end float64) {
	p.Count[e.From]--
	p.Count[e.To]++
	p.Passed[k]++
	p.Mean[e.From] -= end - t
	p.Mean[e.To] += end - t
	for j := range p.Watches {
		w := &p.Watches[j]
		if w.now += w.change[k]; w.now > w.Highest {
			w.Highest, w.When = w.now, t
		}
	}
	if p.Accounts != nil {
		p.Accounts.move(p, k, t)
	}
}
