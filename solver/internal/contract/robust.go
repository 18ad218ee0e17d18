package contract

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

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
	all, faults := &ensemble{work: w, members: make([]*member, len(draws)), options: o}, make([]error, len(draws))
	err = o.ForEach(len(draws), func(i int) {
		var m *model.Model
		if _, m, faults[i] = searchModel(ctx, draws[i], o.Options); faults[i] == nil {
			all.members[i], faults[i] = &member{flat: newFlat(w, m, true)}, checkAlike(searched, m)
		}
	})
	if err = firstError(append(faults, err)); err != nil {
		return nil, err
	}
	out, kept := all.solve(all.scout(o.Start, w.lockdown()[0]))
	if err := firstError([]error{all.err, ctx.Err()}); err != nil {
		return nil, err
	}
	return all.conclude(out, kept, draws)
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
		few.exempt(few.fewExemptions())
		found := minimum{outcome: few.enforce(e.work.options.Tolerance)}
		if e.err = few.err; k == 0 || found.better(&best) {
			best, plan = found, few.plan()
		}
	}
	return plan
}

// solve minimises over all the draws, and reports whether the plan keeps the limits.
func (e *ensemble) solve(start policy.Schedule) (out outcome, kept bool) {
	w := e.work
	out = e.descend(start, e.fewExemptions())
	// The draws that pass a limit most under one plan need not be those that no plan can help.
	if out.hopeless && e.mostExemptions() > 0 {
		strictest := w.towards(slices.Concat(w.model.AtRiskCells, w.model.InfectiousCells), 1, 1)
		out = e.descend(w.throughout(strictest), e.mostExemptions())
	}
	if !out.hopeless {
		return out, true
	}
	e.each(e.x, func(_ int, m *member) { m.putUpWithExcess() })
	e.stiffen()
	return e.polish(), false
}

// descend moves some exemptions to where they help most on its way.
func (e *ensemble) descend(start policy.Schedule, exemptions int) outcome {
	const rounds = 4
	e.lay(start)
	e.exempt(exemptions)
	for range rounds {
		out := e.enforce(e.work.options.Tolerance / 3)
		if out.hopeless {
			return out
		}
		if !e.exempt(exemptions) && !out.Stalled {
			break
		}
	}
	return e.polish()
}

func (e *ensemble) polish() outcome {
	tolerance := e.work.options.Tolerance
	e.each(e.x, func(_ int, m *member) { m.refine(3 * tolerance) })
	return e.enforce(tolerance / 30)
}

// conclude solves each draw again on a mesh twice as fine, and adds its past.
func (e *ensemble) conclude(out outcome, kept bool, draws []*model.Model) (*RobustOptimum, error) {
	w, count := e.work, float64(len(e.members))
	r := &RobustOptimum{Convergence: w.log, Plan: e.plan(), Draws: make([]*meanfield.Solution, len(draws))}
	shifts, prices, faults := make([]float64, len(draws)), make([][]float64, len(draws)), make([]error, len(draws))
	e.each(e.x, func(i int, m *member) {
		m.solve()
		coarse := m.solution().RegulatorCost()
		prices[i] = m.penalties.prices()
		if m.Mesh = m.Mesh.Halve(); math.IsInf(m.cost(0), 1) {
			shifts[i] = math.Inf(1)
		}
		fine := m.solution()
		shifts[i] += math.Abs(fine.RegulatorCost() - coarse)
		r.Draws[i], faults[i] = e.withPast(fine, draws[i])
		m.Mesh, m.warm = nil, nil
	})
	if err := firstError(append(faults, e.err)); err != nil {
		return nil, err
	}
	r.Error, r.Prices = out.Gain, make([]float64, len(w.model.Regulator.Limits))
	for i, shift := range shifts {
		floats.AddScaled(r.Prices, 1/count, prices[i])
		r.Error += meanfield.Richardson * shift / count / max(1, math.Abs(out.Cost))
	}
	switch r.Error = min(r.Error, 1); {
	case !kept:
		r.Verdict, r.Prices = meanfield.Infeasible, nil
	case !(r.Error <= w.options.Tolerance) || out.excess > model.LimitSlack:
		r.Verdict = meanfield.Unsettled
	}
	return r, nil
}

// withPast returns the summary of a draw's whole horizon. Its past is solved again, so that none has to be kept.
func (e *ensemble) withPast(s *meanfield.Solution, draw *model.Model) (*meanfield.Solution, error) {
	past, _, err := searchModel(e.work.ctx, draw, e.options.Options)
	if err == nil {
		_, err = s.Finish(e.work.ctx)
	}
	whole := &Optimum{Solution: s}
	if err == nil {
		err = e.work.join(whole, draw, past)
	}
	if err != nil {
		return nil, err
	}
	return whole.Trimmed(), nil
}
