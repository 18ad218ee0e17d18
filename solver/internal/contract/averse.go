package contract

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/boxmin"
	"cordon/solver/internal/policy"
)

// averse is the full contract with the stakes on acting edges as controls, as risk-averse agents need. The best
// stakes on plain edges and the best y₀ are known in closed form.
type averse struct{ *responsive }

func newAverse(w *work) *averse {
	r, _ := newResponsive(w, w.model, w.model.RiskAversion > 0, 0)
	a := &averse{r}
	a.objective = a
	a.chooseControls(a.Regulator.ReviewEvery > 0, false, nil)
	for _, c := range a.Choices {
		for _, k := range c.Edges {
			a.addPointwise(policy.Control{Columns: []int{a.Stake.From + k}, Low: math.Inf(-1), High: math.Inf(1)}, len(c.Edges) == 1 && !c.Uptake && !a.Priced)
		}
	}
	return a
}

func (a *averse) compensation(local float64) float64 {
	switch {
	case !a.Forward(local):
		return math.Inf(1)
	case !a.premium:
		return a.refund(a.burden())
	}
	return a.refund(floats.Dot(a.Initial, a.ValueContract(local)))
}

func (a *averse) adjoint(local float64) { a.passes(local) }

// derive minds the kink at a level of 1, where a stake above 0 deters and one below does nothing.
func (a *averse) derive(row []float64) {
	a.responsive.derive(row)
	share := a.Share.Of(row)
	for j := range a.Choices {
		c := &a.Choices[j]
		for _, k := range c.Edges {
			e, column, hazard, tilt := &a.Edges[k], a.Stake.From+k, row[a.Hazard.From+k], 1.0
			if a.premium {
				tilt = a.tilt[k]
			}
			load := a.multipliers.Load(e.From, share)
			if a.below[column] = a.slope[column]; row[column] == 0 && row[a.Level.From+e.From] == 1 {
				a.below[column] = load * a.Rate[k] * (1 - tilt)
			}
			response := a.Sway[k] * math.Abs(hazard)
			a.curvature[column] = math.Abs(load) * (math.Abs(hazard)*response + a.RiskAversion*math.Abs(a.Rate[k])*max(1, tilt))
		}
	}
}

// limit also keeps a stake from overshooting to where its premium explodes.
func (a *averse) limit(row []float64) {
	a.planner.limit(row)
	v, stake := a.Value.Of(row), a.Stake.Of(row)
	for k, e := range a.Edges[:len(stake)] {
		stake[k] = max(stake[k], v[e.To]-v[e.From]-5/a.RiskAversion)
	}
}

// escape revives stakes that are so high that agents stay at home, or so low that nobody takes anything up. There a
// stake has no slope, though one just short of that may have.
func (a *averse) escape(at boxmin.Outcome, tolerance float64) bool {
	trial, revived := make([]float64, a.width), false
	for row := range a.Mesh.Rows {
		for j := range a.Choices {
			if a.Action.Of(row)[a.Choices[j].Actions[0]] == 0 && a.revive(j, trial, row) {
				copy(a.Stake.Of(row), a.Stake.Of(trial))
				revived = true
			}
		}
	}
	return revived && a.minimise(tolerance, 50).Cost < at.Cost-tolerance*max(1, math.Abs(at.Cost))
}

// revive puts a choice's stakes in trial at the point where its agents start to act, and reports whether the
// regulator would have them go further.
func (a *averse) revive(choice int, trial, row []float64) bool {
	copy(trial, row)
	c, share, stake := &a.Choices[choice], a.Share.Of(trial), a.Stake.Of(trial)
	a.Evaluate(trial, share)
	_, level := a.Terms(c, trial)
	surplus := a.DeterrentsAt(trial)[choice] - (level - 1e-9)
	reach := a.Reach(c, a.Hazard.Of(trial))
	if reach <= 0 {
		return false
	}
	for _, k := range c.Edges {
		stake[k] -= surplus / reach
	}
	a.Respond(trial, share)
	a.differentiate(a.costate.Of(trial), trial, model.InActions)
	slope := 0.0
	for _, action := range c.Actions {
		slope += a.slope[a.Action.From+action]
	}
	return slope < 0
}

func (a *averse) solution() *meanfield.Solution {
	return a.Summarise(new(meanfield.Solution), meanfield.AccountPayment)
}
