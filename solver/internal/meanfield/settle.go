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

	// Budget is the work left, in values of the grid swept. It is not measured in time, so that a
	// result does not depend on the machine.
	Budget        float64
	stakes, image []float64
}

// Sweep is one round of Algorithm 3: the flow under the grid's stakes, then the best response.
// A positive tolerance refines the mesh on the way.
func (s *Settler) Sweep(tolerance float64) (residual float64) {
	ok := s.Spread(tolerance)
	s.Run(s.best, s.Terminal, tolerance)
	s.stakes = s.Grid.Gather(s.stakes[:0], s.Stake)
	if len(s.image) != len(s.stakes) {
		s.image = make([]float64, len(s.stakes))
	}
	return s.score(s.image, ok)
}

// Step adopts the best response of the last Sweep.
func (s *Settler) Step() { s.Grid.Scatter(s.Stake, s.image) }

func (s *Settler) apply(image, stakes []float64) float64 {
	if s.Spent() {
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
	s.Budget -= float64(s.Grid.Size() + sweepOverhead)
	residual := math.Inf(1)
	if ok && s.ctx.Err() == nil {
		residual = s.reply(image)
	}
	if s.Record != nil {
		s.Record(min(residual, 1))
	}
	return residual
}

// sweepOverhead keeps a small grid from being swept for ever.
const sweepOverhead = 20_000

// Spent reports whether the work must end.
func (s *Settler) Spent() bool { return s.Budget <= 0 || s.ctx.Err() != nil }

// memory limits the number of past iterates kept to about 200 MB.
func (s *Settler) memory(wanted int) int {
	return max(3, min(wanted, 12_000_000/(len(s.stakes)+1)))
}

// Quick tries accelerated iteration from the grid's stakes, on the mesh as it is. On success the
// grid holds the equilibrium; otherwise its stakes are the best seen.
func (s *Settler) Quick(tolerance float64) bool {
	s.stakes = s.Grid.Gather(s.stakes[:0], s.Stake)
	if fixedpoint.Anderson(s.apply, s.stakes, tolerance, s.memory(12), 8) <= tolerance {
		return true
	}
	s.Grid.Scatter(s.Stake, s.stakes)
	return false
}

// Settle finds the equilibrium by whatever it takes, refining the mesh to the local tolerance when
// it has to go far. If it fails, the grid holds its best attempt.
func (s *Settler) Settle(tolerance, local float64) bool {
	if s.Quick(tolerance) {
		return true
	}
	newton := fixedpoint.Newton{Step: 0.5}
	best, attempt := math.Inf(1), s.Grid
	for s.ctx.Err() == nil {
		residual := s.Sweep(max(local, min(best, 1e-3)))
		if residual < best {
			best, attempt = residual, s.Grid.Clone()
		}
		if s.Spent() {
			break
		}
		newton.Depth = s.memory(60)
		if newton.Advance(s.apply, s.stakes, tolerance, 4) <= tolerance {
			return true
		}
		s.Grid.Scatter(s.Stake, s.stakes)
	}
	s.Grid = attempt
	return false
}
