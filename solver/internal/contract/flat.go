package contract

import (
	"math"

	"cordon/solver/internal/boxmin"
	"cordon/solver/internal/fixedpoint"
	"cordon/solver/internal/meanfield"
)

// flat is the contract that pays everyone the same. Each cost solves an equilibrium, and each
// gradient a linear problem of the same shape, for ζ.
type flat struct {
	*responsive
	// stakes are those of the last equilibrium found, and tensions is ζ.
	stakes, tensions []float64
}

func newFlat(e *effort) *flat {
	f := &flat{responsive: newResponsive(e, 0)}
	f.objective, f.steering = f, newSteering(f.planner, f.steered)
	return f
}

func (f *flat) cost(local float64) float64 {
	// The search compares costs that differ by a thousandth of the tolerance.
	tolerance := max(f.options.Tolerance/1000, 1e-13)
	if local > 0 {
		f.settler.Sweep(local)
		if !f.settler.Settle(tolerance, local) {
			return math.Inf(1)
		}
	} else {
		f.stakes = f.Grid.Gather(f.stakes, f.Stake)
		if !f.settler.Nearby(tolerance) {
			f.Grid.Scatter(f.Stake, f.stakes)
			return math.Inf(1)
		}
	}
	return f.total(f.agentsCost())
}

func (f *flat) adjoin(local float64) {
	if local > 0 {
		f.passes(local)
		return
	}
	f.tensions = f.Grid.Gather(f.tensions, f.tension)
	fixedpoint.Solve(f.tense, f.tensions, f.options.Tolerance)
	f.Grid.Scatter(f.tension, f.tensions)
}

// tense maps ζ to ∂H/∂Z, which it must equal.
func (f *flat) tense(image, tensions []float64) float64 {
	if f.budget.Overdrawn() {
		return math.Inf(1)
	}
	f.budget.Charge(f.Grid)
	f.Grid.Scatter(f.tension, tensions)
	f.passes(0)
	change, size, k := 0.0, f.marginal, 0
	for row, days := range f.Grid.Rows {
		f.differentiate(f.costate.Of(row), row)
		for _, slope := range f.bar.Stake {
			change, size = change+days*math.Abs(slope-tensions[k]), size+days*math.Abs(slope)
			image[k] = slope
			k++
		}
	}
	return change / size
}

func (f *flat) derive(d *derivatives, row []float64) {
	f.responsive.derive(d, row)
	f.steering.derive(d, row)
}

// escape frees the controls that have no effect where agents stay at home at the highest level.
func (f *flat) escape(boxmin.Outcome, float64) bool {
	f.steering.takeOver()
	return false
}

func (f *flat) solution() *meanfield.Solution { return f.Solution(meanfield.FlatPayment) }
