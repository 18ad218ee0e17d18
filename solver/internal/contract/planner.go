// Package contract finds the regulator's best contract, full or flat.
//
// Controls are values at the points of a mesh, or the few numbers of a plan. Gradients come from the adjoint
// equations, and a bounded search follows them from several starts.
package contract

import (
	"math"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/boxmin"
	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/internal/policy"
)

// An objective is what one kind of contract adds to the regulator's own costs, as a function of the controls on
// the mesh. A positive local tolerance lets its passes refine the mesh.
type objective interface {
	// compensation solves for the flow, and returns the payment that agents need. It is +Inf where it cannot.
	compensation(local float64) float64
	// adjoint solves the adjoint equations for the last flow.
	adjoint(local float64)
	// derive sets the planner's slopes and curvatures at a row.
	derive(row []float64)
	// behaviourVJP takes the derivatives in actions and hazards back to the controls and the shares.
	behaviourVJP(bar, row []float64)
	// limit brings an interpolated row back within bounds.
	limit(row []float64)
	// escape tries to leave a local minimum by more than the tolerance, and reports whether it did.
	escape(at boxmin.Outcome, tolerance float64) bool
	solution() *meanfield.Solution
}

// A planner searches over the controls of one objective.
type planner struct {
	*meanfield.Game
	work      *work
	objective objective
	penalties penalties
	// costate holds y, by cell, and sourceColumn the source of a probe. Width is that of a row.
	costate             mesh.Columns
	sourceColumn, width int

	// Pointwise controls have a value in every row. The cost may have a kink where a hinged one is 0.
	pointwise []policy.Control
	hinged    []bool
	plan      policy.Plan
	// These are laid out like a row, and hold the derivatives of the Hamiltonian. For a hinged control, slope
	// holds above 0 and below beneath it.
	slope, below, curvature []float64
	finalSlope              []float64

	// x holds the pointwise controls of each row, and then the plan.
	x           []float64
	firstOrder  boxmin.Search
	secondOrder *boxmin.Composite
	constraints linearisation

	// minima lists what the searches have found, the best first. Settled is the last mesh before its halving.
	minima    []minimum
	settled   *mesh.Mesh
	tried     []policy.Schedule
	exploring bool
	// latest is the cost at the last point tried.
	latest float64
}

// newPlanner lays out a row, with so many further columns for the objective, which it returns.
func newPlanner(w *work, m *model.Model, further int) (*planner, mesh.Columns) {
	p := &planner{Game: meanfield.NewGame(w.ctx, m, w.options.Arena), work: w}
	p.penalties, p.plan.Knots = newPenalties(p.Game, m.Stake), m.ReviewDates()
	p.sourceColumn = p.penalties.columns.To
	own := p.penalties.columns.Then(1).Then(further)
	p.width = own.To
	space := make([]float64, 4*p.width)
	p.slope, p.below, p.curvature, p.finalSlope = space[:p.width], space[p.width:2*p.width], space[2*p.width:3*p.width], space[3*p.width:]
	p.firstOrder.Problem = boxmin.Problem{Cost: p.costAt, Derive: p.gradient, Proceed: p.proceed, Zeros: w.options.Arena.Take}
	if w.abrupt {
		p.secondOrder = &boxmin.Composite{Linearise: p.linearise, Spend: w.budget.ChargeOperations}
	}
	return p, own
}

// limit keeps a row's controls and multipliers within their bounds.
func (p *planner) limit(row []float64) {
	for _, controls := range [2][]policy.Control{p.pointwise, p.plan.Controls} {
		for j := range controls {
			c := &controls[j]
			c.Set(row, model.Clip(row[c.Columns[0]], c.Low, c.High))
		}
	}
	p.penalties.limit(row)
}

func (p *planner) costAt(x []float64) float64 {
	if p.Ctx.Err() != nil {
		return math.Inf(1)
	}
	p.scatter(x)
	p.work.budget.Charge(p.Mesh)
	p.latest = p.cost(0)
	return p.latest
}

// cost is the regulator's, with the penalties in place of ceilings and limits.
func (p *planner) cost(local float64) float64 {
	if total := p.objective.compensation(local); total < math.Inf(1) {
		if total += p.penalties.cost(); !math.IsNaN(total) {
			return total
		}
	}
	return math.Inf(1)
}

// burden is what agents bear before any payment, as far as the regulator counts it.
func (p *planner) burden() float64 {
	var b model.Burden
	for at := range p.points {
		if p.Priced || p.Coefs.Machine.Depends != 0 {
			p.Load(at.row)
		}
		p.AddDays(&b, at.days, p.Share.Of(at.row), p.Level.Of(at.row), p.Action.Of(at.row))
	}
	p.AddFinal(&b, p.Share.Of(p.Mesh.Last()))
	if p.Regulator.WithoutLives {
		return b.Gross() - b.Lives
	}
	return b.Gross()
}

// finalCostate is y at the horizon, where a unit of agents' final costs counts so much.
func (p *planner) finalCostate(social float64) []float64 {
	clear(p.finalSlope)
	p.penalties.finalVJP(p.finalSlope)
	y := p.Share.Of(p.finalSlope)
	for i, cost := range p.FinalCost {
		if !p.Deceased[i] || !p.Regulator.WithoutLives {
			y[i] += social * cost
		}
	}
	return y
}

func (p *planner) gradient(gradient, curvature []float64) {
	p.objective.adjoint(0)
	clear(gradient)
	clear(curvature)
	for at := range p.points {
		p.objective.derive(at.row)
		for j := range p.pointwise {
			c, i := &p.pointwise[j], at.pointwise+j
			if p.hinged[j] {
				p.firstOrder.Low[i], p.firstOrder.High[i] = p.chooseSide(c, at.row)
			}
			slope := c.Sum(p.slope)
			gradient[i], curvature[i] = at.days*slope, at.days*p.curvatureOf(c, slope)+1e-200
		}
		if len(p.plan.Controls) == 0 {
			continue
		}
		p.plan.VJP(p.planned(gradient), p.slope, at.step, at.time, at.days)
		p.plan.Spread(p.planned(curvature), at.step, at.time, func(j int) float64 {
			c := &p.plan.Controls[j]
			return at.days*p.curvatureOf(c, c.Sum(p.slope)) + 1e-200
		})
	}
}

// curvatureOf is a control's curvature at the row last derived. Where the Hamiltonian is linear in it, a
// first-order search needs a stand-in that limits a step to the control's range.
func (p *planner) curvatureOf(c *policy.Control, slope float64) float64 {
	curvature := c.Sum(p.curvature)
	if slope = math.Abs(slope); p.secondOrder == nil && slope > curvature*(c.High-c.Low) {
		return slope / (c.High - c.Low)
	}
	return curvature
}

// chooseSide keeps a hinged control on one side of its kink for the next step, and takes that side's slope (as
// in Andrew and Gao, 2007). On the kink it picks a side that leads down, if there is one.
func (p *planner) chooseSide(c *policy.Control, row []float64) (low, high float64) {
	switch column := c.Columns[0]; {
	case row[column] > 0 || row[column] == 0 && p.slope[column] < 0:
		return 0, c.High
	case row[column] < 0 || p.below[column] > 0:
		p.slope[column] = p.below[column]
		return c.Low, 0
	}
	return 0, 0
}

// minimise searches on the mesh as it is.
func (p *planner) minimise(tolerance float64, steps int) boxmin.Outcome {
	p.gather()
	return p.minimiseFrom(p.x, tolerance, steps)
}

func (p *planner) minimiseFrom(x []float64, tolerance float64, steps int) boxmin.Outcome {
	if p.secondOrder == nil {
		return p.firstOrder.Minimise(x, tolerance, steps)
	}
	return p.prepareSecondOrder().Minimise(x, tolerance, steps)
}

func (p *planner) prepareSecondOrder() *boxmin.Composite {
	p.secondOrder.Problem, p.secondOrder.Unit = p.firstOrder.Problem, p.unitCurvature()
	return p.secondOrder
}

// unitCurvature is that at which moving every control across its range, at all times, costs as much as the epidemic.
func (p *planner) unitCurvature() []float64 {
	unit := make([]float64, len(p.x))
	of := func(c *policy.Control, days float64) float64 {
		return days * p.penalties.dailyScale / ((c.High - c.Low) * (c.High - c.Low)) / float64(len(p.pointwise)+len(p.plan.Controls))
	}
	for at := range p.points {
		for j := range p.pointwise {
			unit[at.pointwise+j] = of(&p.pointwise[j], at.days)
		}
		p.plan.Spread(p.planned(unit), at.step, at.time, func(j int) float64 { return of(&p.plan.Controls[j], at.days) })
	}
	return unit
}
