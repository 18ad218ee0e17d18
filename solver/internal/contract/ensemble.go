package contract

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/numeric/boxmin"
	"cordon/solver/internal/numeric/vec"
	"cordon/solver/internal/policy"
)

// An ensemble is the mean of several flat problems that share one plan.
type ensemble struct {
	work    *work
	options RobustOptions
	members []*member
	search  boxmin.Composite
	// x is the plan, and latest the one last given to cost.
	x, latest []float64
	// exempted lists, for each limit, the members that need not keep it.
	exempted [][]int
	err      error
}

// warmValues bounds the warm starts of all the members together, to 32 MB. The rest start from the first member's.
const warmValues = 4 << 20

// each runs a task for every member, on a mesh that holds the plan x, or without a mesh if that is nil.
func (e *ensemble) each(x []float64, task func(i int, m *member)) {
	e.some(x, func(int) bool { return true }, task)
}

func (e *ensemble) some(x []float64, wanted func(i int) bool, task func(i int, m *member)) {
	first := e.members[0].warm
	e.err = cmp.Or(e.err, e.options.ForEach(len(e.members), func(i int) {
		if m := e.members[i]; wanted(i) {
			m.visit(x, first, func(values int) bool { return i*values <= warmValues }, func() { task(i, m) })
		}
	}))
}

// eachSolved is each with the flow under the present plan. It leaves out members whose flow cannot be solved.
func (e *ensemble) eachSolved(task func(i int, m *member)) {
	e.each(e.x, func(i int, m *member) {
		if m.solve() < math.Inf(1) {
			task(i, m)
		}
	})
}

// lay starts every member from a schedule.
func (e *ensemble) lay(s policy.Schedule) {
	w := e.work
	e.each(nil, func(_ int, m *member) {
		m.penalties.calibrate(w.costScale())
		m.lay(s)
		m.equilibrate()
		m.refine(roughLocal)
		if m == e.members[0] {
			e.search = boxmin.Composite{Linearise: e.linearise, Unit: m.unitCurvature(), Spend: w.budget.ChargeOperations}
		}
	})
	e.stiffen()
	first := e.members[0]
	e.x, e.exempted = slices.Clone(first.x), nil
	e.search.Problem = boxmin.Problem{Low: first.firstOrder.Low, High: first.firstOrder.High, Cost: e.cost, Derive: e.gradient, Proceed: w.proceed}
}

// stiffen makes up for the fact that a limit binds in only a few members, whose part in the mean is small.
func (e *ensemble) stiffen() {
	const binding = 3
	for _, f := range e.members {
		for k := range f.penalties.aims {
			if a := &f.penalties.aims[k]; a.limit != nil {
				a.stiffness *= max(1, float64(len(e.members))/binding)
			}
		}
	}
}

func (e *ensemble) enforce(tolerance float64) outcome {
	const steps = 150
	w := e.work
	w.precision = tolerance / 10
	return w.enforce(tolerance, e, func(tolerance float64) boxmin.Outcome { return e.search.Minimise(e.x, tolerance, steps) })
}

// update is that of each member's penalties.
func (e *ensemble) update(marginCost float64) []shortfall {
	all := make([]shortfall, len(e.members))
	e.eachSolved(func(i int, m *member) { all[i] = m.penalties.update(marginCost) })
	return all
}

func (e *ensemble) stiffenBy(factor float64) {
	for _, m := range e.members {
		m.penalties.stiffen(factor)
	}
}

// cost and gradient sum in the order of the members, so that the number of cores cannot matter.
func (e *ensemble) cost(x []float64) float64 {
	costs := make([]float64, len(e.members))
	e.latest = append(e.latest[:0], x...)
	if e.each(x, func(i int, m *member) { costs[i] = m.solve() }); e.err != nil {
		return math.Inf(1)
	}
	return floats.Sum(costs) / float64(len(costs))
}

func (e *ensemble) gradient(gradient, curvature []float64) {
	n := len(gradient)
	parts := make([]float64, 2*n*len(e.members))
	e.each(e.latest, func(i int, m *member) {
		if m.offers = nil; m.solve() < math.Inf(1) {
			m.gradient(parts[2*i*n:][:n], parts[(2*i+1)*n:][:n])
			m.offers = m.candidates()
		}
	})
	clear(gradient)
	clear(curvature)
	for i := range e.members {
		vec.AddScaled(gradient, gradient, 1/float64(len(e.members)), parts[2*i*n:])
		vec.AddScaled(curvature, curvature, 1/float64(len(e.members)), parts[(2*i+1)*n:])
	}
}

// linearise shows the search the hinges that press hardest: all members' would make its steps too dear.
func (e *ensemble) linearise(fresh bool) (hinges []boxmin.Hinge) {
	const mostHinges = 150
	type offer struct {
		member int
		candidate
	}
	var offers []offer
	for i, m := range e.members {
		for _, c := range m.offers {
			offers = append(offers, offer{i, c})
		}
		m.offers = nil
	}
	slices.SortStableFunc(offers, func(a, b offer) int { return cmp.Compare(b.urgency(), a.urgency()) })
	chosen, parts := make([][]candidate, len(e.members)), make([][]boxmin.Hinge, len(e.members))
	for _, o := range offers[:min(len(offers), mostHinges)] {
		chosen[o.member] = append(chosen[o.member], o.candidate)
	}
	e.some(e.latest, func(i int) bool { return chosen[i] != nil }, func(i int, m *member) {
		slices.SortFunc(chosen[i], func(a, b candidate) int { return a.index - b.index })
		// The probes lie on the panels that the gradient had.
		if m.cost(0) < math.Inf(1) {
			parts[i] = m.trace(chosen[i], fresh)
		}
	})
	part := 1 / float64(len(e.members))
	for _, h := range slices.Concat(parts...) {
		hinges = append(hinges, boxmin.Hinge{Row: h.Row, Offset: part * h.Offset, Stiffness: part * h.Stiffness, Cap: part * h.Cap, Change: part * h.Change})
	}
	return hinges
}

// plan returns the present plan.
func (e *ensemble) plan() (plan policy.Schedule) {
	e.some(e.x, func(i int) bool { return i == 0 }, func(_ int, m *member) { plan = reviewedSteps(m.Model, m.Mesh) })
	return plan
}
