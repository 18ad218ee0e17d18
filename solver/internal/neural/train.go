package neural

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/parallel"
)

// Options shape a training. None has a default.
type Options struct {
	// People and Agents are those of [particles.Options].
	People, Agents                   int
	Batch, Layers, Width, Iterations int
	// Rate is the highest learning rate. It falls to a hundredth of that by the end.
	Rate float64
	Seed uint64
	// Tolerance is that of the mean-field solves.
	Tolerance float64
	// Progress hears each iteration's loss.
	Progress func(iteration int, loss float64)
}

// A sampler draws the population that belongs to a seed and an index, and sets the gradient that it shows.
type sampler interface {
	sample(ctx context.Context, g *gradient, c *model.Controls, seed, index uint64)
}

type trainer struct {
	Options
	ctx       context.Context
	samplers  []sampler
	gradients []*gradient
	losses    []float64
	// sunk is what the past has added to every loss.
	sunk float64
	// best holds the weights that ended the stretch with the lowest mean loss, of the learner leader.
	leader *learner
	best   [][]float64
	lowest float64
	// mean averages the weights over the last fifth of the training, which takes out most of their noise.
	mean [][]float64
}

func newTrainer(ctx context.Context, o Options, p *learner, newSampler func() sampler) *trainer {
	t := &trainer{Options: o, ctx: ctx, lowest: math.Inf(1)}
	for range o.Batch {
		t.samplers, t.gradients = append(t.samplers, newSampler()), append(t.gradients, p.newGradient())
	}
	return t
}

func (t *trainer) train(p *learner, iterations int) error {
	const stretch, warmUp = 20, 10
	for done := 1; done <= iterations; done++ {
		p.evaluate()
		if err := t.sampleBatch(p); err != nil || t.ctx.Err() != nil {
			return err
		}
		loss := t.sunk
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
func (t *trainer) sampleBatch(p *learner) error {
	// The two starts of a contract meet the same populations, which makes their losses comparable.
	draw := func(i int) {
		t.samplers[i].sample(t.ctx, t.gradients[i], &p.Controls, t.Seed, uint64(p.steps*t.Batch+i))
	}
	if t.Batch == 1 {
		draw(0)
		return nil
	}
	// A training that is stopped keeps what it has learnt, so that is no error here.
	return parallel.For(context.WithoutCancel(t.ctx), t.Batch, func(_ context.Context, i int) error {
		draw(i)
		return nil
	})
}

func (t *trainer) keepIfBest(p *learner, loss float64) {
	if loss < t.lowest {
		t.leader, t.lowest, t.best = p, loss, weightsOf(p)
	}
}

func weightsOf(p *learner) (weights [][]float64) {
	for _, n := range p.networks() {
		weights = append(weights, slices.Clone(n.Weights))
	}
	return weights
}

// average adds the count-th set of weights to their mean (Polyak and Juditsky, 1992).
func (t *trainer) average(p *learner, count int) {
	if count == 1 {
		t.mean = weightsOf(p)
	}
	for k, n := range p.networks() {
		for i, w := range n.Weights {
			t.mean[k][i] += (w - t.mean[k][i]) / float64(count)
		}
	}
}

// finish gives the learner that is kept its final weights.
func (t *trainer) finish(p *learner, err error) (*Trained, error) {
	stopped := len(t.losses) < t.Iterations
	if err == nil && len(t.losses) == 0 {
		err = t.ctx.Err()
	}
	if err != nil {
		return nil, err
	}
	weights := t.mean
	if stopped {
		p, weights = cmp.Or(t.leader, p), t.best
	}
	for k, kept := range weights {
		copy(p.networks()[k].Weights, kept)
	}
	p.evaluate()
	return &Trained{Controls: p.Controls, Networks: p.networks(), MeanStart: floats.Dot(p.model.Initial, p.Start), Stopped: stopped}, nil
}
