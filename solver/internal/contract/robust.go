package contract

import (
	"context"
	"errors"
	"math"
	"slices"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
	"cordon/solver/internal/policy"
)

// RobustOptions shape the search for one flat plan that serves many draws.
type RobustOptions struct {
	meanfield.Options
	// Start is the plan made for the central guess.
	Start policy.Schedule
	// Confidence is the share of all futures in which each limit is to be kept.
	Confidence float64
	// ForEach runs so many tasks, perhaps at once.
	ForEach func(count int, task func(i int)) error
}

// A RobustOptimum is the plan whose mean cost is least.
type RobustOptimum struct {
	meanfield.Convergence
	Plan policy.Schedule
	// Draws has each draw's solution under it, with its past.
	Draws  []*meanfield.Solution
	Prices []float64
}

// robustTolerance is the default. A few hundred draws leave the mean cost less sure than this.
const robustTolerance = 3e-4

// ErrUnlike says that the draws cannot share one plan.
var ErrUnlike = errors.New("the horizon, the review dates or the bounds on the plan differ from draw to draw")

// Robust finds the robust plan for some draws of a central model that has review dates.
func Robust(ctx context.Context, central *model.Model, draws []*model.Model, o RobustOptions) (*RobustOptimum, error) {
	if o.Arena = nil; o.Tolerance == 0 {
		o.Tolerance = robustTolerance
	}
	_, searched, err := searchModel(ctx, central, o.Options)
	if err != nil {
		return nil, err
	}
	w := newWork(ctx, searched, o.Options)
	w.abrupt = true
	w.costScale()
	w.budget.Extend(len(draws))
	all := &ensemble{work: w, members: make([]*flat, len(draws)), options: o}
	pasts, faults := make([]*meanfield.Solution, len(draws)), make([]error, len(draws))
	err = o.ForEach(len(draws), func(i int) {
		var m *model.Model
		if pasts[i], m, faults[i] = searchModel(ctx, draws[i], o.Options); faults[i] == nil {
			all.members[i], faults[i] = newFlat(w, m, true), checkAlike(searched, m)
		}
	})
	if err = firstError(append(faults, err)); err != nil {
		return nil, err
	}
	out := all.solve(all.scout(o.Start, w.lockdown()[0]))
	if err := firstError([]error{all.err, ctx.Err()}); err != nil {
		return nil, err
	}
	return all.conclude(out, draws, pasts)
}

func firstError(all []error) error {
	for _, err := range all {
		if err != nil {
			return err
		}
	}
	return nil
}

func checkAlike(a, b *model.Model) error {
	if !slices.Equal(a.ReviewDates(), b.ReviewDates()) || !slices.Equal(a.Regulator.Lowest, b.Regulator.Lowest) || !slices.Equal(a.Regulator.Highest, b.Regulator.Highest) {
		return ErrUnlike
	}
	return nil
}

// scout returns the best plan for a few of the draws, from whichever start leads lower.
func (e *ensemble) scout(starts ...policy.Schedule) policy.Schedule {
	const scouts = 8
	few := &ensemble{work: e.work, options: e.options}
	for k := range min(scouts, len(e.members)) {
		few.members = append(few.members, e.members[k*len(e.members)/min(scouts, len(e.members))])
	}
	var best minimum
	plan := starts[0]
	for k, start := range starts {
		few.lay(start)
		few.exempt()
		found := minimum{outcome: few.enforce(e.work.options.Tolerance), mesh: few.members[0].Mesh}
		if e.err = few.err; k == 0 || found.better(&best) {
			best, plan = found, few.plan()
		}
	}
	return plan
}

// solve minimises over all the draws, and moves the exemptions from the limits to where they help most.
func (e *ensemble) solve(start policy.Schedule) (out outcome) {
	const rounds = 4
	tolerance := e.work.options.Tolerance
	e.lay(start)
	e.exempt()
	for range rounds {
		if out = e.enforce(tolerance / 3); out.hopeless {
			e.relaxed = true
			e.each(func(f *flat) { f.putUpWithExcess() })
			e.stiffen()
			break
		}
		if !e.exempt() {
			break
		}
	}
	e.each(func(f *flat) { f.refine(3 * tolerance) })
	return e.enforce(tolerance / 30)
}

// conclude solves each draw again on a mesh twice as fine.
func (e *ensemble) conclude(out outcome, draws []*model.Model, pasts []*meanfield.Solution) (*RobustOptimum, error) {
	w, count := e.work, float64(len(e.members))
	r := &RobustOptimum{Convergence: w.log, Plan: e.plan(), Draws: make([]*meanfield.Solution, len(draws)), Prices: make([]float64, len(w.model.Regulator.Limits))}
	for _, f := range e.members {
		for k, price := range f.penalties.prices() {
			r.Prices[k] += price / count
		}
	}
	shifts, faults := make([]float64, len(draws)), make([]error, len(draws))
	err := e.options.ForEach(len(draws), func(i int) {
		f := e.members[i]
		coarse := f.solution().RegulatorCost()
		if f.Mesh = f.Mesh.Halve(); math.IsInf(f.cost(0), 1) {
			shifts[i] = math.Inf(1)
		}
		s := f.solution()
		shifts[i] += math.Abs(s.RegulatorCost() - coarse)
		if s, faults[i] = s.Finish(w.ctx); faults[i] == nil {
			found := &Optimum{Solution: s}
			faults[i] = w.join(found, draws[i], pasts[i])
			r.Draws[i], e.members[i] = found.Trimmed(), nil
		}
	})
	if err = firstError(append(faults, err)); err != nil {
		return nil, err
	}
	r.Error = out.Gain
	for _, shift := range shifts {
		r.Error += meanfield.Richardson * shift / count / max(1, math.Abs(out.Cost))
	}
	switch r.Error = min(r.Error, 1); {
	case e.relaxed:
		r.Verdict, r.Prices = meanfield.Infeasible, nil
	case !(r.Error <= w.options.Tolerance) || out.excess > model.LimitSlack:
		r.Verdict = meanfield.Unsettled
	}
	return r, nil
}
