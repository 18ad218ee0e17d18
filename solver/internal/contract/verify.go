package contract

import (
	"math"

	"cordon/solver/internal/meanfield"
)

// verify polishes a minimum, then again on a mesh twice as fine, and refines until the two agree.
func (p *planner) verify(from minimum) (*Optimum, error) {
	w := p.work
	p.resume(from)
	// The cost is flat at its minimum, so it must be far more exact than the other figures need be.
	tolerance, local := w.options.Tolerance/1000, min(w.options.Local(), 2e-3)
	first := 10 * tolerance
	if w.abrupt {
		tolerance, first, local = w.options.Tolerance/30, w.options.Tolerance/20, min(local, 3*w.options.Tolerance)
		// Along a limit the cost has long flat valleys, in which the gain in sight is a small part of what is left.
		// Ramps need no more, since every halving of their steps searches again.
		if !p.plan.Ramps && len(p.pointwise) == 0 {
			first /= 10
		}
	}
	if from.hopeless && !p.rescue(from.outcome, local) {
		return p.closest(local)
	}
	for round := 1; ; round++ {
		coarse, planError := p.refinePlan(first, local)
		if coarse.hopeless {
			return p.closest(local)
		}
		rough := p.Mesh
		p.settled = rough
		if !w.spent() {
			p.Mesh = rough.Halve()
		}
		w.precision = tolerance
		fine := p.enforce(tolerance, 300*round)
		if math.IsInf(fine.Cost, 1) {
			p.Mesh = rough
			fine = p.enforce(tolerance, 0)
		}
		if err := p.Ctx.Err(); err != nil {
			return nil, err
		}
		p.preferNormalLife(tolerance)
		s := p.objective.solution()
		s.Convergence, s.Cuts = w.log, p.ReviewDates()
		s.Error = (meanfield.Richardson*math.Abs(fine.Cost-coarse.Cost)+math.Abs(objectiveOf(s)-fine.Cost))/max(1, math.Abs(fine.Cost)) + fine.Gain + planError
		const rounds = 6
		switch {
		case fine.hopeless:
			return p.closest(local)
		case math.IsInf(fine.Cost, 1):
			s.Verdict, s.Error = meanfield.Unsettled, 1
		case s.Error <= w.options.Tolerance && p.Mesh != rough && keepsLimits(s):
			s.Verdict = meanfield.Converged
		case round < rounds && !w.spent() && !p.Mesh.Full() && s.Fault == nil:
			if round == 1 && keepsLimits(s) {
				p.Mesh = rough
			}
			local, p.Strict = local/6, round > 2
			continue
		case fine.Gain > s.Error/2 || s.Error <= w.options.Tolerance:
			s.Verdict = meanfield.Unsettled
		default:
			s.Verdict = meanfield.Inaccurate
		}
		return p.conclude(s)
	}
}

// rescue tries finer plans where limits that seemed impossible were missed only narrowly, and reports whether one
// keeps them.
func (p *planner) rescue(out outcome, local float64) bool {
	const narrowly, halvings = 0.3, 2
	for k := 0; k < halvings && out.hopeless && out.excess < narrowly && p.plan.Ramps; k++ {
		p.plan.Knots = halved(p.plan.Knots, always)
		p.Mesh.CutAt(p.cuts())
		p.cost(0)
		p.restart()
		out = p.descend(p.work.options.Tolerance, local)
	}
	return !out.hopeless
}

// restart forgets the multipliers, and all that the search has learnt with them.
func (p *planner) restart() {
	p.penalties.forget()
	p.penalties.calibrate(p.work.costScale())
	p.secondOrder.Forget()
}

// putUpWithExcess turns the search to the cheapest plan among those that come as close to the limits as the present.
func (p *planner) putUpWithExcess() {
	p.cost(0)
	p.penalties.allow()
	p.restart()
}

// closest returns that plan.
func (p *planner) closest(local float64) (*Optimum, error) {
	p.refine(local)
	p.putUpWithExcess()
	p.work.precision = roughly
	out := p.enforce(p.work.options.Tolerance/10, 100)
	p.refine(local / 16)
	p.gather()
	p.preferNormalLife(p.work.options.Tolerance / 10)
	s := p.objective.solution()
	s.Convergence, s.Cuts = p.work.log, p.ReviewDates()
	if s.Verdict, s.Error = meanfield.Infeasible, min(out.Gain, 1); keepsLimits(s) {
		s.Verdict = meanfield.Unsettled
	}
	_, err := s.Finish(p.Ctx)
	return &Optimum{Solution: s}, err
}

func (p *planner) conclude(s *meanfield.Solution) (*Optimum, error) {
	if _, err := s.Finish(p.Ctx); err != nil {
		return nil, err
	}
	o := &Optimum{Solution: s, Warm: p.warmStart()}
	switch {
	case s.Verdict == meanfield.Converged && s.Tempting(p.work.options.Tolerance):
		s.Verdict = meanfield.Exploitable
	case keepsLimits(s):
		o.Prices = p.penalties.prices()
	}
	return o, nil
}

// objectiveOf is the cost that the search minimises.
func objectiveOf(s *meanfield.Solution) float64 {
	if s.Model.Regulator.WithoutLives {
		return s.RegulatorCost() - s.Lives
	}
	return s.RegulatorCost()
}

func keepsLimits(s *meanfield.Solution) bool {
	for k, reading := range s.Limits {
		if !s.Model.Regulator.Limits[k].Kept(reading.Value) {
			return false
		}
	}
	return true
}
