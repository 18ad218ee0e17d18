package contract

import (
	"math"
	"slices"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/numeric/mesh"
)

// roughly is how closely each start is followed before the best is chosen.
const roughly = 1e-5

// refine adapts the mesh to the controls, and reports whether that changed it much.
func (p *planner) refine(local float64) bool {
	before := slices.Clone(p.Mesh.Panels)
	if p.cost(local) < math.Inf(1) {
		// The adjoint of a limit has jumps, which no mesh would resolve.
		if !p.work.abrupt {
			p.objective.adjoint(local)
		}
	} else {
		// Interpolating ragged controls can overshoot into overflow.
		p.Mesh.Panels = before
	}
	return len(p.Mesh.Panels) > len(before)+len(before)/10
}

// descend finds the minimum below the mesh's controls, on a mesh that it adapts as it goes.
func (p *planner) descend(tolerance, local float64) outcome {
	p.work.precision = tolerance / 10
	p.refine(local)
	for round := 1; ; round++ {
		out := p.enforce(tolerance, 50*round)
		const rounds = 12
		if round == rounds || p.work.spent() || math.IsInf(out.Cost, 1) || out.hopeless || p.outclassed(out) {
			return out
		}
		done := out.Gain <= tolerance || out.Stalled
		if done && p.objective.escape(out.Outcome, tolerance) {
			done = false
		}
		if !p.refine(local) && done {
			return out
		}
	}
}

// outclassed reports whether a start has slowed down so far above the best minimum that it will not get there.
func (p *planner) outclassed(out outcome) bool {
	const stepsLeft, margin = 30, 0.05
	if !p.exploring || len(p.minima) == 0 || p.minima[0].hopeless || !p.work.abrupt {
		return false
	}
	return out.Cost-stepsLeft*out.Gain*max(1, math.Abs(out.Cost)) > p.minima[0].Cost+margin*math.Abs(p.minima[0].Cost)
}

// A minimum is where one search ended, with all that it takes to go on from there.
type minimum struct {
	outcome
	mesh      *mesh.Mesh
	knots     []float64
	stiffness []float64
}

func (p *planner) keep(out outcome) minimum {
	m := minimum{outcome: out, mesh: p.Mesh, knots: p.plan.Knots}
	for _, a := range p.penalties.aims {
		m.stiffness = append(m.stiffness, a.stiffness)
	}
	return m
}

func (p *planner) resume(m minimum) {
	p.Mesh, p.plan.Knots = m.mesh, m.knots
	p.Mesh.Limit = p.objective.limit
	p.Mesh.CutAt(p.cuts())
	for k, stiffness := range m.stiffness {
		p.penalties.aims[k].stiffness = stiffness
	}
	if p.secondOrder != nil {
		p.secondOrder.Forget()
	}
}

// better reports whether a minimum should be preferred to another: first by its limits, then by its cost.
func (m *minimum) better(other *minimum) bool {
	if m.hopeless || other.hopeless {
		return !m.hopeless && m.Cost < math.Inf(1) || other.hopeless && m.excess < other.excess*0.99
	}
	// A rough way down can leave a mesh far finer than the minimum needs.
	margin := roughly * math.Abs(m.Cost)
	return m.Cost+margin < other.Cost || m.Cost-margin < other.Cost && 3*m.mesh.Size() < other.mesh.Size()
}

// A start gives the planner a mesh with controls on it.
type start func()

// explore descends from each start, and keeps the minima. It reports whether all starts came to the same cost.
// Where each is slow, it tries only the first two.
func (p *planner) explore(starts ...start) (agreed bool) {
	w := p.work
	lowest, highest, before := math.Inf(1), math.Inf(-1), w.budget.Used()
	p.exploring = true
	defer func() { w.reserve, p.exploring = 0, false }()
	for k, start := range starts {
		if used := w.budget.Used(); len(p.minima) > 0 && used > 0.5 || k > 1 && used > before+0.1 {
			break
		}
		if p.secondOrder != nil {
			p.secondOrder.Forget()
		}
		if slices.ContainsFunc(p.penalties.aims, func(a aim) bool { return a.bounded }) || w.abrupt {
			p.penalties.calibrate(w.costScale())
		}
		start()
		p.Mesh.Limit = p.objective.limit
		// This makes the start keep to the plan.
		p.gather()
		p.scatter(p.x)
		out := p.descend(max(roughly, w.options.Tolerance), max(w.options.Local(), 2e-3))
		found := p.keep(out)
		if p.minima = append(p.minima, found); found.better(&p.minima[0]) {
			p.minima[0], p.minima[len(p.minima)-1] = found, p.minima[0]
		}
		// No further start may leave too little to finish the best one.
		w.reserve = max(0.4, 0.8-w.budget.Used())
		lowest, highest = min(lowest, out.Cost), max(highest, out.Cost)
	}
	return highest-lowest < 20*max(roughly, w.options.Tolerance)*max(1, math.Abs(lowest))
}

// verify polishes a minimum, then again on a mesh twice as fine, and refines until the two agree.
func (p *planner) verify(from minimum) (*Optimum, error) {
	w := p.work
	p.resume(from)
	// The cost is flat at its minimum, so it must be far more exact than the other figures need be.
	tolerance, local := w.options.Tolerance/1000, min(w.options.Local(), 2e-3)
	first := 10 * tolerance
	if w.abrupt {
		tolerance, first, local = w.options.Tolerance/30, w.options.Tolerance/20, min(local, 3*w.options.Tolerance)
	}
	hopeless := from.hopeless
	for round := 1; ; round++ {
		if hopeless {
			p.putUpWithExcess()
		}
		coarse, planError := p.refinePlan(first, local)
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
		hopeless = fine.hopeless
		switch {
		case math.IsInf(fine.Cost, 1):
			s.Verdict, s.Error = meanfield.Unsettled, 1
		case s.Error <= w.options.Tolerance && p.Mesh != rough && (p.relaxed && !hopeless || keepsLimits(s)):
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

// putUpWithExcess turns the search to the cheapest plan among those that come closest to the limits.
func (p *planner) putUpWithExcess() {
	p.cost(0)
	p.penalties.allow()
	p.penalties.calibrate(p.work.costScale())
	p.secondOrder.Forget()
	p.relaxed = true
}

func (p *planner) conclude(s *meanfield.Solution) (*Optimum, error) {
	if _, err := s.Finish(p.Ctx); err != nil {
		return nil, err
	}
	o := &Optimum{Solution: s, Warm: p.warmStart()}
	switch {
	case p.relaxed && !keepsLimits(s):
		s.Verdict = meanfield.Infeasible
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
