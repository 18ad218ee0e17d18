package mcmc

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

type chain struct {
	random             *rand.Rand
	at, trial, scratch []float64
	// These count the last round's independent proposals.
	proposed, accepted int
}

func (p Problem) newChains() []chain {
	chains := make([]chain, Chains)
	for c := range chains {
		at := slices.Clone(p.Centre)
		if c < len(p.Starts) {
			copy(at, p.Starts[c])
		}
		chains[c] = chain{random: rand.New(rand.NewPCG(p.Seed, uint64(c)+1)), at: at, trial: slices.Clone(at), scratch: slices.Clone(at)}
	}
	return chains
}

func (c *chain) run(ctx context.Context, points [][]float64, density Density, k *kernel) {
	here := density(c.at)
	c.proposed, c.accepted = 0, 0
	for i := 0; i < len(points) && ctx.Err() == nil; i++ {
		here = c.step(density, here, k)
		copy(points[i], c.at)
	}
}

// step takes the density at the chain's point, and returns that at its next.
func (c *chain) step(density Density, here float64, k *kernel) float64 {
	m, independent, gain := k.proposals, c.random.Float64() >= k.walks, 0.0
	if independent {
		m.draw(c.trial, c.scratch, c.random)
		gain, c.proposed = m.logDensity(c.at, c.scratch)-m.logDensity(c.trial, c.scratch), c.proposed+1
	} else {
		m.step(c.trial, c.at, c.scratch, c.random)
	}
	there := density(c.trial)
	if !c.accepts(there, gain+there-here) {
		return here
	}
	if c.at, c.trial = c.trial, c.at; independent {
		c.accepted++
	}
	return there
}

func (c *chain) accepts(there, gain float64) bool {
	return !math.IsInf(there, -1) && gain > -c.random.ExpFloat64()
}

// runGuided makes a few plain steps too, which reach where the guide wrongly has no mass.
func (c *chain) runGuided(ctx context.Context, points [][]float64, density, guide Density, k *kernel, steps int) {
	const plain = 0.08
	here, from := density(c.at), slices.Clone(c.at)
	for i := 0; i < len(points) && ctx.Err() == nil; i++ {
		if c.random.Float64() < plain {
			here = c.step(density, here, k)
			copy(points[i], c.at)
			continue
		}
		copy(from, c.at)
		before := guide(c.at)
		after := before
		for range steps {
			after = c.step(guide, after, k)
		}
		if there := density(c.at); c.accepts(there, there-after-(here-before)) {
			here = there
		} else {
			copy(c.at, from)
		}
		copy(points[i], c.at)
	}
}
