package contract

import (
	"math"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/internal/policy"
)

// finish verifies the best minimum, and a rival if there is one.
func (p *planner) finish(alone bool) (*Optimum, error) {
	rival := p.rival()
	best, err := p.verify(p.minima[0])
	if err != nil || alone || rival == nil || best.Verdict != meanfield.Converged || p.work.budget.Used() > 0.5 {
		return best, err
	}
	second, err := p.verify(*rival)
	if err != nil || second.Verdict != meanfield.Converged {
		return best, p.Ctx.Err()
	}
	if objectiveOf(second.Solution) < objectiveOf(best.Solution) {
		best, second = second, best
	}
	if p.competes(objectiveOf(best.Solution), objectiveOf(second.Solution), best.Mesh, second.Mesh) {
		best.RunnerUp = second
	}
	best.Iterations, best.History = p.work.log.Iterations, p.work.log.History
	return best, nil
}

// rival returns the cheapest of the minima that compete with the best, if any.
func (p *planner) rival() (rival *minimum) {
	best := &p.minima[0]
	for k := range p.minima[1:] {
		if m := &p.minima[k+1]; !m.hopeless && (rival == nil || m.Cost < rival.Cost) && p.competes(best.Cost, m.Cost, best.mesh, m.mesh) {
			rival = m
		}
	}
	return rival
}

// competes reports whether another minimum costs nearly the same, though its epidemic is clearly another.
func (p *planner) competes(best, other float64, bestMesh, otherMesh *mesh.Mesh) bool {
	const nearly, clearly = 0.02, 0.3
	if !(other-best <= nearly*math.Abs(best)) {
		return false
	}
	apart, both := p.coursesApart(bestMesh, otherMesh)
	// Two epidemics that are both next to nothing are the same.
	const negligible = 1e-4
	return apart > clearly*both+negligible
}

// coursesApart integrates the difference between two shares of the infectious, and the larger of the two.
func (p *planner) coursesApart(one, other *mesh.Mesh) (apart, both float64) {
	share := p.Share.Of(p.finalSlope)
	for k := range one.Panels {
		panel := &one.Panels[k]
		other.Find(panel.Time(2)).At(share, p.Share, panel.Time(2))
		a, b := p.InfectiousShare(p.Share.Of(panel.Row(2))), p.InfectiousShare(share)
		apart, both = apart+panel.Length()*math.Abs(a-b), both+panel.Length()*max(a, b)
	}
	return apart, both
}

// proceed ends a start early once it has merged with an earlier one.
func (p *planner) proceed(gain float64) bool {
	for k := 0; k < len(p.minima) && p.exploring && p.work.merged == nil; k++ {
		if p.approaches(&p.minima[k], gain) {
			p.work.merged = &p.minima[k]
		}
	}
	return p.work.proceed(gain) && p.work.merged == nil
}

// approaches reports whether the search is coming down to a known minimum: its cost is a little higher, by more than
// the next step promises to pass, and both its controls and its epidemic are nearly the same.
func (p *planner) approaches(m *minimum, gain float64) bool {
	const nearCost, nearCourse, nearControls = 0.01, 0.05, 0.05
	above := (p.latest - m.Cost) / max(1, math.Abs(m.Cost))
	if m.hopeless || !(above > gain/2 && p.latest-m.Cost < nearCost*math.Abs(m.Cost)) {
		return false
	}
	if apart, both := p.coursesApart(p.Mesh, m.mesh); apart > nearCourse*both {
		return false
	}
	for _, controls := range [2][]policy.Control{p.pointwise, p.plan.Controls} {
		for _, c := range controls {
			if p.controlApart(c.Columns[0], m.mesh) > nearControls*(c.High-c.Low) {
				return false
			}
		}
	}
	return true
}

// controlApart is the mean distance of a column from that of another mesh.
func (p *planner) controlApart(column int, other *mesh.Mesh) (apart float64) {
	for k := range p.Mesh.Panels {
		panel := &p.Mesh.Panels[k]
		apart += panel.Length() * math.Abs(panel.Row(2)[column]-other.Value(column, panel.Time(2)))
	}
	return apart / (p.Days - p.Begin)
}
