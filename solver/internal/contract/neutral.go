package contract

import (
	"math"

	"cordon/solver/internal/grid"
	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
)

// neutral is the full contract for risk-neutral agents (Proposition 4.1, for any model). Stakes cost
// nothing on average, so the regulator in effect picks the contact factors of those at risk, and
// refunds everyone's costs. The Value columns hold its costate.
type neutral struct {
	*planner
	reviewed                    bool
	spread, costate             *grid.Marcher
	harm, exposure, danger, end []float64
}

func newNeutral(e *effort) *neutral {
	m := e.model
	l := meanfield.NewLayout(m, m.Contacts)
	n := &neutral{
		planner: newPlanner(e, l, l.Value), harm: make([]float64, m.Contacts),
		exposure: make([]float64, m.Cells()), danger: make([]float64, m.Cells()), end: make([]float64, m.Cells()),
	}
	n.objective = n
	n.spread = n.Forward(func(row, share []float64) { n.Force(n.Forces.Of(row), share, n.Contact.Of(row)) })
	n.costate = n.Backward(l.Value, n.costateRate, nil)
	return n
}

// choose sets the controls. Unless levels are held between reviews, the level of a cell at risk
// follows from its contact factor.
func (n *neutral) choose(reviewed bool) {
	n.reviewed, n.pointwise, n.stepwise = reviewed, nil, nil
	for i, atRisk := range n.AtRisk {
		if atRisk {
			n.pointwise = append(n.pointwise, n.Contact.From+i)
		}
		if reviewed || !atRisk {
			n.controlLevel(i, reviewed)
		}
	}
}

func (n *neutral) cost(local float64) float64 {
	for row := range n.Grid.Rows {
		n.comply(row)
	}
	if !meanfield.Plausible(n.Run(n.spread, n.Initial, local)) {
		return math.Inf(1)
	}
	if !n.reviewed {
		for row := range n.Grid.Rows {
			n.announce(row)
		}
	}
	return n.ownCost() + n.agentsCost() - n.Regulator.Reservation
}

// comply sets the contact factors of those who have nothing at stake.
func (n *neutral) comply(row []float64) {
	level, contact := n.Level.Of(row), n.Contact.Of(row)
	for i, atRisk := range n.AtRisk {
		if !atRisk {
			contact[i] = model.Clip(level[i], 0, 1)
		}
	}
}

// limit also keeps interpolation from taking a contact factor away from its level, or below 0.
func (n *neutral) limit(row []float64) {
	n.planner.limit(row)
	n.comply(row)
}

// announce sets the cheapest levels that go with the contact factors of those at risk: between the
// advice and what they really do.
func (n *neutral) announce(row []float64) {
	r, level, contact, share := &n.Regulator, n.Level.Of(row), n.Contact.Of(row), n.Share.Of(row)
	for _, i := range n.AtRiskCells {
		level[i] = model.Clip(r.Advised[i]+n.pull(i, share[i])*(contact[i]-r.Advised[i]), r.Lowest[i], r.Highest[i])
	}
}

// pull is the agents' part in the weight on a level; the rest is the advice's.
func (n *neutral) pull(cell int, share float64) float64 {
	if share <= 0 {
		return 0
	}
	agents := share * n.Weight[cell]
	return agents / (agents + n.Regulator.AdviceWeight[cell])
}

func (n *neutral) adjoin(local float64) { n.Run(n.costate, n.finalSlope(n.end), local) }

// expose sets what a unit of contact costs society through those whom a cell infects.
func (n *neutral) expose(y, row []float64) {
	share, contact := n.Share.Of(row), n.Contact.Of(row)
	for k, e := range n.Edges[:n.Contacts] {
		n.harm[k] = share[e.From] * contact[e.From] * (y[e.To] - y[e.From])
	}
	n.Exposure(n.exposure, n.harm)
}

// endanger sets what a unit of contact costs society through a cell's own infection.
func (n *neutral) endanger(y, row []float64) {
	for _, i := range n.AtRiskCells {
		n.danger[i] = 0
	}
	for k, force := range n.Forces.Of(row) {
		e := n.Edges[k]
		n.danger[e.From] += force * (y[e.To] - y[e.From])
	}
}

func (n *neutral) costateRate(dx, y, row []float64) {
	contact := n.Contact.Of(row)
	n.ExpectedRate(dx, y, n.Level.Of(row), contact, n.Forces.Of(row))
	n.terms.cost(dx, row, false)
	n.expose(y, row)
	for _, i := range n.InfectiousCells {
		dx[i] += contact[i] * n.exposure[i]
	}
}

func (n *neutral) derive(d *derivatives, row []float64) {
	r, y, slope, curvature := &n.Regulator, n.Value.Of(row), d.slope, d.curvature
	n.expose(y, row)
	n.endanger(y, row)
	level, contact := n.Level.Of(row), n.Contact.Of(row)
	for i, share := range n.Share.Of(row) {
		l, c, agents := n.Level.From+i, n.Contact.From+i, math.Abs(share)*n.Weight[i]
		gap := share * n.Weight[i] * (level[i] - contact[i])
		slope[l], curvature[l] = r.AdviceWeight[i]*(level[i]-r.Advised[i])+gap, r.AdviceWeight[i]+agents
		if n.AtRisk[i] {
			slope[c], curvature[c] = share*(n.danger[i]+n.exposure[i])-gap, agents
			if !n.reviewed && level[i] > r.Lowest[i] && level[i] < r.Highest[i] || level[i] == contact[i] {
				curvature[c] *= max(1-n.pull(i, share), leastCurvature)
			}
		} else if level[i] <= 1 {
			slope[l] += share * n.exposure[i]
			curvature[l] = r.AdviceWeight[i] + leastCurvature*agents
		}
	}
}

// leastCurvature, times an agent's weight, stands in for an advice weight of 0.
const leastCurvature = 1e-3

// keepSomeRisk leaves the infectious a trace of contact. That costs next to nothing, and gives stakes an
// infection to hang on where the regulator wants caution though it has shut the infectious in.
func (n *neutral) keepSomeRisk() {
	for _, i := range n.InfectiousCells {
		c := n.Level.From + i
		if n.AtRisk[i] {
			c = n.Contact.From + i
		}
		n.low[c] = model.Clip(n.options.Tolerance/100, n.low[c], n.high[c])
	}
	for row := range n.Grid.Rows {
		n.limit(row)
	}
}

// solution adds the stakes that make agents choose the grid's contact factors.
func (n *neutral) solution() *meanfield.Solution {
	total, strongest := make([]float64, n.Cells()), make([]float64, n.Cells())
	for row := range n.Grid.Rows {
		y, level, contact, stake := n.Value.Of(row), n.Level.Of(row), n.Contact.Of(row), n.Stake.Of(row)
		n.endanger(y, row)
		clear(total)
		for k, force := range n.Forces.Of(row) {
			total[n.Edges[k].From] += force
		}
		for k, e := range n.Edges[:n.Contacts] {
			i := e.From
			strongest[i] = max(strongest[i], total[i])
			// Where there is next to no risk, the stake that the contact factor calls for is
			// rounding over rounding, and the social cost of an infection is the better value.
			faint := 1e-100
			if !n.Infectious[i] {
				faint += 1e-5 * strongest[i]
			}
			missing := n.Weight[i]*(level[i]-contact[i]) - n.danger[i]
			stake[k] = y[e.To] - y[e.From] + missing*total[i]/(total[i]*total[i]+faint*faint)
		}
	}
	return n.Solution(meanfield.AccountPayment)
}
