package contract

import (
	"cordon/solver/internal/grid"
	"cordon/solver/internal/model"
)

// steering sets the levels of cells at risk relative to the level at which their agents stay at home
// altogether, the deterrent D = Σ F Z / w.
//
// The flat contract's cost has a kink at λ = D, and a lockdown often sits right on it: any higher
// and people go out, any lower and the advice suffers for nothing. D moves with every other control,
// so no gradient method could stay on that kink. A control c from −1 to 1, which gives the lowest
// level, D and the highest level at −1, 0 and 1, fixes the kink at c = 0.
type steering struct {
	*planner
	control grid.Columns
	cells   []int
	// By cell: D, and ∂H/∂λ with and without its effect on α.
	deterrent, inside, outside []float64
}

// newSteering takes over the pointwise levels of the cells that are at risk and infect nobody.
func newSteering(p *planner, control grid.Columns) *steering {
	n := p.Cells()
	s := &steering{planner: p, control: control, deterrent: make([]float64, n), inside: make([]float64, n), outside: make([]float64, n)}
	for j, column := range p.pointwise {
		if i := column - p.Level.From; p.AtRisk[i] && !p.Infectious[i] {
			c := control.From + i
			s.cells, p.pointwise[j] = append(s.cells, i), c
			p.low[c], p.high[c], p.hinged[c] = -1, 1, true
		}
	}
	return s
}

// reach returns D within the bounds on a cell's level, and the room below and above it.
func (s *steering) reach(cell int) (pivot, below, above float64) {
	low, high := s.Regulator.Lowest[cell], s.Regulator.Highest[cell]
	pivot = model.Clip(s.deterrent[cell], low, high)
	return pivot, pivot - low, high - pivot
}

// steer sets the levels and contact factors from the controls.
func (s *steering) steer(row []float64) {
	s.Deterrents(s.deterrent, s.Forces.Of(row), s.Stake.Of(row))
	level, contact, control := s.Level.Of(row), s.Contact.Of(row), s.control.Of(row)
	for _, i := range s.cells {
		pivot, room, above := s.reach(i)
		if control[i] > 0 {
			room = above
		}
		level[i] = pivot + control[i]*room
		contact[i] = model.Clip(level[i]-s.deterrent[i], 0, 1)
	}
}

// takeOver sets the controls that give the grid's levels, and steers by them from then on.
func (s *steering) takeOver() {
	if s.cells == nil {
		return
	}
	for row := range s.Grid.Rows {
		s.Deterrents(s.deterrent, s.Forces.Of(row), s.Stake.Of(row))
		for _, i := range s.cells {
			pivot, below, above := s.reach(i)
			switch gap := row[s.Level.From+i] - pivot; {
			case gap > 0 && above > 0:
				row[s.control.From+i] = min(gap/above, 1)
			case gap < 0 && below > 0:
				row[s.control.From+i] = max(gap/below, -1)
			default:
				row[s.control.From+i] = 0
			}
		}
	}
	s.Steer = s.steer
}

// pull adds to bar what passes through the levels' dependence on D. It must come before Instant.Pull.
func (s *steering) pull(bar *model.Sensitivity, row []float64) {
	force, stake, level, control := s.Forces.Of(row), s.Stake.Of(row), s.Level.Of(row), s.control.Of(row)
	s.Deterrents(s.deterrent, force, stake)
	for _, i := range s.cells {
		s.outside[i], s.inside[i] = bar.Level[i], bar.Level[i]
		if level[i]-s.deterrent[i] <= 1 {
			s.inside[i] += bar.Contact[i]
		}
		slope := s.outside[i]
		if model.Unclipped(level[i] - s.deterrent[i]) {
			slope = s.inside[i]
		}
		if pivot, _, _ := s.reach(i); pivot != s.deterrent[i] {
			continue
		}
		slope *= (1 - max(control[i], -control[i])) / s.Weight[i]
		for k := i % s.Groups; k < s.Contacts; k += s.Groups {
			if s.Edges[k].From == i {
				bar.Force[k] += slope * stake[k]
				bar.Stake[k] += slope * force[k]
			}
		}
	}
}

// derive turns the slopes and curvatures in the levels into those in the controls, after pull.
func (s *steering) derive(d *derivatives, row []float64) {
	for _, i := range s.cells {
		c, curvature := s.control.From+i, d.curvature[s.Level.From+i]
		_, below, above := s.reach(i)
		d.slope[c], d.below[c] = above*s.inside[i], below*s.outside[i]
		if row[c] < 0 || row[c] == 0 && d.slope[c] >= 0 {
			above = below
		}
		d.curvature[c] = above * above * curvature
	}
}
