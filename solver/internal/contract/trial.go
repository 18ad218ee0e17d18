package contract

import (
	"context"
	"math"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/internal/policy"
)

// A trial solves the model under any schedule, as if that were its fixed policy.
type trial struct {
	model  model.Model
	solver *meanfield.Solver
}

func newTrial(m *model.Model, adapts bool) *trial {
	t := &trial{model: *m}
	t.model.Policy.Rules, t.model.Payment = nil, make([]float64, m.Cells())
	t.solver = meanfield.NewSolver(&t.model, adapts)
	return t
}

// solve returns nil if the schedule cannot be solved. The solution is valid until the next call.
func (t *trial) solve(ctx context.Context, s policy.Schedule, tolerance float64, arena *mesh.Arena) *meanfield.Solution {
	t.model.Schedule = s
	solution, err := t.solver.Solve(ctx, meanfield.Options{Tolerance: tolerance, Care: meanfield.Adapted, Arena: arena})
	if err != nil || solution.Verdict != meanfield.Converged {
		return nil
	}
	return solution
}

// A sketch is what a rough solve of free spread shows: the course, the plainCost, and the cost of restrictions.
type sketch struct {
	course
	cost, advice float64
}

// sketch is nil for a schedule that cannot be solved.
func (w *work) sketch(schedule policy.Schedule) *sketch {
	if w.trial == nil {
		w.trial = newTrial(w.model, false)
	}
	arena := w.options.Arena
	defer arena.Release(arena.Mark())
	s := w.trial.solve(w.ctx, schedule, 1e-3, arena)
	if s == nil {
		return nil
	}
	return &sketch{w.courseOf(s.Mesh), plainCost(s), s.Advice}
}

// plainCost is a solution's cost without the ceilings, in sizes that do not cancel.
func plainCost(s *meanfield.Solution) float64 {
	cost := math.Abs(s.Gross()) + s.Advice
	for k, term := range s.Terms {
		if !isCeiling(&s.Model.Regulator.Terms[k]) {
			cost += math.Abs(term)
		}
	}
	return cost
}
