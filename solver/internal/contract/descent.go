package contract

import (
	"math"
	"slices"

	"cordon/solver/internal/numeric/mesh"
)

// roughly is how closely each start is followed before the best is chosen, and roughLocal the tolerance of its mesh.
const roughly, roughLocal = 1e-5, 2e-3

// refine adapts the mesh to the controls. It returns their cost, and whether the mesh has changed much.
func (p *planner) refine(local float64) (cost float64, changed bool) {
	before := slices.Clone(p.Mesh.Panels)
	if cost = p.cost(local); math.IsInf(cost, 1) {
		// Interpolating ragged controls can overshoot into overflow.
		p.Mesh.Panels = before
	} else if !p.work.abrupt {
		// The adjoint of a limit has jumps, which no mesh would resolve.
		p.objective.adjoint(local)
	}
	return cost, len(p.Mesh.Panels) > len(before)+len(before)/10
}

// descend finds the minimum below the mesh's controls, on a mesh that it adapts as it goes.
func (p *planner) descend(tolerance, local float64) outcome {
	p.work.precision = tolerance / 10
	adapted, _ := p.refine(local)
	for round := 1; ; round++ {
		out := p.enforce(tolerance, 50*round)
		const rounds = 12
		if round == rounds || p.work.spent() || math.IsInf(out.Cost, 1) || out.hopeless || p.work.merged != nil || p.outclassed(out) {
			return out
		}
		done := out.Gain <= tolerance || out.Stalled
		if done && p.objective.escape(out.Outcome, tolerance) {
			done = false
		}
		// Controls that were already this near to their minimum need no other mesh.
		if done && !p.work.abrupt && math.Abs(adapted-out.Cost) < roughly*math.Abs(out.Cost) {
			return out
		}
		var changed bool
		if adapted, changed = p.refine(local); done && !changed {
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
	return m.Cost+margin < other.Cost || m.Cost-margin < other.Cost && m.mesh != nil && 3*m.mesh.Size() < other.mesh.Size()
}

// A start gives the planner a mesh with controls on it.
type start func()

// explore descends from each start, and keeps the minima. It reports whether all starts came to the same cost.
// Where each is slow, it tries only the first two.
func (p *planner) explore(starts ...start) (agreed bool) {
	return p.exploreUntil(func() bool { return false }, starts)
}

func (p *planner) exploreUntil(enough func() bool, starts []start) (agreed bool) {
	w := p.work
	lowest, highest, before := math.Inf(1), math.Inf(-1), w.budget.Used()
	p.exploring = true
	defer func() { w.reserve, p.exploring = 0, false }()
	for k, start := range starts {
		if used := w.budget.Used(); len(p.minima) > 0 && used > 0.5 || k > 1 && used > before+0.1 || enough() {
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
		out := p.descend(max(roughly, w.options.Tolerance), max(w.options.Local(), roughLocal))
		found := p.keep(out)
		if p.work.merged != nil {
			found, p.work.merged = *p.work.merged, nil
		}
		if p.minima = append(p.minima, found); found.better(&p.minima[0]) {
			p.minima[0], p.minima[len(p.minima)-1] = found, p.minima[0]
		}
		// No further start may leave too little to finish the best one.
		w.reserve = max(0.4, 0.8-w.budget.Used())
		lowest, highest = min(lowest, found.Cost), max(highest, found.Cost)
	}
	return w.same(lowest, highest)
}

// same reports whether two rough searches have come to one cost.
func (w *work) same(a, b float64) bool {
	return b-a < 20*max(roughly, w.options.Tolerance)*max(1, math.Abs(a))
}

// unrivalled reports whether so many starts have all come to one cost that no other minimum seems to compete.
func (p *planner) unrivalled() bool {
	const enough = 6
	return len(p.minima) >= enough && !slices.ContainsFunc(p.minima, func(m minimum) bool { return !p.work.same(p.minima[0].Cost, m.Cost) })
}
