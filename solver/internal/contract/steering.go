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
	choices []*model.Choice
	// active says that the levels follow the controls.
	active bool
	// By choice: ∂H/∂λ with and without its effect on α.
	inside, outside []float64
}

// newSteering takes over the pointwise levels of the lone cells that are at risk and infect nobody.
func newSteering(p *planner, control mesh.Columns) *steering {
	s := &steering{planner: p, control: control}
	for j, level := range p.pointwise {
		for k := p.Mutual; k < len(p.Choices) && len(level.Columns) == 1 && p.Shape == model.Squared; k++ {
			if c := &p.Choices[k]; !c.Uptake && c.Cell == level.Columns[0]-p.Level.From {
				s.choices = append(s.choices, c)
				p.pointwise[j], p.hinged[j] = policy.Control{Columns: []int{control.From + c.Cell}, Low: -1, High: 1}, true
			}
		}
	}
	s.inside, s.outside = make([]float64, len(s.choices)), make([]float64, len(s.choices))
	return s
}

// reach returns D, then D within the bounds on the level, and the room below and above that.
func (s *steering) reach(c *model.Choice, row []float64) (deterrent, pivot, below, above float64) {
	p := s.planner
	low, high := p.Regulator.Lowest[p.Policy.Levers+c.Cell], p.Regulator.Highest[p.Policy.Levers+c.Cell]
	deterrent = p.Deterrent(c, p.Hazard.Of(row), nil, p.Incentives(p.Stake.Of(row)))
	pivot = model.Clip(deterrent, low, high)
	return deterrent, pivot, pivot - low, high - pivot
}

// respond is Instant.Respond, with the levels set from the controls.
func (s *steering) respond(row, share []float64) {
	p := s.planner
	p.Respond(row, share)
	level, action, control := p.Level.Of(row), p.Action.Of(row), s.control.Of(row)
	for _, c := range s.choices {
		deterrent, pivot, room, above := s.reach(c, row)
		if control[c.Cell] > 0 {
			room = above
		}
		level[c.Cell] = pivot + control[c.Cell]*room
		action[c.Cell] = model.Squared.Best(level[c.Cell], deterrent)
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
		for _, c := range s.choices {
			_, pivot, below, above := s.reach(c, row)
			switch gap, control := row[p.Level.From+c.Cell]-pivot, &row[s.control.From+c.Cell]; {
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
	for j := 0; j < len(s.choices) && s.active; j++ {
		c := s.choices[j]
		deterrent, pivot, below, above := s.reach(c, row)
		wanted, control := row[p.Level.From+c.Cell]-deterrent, row[s.control.From+c.Cell]
		s.outside[j], s.inside[j] = bar[p.Level.From+c.Cell], bar[p.Level.From+c.Cell]
		if wanted <= 1 {
			s.inside[j] += bar[p.Contact.From+c.Cell]
		}
		slope := s.outside[j]
		if wanted >= 0 {
			slope = s.inside[j]
		}
		if bar[s.control.From+c.Cell] = above * s.inside[j]; control < 0 {
			bar[s.control.From+c.Cell] = below * s.outside[j]
		}
		if pivot == deterrent {
			p.DeterrentVJP(bar, row, c, slope*(1-math.Abs(control)))
		}
	}
}

// derive sets the slopes on both sides of the kink, and the curvatures, after VJP.
func (s *steering) derive(row []float64) {
	p := s.planner
	for j, c := range s.choices {
		column := s.control.From + c.Cell
		_, _, below, above := s.reach(c, row)
		p.slope[column], p.below[column] = above*s.inside[j], below*s.outside[j]
		if row[column] < 0 || row[column] == 0 && p.slope[column] >= 0 {
			above = below
		}
		p.curvature[column] = above * above * p.curvature[p.Level.From+c.Cell]
	}
}
