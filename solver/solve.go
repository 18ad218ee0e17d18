// Package solver computes what people do in an epidemic when each chooses how much to mix (a
// mean-field Nash equilibrium), and the best policy and incentives for a regulator (a Stackelberg
// game), after Aurell, Carmona, Dayanıklı and Laurière, "Optimal incentives to mitigate epidemics:
// a Stackelberg mean field game approach".
//
// A [Scenario] goes in to [Solve] and a [Result] comes out. The package knows no window, file or
// database, and is safe for concurrent use.
package solver

import (
	"context"
	"time"

	"cordon/solver/internal/contract"
	"cordon/solver/internal/grid"
	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
)

// Solve runs the job that the settings describe. Bad input gives an [*InputError], and cancellation
// the context's error; only a neural training, when cancelled, returns its best result so far. A
// solve that does not converge is no error: see [Result.Converged].
func Solve(ctx context.Context, scenario Scenario, settings Settings) (*Result, error) {
	started := time.Now()
	j, err := newJob(ctx, scenario, settings)
	if err != nil {
		return nil, err
	}
	result, err := j.run()
	if err != nil {
		return nil, err
	}
	result.Warnings = result.Review(scenario)
	result.Seconds = time.Since(started).Seconds()
	if result.Training != nil && result.Training.Stopped {
		return result, nil
	}
	for _, regime := range settings.Against {
		baseline, err := j.baseline(regime, result)
		if err != nil {
			return nil, err
		}
		result.Baselines = append(result.Baselines, baseline)
	}
	return result, nil
}

// A job is one call of Solve, with checked input. Kind, Regime, Method and Tolerance are filled in.
type job struct {
	*compiled
	ctx      context.Context
	scenario Scenario
	settings Settings
}

func newJob(ctx context.Context, scenario Scenario, settings Settings) (*job, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	settings, err := settings.complete()
	if err != nil {
		return nil, err
	}
	c, err := compile(scenario)
	if err != nil {
		return nil, err
	}
	return &job{compiled: c, ctx: ctx, scenario: scenario, settings: settings}, nil
}

func (j *job) run() (*Result, error) {
	switch s := j.settings; {
	case s.Regime == NoPolicy:
		return j.withoutPolicy()
	case s.Kind == KindSimulate:
		return j.simulate()
	case s.Kind == KindSweep:
		return j.sweep()
	case s.Kind == KindFit:
		return j.fit()
	case s.Method == MethodNeural:
		return j.train()
	case s.Method == MethodEuler:
		return detached(j, (*job).euler)
	}
	return j.solve(j.settings.Regime)
}

// baseline solves another regime for comparison with a result.
func (j *job) baseline(regime Regime, of *Result) (*Result, error) {
	scenario := j.scenario
	if of.Fit != nil {
		var err error
		if scenario, err = with(scenario, of.Fitted); err != nil {
			return nil, err
		}
	}
	settings := Settings{Kind: regime.kind(), Regime: regime, Progress: j.settings.Progress}
	if j.settings.Method == MethodODE {
		settings.Tolerance = j.settings.Tolerance
	}
	if warm := j.settings.WarmStart; warm != nil {
		for _, earlier := range warm.Baselines {
			if earlier.Regime == regime {
				settings.WarmStart = earlier
			}
		}
	}
	return Solve(j.ctx, scenario, settings)
}

// solve is the default method for any regime.
func (j *job) solve(regime Regime) (*Result, error) {
	return detached(j, func(j *job) (*Result, error) {
		o := j.options(regime)
		o.Scratch = new(grid.Scratch)
		defer o.Scratch.Release()
		solution, err := solvers[regime](j.ctx, j.model, o)
		if err != nil {
			return nil, err
		}
		return j.result(regime, solution), nil
	})
}

// solution is solve without the sampling of curves.
func (j *job) solution(regime Regime) (*meanfield.Solution, error) {
	return detached(j, func(j *job) (*meanfield.Solution, error) { return solvers[regime](j.ctx, j.model, j.options(regime)) })
}

var solvers = map[Regime]func(context.Context, *model.Model, meanfield.Options) (*meanfield.Solution, error){
	FreeSpread:   meanfield.FreeSpread,
	FixedPolicy:  meanfield.Equilibrium,
	FlatContract: contract.Flat,
	FullContract: contract.Full,
}

func (j *job) options(regime Regime) meanfield.Options {
	o := meanfield.Options{Tolerance: j.settings.Tolerance}
	if warm := j.settings.WarmStart; warm != nil {
		o.Warm = warm.stakes
	}
	if report := j.settings.Progress; report != nil {
		stage := regimeStages[regime]
		o.Progress = func(iteration int, value float64) { report(Progress{Stage: stage, Done: iteration, Value: value}) }
	}
	return o
}

var regimeStages = map[Regime]string{
	FreeSpread:   "Following free spread",
	FixedPolicy:  "Finding the equilibrium",
	FlatContract: "Optimising the flat contract",
	FullContract: "Optimising the full contract",
}
