package neural

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/model"
	"cordon/solver/internal/particles"
)

// beliefs estimates the gradient of the mean of (Y_T − u(T))² over one sampled population (Remark 3.1,
// corrected), in present values. At an equilibrium every agent's account ends at the final cost less U(ξ),
// whatever happened to them.
//
// The population's path is taken as given, as an agent takes it. Since α is the best answer to Z, an
// account's derivative in a stake is then just dN − q dt on that edge.
type beliefs struct {
	*particles.Population
	path []stretch
	// miss is Y_T − u(T) by agent. present sums it over the agents now in a cell, and exposed integrates
	// that over a step.
	miss, present, exposed []float64
}

// A stretch is one step of the sampled path.
type stretch struct {
	// By edge: the mean rate of one agent, and the share of all who would take it in the step if they trembled.
	rates, trembles []float64
	// accrued is, by cell, what staying there has added to an account by the middle of the step.
	accrued []float64
}

func newBeliefs(m *model.Model, o *Options, steps int) *beliefs {
	b := &beliefs{
		Population: particles.New(m, particles.Options{People: o.People, Agents: o.Agents, RulesUntil: m.Days}),
		miss:       make([]float64, o.Agents), present: make([]float64, m.Cells()), exposed: make([]float64, m.Cells()),
	}
	b.Accounts = particles.NewAccounts(m, o.Agents, particles.Contract)
	b.Accounts.Log = []particles.Jump{}
	for range steps {
		b.path = append(b.path, stretch{make([]float64, len(m.Edges)), make([]float64, m.Acting), make([]float64, m.Cells())})
	}
	return b
}

func (b *beliefs) sample(ctx context.Context, g *gradient, c *model.Controls, seed, index uint64) {
	b.Start(seed, index, c.Start)
	for k := range b.path {
		b.run(ctx, &b.path[k], c, k)
	}
	for i := range b.present {
		b.present[i] = b.target(i)
	}
	unit := 1 / float64(b.Agents)
	g.loss = 0
	b.Accounts.Each(func(agent int32, cell int, y float64) {
		miss := y - b.present[cell]
		g.loss, b.miss[agent] = g.loss+unit*miss*miss, 2*unit*miss
	})
	misses := b.miss
	for i, n := range b.Accounts.Opened {
		b.present[i], misses = floats.Sum(misses[:n]), misses[n:]
	}
	copy(g.Start, b.present)
	b.replay(g, c.Time)
	b.explore(g, c)
}

func (b *beliefs) run(ctx context.Context, at *stretch, c *model.Controls, step int) {
	// Agents tremble up to this contact factor or uptake.
	const least = 0.25
	clear(at.rates)
	clear(at.trembles)
	floats.ScaleTo(at.accrued, 0.5, b.Accounts.Accrued)
	for t, end := c.Time[step], c.Time[step+1]; t < end && ctx.Err() == nil; {
		from := t
		t = b.Advance(ctx, from, c, step)
		row := b.Mean(from, t)
		floats.AddScaled(at.rates, (t-from)/(end-c.Time[step]), b.Rate)
		for k, hazard := range b.Hazard.Of(row) {
			e := &b.Edges[k]
			at.trembles[k] += (t - from) * b.Share.Of(row)[e.From] * hazard * max(least-b.Action.Of(row)[e.Action], 0)
		}
	}
	floats.AddScaled(at.accrued, 0.5, b.Accounts.Accrued)
}

// explore teaches the stakes of edges that agents shun, on which the samples are silent: if nobody is vaccinated,
// no account shows what a vaccine is worth. It adds the slope that the miss of a trembling agent would have.
func (b *beliefs) explore(g *gradient, c *model.Controls) {
	for step, at := range b.path {
		discount := b.PresentValue((c.Time[step] + c.Time[step+1]) / 2)
		// needed is the account that ends right for one who stays in a cell.
		needed := func(cell int) float64 { return b.target(cell) + at.accrued[cell] - b.Accounts.Accrued[cell] }
		for k, trembles := range at.trembles {
			miss := discount*c.Stake[step][k] - needed(b.Edges[k].To) + needed(b.Edges[k].From)
			g.Stake[step][k] += 2 * trembles * discount * miss
		}
	}
}

// target is u(T), as a present value.
func (b *beliefs) target(cell int) float64 {
	return b.PresentValue(b.Days) * (b.FinalCost[cell] - b.Utility(b.Payment[cell]))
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
			slopes[j] -= b.path[k].rates[j] * b.exposed[e.From]
		}
		floats.Scale(b.PresentValue((times[k]+end)/2), slopes)
	}
}
