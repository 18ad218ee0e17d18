package contract

import (
	"math"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/numeric/mesh"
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
	share, apart, both := make([]float64, p.Cells()), 0.0, 0.0
	for k := range bestMesh.Panels {
		panel := &bestMesh.Panels[k]
		otherMesh.Find(panel.Time(2)).At(share, p.Share, panel.Time(2))
		a, b := p.InfectiousShare(p.Share.Of(panel.Row(2))), p.InfectiousShare(share)
		apart, both = apart+panel.Length()*math.Abs(a-b), both+panel.Length()*max(a, b)
	}
	// Two epidemics that are both next to nothing are the same.
	const negligible = 1e-4
	return apart > clearly*both+negligible
}
