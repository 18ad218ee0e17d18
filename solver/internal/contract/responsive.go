package contract

import (
	"math"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/mesh"
)

// responsive holds the adjoint equations of the two contracts whose controls act through agents' response: the
// flat one, and the full one with the stakes as controls. Both have the shares running forward and agents' values
// backward. So the costate y of the shares runs backward, and the costate m of the values, the mass, forward.
// Under the flat contract ζ is the multiplier of the condition that stakes are the gaps in those values.
type responsive struct {
	*planner
	iteration *meanfield.Iteration
	steering  *steering
	// Zeta is empty but under the flat contract.
	mass, zeta mesh.Columns
	// premium says that agents must be paid for the risk that stakes leave them, and that the whole cost of their
	// compensation is in the mass. Otherwise that cost is counted directly, and the mass starts at 0.
	premium               bool
	multipliers           model.Costate
	massPass, costatePass *mesh.Integrator
	tilt, firstMass       []float64
	// marginal is what a unit of agents' utility costs the regulator.
	marginal float64
}

// newResponsive returns the further columns, as newPlanner does.
func newResponsive(w *work, m *model.Model, premium bool, further int) (*responsive, mesh.Columns) {
	n := m.Cells()
	p, own := newPlanner(w, m, 2*n+further)
	p.costate = mesh.Columns{From: own.From, To: own.From + n}
	r := &responsive{planner: p, mass: p.costate.Then(n), premium: premium, firstMass: make([]float64, n)}
	r.multipliers = model.Costate{Owed: make([]float64, len(m.Edges)), WithoutLives: m.Regulator.WithoutLives}
	if premium {
		r.tilt = make([]float64, m.Acting)
	}
	r.iteration = meanfield.NewIteration(r.Game, w.budget)
	r.massPass = mesh.NewIntegrator(n, mesh.Equation{Unknown: r.mass, Rate: r.massRate, Norm: r.massError})
	r.costatePass = r.Backward(r.costate, r.costateRate)
	return r, r.mass.Then(further)
}

// massError is lenient: ζ jumps wherever a contact factor meets a bound, and an error in the gradient enters the
// cost only as its square.
func (r *responsive) massError(e, x []float64) float64 {
	wrong, size := 0.0, r.multipliers.Social
	for i := range e {
		wrong, size = wrong+math.Abs(e[i]), size+math.Abs(x[i])
	}
	return wrong / size / 10
}

// refund is the payment that makes up for a given loss of utility.
func (r *responsive) refund(utility float64) float64 {
	utility -= r.Regulator.Reservation
	r.marginal = math.Exp(r.RiskAversion * utility)
	if r.multipliers.Social = r.marginal; r.premium {
		r.multipliers.Social = 0
	}
	return r.Money(utility)
}

// passes solves for the mass and then y, at the mesh's ζ.
func (r *responsive) passes(local float64) {
	for i, share := range r.Initial {
		r.firstMass[i] = (r.marginal - r.multipliers.Social) * share
	}
	r.Run(r.massPass, r.firstMass, local)
	r.Run(r.costatePass, r.finalCostate(r.multipliers.Social), local)
}

// weigh loads a row, and sets what each edge leaves owed to an agent, and the tilt: the slope of that.
func (r *responsive) weigh(row []float64) {
	owed := r.multipliers.Owed
	r.Load(row)
	r.Gaps(owed, r.Value.Of(row))
	for k := range r.tilt {
		owed[k], r.tilt[k] = r.Owed(owed[k], row[r.Stake.From+k])
	}
}

func (r *responsive) massRate(dx, m, row []float64) {
	if r.premium {
		r.weigh(row)
	} else {
		r.Load(row)
	}
	r.MassRate(dx, m, r.tilt, r.zeta.Of(row))
}

func (r *responsive) costateRate(dx, y, row []float64) {
	r.differentiate(y, row, model.InShares|model.InActions)
	copy(dx, r.Share.Of(r.slope))
}

// differentiate leaves the derivatives of the Hamiltonian in slope.
func (r *responsive) differentiate(y, row []float64, extent model.Extent) {
	r.multipliers.Share, r.multipliers.Value = y, r.mass.Of(row)
	r.weigh(row)
	r.Hamiltonian(r.slope, row, &r.multipliers, extent)
	r.penalties.VJP(r.slope, row, extent)
	for k, tilt := range r.tilt {
		r.slope[r.Stake.From+k] = r.multipliers.Value[r.Edges[k].From] * r.Rate[k] * (1 - tilt)
	}
	r.behaviourVJP(r.slope, row)
	r.FormulaVJP(r.slope)
}

func (r *responsive) behaviourVJP(bar, row []float64) {
	if r.steering != nil {
		r.steering.VJP(bar, row)
	}
	r.ResponseVJP(bar, row)
}

func (r *responsive) derive(row []float64) {
	r.differentiate(r.costate.Of(row), row, model.InControls)
	level, action, share := r.Level.Of(row), r.Action.Of(row), r.Share.Of(row)
	for i, advice := range r.Regulator.AdviceWeight {
		agents := r.marginal * math.Abs(share[i]) * r.Weight[i]
		if level[i] == action[i] || action[i] > 0 && action[i] < 1 {
			agents *= leastCurvature
		}
		r.curvature[r.Level.From+i] = advice + agents
	}
}
