package contract

import (
	"cmp"
	"math"
	"slices"

	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/boxmin"
	"cordon/solver/internal/numeric/vec"
	"cordon/solver/internal/policy"
)

// An ensemble is the mean of several flat problems that share one plan.
type ensemble struct {
	work    *work
	options RobustOptions
	members []*flat
	search  boxmin.Composite
	x       []float64
	// exempted lists, for each limit, the members that need not keep it.
	exempted [][]*flat
	relaxed  bool
	err      error
}

func (e *ensemble) each(task func(f *flat)) { e.eachAt(func(i int) { task(e.members[i]) }) }

func (e *ensemble) eachAt(task func(i int)) {
	e.err = cmp.Or(e.err, e.options.ForEach(len(e.members), task))
}

// lay starts every member from a schedule.
func (e *ensemble) lay(s policy.Schedule) {
	w := e.work
	e.each(func(f *flat) {
		f.penalties.calibrate(w.costScale())
		f.lay(s)
		f.equilibrate()
		f.refine(roughLocal)
	})
	e.stiffen()
	first := e.members[0]
	e.x, e.exempted = slices.Clone(first.x), nil
	e.search = boxmin.Composite{
		Problem:   boxmin.Problem{Low: first.firstOrder.Low, High: first.firstOrder.High, Cost: e.cost, Derive: e.gradient, Proceed: w.proceed},
		Linearise: e.linearise, Unit: first.unitCurvature(), Spend: w.budget.ChargeOperations,
	}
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
	planners := make([]*planner, len(e.members))
	for i, f := range e.members {
		planners[i] = f.planner
	}
	e.work.precision = tolerance / 10
	return e.work.enforce(tolerance, planners, func(tolerance float64) boxmin.Outcome { return e.search.Minimise(e.x, tolerance, steps) })
}

// cost and gradient sum in the order of the members, so that the number of cores cannot matter.
func (e *ensemble) cost(x []float64) float64 {
	costs, mean := make([]float64, len(e.members)), 0.0
	e.eachAt(func(i int) {
		// A plan that is far from the last may need a finer mesh.
		if costs[i] = e.members[i].costAt(x); math.IsInf(costs[i], 1) && e.work.ctx.Err() == nil {
			costs[i] = e.members[i].cost(roughLocal)
		}
	})
	for _, cost := range costs {
		mean += cost / float64(len(costs))
	}
	if e.err != nil {
		return math.Inf(1)
	}
	return mean
}

func (e *ensemble) gradient(gradient, curvature []float64) {
	n := len(gradient)
	parts := make([]float64, 2*n*len(e.members))
	e.eachAt(func(i int) { e.members[i].gradient(parts[2*i*n:][:n], parts[(2*i+1)*n:][:n]) })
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
	for i, f := range e.members {
		for _, c := range f.candidates() {
			offers = append(offers, offer{i, c})
		}
	}
	slices.SortStableFunc(offers, func(a, b offer) int { return cmp.Compare(b.urgency(), a.urgency()) })
	chosen, parts := make([][]candidate, len(e.members)), make([][]boxmin.Hinge, len(e.members))
	for _, o := range offers[:min(len(offers), mostHinges)] {
		chosen[o.member] = append(chosen[o.member], o.candidate)
	}
	e.eachAt(func(i int) {
		slices.SortFunc(chosen[i], func(a, b candidate) int { return a.index - b.index })
		parts[i] = e.members[i].trace(chosen[i], fresh)
	})
	part := 1 / float64(len(e.members))
	for _, h := range slices.Concat(parts...) {
		hinges = append(hinges, boxmin.Hinge{Row: h.Row, Offset: part * h.Offset, Stiffness: part * h.Stiffness, Cap: part * h.Cap, Change: part * h.Change})
	}
	return hinges
}

// plan returns the present plan.
func (e *ensemble) plan() policy.Schedule {
	first := e.members[0]
	first.scatter(e.x)
	return reviewedSteps(first.Model, first.Mesh)
}

// exempt frees from each limit as many members as the confidence allows: those that pass it most, and then those for
// which keeping it costs most. It reports whether that changed anything.
//
// If k of n draws are let off, a fresh one passes the limit with a chance of about (k + 1)/(n + 1).
func (e *ensemble) exempt() (changed bool) {
	count := int((1-e.options.Confidence)*float64(len(e.members)+1)+1e-9) - 1
	limits := len(e.work.model.Regulator.Limits)
	if e.exempted == nil {
		e.exempted = make([][]*flat, limits)
	}
	e.cost(e.x)
	for k := 0; k < limits && count > 0; k++ {
		need := map[*flat]float64{}
		for _, f := range e.members {
			need[f] = f.penalties.need(k)
		}
		ranked := slices.Clone(e.members)
		slices.SortStableFunc(ranked, func(a, b *flat) int { return cmp.Compare(need[b], need[a]) })
		for rank, f := range ranked {
			if free := rank < count; free != slices.Contains(e.exempted[k], f) {
				f.penalties.setExempt(k, free)
				changed = true
			}
		}
		e.exempted[k] = ranked[:count]
	}
	return changed
}

func (s *penalties) limitAim(limit int) *aim { return &s.aims[len(s.game.Regulator.Terms)+limit] }

// need ranks a member's claim to an exemption from a limit: first come those that use one, then those that pay most
// for keeping the limit, and last the others by how near they are.
func (s *penalties) need(limit int) float64 {
	a, highest, multipliers, exempt := s.limitAim(limit), math.Inf(-1), 0.0, false
	s.samples(a, func(reading float64, row []float64, weight float64) {
		highest, multipliers = max(highest, (reading-a.bound)/a.scale), multipliers+weight*row[a.multiplier]
		exempt = row[a.allowance] > boundless/2
	})
	switch {
	case multipliers > 0:
		return multipliers / (multipliers + s.dailyScale)
	case exempt && highest > -10*model.LimitSlack, highest > 0:
		return 2 + highest
	}
	return highest
}

// boundless is the allowance of a member that is exempt.
const boundless = 1 << 20

func (s *penalties) setExempt(limit int, exempt bool) {
	a := s.limitAim(limit)
	s.samples(a, func(_ float64, row []float64, _ float64) {
		if row[a.multiplier], row[a.allowance] = 0, 0; exempt {
			row[a.allowance] = boundless
		}
	})
}
