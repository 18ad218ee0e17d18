package meanfield

import (
	"slices"

	"cordon/solver/internal/model"
)

// follow solves a game whose stakes are given. Then value runs any backward equation.
func (g *Game) follow(o Options, pay Payment, value func(local float64)) *Solution {
	refine := func(local float64) {
		g.Forward(local)
		value(local)
	}
	refine(o.Local())
	solution := g.verify(o, &Convergence{Iterations: 1}, pay, func(_, _ float64) bool {
		ok := g.Forward(0)
		value(0)
		return ok
	}, refine)
	solution.History = []float64{solution.Error}
	return solution
}

// verify solves on the game's mesh and on one twice as fine, and refines until the two agree.
func (g *Game) verify(o Options, log *Convergence, pay Payment, solve func(tolerance, local float64) bool, refine func(local float64)) *Solution {
	const rounds = 9
	local := o.Local()
	for round := 1; ; round++ {
		settled := solve(3*o.Tolerance/float64(round*round), local)
		coarse := g.Summarise(new(Solution), pay)
		fine, estimate := coarse, 0.0
		halve := func() {
			g.Mesh = g.Mesh.Halve()
			if settled = solve(o.Tolerance/10, local); settled {
				coarse, fine = fine, g.Summarise(new(Solution), pay)
			}
			estimate = Richardson * fine.Distance(coarse)
		}
		if settled {
			halve()
		}
		// A narrow miss is mended more cheaply by halving again than by adapting the first mesh and solving twice.
		if settled && estimate > o.Tolerance && estimate < 2*o.Tolerance && !g.Mesh.Full() {
			halve()
		}
		fine.Convergence = *log
		fine.Error = estimate
		switch {
		case !settled || g.Ctx.Err() != nil:
			// Without a second solution to compare with, the residual is all that is known.
			fine.Verdict, fine.Error = Unsettled, slices.Min(append(log.History, 1))
		case fine.Error <= o.Tolerance:
			fine.Verdict = Converged
		case round == rounds || coarse.Mesh.Full() || round > 1 && fine.Fault != nil:
			fine.Verdict = Inaccurate
		default:
			// Mostly the mesh only lags behind the iteration, and needs no finer tolerance.
			g.Mesh, g.Strict = coarse.Mesh, round > 1
			if round > 3 {
				g.Mesh = fine.Mesh
			}
			local *= model.Clip(o.Tolerance/fine.Error/4, 0.03, 1)
			refine(local)
			continue
		}
		return fine
	}
}
