package solver

import (
	"cmp"
	"context"

	"cordon/solver/internal/compile"
	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/study"
)

// subject is the job's scenario and regime, for a job that solves them many times.
func (j *job) subject() study.Subject {
	regime := j.settings.Regime
	s := study.Subject{Scenario: j.scenario, Adapts: regime != FreeSpread}
	if regime.kind() != KindOptimise {
		return s
	}
	s.Optimum = func(ctx context.Context, program *compile.Program, o meanfield.Options) (*meanfield.Solution, error) {
		single := job{ctx: ctx, scenario: j.scenario, program: program, model: program.Model, chosenTolerance: o.Tolerance}
		single.settings = Settings{Regime: regime, Tolerance: cmp.Or(o.Tolerance, defaultTolerance)}
		options := single.options(regime)
		options.Arena = o.Arena
		found, err := single.find(regime, options)
		if err != nil {
			return nil, err
		}
		return found.Solution, nil
	}
	return s
}

func (j *job) progress() study.Progress {
	report := j.settings.Progress
	if report == nil {
		return nil
	}
	return func(stage string, done, total int, value float64) {
		report(Progress{Stage: stage, Done: done, Total: total, Value: finite(value)})
	}
}

// variant solves the job's regime for another scenario, just as a single run would.
func (j *job) variant(ctx context.Context, s Scenario, tolerance float64) (*Result, error) {
	return Solve(ctx, s, Settings{Regime: j.settings.Regime, Tolerance: tolerance})
}
