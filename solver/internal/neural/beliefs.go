package neural

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/model"
	"cordon/solver/internal/particles"
)

// beliefs estimates the gradient of the mean of (Y_T + U(ξ))² over one sampled population (Remark 3.1,
// corrected). At an equilibrium every agent's account ends at −U(ξ), whatever happened to them.
//
// The population's path is taken as given, as an agent takes it. Since α is the best answer to Z, an
// account's derivative in a stake is then just dN − q dt on that edge.
type beliefs struct {
	*particles.Population
	// By step: the rate of each edge.
	rates [][]float64
	// miss is Y_T + U(ξ) by agent. present sums it over the agents now in a cell, and exposed integrates
	// that over a step.
	miss, present, exposed []float64
	first                  []int
}

func newBeliefs(m *model.Model, agents, steps int) *beliefs {
	n := m.Cells()
	b := &beliefs{
		Population: particles.New(m, agents),
		miss:       make([]float64, agents), present: make([]float64, n), exposed: make([]float64, n), first: make([]int, n),
	}
	b.Accounts = particles.NewAccounts(m, agents)
	b.Accounts.Log = []particles.Jump{}
	for range steps {
		b.rates = append(b.rates, make([]float64, len(m.Edges)))
	}
	return b
}

func (b *beliefs) sample(ctx context.Context, g *gradient, c model.Controls, seed, index uint64) {
	b.Start(seed, index, c.Start)
	copy(b.first, b.Count)
	for k, rates := range b.rates {
		b.Step(ctx, c.Time[k], c.Time[k+1], c.Values[k], c.Stake[k])
		b.AtMean()
		copy(rates, b.Rate)
	}
	unit := 1 / float64(b.Agents)
	g.loss = 0
	b.Accounts.Each(func(agent int32, cell int, y float64) {
		miss := y + b.Utility(b.Payment[cell])
		g.loss, b.miss[agent] = g.loss+unit*miss*miss, 2*unit*miss
	})
	misses := b.miss
	for i, n := range b.first {
		b.present[i], misses = floats.Sum(misses[:n]), misses[n:]
	}
	copy(g.Start, b.present)
	b.replay(g, c.Time)
}

// replay goes through the jumps again, now knowing how each agent's account will end.
func (b *beliefs) replay(g *gradient, times []float64) {
	log := b.Accounts.Log
	for k, slopes := range g.Stake {
		end := times[k+1]
		clear(slopes)
		floats.ScaleTo(b.exposed, end-times[k], b.present)
		for ; len(log) > 0 && log[0].Time < end; log = log[1:] {
			jump := log[0]
			miss, e := b.miss[jump.Agent], b.Edges[jump.Edge]
			slopes[jump.Edge] += miss
			b.present[e.From] -= miss
			b.present[e.To] += miss
			b.exposed[e.From] -= miss * (end - jump.Time)
			b.exposed[e.To] += miss * (end - jump.Time)
		}
		for j, e := range b.Edges {
			slopes[j] -= b.rates[k][j] * b.exposed[e.From]
		}
	}
}
