package contract

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/boxmin"
	"cordon/solver/internal/meanfield"
)

// averse is the full contract with the stakes on contact edges as controls, as risk-averse agents
// need. The best stakes on plain edges and the best y₀ are known in closed form.
type averse struct{ *responsive }

func newAverse(e *effort) *averse {
	a := &averse{newResponsive(e, e.model.RiskAversion)}
	a.objective = a
	risks := make([]int, a.Cells())
	for _, edge := range a.Edges[:a.Contacts] {
		risks[edge.From]++
	}
	for k, edge := range a.Edges[:a.Contacts] {
		a.pointwise = append(a.pointwise, a.Stake.From+k)
		a.hinged[a.Stake.From+k] = risks[edge.From] == 1
	}
	return a
}

func (a *averse) cost(local float64) float64 {
	if !a.Spread(local) {
		return math.Inf(1)
	}
	return a.total(floats.Dot(a.Initial, a.ValueContract(local)))
}

func (a *averse) adjoin(local float64) { a.passes(local) }

// derive minds the kink at a level of 1, where a stake above 0 deters and one below does nothing.
func (a *averse) derive(d *derivatives, row []float64) {
	a.responsive.derive(d, row)
	for k, force := range a.Forces.Of(row) {
		c, i := a.Stake.From+k, a.Edges[k].From
		if d.below[c] = d.slope[c]; row[c] == 0 && row[a.Level.From+i] == 1 {
			_, tilt := a.risk(k, row)
			d.below[c] = row[a.mass.From+i] * force * (1 - tilt)
		}
	}
}

// limit also keeps a stake from overshooting to where its premium explodes.
func (a *averse) limit(row []float64) {
	a.planner.limit(row)
	v, stake := a.Value.Of(row), a.Stake.Of(row)
	for k, e := range a.Edges[:a.Contacts] {
		stake[k] = max(stake[k], v[e.To]-v[e.From]-5/a.aversion)
	}
}

// escape revives stakes that are so high that agents stay at home. There a stake has no slope, though
// one just low enough to let them out may have.
func (a *averse) escape(at boxmin.Outcome, tolerance float64) bool {
	trial, revived := make([]float64, a.width()), false
	for row := range a.Grid.Rows {
		for _, i := range a.AtRiskCells {
			if a.Contact.Of(row)[i] == 0 && a.revive(i, trial, row) {
				copy(a.Stake.Of(row), a.Stake.Of(trial))
				revived = true
			}
		}
	}
	return revived && a.minimise(tolerance, 50).Cost < at.Cost-tolerance*max(1, math.Abs(at.Cost))
}

// revive puts a cell's stakes in trial at the point where its agents start to go out, and reports
// whether the regulator would have them go further.
func (a *averse) revive(cell int, trial, row []float64) bool {
	copy(trial, row)
	stake, force, level := a.Stake.Of(trial), a.Forces.Of(trial), a.Level.Of(trial)
	var deterrent, total float64
	for k, e := range a.Edges[:a.Contacts] {
		if e.From == cell {
			deterrent, total = deterrent+force[k]*stake[k], total+force[k]
		}
	}
	if total <= 0 {
		return false
	}
	for k, e := range a.Edges[:a.Contacts] {
		if e.From == cell {
			stake[k] -= (deterrent - a.Weight[cell]*(level[cell]-1e-9)) / total
		}
	}
	a.Respond(a.Contact.Of(trial), force, a.Share.Of(trial), level, stake)
	a.differentiate(a.costate.Of(trial), trial)
	return a.bar.Contact[cell] < 0
}

func (a *averse) solution() *meanfield.Solution { return a.Solution(meanfield.AccountPayment) }
