package solver

import (
	"context"

	"golang.org/x/sync/errgroup"

	"cordon/solver/internal/numeric/parallel"
)

// withBaselines runs the job, and solves the regimes that it is set against. Beside one deterministic solve, which
// leaves the other cores idle, they are solved at the same time.
func (j *job) withBaselines(run func() (*Result, error)) (*Result, error) {
	s := j.settings
	baselines := make([]*Result, len(s.Against))
	if len(baselines) == 0 {
		return run()
	}
	ctx, cancel := context.WithCancel(j.ctx)
	defer cancel()
	var others errgroup.Group
	beside := s.Kind == s.Regime.kind() && s.Method == MethodODE
	for k := 0; k < len(baselines) && beside; k++ {
		others.Go(func() (err error) {
			defer parallel.Catch(&err)
			baselines[k], err = Solve(ctx, j.scenario, j.baselineSettings(s.Against[k], nil))
			return err
		})
	}
	result, err := run()
	if err != nil {
		cancel()
	}
	if failed := others.Wait(); err == nil {
		err = failed
	}
	if err == nil && result.Training != nil && result.Training.Stopped {
		return result, nil
	}
	scenario := j.scenario
	if err == nil && result.Fit != nil {
		scenario, err = with(scenario, result.Fitted)
	}
	for k := 0; k < len(baselines) && !beside && err == nil; k++ {
		baselines[k], err = Solve(ctx, scenario, j.baselineSettings(s.Against[k], s.Progress))
	}
	if err != nil {
		return nil, err
	}
	if result.Baselines = baselines; result.Robust != nil {
		err = j.averageBaselines(result)
	}
	if err != nil {
		return nil, err
	}
	return result, nil
}

func (j *job) baselineSettings(regime Regime, progress func(Progress)) Settings {
	s, settings := j.settings, Settings{Kind: regime.kind(), Regime: regime, Progress: progress}
	if s.Method == MethodODE {
		settings.Tolerance = j.chosenTolerance
	}
	if s.Kind == KindForecast {
		settings.Kind, settings.Seed, settings.Draws, settings.Sample = s.Kind, s.Seed, s.Draws, s.Sample
	}
	if s.WarmStart != nil {
		for _, earlier := range s.WarmStart.Baselines {
			if earlier.Regime == regime {
				settings.WarmStart = earlier
			}
		}
	}
	return settings
}
