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

	"cordon/solver/internal/compile"
	"cordon/solver/internal/model"
	"cordon/solver/internal/study"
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
	return j.withBaselines(func() (*Result, error) {
		result, err := j.run()
		if err != nil {
			return nil, study.Located(err)
		}
		result.Warnings = result.Review(scenario)
		result.Seconds = time.Since(started).Seconds()
		return result, nil
	})
}

// A job is one call of Solve, with checked input. Kind, Regime, Method and Tolerance are filled in.
type job struct {
	ctx      context.Context
	scenario Scenario
	settings Settings
	program  *compile.Program
	model    *model.Model
	// chosenTolerance is 0 where the default holds, which depends on the problem.
	chosenTolerance float64
}

func newJob(ctx context.Context, scenario Scenario, settings Settings) (*job, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	chosen := settings.Tolerance
	settings, err := settings.complete()
	if err != nil {
		return nil, err
	}
	program, err := compile.Compile(scenario)
	if err != nil {
		return nil, err
	}
	return &job{ctx: ctx, scenario: scenario, settings: settings, program: program, model: program.Model, chosenTolerance: chosen}, nil
}

func (j *job) run() (*Result, error) {
	switch s := j.settings; {
	case s.Regime == NoPolicy:
		return j.withoutPolicy()
	case s.Kind == KindSimulate:
		return j.simulate()
	case s.Kind == KindSweep:
		return detached(j, (*job).sweep)
	case s.Kind == KindFit:
		return detached(j, (*job).fit)
	case s.Kind == KindForecast:
		return detached(j, (*job).forecast)
	case s.Kind == KindFrontier:
		return j.frontier()
	case s.Robust:
		return j.robust()
	case s.Method == MethodNeural:
		return j.train()
	case s.Method == MethodEuler:
		return detached(j, (*job).euler)
	}
	return j.solve(j.settings.Regime)
}
