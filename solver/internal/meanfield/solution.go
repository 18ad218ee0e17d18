package meanfield

import (
	"math"

	"cordon/solver/internal/grid"
	"cordon/solver/internal/model"
)

// Payment says how agents are paid.
type Payment int

// The ways to be paid.
const (
	// PolicyPayment is the fixed policy's payment for the final state.
	PolicyPayment Payment = iota
	// FlatPayment is one sum for all, which leaves them at the reservation cost.
	FlatPayment
	// AccountPayment is the full contract: U⁻¹(−Y_T), with the stakes on the grid.
	AccountPayment
)

// A Verdict says whether a solution can be trusted.
type Verdict int

// The verdicts.
const (
	Converged Verdict = iota
	// Unsettled means that the iteration did not come to rest.
	Unsettled
	// Inaccurate means that no affordable mesh met the tolerance.
	Inaccurate
	// Exploitable means that agents would not do what the solution says.
	Exploitable
)

// A Course records how a solve went.
type Course struct {
	Verdict    Verdict
	Iterations int
	History    []float64
	// Error estimates the error of the totals, relative to max(1, value).
	Error float64
}

// Recorder returns a function that counts an iteration, keeps its value and reports it.
func (c *Course) Recorder(o Options) func(value float64) {
	return func(value float64) {
		c.Iterations++
		c.History = append(c.History, value)
		if o.Progress != nil {
			o.Progress(c.Iterations, value)
		}
	}
}

// A Solution is a population's flow, with its totals. It is read-only once returned by a solver.
type Solution struct {
	Course
	Totals
	Layout
	Model *model.Model
	Grid  *grid.Grid
	Pay   Payment
	// Start is y₀ by cell, under AccountPayment.
	Start []float64
	// Changes lists the times at which levels jump by design.
	Changes []float64

	// passed, if set, replaces the integral of the flows: Euler's method has its own sums.
	passed *grid.Grid
}

// Solution totals the flow on the game's grid, which it goes on to share.
func (g *Game) Solution(pay Payment) *Solution {
	s := &Solution{Layout: g.Layout, Model: g.Model, Grid: g.Grid, Pay: pay, Start: g.Start}
	cuts := g.Policy.Time
	if pay != PolicyPayment {
		cuts = g.ReviewDates()
	}
	s.Changes = cuts[1 : len(cuts)-1]
	s.tally()
	return s
}

// Richardson turns the difference between solutions on a mesh and on its halving into the error of
// the finer one. Halving gains a factor 16 where all is smooth and 4 at a kink, which would make
// this 1/15 or 1/3.
const Richardson = 1.0 / 6

// Distance is the largest difference from a coarser solution, in the totals and in any state's share
// over time, relative to max(1, value).
func (s *Solution) Distance(coarse *Solution) float64 {
	worst := 0.0
	compare := func(fine, rough float64) {
		worst = max(worst, math.Abs(fine-rough)/max(1, math.Abs(fine)))
	}
	compare(s.Infections, coarse.Infections)
	compare(s.Peak, coarse.Peak)
	compare(s.AgentCost, coarse.AgentCost)
	compare(s.RegulatorCost(), coarse.RegulatorCost())
	share := make([]float64, s.Share.Len())
	for k := range coarse.Grid.Panels {
		p := &coarse.Grid.Panels[k]
		s.Grid.Find(p.To).At(share, s.Share, p.To)
		rough := s.Share.Of(p.Row(grid.Points - 1))
		for first := 0; first < len(share); first += s.Model.Groups {
			apart := 0.0
			for i := first; i < first+s.Model.Groups; i++ {
				apart += math.Abs(share[i] - rough[i])
			}
			worst = max(worst, apart)
		}
	}
	return worst
}
