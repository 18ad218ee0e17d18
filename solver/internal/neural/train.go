// Package neural trains networks for z(t, x), λ(t) and y₀(x) by Adam on sampled populations
// (Algorithm 2). It never sees a deterministic solution.
package neural

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/stat"

	"cordon/solver/internal/model"
)

// Options shape a training. None has a default.
type Options struct {
	Agents, Batch, Layers, Width, Iterations int
	// Rate is the highest learning rate. It falls to a hundredth of that by the end.
	Rate float64
	Seed uint64
	// Progress hears each iteration's loss.
	Progress func(iteration int, loss float64)
}

// Trained is the outcome of a training.
type Trained struct {
	model.Controls
	Networks []*Network
	Losses   []float64
	// Stopped says that the context ended it, and that these are the best weights until then.
	Stopped bool
}

// A sampler draws the population that belongs to a seed and an index, and sets the gradient that it shows.
type sampler interface {
	sample(ctx context.Context, g *gradient, c model.Controls, seed, index uint64)
}

type trainer struct {
	Options
	ctx       context.Context
	samplers  []sampler
	gradients []*gradient
	losses    []float64
	// best holds the weights that ended the stretch with the lowest mean loss, of the policy leader.
	leader *policy
	best   [][]float64
	lowest float64
	// mean averages the weights over the last fifth of the training, which takes out most of their noise.
	mean [][]float64
}

// Equilibrium trains z and y₀ under the model's fixed policy.
func Equilibrium(ctx context.Context, m *model.Model, o Options) (Trained, error) {
	p := newPolicy(m, o, nil)
	t := newTrainer(ctx, o, p, func() sampler { return newBeliefs(m, o.Agents, len(p.period)) })
	return t.finish(p, t.train(p, o.Iterations))
}

// Contract trains all three networks for the regulator. Either side of an infection may be shut in, so it
// gives a tenth of the iterations each to a start at the advice and one in lockdown, and goes on with the better.
func Contract(ctx context.Context, m *model.Model, o Options) (Trained, error) {
	r, advice := &m.Regulator, make([]float64, m.Cells())
	for i, advised := range r.Advised {
		advice[i] = model.Clip(advised, r.Lowest[i], r.Highest[i])
	}
	lockdown := slices.Clone(advice)
	for _, i := range m.AtRiskCells {
		lockdown[i] = r.Lowest[i] + 0.2*(advice[i]-r.Lowest[i])
	}
	first := newPolicy(m, o, advice)
	t := newTrainer(ctx, o, first, func() sampler { return newRegulator(m, o.Agents, len(first.period)) })
	winner, lowest, trial := first, math.Inf(1), o.Iterations/10
	for _, p := range []*policy{first, newPolicy(m, o, lockdown)} {
		if err := t.train(p, trial); err != nil || ctx.Err() != nil {
			return t.finish(p, err)
		}
		if loss := stat.Mean(t.losses[len(t.losses)-trial/2:], nil); loss < lowest {
			winner, lowest = p, loss
		}
	}
	return t.finish(winner, t.train(winner, o.Iterations-2*trial))
}

func newTrainer(ctx context.Context, o Options, p *policy, newSampler func() sampler) *trainer {
	t := &trainer{Options: o, ctx: ctx, lowest: math.Inf(1)}
	for range o.Batch {
		t.samplers, t.gradients = append(t.samplers, newSampler()), append(t.gradients, p.newGradient())
	}
	return t
}

func (t *trainer) train(p *policy, iterations int) error {
	const stretch, warmUp = 20, 10
	for done := 1; done <= iterations; done++ {
		p.evaluate()
		if err := t.sampleBatch(p); err != nil || t.ctx.Err() != nil {
			return err
		}
		loss := 0.0
		for _, g := range t.gradients {
			p.absorb(g)
			loss += g.loss / float64(t.Batch)
		}
		cooling := (1 + math.Cos(math.Pi*float64(len(t.losses))/float64(t.Iterations))) / 2
		p.learn(t.Rate * (0.01 + 0.99*cooling*cooling) * min(1, float64(p.steps+1)/warmUp))
		t.losses = append(t.losses, loss)
		t.Progress(len(t.losses), loss)
		if done%stretch == 0 {
			t.keepIfBest(p, stat.Mean(t.losses[len(t.losses)-stretch:], nil))
		}
		if last := len(t.losses) - t.Iterations*4/5; last > 0 {
			t.average(p, last)
		}
	}
	return nil
}

// sampleBatch draws the populations on all cores. Each has its own stream of chance and its own gradient.
func (t *trainer) sampleBatch(p *policy) error {
	// The two starts of a contract meet the same populations, which makes their losses comparable.
	draw := func(i int) {
		t.samplers[i].sample(t.ctx, t.gradients[i], p.Controls, t.Seed, uint64(p.steps*t.Batch+i))
	}
	var others errgroup.Group
	for i := 1; i < t.Batch; i++ {
		others.Go(func() (err error) {
			defer func() {
				if cause := recover(); cause != nil {
					err = fmt.Errorf("sampling failed unexpectedly: %v", cause)
				}
			}()
			draw(i)
			return nil
		})
	}
	draw(0)
	return others.Wait()
}

func (t *trainer) keepIfBest(p *policy, loss float64) {
	if loss < t.lowest {
		t.leader, t.lowest, t.best = p, loss, weightsOf(p)
	}
}

func weightsOf(p *policy) (weights [][]float64) {
	for _, n := range p.networks() {
		weights = append(weights, slices.Clone(n.Weights))
	}
	return weights
}

// average adds the count-th set of weights to their mean (Polyak and Juditsky, 1992).
func (t *trainer) average(p *policy, count int) {
	if count == 1 {
		t.mean = weightsOf(p)
	}
	for k, n := range p.networks() {
		for i, w := range n.Weights {
			t.mean[k][i] += (w - t.mean[k][i]) / float64(count)
		}
	}
}

func (t *trainer) finish(p *policy, err error) (Trained, error) {
	stopped := len(t.losses) < t.Iterations
	if err == nil && len(t.losses) == 0 {
		err = t.ctx.Err()
	}
	weights := t.mean
	if stopped {
		p, weights = cmp.Or(t.leader, p), t.best
	}
	for k, kept := range weights {
		copy(p.networks()[k].Weights, kept)
	}
	p.evaluate()
	return Trained{Controls: p.Controls, Networks: p.networks(), Losses: t.losses, Stopped: stopped}, err
}
