// Package mcmc samples a distribution of a few variables by the Metropolis–Hastings method. Most proposals are
// independent draws from a mixture of Student's t distributions, which is fitted to the chains in rounds of
// warm-up; the rest are steps of a random walk, which carry on where the mixture is poor.
package mcmc

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Chains is the number of chains. It is fixed, so that the draws do not depend on the number of cores.
const Chains = 8

// rounds has the steps of each chain. Only the last round that is run gives draws, and the first few never do.
var rounds = []int{50, 100, 500, 1000, 2000, 4000}

const warmUps = 2

// Sampling stops once every variable is this well mixed.
const soughtESS, soughtRHat = 800, 1.015

// A Density is the logarithm of the target's, up to a constant. It is −Inf where there is none.
type Density func(z []float64) float64

// A Problem is a distribution to sample.
type Problem struct {
	// Centre and Covariance are a first guess. The density must be finite at the centre.
	Centre     []float64
	Covariance *mat.SymDense
	// Starts are other points worth starting a chain from, such as rival peaks.
	Starts [][]float64
	Seed   uint64
	// Round calls run for every chain, each with a density of its own if it does so at the same time. Each run
	// evaluates so many points.
	Round func(warmUp bool, points int, run func(chain int, density Density)) error
}

// Draws holds the points of all chains, chain after chain.
type Draws struct {
	Points [][]float64
	// By variable.
	ESS, RHat []float64
}

type chain struct {
	random     *rand.Rand
	at         []float64
	logDensity float64
	// These count the last round's independent proposals.
	proposed, accepted int
}

// Sample runs longer and longer rounds, until the chains have mixed or the longest is over.
func (p Problem) Sample(ctx context.Context) (*Draws, error) {
	chains, dim := make([]chain, Chains), len(p.Centre)
	for c := range chains {
		chains[c] = chain{random: rand.New(rand.NewPCG(p.Seed, uint64(c)+1)), at: slices.Clone(p.Centre)}
		if c < len(p.Starts) {
			copy(chains[c].at, p.Starts[c])
		}
	}
	proposals, walks := newMixture(p.Centre, p.Covariance), 0.4
	for round, steps := range rounds {
		d, values := &Draws{Points: make([][]float64, Chains*steps)}, make([]float64, Chains*steps*dim)
		for i := range d.Points {
			d.Points[i] = values[i*dim : (i+1)*dim : (i+1)*dim]
		}
		err := p.Round(round < warmUps, steps+1, func(c int, density Density) {
			chains[c].run(ctx, d.Points[c*steps:(c+1)*steps], density, proposals, walks)
		})
		if err != nil {
			return nil, err
		}
		if round >= warmUps && (d.diagnose(ctx) || round == len(rounds)-1) {
			return d, ctx.Err()
		}
		proposed, accepted := 1, 0
		for _, c := range chains {
			proposed, accepted = proposed+c.proposed, accepted+c.accepted
		}
		rate := float64(accepted) / float64(proposed)
		if round == 0 {
			// The chains have only begun to spread from their starts.
			d.Points = laterHalves(d.Points, steps)
		}
		proposals, walks = proposals.refit(ctx, d.Points, round > 0 && rate < 0.55), min(max(0.7-rate, 0.1), 0.6)
	}
	return nil, ctx.Err()
}

func laterHalves(points [][]float64, steps int) (kept [][]float64) {
	for c := range Chains {
		kept = append(kept, points[c*steps+steps/3:(c+1)*steps]...)
	}
	return kept
}

// run makes the share walks of its proposals by random walk.
func (c *chain) run(ctx context.Context, points [][]float64, density Density, m *mixture, walks float64) {
	trial, scratch := make([]float64, len(c.at)), make([]float64, len(c.at))
	c.logDensity, c.proposed, c.accepted = density(c.at), 0, 0
	here := m.logDensity(c.at, scratch)
	for i := 0; i < len(points) && ctx.Err() == nil; i++ {
		independent := c.random.Float64() >= walks
		if independent {
			m.draw(trial, scratch, c.random)
			c.proposed++
		} else {
			m.step(trial, c.at, scratch, c.random)
		}
		logDensity, there := density(trial), m.logDensity(trial, scratch)
		gain := logDensity - c.logDensity
		if independent {
			gain += here - there
		}
		if !math.IsInf(logDensity, -1) && gain > -c.random.ExpFloat64() {
			c.at, trial, c.logDensity, here = trial, c.at, logDensity, there
			if independent {
				c.accepted++
			}
		}
		copy(points[i], c.at)
	}
}
