package contract

import (
	"math"
	"slices"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/internal/policy"
)

// neutral is the full contract for risk-neutral agents (Proposition 4.1, for any model). Stakes cost nothing on
// average, so the regulator in effect picks every action that has something at stake, and refunds everyone's costs.
type neutral struct {
	*planner
	// levelsFollow says that the level of each choice is the cheapest that goes with its contact factor, and so
	// needs no control.
	levelsFollow bool
	// misled says that a costate made ragged by limits has promised an escape that was none, as it would again.
	misled bool
	// steered lists the cells whose level or contact factor is a control.
	steered     []int
	multipliers model.Costate
	costatePass *mesh.Integrator
}

func newNeutral(w *work) *neutral {
	p, _ := newPlanner(w, w.model, 0)
	n := &neutral{planner: p, multipliers: model.Costate{Social: 1, WithoutLives: p.Regulator.WithoutLives}}
	// Agents' values play no part, so the costate takes their columns.
	n.objective, n.Behave, n.costate = n, n.Follow, n.Value
	n.costatePass = n.Backward(n.costate, func(dx, y, row []float64) {
		n.differentiate(y, row, model.InShares)
		copy(dx, n.Share.Of(n.slope))
	})
	return n
}

// leastLogAction keeps the log cost and its curvature finite. No optimum comes near it, since that cost is endless at 0.
const leastLogAction = 1e-4

// choose sets the controls, with or without keeping the levels to the review dates.
func (n *neutral) choose(reviewed bool) {
	n.levelsFollow = !reviewed && n.Shape == model.Squared && (n.Groups == 1 || !n.Regulator.SameForAllGroups)
	n.chooseControls(reviewed, false, func(cells []int) bool { return n.levelsFollow && n.AtRisk[cells[0]] })
	for _, controls := range [][]policy.Control{n.pointwise, n.plan.Controls} {
		for j, c := range controls {
			if cell := c.Columns[0] - n.Level.From; n.Shape == model.Log && cell >= 0 && n.AtRisk[cell] {
				controls[j].Low = model.Clip(leastLogAction, c.Low, c.High)
			}
		}
	}
	for _, choice := range n.Choices {
		c := policy.Control{High: 1}
		if !choice.Uptake && n.Shape == model.Log {
			// At a level of 0 the log cost allows no contact at all.
			if c.Low = leastLogAction; n.Regulator.Highest[n.Policy.Levers+choice.Cell] == 0 {
				continue
			}
		}
		for _, a := range choice.Actions {
			c.Columns = append(c.Columns, n.Action.From+a)
		}
		n.addPointwise(c, false)
	}
	n.steered = slices.Clone(n.AtRiskCells)
	for _, c := range slices.Concat(n.pointwise, n.plan.Controls) {
		for _, column := range c.Columns {
			if n.Level.Holds(column) && !n.AtRisk[column-n.Level.From] {
				n.steered = append(n.steered, column-n.Level.From)
			}
		}
	}
}

func (n *neutral) compensation(local float64) float64 {
	for row := range n.Mesh.Rows {
		n.comply(row)
	}
	if !n.Forward(local) {
		return math.Inf(1)
	}
	for row := range n.Mesh.Rows {
		n.announce(row)
	}
	return n.burden() - n.Regulator.Reservation
}

// comply sets the contact factors of those who have nothing at stake.
func (n *neutral) comply(row []float64) {
	level, contact := n.Level.Of(row), n.Contact.Of(row)
	for _, i := range n.SafeCells {
		contact[i] = model.Clip(level[i], 0, 1)
	}
}

// limit also keeps interpolation from taking a contact factor away from its level, or below 0.
func (n *neutral) limit(row []float64) {
	n.planner.limit(row)
	n.comply(row)
}

// weights returns the weights on a choice's level: that of the agents' own cost of deviating, and that of the advice.
func (n *neutral) weights(c *model.Choice, share []float64) (agents, advice float64) {
	for _, i := range c.Actions {
		agents, advice = agents+max(share[i], 0)*n.Weight[i], advice+n.Regulator.AdviceWeight[i]
	}
	return agents, advice
}

// announce sets the levels that follow: between the advice and what agents really do.
func (n *neutral) announce(row []float64) {
	r, level, contact := &n.Regulator, n.Level.Of(row), n.Contact.Of(row)
	for j := 0; j < len(n.Choices) && n.levelsFollow; j++ {
		c := &n.Choices[j]
		if c.Uptake {
			continue
		}
		wanted, entry := n.work.advised[c.Cell], n.Policy.Levers+c.Cell
		if agents, advice := n.weights(c, n.Share.Of(row)); agents > 0 {
			wanted += agents / (agents + advice) * (contact[c.Cell] - wanted)
		}
		for _, i := range c.Actions {
			level[i] = model.Clip(wanted, r.Lowest[entry], r.Highest[entry])
		}
	}
}

func (n *neutral) adjoint(local float64) { n.Run(n.costatePass, n.finalCostate(1), local) }

// differentiate leaves the derivatives of the Hamiltonian in slope.
func (n *neutral) differentiate(y, row []float64, extent model.Extent) {
	n.multipliers.Share = y
	n.Load(row)
	n.Hamiltonian(n.slope, row, &n.multipliers, extent)
	n.penalties.VJP(n.slope, row, extent)
	if n.HazardVJP(n.slope, row); extent&model.InActions != 0 {
		n.FollowLevelsVJP(n.slope, row)
	}
	n.FormulaVJP(n.slope)
}

func (n *neutral) behaviourVJP(bar, row []float64) {
	n.HazardVJP(bar, row)
	n.FollowLevelsVJP(bar, row)
}

// leastCurvature, times an agent's weight, stands in for an advice weight of 0.
const leastCurvature = 1e-3

func (n *neutral) derive(row []float64) {
	n.differentiate(n.costate.Of(row), row, model.InControls)
	r, level, action, share := &n.Regulator, n.Level.Of(row), n.Action.Of(row), n.Share.Of(row)
	inLevel, inAction := n.Level.Of(n.curvature), n.Action.Of(n.curvature)
	for _, i := range n.steered {
		agents := math.Abs(share[i]) * n.Weight[i]
		if n.AtRisk[i] || level[i] > 1 {
			agents *= n.Shape.Curvature(action[i])
			inLevel[i], inAction[i] = r.AdviceWeight[i]+agents, agents
		} else {
			inLevel[i] = r.AdviceWeight[i] + leastCurvature*agents
		}
	}
	for j := range n.Choices {
		c := &n.Choices[j]
		i, entry := c.Cell, n.Policy.Levers+c.Cell
		if c.Uptake {
			inAction[c.Actions[0]] = math.Abs(share[i]) * n.Weight[c.Actions[0]]
		} else if n.levelsFollow && (level[i] > r.Lowest[entry] && level[i] < r.Highest[entry] || level[i] == action[i] && r.Lowest[entry] < r.Highest[entry]) {
			// The level gives way, which softens the cost of the contact factor.
			agents, advice := n.weights(c, share)
			for _, a := range c.Actions {
				inAction[a] *= max(advice/(agents+advice+1e-300), leastCurvature)
			}
		}
	}
}

// keepSomeRisk leaves the infectious a trace of contact. That costs next to nothing, and gives stakes an
// infection to hang on where the regulator wants caution though it has shut the infectious in.
func (n *neutral) keepSomeRisk() {
	for _, controls := range [][]policy.Control{n.pointwise, n.plan.Controls} {
		for j, c := range controls {
			for _, column := range c.Columns {
				level, contact := column-n.Level.From, column-n.Contact.From
				if level >= 0 && level < n.Cells() && n.Infectious[level] && !n.AtRisk[level] || contact >= 0 && contact < n.Cells() && n.Infectious[contact] {
					controls[j].Low = model.Clip(n.work.options.Tolerance/100, c.Low, c.High)
				}
			}
		}
	}
	for row := range n.Mesh.Rows {
		n.limit(row)
	}
}

// solution adds the stakes that make agents choose the mesh's actions: the social cost of each edge, and what is
// still missing from each choice's deterrent.
func (n *neutral) solution() *meanfield.Solution {
	strongest := make([]float64, len(n.Choices))
	for row := range n.Mesh.Rows {
		share, hazard, stake := n.Share.Of(row), n.Hazard.Of(row), n.Stake.Of(row)
		n.Evaluate(row, share)
		n.Gaps(stake, n.costate.Of(row))
		for j, deterrent := range n.DeterrentsAt(row) {
			c := &n.Choices[j]
			reach := n.Reach(c, hazard)
			// Where there is next to no risk, the stake that the action calls for is rounding over rounding, and
			// the social cost is the better value.
			strongest[j] = max(strongest[j], reach)
			faint := 1e-100
			if c.Uptake || len(c.Actions) > 1 || !n.Infectious[c.Cell] {
				faint += 1e-5 * strongest[j]
			}
			shape, level := n.Terms(c, row)
			action := n.Action.Of(row)[c.Actions[0]]
			if c.Uptake && shape.Best(level, deterrent) == action {
				continue
			}
			slope, _ := shape.CostSlopes(level, action)
			for _, k := range c.Edges {
				stake[k] -= (slope + deterrent) * reach / (reach*reach + faint*faint)
			}
		}
	}
	return n.Summarise(new(meanfield.Solution), meanfield.AccountPayment)
}
