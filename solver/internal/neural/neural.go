// Package neural trains networks for z(t, x), λ(t) and y₀(x) by Adam on sampled populations
// (Algorithm 2). It never sees a deterministic solution.
package neural

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
	"cordon/solver/internal/policy"
)

// Trained is the outcome of a training.
type Trained struct {
	// Controls run from day 0. Solution is what they do in the mean field, with the losses as its History.
	Controls model.Controls
	Solution *meanfield.Solution
	// Plan is a contract's announcements from Regulator.From on.
	Plan     policy.Schedule
	Networks []*Network
	// MeanStart is y₀, averaged over the initial shares.
	MeanStart float64
	// Stopped says that the context ended it, and that these are the best weights until then.
	Stopped bool
}

// Equilibrium trains z and y₀ under the model's fixed policy.
func Equilibrium(ctx context.Context, m *model.Model, o Options) (*Trained, error) {
	p := newLearner(m, o, nil)
	t := newTrainer(ctx, o, p, func() sampler { return newBeliefs(m, &o, len(p.period)) })
	trained, err := t.finish(p, t.train(p, o.Iterations))
	if err != nil {
		return nil, err
	}
	return trained, t.score(trained, m, meanfield.PolicyPayment)
}

// Contract trains all three networks for the regulator, who takes over on Regulator.From. The model must have no limits.
func Contract(ctx context.Context, m *model.Model, o Options) (*Trained, error) {
	if m.Regulator.From == 0 {
		return contract(ctx, m, o, 0)
	}
	past, err := meanfield.Equilibrium(ctx, m, meanfield.Options{Tolerance: o.Tolerance})
	if err != nil {
		return nil, err
	}
	spent := past.Until()
	trained, err := contract(ctx, past.Onward(), o, spent.Gross()+spent.RegulatorCost())
	if err != nil {
		return nil, err
	}
	if trained.Solution, err = past.Then(context.WithoutCancel(ctx), trained.Solution); err != nil {
		return nil, err
	}
	times := slices.Concat(trained.Solution.Times(), trained.Controls.Time)
	trained.Controls = trained.Solution.Controls(policy.TidyCuts(m.Policy.AppendDates(times), 0, m.Days))
	return trained, nil
}

// contract gives a tenth of the iterations each to a start at the advice and one in lockdown, since either side of an
// infection may be shut in, and goes on with the better.
func contract(ctx context.Context, m *model.Model, o Options, sunk float64) (*Trained, error) {
	first := newLearner(m, o, newDials(m, 1))
	t := newTrainer(ctx, o, first, func() sampler { return newRegulator(m, &o, len(first.period)) })
	t.sunk = sunk
	winner, lowest, trial := first, math.Inf(1), o.Iterations/10
	for _, p := range []*learner{first, newLearner(m, o, newDials(m, 0.2))} {
		if err := t.train(p, trial); err != nil {
			return nil, err
		}
		if ctx.Err() != nil {
			break
		}
		if loss := stat.Mean(t.losses[len(t.losses)-trial/2:], nil); loss < lowest {
			winner, lowest = p, loss
		}
	}
	trained, err := t.finish(winner, t.train(winner, o.Iterations-2*trial))
	if err != nil {
		return nil, err
	}
	trained.Plan = steps(&trained.Controls.Schedule, m)
	return trained, t.score(trained, m, meanfield.AccountPayment)
}

// score follows the trained controls in the mean field. A training that was stopped is still worth that.
func (t *trainer) score(trained *Trained, m *model.Model, pay meanfield.Payment) (err error) {
	trained.Solution, err = meanfield.Follow(context.WithoutCancel(t.ctx), m, trained.Controls, pay, meanfield.Options{Tolerance: t.Tolerance})
	if err == nil {
		trained.Solution.History, trained.Solution.Iterations = t.losses, len(t.losses)
	}
	return err
}

// steps returns the announcement of each review, or else its means over ten stretches, which show its course.
func steps(fine *policy.Schedule, m *model.Model) policy.Schedule {
	const shown = 10
	plan := policy.Schedule{Time: m.ReviewDates()}
	if m.Regulator.ReviewEvery == 0 {
		plan.Time = floats.Span(make([]float64, shown+1), m.Begin, m.Days)
		for k := 1; k < shown && m.Days-m.Begin > 2*shown; k++ {
			plan.Time[k] = math.Round(plan.Time[k])
		}
	}
	for k, end := range plan.Time[1:] {
		mean := slices.Clone(fine.At(plan.Time[k] + 1e-9*m.Days))
		for step, days := 0, 0.0; step < len(fine.Values); step++ {
			if overlap := min(fine.Time[step+1], end) - max(fine.Time[step], plan.Time[k]); overlap > 1e-9*m.Days {
				days += overlap
				for i, x := range fine.Values[step] {
					mean[i] += overlap / days * (x - mean[i])
				}
			}
		}
		plan.Values = append(plan.Values, mean)
	}
	return plan
}
