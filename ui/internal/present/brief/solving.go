package brief

import (
	"fmt"
	"slices"

	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/present/findings"
)

// A solving is [solver.Solve] within the brief's context, and with its reports of progress.
type solving func(solver.Scenario, solver.Settings) (*solver.Result, error)

// completed leads with the best policy where a run has it beside perfect incentives. If the run stands alone,
// it gets the comparisons that it lacks; one that cannot be solved is left out. The result is a copy.
func completed(solve solving, run store.Run, alone bool) store.Run {
	r := findings.Of(findings.Reviewed(run), false, false)
	if flat := r.Under(solver.FlatContract); flat != nil && alone {
		r = r.With(flat)
	}
	result := *r.Result
	result.Baselines = slices.DeleteFunc(slices.Clone(result.Baselines), func(b *solver.Result) bool { return b.Regime == result.Regime })
	result.Warnings, r.Result = slices.Clone(result.Warnings), &result
	if !alone {
		result.Baselines = slices.DeleteFunc(result.Baselines, func(b *solver.Result) bool { return b.Regime != solver.NoPolicy })
	}
	// A simulation's and a robust plan's figures are means, and cannot stand beside those of one solve.
	if !alone || result.Simulation != nil || result.Robust != nil {
		return withFutures(solve, r.Run)
	}
	for _, regime := range findings.Against(run.Scenario, solver.Settings{Regime: result.Regime}) {
		if regime == solver.FreeSpread || r.Under(regime) != nil {
			continue
		}
		if other, err := solve(r.Solved(), solver.Settings{Regime: regime}); err == nil {
			result.Baselines = append(result.Baselines, other)
		}
	}
	return withFutures(solve, r.Run)
}

// draws gives a 95% interval to about a tenth of its width, in a few seconds.
const draws = 200

// withFutures gives a run with ranges, and each of its comparisons, a forecast on the same draws. It changes
// the result in place.
func withFutures(solve solving, run store.Run) store.Run {
	r := findings.Of(run, false, false)
	settings := solver.Settings{Kind: solver.KindForecast, Draws: draws, Seed: run.Settings.Seed, Sample: run.Settings.Sample}
	if fit := run.Result.Fit; fit != nil && fit.Sampling != nil {
		settings.Sample = fit.Sampling.Sample
	}
	if own := run.Result.Forecast; own != nil {
		sampled := slices.ContainsFunc(own.Parameters, func(p solver.DrawnParameter) bool { return p.Sampled })
		// Without the run's own sample, the other intervals would be of another doubt.
		if sampled && settings.Sample == nil {
			return run
		}
		if run.Result.Robust == nil {
			settings.Draws = own.Draws
		}
	}
	if !edit.HasRanges(run.Scenario) && settings.Sample == nil || run.Result.Simulation != nil {
		return run
	}
	warn := func(warnings ...solver.Warning) {
		for _, w := range warnings {
			if !slices.Contains(run.Result.Warnings, w) {
				run.Result.Warnings = append(run.Result.Warnings, w)
			}
		}
	}
	forecast := func(central *solver.Result, matters bool) *solver.Result {
		result := *central
		if result.Forecast != nil || !matters {
			return &result
		}
		settings.Regime, settings.WarmStart = result.Regime, central
		futures, err := solve(r.Solved(), settings)
		if err != nil {
			text := "some intervals are missing: " + err.Error()
			warn(solver.Warning{Code: "no-intervals", Text: text})
			return &result
		}
		result.Forecast = futures.Forecast
		if central == run.Result {
			warn(futures.Forecast.Warnings...)
		} else if failed := len(futures.Forecast.Failed); failed > 0 {
			text := fmt.Sprintf("the intervals for %s leave out %d futures that could not be solved", r.Phrase(central), failed)
			warn(solver.Warning{Code: "no-intervals", Text: text})
		}
		return &result
	}
	run.Result.Forecast = forecast(run.Result, true).Forecast
	for i, baseline := range run.Result.Baselines {
		run.Result.Baselines[i] = forecast(baseline, baseline.Regime == solver.NoPolicy || baseline.Regime == solver.FixedPolicy)
	}
	return run
}

// A held run is solved again under other assumptions, with its plan as a fixed policy.
type held struct {
	run    findings.Run
	regime solver.Regime
}

func holding(r findings.Run) held {
	h := held{r, r.Result.Regime}
	h.run.Scenario = r.Solved().Clone()
	if r.Optimal() {
		edit.Enact(&h.run.Scenario, r.Solved(), r.Result)
		h.regime = solver.FixedPolicy
	}
	return h
}

// sweep reports false if it cannot be done, as for a scenario without parameters.
func (h held) sweep(solve solving, sweep solver.SweepSettings) (findings.Run, bool) {
	// The brief gives three digits.
	const tolerance = 1e-4
	settings := solver.Settings{Kind: solver.KindSweep, Regime: h.regime, Tolerance: tolerance, Sweep: sweep}
	result, err := solve(h.run.Scenario, settings)
	h.run.Result = result
	return h.run, err == nil
}
