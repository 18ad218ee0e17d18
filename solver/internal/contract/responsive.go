package contract

import (
	"math"

	"cordon/solver/internal/grid"
	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
)

// responsive holds the adjoint equations of the two contracts whose controls act through agents'
// response α(p, λ, Z): the flat one, and the full one for risk-averse agents. Both have the shares p
// running forward and the agents' value v backward, and the Hamiltonian
//
//	H = c₀ + f₀ + Σ_e p q Δy + Σ_i m (f + Σ_e q (Δv + premium(Δv − Z))) + Σ_e ζ (Δv − Z).
//
// The costate y of p runs backward, and the costate m of v forward. Under the flat contract ζ is
// the multiplier of Z = Δv; under the full one it is 0.
type responsive struct {
	*planner
	settler                         *meanfield.Settler
	steering                        *steering
	mass, costate, tension, steered grid.Columns
	// aversion is the risk aversion in the premium, which the flat contract never pays.
	aversion              float64
	massPass, costatePass *grid.Marcher
	bar                   model.Sensitivity
	start                 []float64
	// marginal is what a unit of agents' utility costs the regulator.
	marginal float64
}

func newResponsive(e *effort, aversion float64) *responsive {
	m := e.model
	l := meanfield.NewLayout(m, m.Contacts)
	r := &responsive{mass: l.Value.Then(m.Cells()), aversion: aversion, bar: model.NewSensitivity(m), start: make([]float64, m.Cells())}
	r.costate = r.mass.Then(m.Cells())
	r.tension = r.costate.Then(m.Contacts)
	r.steered = r.tension.Then(m.Cells())
	r.planner = newPlanner(e, l, r.steered)
	r.settler = &meanfield.Settler{Game: r.Game, Budget: e.budget}
	for i := range m.Cells() {
		r.controlLevel(i, m.Regulator.ReviewEvery > 0)
	}
	r.massPass = grid.NewMarcher(e.ctx, m.Cells(), grid.Equation{Unknown: r.mass, Rate: r.massRate, Norm: massError})
	r.costatePass = r.Backward(r.costate, r.costateRate, nil)
	return r
}

// massError is lenient: ζ jumps wherever a contact factor meets a bound, and an error in the
// gradient enters the cost only as its square.
func massError(e, x []float64) float64 {
	var wrong, size float64
	for i := range e {
		wrong, size = wrong+math.Abs(e[i]), size+math.Abs(x[i])
	}
	return wrong / size / 10
}

// total is the regulator's cost when agents must be refunded a given utility.
func (r *responsive) total(utility float64) float64 {
	utility -= r.Regulator.Reservation
	r.marginal = math.Exp(r.RiskAversion * utility)
	if cost := r.ownCost() + r.Money(utility); !math.IsNaN(cost) {
		return cost
	}
	return math.Inf(1)
}

// passes solves for m and then y, at the grid's ζ.
func (r *responsive) passes(local float64) {
	for i, share := range r.Initial {
		r.start[i] = r.marginal * share
	}
	r.Run(r.massPass, r.start, local)
	r.Run(r.costatePass, r.finalSlope(r.start), local)
}

// risk returns an edge's Δv + premium, and the derivative of that in Δv.
func (r *responsive) risk(k int, row []float64) (cost, tilt float64) {
	v, e := r.Value.Of(row), r.Edges[k]
	change := v[e.To] - v[e.From]
	if r.aversion == 0 {
		return change, 1
	}
	stake := r.Stake.Of(row)[k]
	money := r.Money(change - stake)
	return stake + money, 1 + r.aversion*money
}

func (r *responsive) massRate(dx, m, row []float64) {
	contact, force := r.Contact.Of(row), r.Forces.Of(row)
	r.Drift(dx, m, contact, force)
	for k, e := range r.Edges[:r.Contacts] {
		_, tilt := r.risk(k, row)
		extra := m[e.From]*contact[e.From]*force[k]*(tilt-1) + r.tension.Of(row)[k]
		dx[e.From] -= extra
		dx[e.To] += extra
	}
}

func (r *responsive) costateRate(dx, y, row []float64) {
	r.differentiate(y, row)
	copy(dx, r.bar.Share)
}

// differentiate leaves the derivatives of H in bar.
func (r *responsive) differentiate(y, row []float64) {
	bar, advice := &r.bar, &r.Regulator
	share, level, contact, force, m := r.Share.Of(row), r.Level.Of(row), r.Contact.Of(row), r.Forces.Of(row), r.mass.Of(row)
	for i := range share {
		gap := m[i] * r.Weight[i] * (level[i] - contact[i])
		bar.Share[i], bar.Contact[i], bar.Level[i] = 0, -gap, gap+advice.AdviceWeight[i]*(level[i]-advice.Advised[i])
	}
	r.terms.cost(bar.Share, row, false)
	for k, e := range r.Edges[:r.Contacts] {
		i := e.From
		cost, tilt := r.risk(k, row)
		change := y[e.To] - y[i]
		price := share[i]*change + m[i]*cost
		bar.Share[i] += contact[i] * force[k] * change
		bar.Contact[i] += force[k] * price
		bar.Force[k], bar.Stake[k] = contact[i]*price, m[i]*contact[i]*force[k]*(1-tilt)
	}
	for _, e := range r.Edges[r.Contacts:] {
		bar.Share[e.From] += e.Rate * (y[e.To] - y[e.From])
	}
	if r.Steer != nil {
		r.steering.pull(bar, row)
	}
	r.Pull(bar, contact, force, share, level, r.Stake.Of(row))
}

func (r *responsive) derive(d *derivatives, row []float64) {
	slope, curvature := d.slope, d.curvature
	r.differentiate(r.costate.Of(row), row)
	copy(r.Level.Of(slope), r.bar.Level)
	copy(r.Stake.Of(slope), r.bar.Stake)
	level, contact, share := r.Level.Of(row), r.Contact.Of(row), r.Share.Of(row)
	for i, advice := range r.Regulator.AdviceWeight {
		agents := r.marginal * math.Abs(share[i]) * r.Weight[i]
		if level[i] == contact[i] || contact[i] > 0 && contact[i] < 1 {
			agents *= leastCurvature
		}
		curvature[r.Level.From+i] = advice + agents
	}
	for k, force := range r.Forces.Of(row) {
		i := r.Edges[k].From
		_, tilt := r.risk(k, row)
		curvature[r.Stake.From+k] = math.Abs(r.mass.Of(row)[i]*force) * (math.Abs(force)/r.Weight[i] + r.aversion*contact[i]*max(1, tilt))
	}
}
