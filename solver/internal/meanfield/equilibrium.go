package meanfield

import (
	"context"
	"math"
	"slices"

	"cordon/solver/internal/grid"
	"cordon/solver/internal/model"
)

// Options are common to the deterministic methods.
type Options struct {
	// Tolerance is the error sought in the totals, relative to max(1, value).
	Tolerance float64
	// Progress, if set, hears of each iteration.
	Progress func(iteration int, value float64)
	// Warm, if set, holds the stakes of a similar equilibrium to start from.
	Warm *grid.Grid
	// Scratch, if set, lends memory to the solution, which must then not outlive it.
	Scratch *grid.Scratch
}

// Local is the tolerance on one panel of the coarse mesh that usually meets the global one.
func (o Options) Local() float64 { return math.Min(200*o.Tolerance, 0.01) }

// Equilibrium solves the Nash equilibrium under the model's policy.
func Equilibrium(ctx context.Context, m *model.Model, o Options) (*Solution, error) {
	g := underPolicy(ctx, m, o)
	var course Course
	s := &Settler{Game: g, Budget: NewBudget(ctx), Record: course.Recorder(o)}
	// First sweeps show roughly where the epidemic will be, and so where the mesh is needed.
	if o.Warm != nil && o.Warm.Width == m.Contacts {
		g.Grid.Sample(g.Stake, o.Warm)
		s.Sweep(o.Local())
		g.Grid.Sample(g.Stake, o.Warm)
	} else if first := s.Sweep(o.Local()); first > o.Tolerance && first < 0.5 {
		s.Step()
		s.Sweep(o.Local())
		s.Step()
	}
	return g.verify(o, &course, PolicyPayment, func(tolerance, local float64) bool {
		// Where plain iteration was seen to converge, half a sweep on a new mesh does the work of a whole one.
		if h := course.History; len(h) > 1 && h[len(h)-1] < 10*o.Tolerance && h[1] < h[0]/10 {
			s.Anticipate()
		}
		return s.Settle(tolerance, local)
	}, func(local float64) { s.Sweep(local) })
}

// FreeSpread solves the epidemic in which everyone keeps to the model's policy.
func FreeSpread(ctx context.Context, m *model.Model, o Options) (*Solution, error) {
	return underPolicy(ctx, m, o).follow(o, PolicyPayment, func(float64) {})
}

// Follow solves the epidemic in which agents respond to given levels and stakes. With
// AccountPayment they are paid under the full contract that the controls describe; with
// PolicyPayment the stakes are only their beliefs, and the model's policy pays them.
func Follow(ctx context.Context, m *model.Model, c model.Controls, pay Payment, o Options) (*Solution, error) {
	g := NewGame(ctx, m, NewLayout(m, len(m.Edges)), o.Scratch)
	g.Lay(g.Value.To, c.Time)
	g.Announce(c.Schedule)
	g.Grid.Fill(g.Stake, func(t float64) []float64 { return c.Stake[c.Step(t)] })
	g.Start = c.Start
	return g.follow(o, pay, func(local float64) {
		if pay == AccountPayment {
			g.ValueContract(local)
		}
	})
}

func underPolicy(ctx context.Context, m *model.Model, o Options) *Game {
	g := NewGame(ctx, m, NewLayout(m, m.Contacts), o.Scratch)
	g.Lay(g.Value.To, m.Policy.Time)
	g.Announce(m.Policy)
	for i, payment := range m.Payment {
		g.Terminal[i] = -m.Utility(payment)
	}
	return g
}

// follow solves a game whose stakes are given. Then value runs any backward equation.
func (g *Game) follow(o Options, pay Payment, value func(local float64)) (*Solution, error) {
	refine := func(local float64) {
		g.Spread(local)
		value(local)
	}
	refine(o.Local())
	course := Course{Iterations: 1}
	solution, err := g.verify(o, &course, pay, func(_, _ float64) bool {
		ok := g.Spread(0)
		value(0)
		return ok
	}, refine)
	if err == nil {
		solution.History = []float64{solution.Error}
	}
	return solution, err
}

// verify solves on the game's mesh and on one twice as fine, and refines until the two agree.
func (g *Game) verify(o Options, course *Course, pay Payment, solve func(tolerance, local float64) bool, refine func(local float64)) (*Solution, error) {
	const rounds = 9
	local := o.Local()
	for round := 1; ; round++ {
		settled := solve(3*o.Tolerance/float64(round*round), local)
		coarse := g.Solution(pay)
		fine := coarse
		if settled {
			g.Grid = g.Grid.Halve()
			if settled = solve(o.Tolerance/10, local); settled {
				fine = g.Solution(pay)
			}
		}
		if err := g.ctx.Err(); err != nil {
			return nil, err
		}
		fine.Course = *course
		fine.Error = Richardson * fine.Distance(coarse)
		switch {
		case !settled:
			// Without a second solution to compare with, the residual is all that is known.
			fine.Verdict, fine.Error = Unsettled, slices.Min(append(course.History, 1))
		case fine.Error <= o.Tolerance:
			fine.Verdict = Converged
		case round == rounds || coarse.Grid.Full():
			fine.Verdict = Inaccurate
		default:
			// Mostly the mesh only lags behind the iteration, and needs no finer tolerance.
			g.Grid, g.Strict = coarse.Grid, round > 1
			if round > 3 {
				g.Grid = fine.Grid
			}
			local *= model.Clip(o.Tolerance/fine.Error/4, 0.03, 1)
			refine(local)
			continue
		}
		return fine, fine.Score(g.ctx)
	}
}
