// Package mcmc samples a distribution of a few variables by the Metropolis–Hastings method. Most proposals are
// independent draws from a mixture of Student's t distributions, which is fitted to the chains between rounds; the
// rest are steps of a random walk, which carry on where the mixture is poor.
//
// Where the density is costly and a cheap guide resembles it, a proposal is instead the end of many such steps on
// the guide, and is accepted by how far the two differ (Liu's surrogate transitions, 2001). The draws stay exact.
package mcmc

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Chains is the number of chains. It is fixed, so that the draws do not depend on the number of cores.
const Chains = 8

// A course has the steps of each chain in each round, of which the first few give no draws. Sampling stops once
// every variable is as well mixed as is sought.
type course struct {
	rounds    []int
	warmUps   int
	ess, rHat float64
}

var (
	plainCourse  = course{rounds: []int{50, 100, 500, 500, 1000, 2000, 4000}, warmUps: 2, ess: 800, rHat: 1.015}
	guidedCourse = course{rounds: []int{10, 12, 20, 110, 110, 220, 440}, warmUps: 3, ess: 500, rHat: 1.02}
)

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
	// evaluates at most so many points.
	Round func(warmUp bool, points int, run func(chain int, density Density)) error
	// Guide, if set, is asked after each round for a maker of cheap densities, and may return nil.
	Guide func() func() Density
	// GuidedSteps is the number of steps on the guide that make one proposal.
	GuidedSteps int
}

// Draws holds the points of all chains, chain after chain.
type Draws struct {
	Points [][]float64
	// By variable.
	ESS, RHat []float64
}

// Sample runs longer and longer rounds, until the chains have mixed or the last is over.
func (p Problem) Sample(ctx context.Context) (*Draws, error) {
	plan, chains := plainCourse, p.newChains()
	if p.Guide != nil {
		plan = guidedCourse
	}
	k := kernel{proposals: newMixture(p.Centre, p.Covariance), walks: 0.4}
	var newGuide func() Density
	all := new(Draws)
	for round, steps := range plan.rounds {
		last := newDraws(steps, len(p.Centre))
		err := p.Round(round < plan.warmUps, steps+1, func(c int, density Density) {
			if points := last.Points[c*steps : (c+1)*steps]; newGuide != nil {
				chains[c].runGuided(ctx, points, density, newGuide(), &k, p.GuidedSteps)
			} else {
				chains[c].run(ctx, points, density, &k)
			}
		})
		if err != nil {
			return nil, err
		}
		// A mixture for an awkward shape needs one long round to be fitted to.
		if round > plan.warmUps || round == plan.warmUps && (newGuide != nil || !k.awkward) {
			sought := plan
			if k.awkward && p.Guide == nil {
				// The tails are then reached seldom, which the diagnostics do not show.
				sought.ess *= 2
			}
			if all = all.then(last); all.diagnose(ctx, sought) {
				break
			}
			// An early round in which a chain stuck may spoil the whole.
			if len(last.Points) < len(all.Points) && last.diagnose(ctx, sought) {
				return last, ctx.Err()
			}
		}
		if newGuide == nil {
			k.adapt(ctx, chains, last, round == 0)
		}
		if p.Guide != nil {
			if newGuide = p.Guide(); newGuide != nil {
				k.rehearse(ctx, chains, newGuide())
			}
		}
	}
	return all, ctx.Err()
}

func newDraws(steps, dim int) *Draws {
	d, values := &Draws{Points: make([][]float64, Chains*steps)}, make([]float64, Chains*steps*dim)
	for i := range d.Points {
		d.Points[i] = values[i*dim : (i+1)*dim : (i+1)*dim]
	}
	return d
}

func (d *Draws) chain(c int) [][]float64 {
	steps := len(d.Points) / Chains
	return d.Points[c*steps : (c+1)*steps]
}

// then joins each chain to its continuation.
func (d *Draws) then(later *Draws) *Draws {
	joined := new(Draws)
	for c := range Chains {
		joined.Points = append(append(joined.Points, d.chain(c)...), later.chain(c)...)
	}
	return joined
}

// A kernel makes the share walks of its proposals by random walk.
type kernel struct {
	proposals *mixture
	walks     float64
	// awkward says that a single component has proved too poor a fit.
	awkward bool
}

// adapt fits the kernel to a round. In a first one, the chains have only begun to spread from their starts.
func (k *kernel) adapt(ctx context.Context, chains []chain, d *Draws, first bool) {
	proposed, accepted := 1, 0
	var points [][]float64
	for c := range chains {
		proposed, accepted = proposed+chains[c].proposed, accepted+chains[c].accepted
		own := d.chain(c)
		if first {
			own = own[len(own)/3:]
		}
		points = append(points, own...)
	}
	rate := float64(accepted) / float64(proposed)
	k.awkward = k.awkward || !first && rate < 0.5
	k.proposals, k.walks = k.proposals.refit(ctx, points, k.awkward), min(max(0.7-rate, 0.1), 0.4)
}

// rehearse fits the kernel to a guide, with copies of the chains.
func (k *kernel) rehearse(ctx context.Context, chains []chain, guide Density) {
	const steps = 500
	copies := slices.Clone(chains)
	for c := range copies {
		copies[c].at, copies[c].trial = slices.Clone(copies[c].at), slices.Clone(copies[c].at)
	}
	for round := 0; round < 3 && ctx.Err() == nil; round++ {
		d := newDraws(steps, len(chains[0].at))
		for c := range copies {
			copies[c].run(ctx, d.chain(c), guide, k)
		}
		k.adapt(ctx, copies, d, false)
	}
}
