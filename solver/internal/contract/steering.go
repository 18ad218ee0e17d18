package contract

import (
	"math"

	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/internal/policy"
)

// steering sets the levels of cells at risk relative to the level at which their agents stay at home
// altogether, the deterrent D.
//
// The flat contract's cost has a kink at λ = D, and a lockdown often sits right on it: any higher
// and people go out, any lower and the advice suffers for nothing. D moves with every other control,
// so no gradient method could stay on that kink. A control c from −1 to 1, which gives the lowest
// level, D and the highest level at −1, 0 and 1, fixes the kink at c = 0.
type steering struct {
	planner *planner
	control mesh.Columns
	choices []steered
	// active says that the levels follow the controls.
	active bool
}

// A steered choice is that of one cell.
type steered struct {
	choice, cell int
	// As of the last VJP: the room below and above D, and ∂H/∂λ with and without its effect on α.
	below, above, inside, outside float64
}

// newSteering takes over the pointwise levels of the lone cells that are at risk and infect nobody.
func newSteering(p *planner, control mesh.Columns) *steering {
	s := &steering{planner: p, control: control}
	for j, level := range p.pointwise {
		for k := p.Mutual; k < len(p.Choices) && len(level.Columns) == 1 && p.Shape == model.Squared; k++ {
			if c := &p.Choices[k]; !c.Uptake && c.Cell == level.Columns[0]-p.Level.From {
				s.choices = append(s.choices, steered{choice: k, cell: c.Cell})
				p.pointwise[j], p.hinged[j] = policy.Control{Columns: []int{control.From + c.Cell}, Low: -1, High: 1}, true
			}
		}
	}
	return s
}

// room returns a cell's D within the bounds on its level, and the room below and above that.
func (s *steering) room(cell int, deterrent float64) (pivot, below, above float64) {
	p := s.planner
	low, high := p.Regulator.Lowest[p.Policy.Levers+cell], p.Regulator.Highest[p.Policy.Levers+cell]
	pivot = model.Clip(deterrent, low, high)
	return pivot, pivot - low, high - pivot
}

// respond is Instant.Respond, with the levels set from the controls.
func (s *steering) respond(row, share []float64) {
	p := s.planner
	p.Respond(row, share)
	level, action, control := p.Level.Of(row), p.Action.Of(row), s.control.Of(row)
	deterrent := p.Deterrents(p.Hazard.Of(row), p.Incentives(p.Stake.Of(row)))
	for j := range s.choices {
		c := &s.choices[j]
		pivot, room, above := s.room(c.cell, deterrent[c.choice])
		if control[c.cell] > 0 {
			room = above
		}
		level[c.cell] = pivot + control[c.cell]*room
		action[c.cell] = model.Squared.Best(level[c.cell], deterrent[c.choice])
	}
	p.Rates(action, row)
}

// release lets the levels stand as they are written.
func (s *steering) release() { s.active, s.planner.Behave = false, s.planner.Respond }

// takeOver sets the controls that give the mesh's levels, and steers by them from then on.
func (s *steering) takeOver() {
	p := s.planner
	if s.choices == nil {
		return
	}
	for row := range p.Mesh.Rows {
		p.Evaluate(row, p.Share.Of(row))
		deterrent := p.DeterrentsAt(row)
		for _, c := range s.choices {
			pivot, below, above := s.room(c.cell, deterrent[c.choice])
			switch gap, control := row[p.Level.From+c.cell]-pivot, &row[s.control.From+c.cell]; {
			case gap > 0 && above > 0:
				*control = min(gap/above, 1)
			case gap < 0 && below > 0:
				*control = max(gap/below, -1)
			default:
				*control = 0
			}
		}
	}
	s.active, p.Behave = true, s.respond
}

// VJP adds to bar what passes through the levels' dependence on D, and sets the derivatives in the controls. It
// must come before Instant.ResponseVJP.
func (s *steering) VJP(bar, row []float64) {
	p := s.planner
	if !s.active {
		return
	}
	deterrents := p.DeterrentsAt(row)
	for j := range s.choices {
		c := &s.choices[j]
		deterrent, control := deterrents[c.choice], row[s.control.From+c.cell]
		pivot, below, above := s.room(c.cell, deterrent)
		wanted := row[p.Level.From+c.cell] - deterrent
		c.below, c.above, c.outside, c.inside = below, above, bar[p.Level.From+c.cell], bar[p.Level.From+c.cell]
		if wanted <= 1 {
			c.inside += bar[p.Contact.From+c.cell]
		}
		slope := c.outside
		if wanted >= 0 {
			slope = c.inside
		}
		if bar[s.control.From+c.cell] = above * c.inside; control < 0 {
			bar[s.control.From+c.cell] = below * c.outside
		}
		if pivot == deterrent {
			p.DeterrentVJP(bar, row, c.choice, slope*(1-math.Abs(control)))
		}
	}
}

// derive sets the slopes on both sides of the kink, and the curvatures, after VJP.
func (s *steering) derive(row []float64) {
	p := s.planner
	for j := range s.choices {
		c := &s.choices[j]
		column, room := s.control.From+c.cell, c.above
		p.slope[column], p.below[column] = c.above*c.inside, c.below*c.outside
		if row[column] < 0 || row[column] == 0 && p.slope[column] >= 0 {
			room = c.below
		}
		p.curvature[column] = room * room * p.curvature[p.Level.From+c.cell]
	}
}
