package solver

import (
	"cmp"

	"cordon/solver/internal/study"
	"cordon/solver/internal/study/draws"
	"cordon/solver/internal/study/robust"
)

// averageBaselines makes the summaries of a robust plan's equilibrium baselines means over the same draws, as its
// own is. Their curves stay those of the central guess.
func (j *job) averageBaselines(r *Result) error {
	for _, baseline := range r.Baselines {
		switch baseline.Regime {
		case FixedPolicy:
			baseline.Summary = r.Robust.Fixed.Summary
		case FreeSpread, NoPolicy:
			mean, err := j.meanUnder(baseline.Regime)
			if err != nil {
				return study.Located(err)
			}
			baseline.Summary = mean
		}
	}
	return nil
}

func (j *job) meanUnder(regime Regime) (Summary, error) {
	table, err := j.draws(cmp.Or(j.settings.Draws, defaultRobustDraws), draws.Main)
	if err != nil {
		return Summary{}, err
	}
	scenario := j.scenario
	if regime == NoPolicy {
		scenario = scenario.WithoutPolicy()
		kept := (&Sample{Names: table.Names, Rows: table.Rows}).without(j.scenario, scenario)
		table = draws.Table{Names: kept.Names, Rows: kept.Rows}
	}
	subject := study.Subject{Scenario: scenario, Names: table.Names, Adapts: regime != FreeSpread}
	meter := j.progress().Start("Solving the comparisons on the same futures", len(table.Rows))
	record, err := robust.Mean(j.ctx, subject, j.model, table, meter)
	return j.rival(record, nil).Summary, err
}
