package contract

import (
	"slices"

	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/internal/policy"
)

// lay gives the planner a first mesh, on which the announcement is that of a schedule, as far as it is the
// regulator's to choose, and everyone keeps to it.
func (p *planner) lay(s policy.Schedule) {
	if p.plan.Ramps {
		p.plan.Knots = p.evenKnots()
	}
	p.NewMesh(p.width, p.cuts())
	p.Announce(&s)
	p.restrict()
}

// restrict puts the levels that no search would move at normal, and the others within their bounds.
func (p *planner) restrict() {
	levers := p.Policy.Levers
	for row := range p.Mesh.Rows {
		announced := p.Announced.Of(row)
		for i, normal := range p.work.normal {
			if cell := i - levers; cell >= 0 && !p.AtRisk[cell] && !p.Infectious[cell] {
				announced[i] = normal
			}
			announced[i] = min(max(announced[i], p.Regulator.Lowest[i]), p.Regulator.Highest[i])
		}
		for _, cells := range p.work.sets {
			if len(cells) > 1 {
				shareLevel(announced[levers:], cells, p.Infectious)
			}
		}
		p.FollowLevels(row)
	}
}

// shareLevel gives a set one level: that of an infectious cell, if it has one.
func shareLevel(level []float64, cells []int, infectious []bool) {
	shared := level[cells[0]]
	for _, i := range cells {
		if infectious[i] {
			shared = level[i]
		}
	}
	for _, i := range cells {
		level[i] = shared
	}
}

// during returns the schedule of normal life, but for an announcement that holds for a part of the horizon.
func (w *work) during(announced []float64, from, to float64) policy.Schedule {
	begin, days := w.model.Begin, w.model.Days-w.model.Begin
	return policy.Schedule{
		Time:   []float64{begin, begin + from*days, begin + to*days, begin + days},
		Values: [][]float64{w.normal, announced, w.normal},
	}
}

// firstSchedules are normal life, a lockdown of those at risk and, with levers, all of those at their far bound.
// Letting an epidemic run and holding it down are often two separate minima.
func (w *work) firstSchedules() []policy.Schedule {
	schedules := []policy.Schedule{w.throughout(w.normal), w.throughout(w.towards(w.model.AtRiskCells, 1, 0))}
	if len(w.model.Regulator.Limits) > 0 {
		// The way down is far shorter from within the limits, and later starts end where they meet an earlier one.
		slices.Reverse(schedules)
	}
	return append(schedules, w.throughout(w.towards(nil, 0, 1)))
}

// timedLockdowns shut in either side, early or late.
func (w *work) timedLockdowns() []policy.Schedule {
	infectious, atRisk := w.towards(w.model.InfectiousCells, 1, 0), w.towards(w.model.AtRiskCells, 1, 0)
	schedules := []policy.Schedule{w.throughout(infectious)}
	for _, part := range [][2]float64{{0, 0.3}, {0.15, 1}, {0, 0.6}, {0.5, 1}} {
		schedules = append(schedules, w.during(infectious, part[0], part[1]), w.during(atRisk, part[0], part[1]))
	}
	return schedules
}

// untried leaves out the schedules that the planner has started from before, as many are where levels cannot move.
func (p *planner) untried(schedules []policy.Schedule) (fresh []policy.Schedule) {
	same := func(a, b policy.Schedule) bool {
		for _, t := range slices.Concat(a.Time[:len(a.Values)], b.Time[:len(b.Values)]) {
			if t < p.Days && !slices.Equal(a.At(t), b.At(t)) {
				return false
			}
		}
		return true
	}
	for _, s := range schedules {
		if !slices.ContainsFunc(p.tried, func(tried policy.Schedule) bool { return same(s, tried) }) {
			p.tried, fresh = append(p.tried, s), append(fresh, s)
		}
	}
	return fresh
}

// starts gives those at risk the contact factors of each schedule.
func (n *neutral) starts(schedules []policy.Schedule) (starts []start) {
	for _, s := range n.untried(schedules) {
		starts = append(starts, func() {
			n.lay(s)
			n.Mesh.Fill(n.Contact, func(t float64) []float64 { return s.At(t)[n.Policy.Levers:] })
			for row := range n.Mesh.Rows {
				n.limit(row)
			}
		})
	}
	return starts
}

// starts lets agents come to their equilibrium under each schedule.
func (r *responsive) starts(schedules []policy.Schedule) (starts []start) {
	for _, s := range r.untried(schedules) {
		starts = append(starts, func() {
			r.lay(s)
			r.equilibrate()
		})
	}
	return starts
}

// startLike takes the mesh and the announcements of an earlier search.
func (r *responsive) startLike(earlier *mesh.Mesh) start {
	return func() {
		if r.plan.Ramps {
			r.plan.Knots = r.evenKnots()
		}
		r.Mesh = earlier.Like(r.width)
		r.Mesh.Sample(mesh.Columns{To: r.Announced.To}, earlier, mesh.Columns{To: r.Announced.To})
		r.Mesh.CutAt(r.cuts())
		r.restrict()
		r.equilibrate()
	}
}

func (r *responsive) equilibrate() {
	r.Mesh.Limit = r.objective.limit
	if r.steering != nil {
		r.steering.release()
	}
	r.gather()
	r.scatter(r.x)
	local := min(r.work.options.Local(), 2e-3)
	r.iteration.Sweep(local)
	r.iteration.Solve(roughly, local)
	if r.steering != nil {
		r.steering.takeOver()
	}
}

// A Warm holds a minimum apart from any arena, for a similar problem to start from.
type Warm struct {
	minimum minimum
	// kind tells the rows of one search from those of another.
	kind warmKind
}

type warmKind struct {
	width, cells, pointwise, planned, aims int
	ramps                                  bool
}

func (p *planner) warmKind() warmKind {
	return warmKind{p.width, p.Cells(), len(p.pointwise), len(p.plan.Controls), len(p.penalties.aims), p.plan.Ramps}
}

func (p *planner) warmStart() *Warm {
	if p.settled == nil {
		return nil
	}
	kept := p.keep(outcome{})
	kept.mesh = p.settled.Extract(mesh.Columns{To: p.width})
	return &Warm{minimum: kept, kind: p.warmKind()}
}

// startWarm returns the start at a warm minimum, or nothing if that does not fit. The mesh is laid anew, lest it
// grow finer with every solve.
func (p *planner) startWarm(warm *Warm) []start {
	if warm == nil || warm.kind != p.warmKind() {
		return nil
	}
	return []start{func() {
		if p.plan.Ramps {
			p.plan.Knots = policy.TidyCuts(thinned(warm.minimum.knots), p.Begin, p.Days)
		}
		p.NewMesh(p.width, p.cuts())
		own := mesh.Columns{From: p.Time.To, To: p.width}
		p.Mesh.Sample(own, warm.minimum.mesh, own)
		p.restrict()
		p.Mesh.Sample(p.Action, warm.minimum.mesh, p.Action)
		for row := range p.Mesh.Rows {
			p.objective.limit(row)
		}
	}}
}

// thinned drops every third of a long list of knots, which the search puts back where it needs them.
func thinned(knots []float64) (kept []float64) {
	for k, t := range knots {
		if k%3 != 2 || len(knots) <= 4*firstKnots {
			kept = append(kept, t)
		}
	}
	return kept
}
