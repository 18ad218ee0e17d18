package brief

import (
	"context"
	"slices"

	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/present/findings"
)

// completed leads with the best policy where a run has it beside perfect incentives. If the run stands alone,
// it gets the comparisons that it lacks; one that cannot be solved is left out.
func completed(ctx context.Context, run store.Run, alone bool) store.Run {
	r := findings.Of(findings.Reviewed(run), false, false)
	if flat := r.Under(solver.FlatContract); flat != nil && alone {
		r = r.With(flat)
	}
	result := *r.Result
	result.Baselines = slices.DeleteFunc(slices.Clone(result.Baselines), func(b *solver.Result) bool { return b.Regime == result.Regime })
	r.Result = &result
	if !alone || result.Simulation != nil {
		return r.Run
	}
	for _, regime := range findings.Against(run.Scenario, solver.Settings{Regime: result.Regime}) {
		if regime == solver.FreeSpread || r.Under(regime) != nil {
			continue
		}
		if other, err := solver.Solve(ctx, r.Solved(), solver.Settings{Regime: regime}); err == nil {
			result.Baselines = append(result.Baselines, other)
		}
	}
	return r.Run
}

// tornadoSpread is the part by which each assumption is moved.
const tornadoSpread = 0.1

// tornado moves each assumption in turn while the run's plan stays as it is. It reports false if that
// cannot be done, as for a scenario without parameters.
func tornado(ctx context.Context, r findings.Run) (findings.Run, bool) {
	s, regime := r.Solved().Clone(), r.Result.Regime
	if r.Optimal() {
		edit.Enact(&s, r.Solved(), r.Result)
		regime = solver.FixedPolicy
	}
	// The brief gives three digits.
	const tolerance = 1e-4
	result, err := solver.Solve(ctx, s, solver.Settings{
		Kind: solver.KindSweep, Regime: regime, Tolerance: tolerance,
		Sweep: solver.SweepSettings{Tornado: true, Spread: tornadoSpread},
	})
	r.Result = result
	return r, err == nil
}
