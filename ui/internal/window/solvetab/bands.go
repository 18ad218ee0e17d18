package solvetab

import (
	"context"
	"slices"

	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/document/edit"
)

// withBands returns a copy of a result with a forecast on these futures. An optimum's plan is held fixed in them.
func (f futures) withBands(ctx context.Context, run store.Run, result *solver.Result, progress reporter) (*solver.Result, error) {
	forecast, err := solver.Solve(ctx, run.Scenario, solver.Settings{
		Kind: solver.KindForecast, Regime: result.Regime, Tolerance: run.Settings.Tolerance,
		Draws: f.draws, Seed: f.seed, Sample: f.sample, WarmStart: result, Progress: progress,
	})
	if err != nil {
		return nil, err
	}
	banded := *result
	banded.Forecast = forecast.Forecast
	banded.Warnings = banded.Review(run.Scenario)
	return &banded, nil
}

func (f futures) addBands(ctx context.Context, run store.Run, progress reporter) (_ store.Run, err error) {
	run.Settings.Draws, run.Settings.Seed, run.Settings.Sample = f.draws, f.seed, f.sample
	run.Result, err = f.withBands(ctx, run, run.Result, progress)
	return run, err
}

// lacksBands reports whether a baseline is a policy that a reader sets beside the result, future by future.
func lacksBands(baseline *solver.Result) bool {
	return baseline.Forecast == nil && (baseline.Regime == solver.FixedPolicy || baseline.Regime == solver.NoPolicy)
}

func (f futures) addBaselineBands(ctx context.Context, run store.Run, progress reporter) (_ store.Run, err error) {
	fuller := *run.Result
	fuller.Baselines = slices.Clone(fuller.Baselines)
	for k, baseline := range fuller.Baselines {
		if lacksBands(baseline) && err == nil {
			fuller.Baselines[k], err = f.withBands(ctx, run, baseline, progress)
		}
	}
	run.Result = &fuller
	return run, err
}

// withoutBands returns a run as it was before any forecast was added.
func withoutBands(run store.Run) store.Run {
	plain := func(result solver.Result) *solver.Result {
		if forecast := result.Forecast; forecast != nil {
			result.Warnings = slices.DeleteFunc(slices.Clone(result.Warnings), func(w solver.Warning) bool {
				return slices.Contains(forecast.Warnings, w)
			})
		}
		result.Forecast = nil
		return &result
	}
	run.Result = plain(*run.Result)
	run.Result.Baselines = slices.Clone(run.Result.Baselines)
	for k, baseline := range run.Result.Baselines {
		run.Result.Baselines[k] = plain(*baseline)
	}
	run.ID, run.Settings.Draws, run.Settings.Seed, run.Settings.Sample = 0, 0, 0, nil
	return run
}

// followFutures takes the bands off the answer on show once they are of other futures than those asked for.
func (t *Tab) followFutures() {
	a, wanted := t.shown, t.settings.futures()
	if !t.current() || a.futures == wanted {
		return
	}
	if t.refining != nil {
		t.drop()
	}
	if a.futures, a.unrefined = wanted, nil; a.run.Result.Forecast != nil {
		a.run = withoutBands(a.run)
		t.show(a)
	}
}

// bandsToAdd is the next step towards having the result, the pinned one and the baselines on the same futures.
func (t *Tab) bandsToAdd(a *answer) *refinement {
	f, forecast, pinned := a.futures, a.run.Result.Forecast, t.bench.Pinned.Get()
	switch {
	case f == futures{}:
		return nil
	case forecast == nil:
		return &refinement{doing: "Adding the bands", missing: "There are no bands.", rest: shortRest, work: f.addBands}
	case pinned != nil && pinned != a.compared && !forecast.SameDraws(pinned.Result.Forecast):
		if other, possible := onFutures(*pinned, a); possible {
			return &refinement{
				doing: "Trying the pinned result in the same futures", missing: "The pinned result is not compared future by future.",
				rest: shortRest, pinned: pinned,
				work: func(ctx context.Context, _ store.Run, progress reporter) (store.Run, error) {
					return f.addBands(ctx, other, progress)
				},
			}
		}
	}
	if slices.ContainsFunc(a.run.Result.Baselines, lacksBands) {
		return &refinement{
			doing: "Trying the other policies in the same futures", missing: "The other policies have no bands.",
			rest: longRest, work: f.addBaselineBands,
		}
	}
	return nil
}

// onFutures prepares a pinned run for the futures of an answer, if it has the parameters that they vary.
func onFutures(pinned store.Run, a *answer) (_ store.Run, possible bool) {
	kinds := []solver.Kind{solver.KindEquilibrium, solver.KindOptimise, solver.KindForecast}
	if !slices.Contains(kinds, pinned.Result.Kind) || pinned.Result.Method != solver.MethodODE || pinned.Settings.Robust {
		return pinned, false
	}
	pinned = withoutBands(pinned)
	pinned.Scenario = edit.WithRangesOf(pinned.Scenario, a.run.Scenario)
	for _, drawn := range a.run.Result.Forecast.Parameters {
		mine, theirs := edit.ParameterRow(a.run.Scenario, drawn.Name), edit.ParameterRow(pinned.Scenario, drawn.Name)
		if _, err := pinned.Scenario.Variable(drawn.Name); err != nil {
			return pinned, false
		}
		if !drawn.Sampled && (theirs < 0 || a.run.Scenario.Parameters[mine].Range != pinned.Scenario.Parameters[theirs].Range) {
			return pinned, false
		}
	}
	return pinned, true
}
