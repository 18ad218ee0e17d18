package contract

import (
	"math"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/boxmin"
	"cordon/solver/internal/numeric/fixedpoint"
	"cordon/solver/internal/numeric/mesh"
)

// flat is the contract that pays everyone the same. Each cost solves an equilibrium, and each gradient a linear
// problem of the same shape, for ζ.
type flat struct {
	*responsive
	// stakeSlope is ∂H/∂Z, which ζ must equal.
	stakeSlope mesh.Columns
	// stakes are those of the last equilibrium found.
	stakes, zetas []float64
	mixing        fixedpoint.Anderson
	// indifferent says that agents have nothing at stake under any plan, so that their values need no equations.
	indifferent bool
	// woken says that idle levers have been looked at, which is dear enough to do once.
	woken bool
}

// newFlat takes a model of its own, since a robust plan has one for each draw. A planned one has no pointwise controls.
func newFlat(w *work, m *model.Model, planned bool) *flat {
	steered := m.Cells()
	if planned || m.Regulator.ReviewEvery > 0 {
		steered = 0
	}
	r, own := newResponsive(w, m, false, 2*m.Acting+steered)
	r.zeta = mesh.Columns{From: own.From, To: own.From + m.Acting}
	f := &flat{responsive: r, stakeSlope: r.zeta.Then(m.Acting)}
	if f.objective, f.indifferent = f, f.Indifferent(m.Regulator.Highest); !f.indifferent {
		f.costatePass.Rate, f.costatePass.Observe = f.costateRate, func(row []float64) { f.costateRate(nil, f.costate.Of(row), row) }
	}
	f.mixing.Take = func(n int) []float64 { return f.Arena.TakeStale(n) }
	f.chooseControls(m.Regulator.ReviewEvery > 0, planned, nil)
	f.steering = newSteering(f.planner, f.stakeSlope.Then(steered))
	return f
}

func (f *flat) compensation(local float64) float64 {
	// The search compares costs that differ by about as much as it is still trying to gain.
	tolerance := model.Clip(f.work.precision, 1e-13, 1e-6)
	switch {
	case f.indifferent:
		if !f.Forward(local) {
			return math.Inf(1)
		}
	case local > 0:
		if f.iteration.Sweep(local); !f.iteration.Solve(tolerance, local) {
			return math.Inf(1)
		}
	default:
		if f.stakes = f.Mesh.Gather(f.stakes, f.Stake); !f.iteration.Nearby(tolerance) {
			f.Mesh.Scatter(f.Stake, f.stakes)
			return math.Inf(1)
		}
	}
	return f.refund(f.burden())
}

func (f *flat) adjoint(local float64) {
	switch {
	case f.indifferent:
		f.work.budget.Charge(f.Mesh)
		f.Run(f.costatePass, f.finalCostate(f.multipliers.Social), local)
	case local > 0:
		f.passes(local)
	default:
		// An error in the gradient costs its square, which need only be small beside the gain in sight.
		f.zetas = f.Mesh.Gather(f.zetas, f.zeta)
		f.mixing.SolveOrNewton(f.nextZeta, f.zetas, 0.1*math.Sqrt(max(f.work.precision, min(f.work.gain/10, 1e-3))))
		f.Mesh.Scatter(f.zeta, f.zetas)
	}
}

func (f *flat) costateRate(dx, y, row []float64) {
	f.responsive.costateRate(dx, y, row)
	copy(f.stakeSlope.Of(row), f.Stake.Of(f.slope))
}

// nextZeta maps ζ to ∂H/∂Z, which it must equal.
func (f *flat) nextZeta(image, zetas []float64) float64 {
	if f.work.budget.Overdrawn() {
		return math.Inf(1)
	}
	f.work.budget.Charge(f.Mesh)
	f.Mesh.Scatter(f.zeta, zetas)
	f.passes(0)
	change, size, k := 0.0, f.marginal, 0
	for at := range f.points {
		for _, slope := range f.stakeSlope.Of(at.row) {
			change, size = change+at.days*math.Abs(slope-zetas[k]), size+at.days*math.Abs(slope)
			image[k] = slope
			k++
		}
	}
	return change / size
}

func (f *flat) derive(row []float64) {
	f.responsive.derive(row)
	f.steering.derive(row)
}

// escape frees the controls that have no effect: levels at which agents stay at home, and levers that nobody answers.
func (f *flat) escape(_ boxmin.Outcome, tolerance float64) bool {
	f.steering.takeOver()
	if f.exploring || f.woken || f.Acting == f.Contacts || !hasLevers(f.Model) {
		return false
	}
	f.woken = true
	return f.wakeLevers(tolerance)
}

func (f *flat) solution() *meanfield.Solution {
	return f.Summarise(new(meanfield.Solution), meanfield.FlatPayment)
}
