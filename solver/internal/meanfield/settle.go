package meanfield

import (
	"math"

	"cordon/solver/internal/fixedpoint"
)

// A Settler looks for the equilibrium of a game under the levels on its grid: the stakes that
// agents find again when they respond best to the flow that those stakes cause.
type Settler struct {
	*Game
	// Record, if set, hears the residual of every sweep.
	Record func(residual float64)

	Budget *Budget

	stakes, image []float64
}

// Sweep is one round of Algorithm 3: the flow under the grid's stakes, then the best response.
// A positive tolerance refines the mesh on the way.
func (s *Settler) Sweep(tolerance float64) (residual float64) {
	ok := s.Spread(tolerance)
	s.Run(s.best, s.Terminal, tolerance)
	s.stakes = s.Grid.Gather(s.stakes, s.Stake)
	if len(s.image) != len(s.stakes) {
		s.image = s.scratch.Take(len(s.stakes))
	}
	return s.score(s.image, ok)
}

// Anticipate adopts the best response to the forces that the grid holds.
func (s *Settler) Anticipate() {
	s.Run(s.best, s.Terminal, 0)
	for row := range s.Grid.Rows {
		s.stakesOf(s.Stake.Of(row), s.Value.Of(row))
	}
}

// Step adopts the best response of the last Sweep.
func (s *Settler) Step() { s.Grid.Scatter(s.Stake, s.image) }

func (s *Settler) apply(image, stakes []float64) float64 {
	if s.Budget.Overdrawn() {
		return math.Inf(1)
	}
	s.Grid.Scatter(s.Stake, stakes)
	ok := s.Spread(0)
	if ok {
		s.Run(s.best, s.Terminal, 0)
	}
	return s.score(image, ok)
}

func (s *Settler) score(image []float64, ok bool) float64 {
	s.Budget.Charge(s.Grid)
	residual := math.Inf(1)
	if ok && s.ctx.Err() == nil {
		residual = s.reply(image)
	}
	if s.Record != nil {
		s.Record(min(residual, 1))
	}
	return residual
}

// Nearby finds an equilibrium close to the grid's stakes, on the mesh as it is.
func (s *Settler) Nearby(tolerance float64) bool {
	s.stakes = s.Grid.Gather(s.stakes, s.Stake)
	return fixedpoint.Solve(s.apply, s.stakes, tolerance)
}

// Settle finds the equilibrium by whatever it takes, refining the mesh to the local tolerance when
// it has to go far. If it fails, the grid holds its best attempt.
func (s *Settler) Settle(tolerance, local float64) bool {
	s.stakes = s.Grid.Gather(s.stakes, s.Stake)
	if fixedpoint.Anderson(s.apply, s.stakes, tolerance) <= tolerance {
		return true
	}
	s.Grid.Scatter(s.Stake, s.stakes)
	newton := fixedpoint.Newton{Step: 0.5}
	best, attempt := math.Inf(1), s.Grid
	for s.ctx.Err() == nil {
		residual := s.Sweep(max(local, min(best, 1e-3)))
		if residual < best {
			best, attempt = residual, s.Grid.Clone()
		}
		if s.Budget.Spent() {
			break
		}
		if newton.Advance(s.apply, s.stakes, tolerance, 4) <= tolerance {
			return true
		}
		s.Grid.Scatter(s.Stake, s.stakes)
	}
	s.Grid = attempt
	return false
}
