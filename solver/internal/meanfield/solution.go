package meanfield

import (
	"context"
	"math"
	"slices"

	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/internal/policy"
)

// Payment says how agents are paid.
type Payment int

// The ways to be paid. Rewards and daily payments come on top of each.
const (
	// PolicyPayment is the fixed policy's payment for the final state.
	PolicyPayment Payment = iota
	// FlatPayment is one sum for all, which leaves them at the reservation cost.
	FlatPayment
	// AccountPayment is the full contract: U⁻¹(final cost − Y_T), with the stakes on the mesh.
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
	// Unforeseeable means that the rules do not switch when agents expect them to.
	Unforeseeable
	// Infeasible means that no plan was found that keeps the limits.
	Infeasible
)

// Convergence records how a solve went.
type Convergence struct {
	Verdict    Verdict
	Iterations int
	History    []float64
	// Error estimates the error of the totals, relative to max(1, value).
	Error float64

	progress func(iteration int, value float64)
}

// NewConvergence returns an empty record that reports to the options' Progress.
func NewConvergence(o Options) Convergence { return Convergence{progress: o.Progress} }

// Record counts an iteration, keeps its value and reports it.
func (c *Convergence) Record(value float64) {
	c.Iterations++
	c.History = append(c.History, value)
	if c.progress != nil {
		c.progress(c.Iterations, value)
	}
}

// A Solution is a population's flow, with its totals. It is read-only once returned by a solver.
type Solution struct {
	Convergence
	Totals
	Model *model.Model
	Mesh  *mesh.Mesh
	// Stakes are the columns that hold stakes.
	Stakes mesh.Columns
	Pay    Payment
	// Start is y₀ by cell, under AccountPayment.
	Start []float64
	// Cuts lists the times at which the announcement jumps by design, and may include both ends.
	Cuts   []float64
	Spells []policy.Spell
	// Fault is the first formula that failed on the way, if any.
	Fault *model.Fault

	// dailyPay holds a full contract's pay by cell, on the panels of Mesh.
	dailyPay *mesh.Mesh
	// passed, if set, replaces the integral of the flows: Euler's method has its own sums.
	passed *mesh.Mesh
}

// Summarise makes s the solution on the game's mesh, which it goes on to share.
func (g *Game) Summarise(s *Solution, pay Payment) *Solution {
	*s = Solution{Model: g.Model, Mesh: g.Mesh, Stakes: g.Stakes, Pay: pay, Totals: s.Totals}
	s.tally(g)
	s.settleAccounts()
	return s
}

// finish returns the error that voids a solution, if any, and otherwise scores one that is to be verified.
func (s *Solution) finish(ctx context.Context, care Care) (*Solution, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if s.Fault != nil {
		return nil, s.Fault
	}
	if care == Verified {
		return s, s.Score(ctx)
	}
	return s, nil
}

// Finish completes a verified solution that another package has summarised.
func (s *Solution) Finish(ctx context.Context) (*Solution, error) { return s.finish(ctx, Verified) }

// WarmStart returns the mesh and the stakes for [Options.Warm]. They do not depend on any arena.
func (s *Solution) WarmStart() *mesh.Mesh { return s.Mesh.Extract(s.Model.Stake) }

// Trimmed returns the solution without its flow but for the last panel, which is enough for its summary.
func (s *Solution) Trimmed() *Solution {
	trimmed, last := *s, &mesh.Mesh{Panels: s.Mesh.Panels[len(s.Mesh.Panels)-1:]}
	trimmed.Mesh, trimmed.dailyPay = last.Extract(mesh.Columns{To: s.Stakes.To}), nil
	return &trimmed
}

// Final returns the shares at the horizon.
func (s *Solution) Final() []float64 { return s.Model.Share.Of(s.Mesh.Last()) }

// Changes lists the times within the horizon at which the announcement jumps by design, or a parameter changes.
func (s *Solution) Changes() []float64 {
	cuts := policy.TidyCuts(s.Model.AppendBreaks(slices.Clone(s.Cuts)), s.Model.Begin, s.Model.Days)
	return cuts[1 : len(cuts)-1]
}

// Richardson turns the difference between solutions on a mesh and on its halving into the error of
// the finer one. Halving gains a factor 16 where all is smooth and 4 at a kink, which would make
// this 1/15 or 1/3.
const Richardson = 1.0 / 6

// Distance is the largest difference from a coarser solution, in the totals and in any state's share
// over time, relative to max(1, value). A limit's reading is relative to its own size.
func (s *Solution) Distance(coarse *Solution) float64 {
	m, worst := s.Model, 0.0
	compare := func(fine, rough, floor float64) {
		worst = max(worst, math.Abs(fine-rough)/max(floor, math.Abs(fine)))
	}
	compare(s.Infections, coarse.Infections, 1)
	compare(s.Peak, coarse.Peak, 1)
	compare(s.AgentCost, coarse.AgentCost, 1)
	compare(s.RegulatorCost(), coarse.RegulatorCost(), 1)
	for k, reading := range s.Limits {
		// Limits are kept to a thousandth, so their readings need not be as exact as the rest.
		const leniency = 10
		compare(reading.Value, coarse.Limits[k].Value, leniency*max(math.Abs(m.Regulator.Limits[k].AtMost), math.Abs(reading.Value), 1e-9))
	}
	share := make([]float64, m.Cells())
	for k := range coarse.Mesh.Panels {
		p := &coarse.Mesh.Panels[k]
		s.Mesh.Find(p.To).At(share, m.Share, p.To)
		rough := m.Share.Of(p.Row(mesh.Points - 1))
		for first := 0; first < len(share); first += m.Groups {
			apart := 0.0
			for i := first; i < first+m.Groups; i++ {
				apart += math.Abs(share[i] - rough[i])
			}
			worst = max(worst, apart)
		}
	}
	return worst
}
