package solver

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"cordon/solver/internal/numeric/parallel"
	"cordon/solver/internal/study"
	"cordon/solver/internal/study/draws"
	"cordon/solver/internal/study/forecast"
)

// pairedOutcomes are kept for each draw, as are the limits.
var pairedOutcomes = []string{"infections", "peak_infectious", "deaths", "years_lost", "compensated_cost"}

func (j *job) reportFutures(table draws.Table, names []string, found *forecast.Futures, tolerance float64) (*Forecast, error) {
	f := &Forecast{
		Draws: len(table.Rows), Tolerance: tolerance, ErrorEstimate: finite(found.Error), Time: found.Times, ByDraw: map[string][]float64{},
		NewInfections: fanOf(found.Incidence), CumulativeInfections: fanOf(found.Infections), Deaths: fanOf(found.Deaths),
	}
	for draw, failure := range found.Failures {
		if failure != nil {
			f.Failed = append(f.Failed, draw)
		}
	}
	failures := forecast.Explain(table, found.Failures)
	if len(f.Failed) == f.Draws {
		return nil, badInput("parameters", "none of the futures could be solved, so narrow the ranges. "+failures)
	}
	if err := f.summarise(j.ctx, table, names, found); err != nil {
		return nil, err
	}
	for _, bands := range found.States {
		f.States = append(f.States, fanOf(bands))
	}
	for k, bands := range found.Limits {
		f.Limits = append(f.Limits, LimitChance{
			Name: j.scenario.Regulator.Limits[k].Name, AtMost: j.model.Regulator.Limits[k].AtMost, Curve: fanOf(bands),
			Chance: float64(found.Passed[k]) / float64(f.Draws-len(f.Failed)), Reached: f.Outcomes[limitOutcome(k)],
		})
	}
	f.Warnings = j.forecastWarnings(f, failures)
	return f, nil
}

// summarise sets the spreads and the influences.
func (f *Forecast) summarise(ctx context.Context, table draws.Table, names []string, found *forecast.Futures) error {
	solved := func(byDraw []float64) []float64 {
		kept := make([]float64, 0, len(byDraw))
		for draw, x := range byDraw {
			if found.Failures[draw] == nil {
				kept = append(kept, x)
			}
		}
		return kept
	}
	analysed := min(f.Draws-len(f.Failed), forecast.AnalysedDraws)
	inputs := make([][]float64, len(table.Names))
	f.Parameters = make([]DrawnParameter, len(inputs))
	if err := parallel.For(ctx, len(inputs), func(_ context.Context, k int) error {
		column := solved(table.Column(k))
		inputs[k] = slices.Clone(column[:analysed])
		f.Parameters[k] = DrawnParameter{Name: table.Names[k], Sampled: k < table.Joint, Digest: table.Digest(k), Spread: spreadOf(column)}
		return nil
	}); err != nil {
		return err
	}
	analysis := forecast.Analyse(ctx, inputs, table.Joint)
	spreads, ranked := make([]Spread, len(names)), make([][]Influence, len(names))
	err := parallel.For(ctx, len(names), func(_ context.Context, k int) error {
		values := solved(found.Outcomes[k])
		if y := values[:analysed]; analysis != nil && slices.Max(y)-slices.Min(y) > f.Tolerance*math.Abs(y[0])/10 {
			for i, share := range analysis.Shares(y) {
				ranked[k] = append(ranked[k], Influence{Name: table.Names[i], Share: finite(share)})
			}
			slices.SortStableFunc(ranked[k], func(a, b Influence) int { return cmp.Compare(b.Share, a.Share) })
		}
		spreads[k] = spreadOf(values)
		return nil
	})
	f.Outcomes, f.Influences = map[string]Spread{}, map[string][]Influence{}
	for k, name := range names {
		if f.Outcomes[name] = spreads[k]; ranked[k] != nil {
			f.Influences[name] = ranked[k]
		}
		if slices.Contains(pairedOutcomes, name) || strings.HasPrefix(name, "limit.") {
			f.ByDraw[name] = found.Outcomes[k]
		}
	}
	return err
}

func (j *job) forecastWarnings(f *Forecast, failures string) (warnings []Warning) {
	if len(f.Failed) > 0 {
		warnings = append(warnings, Warning{Code: "failed-draws", Text: fmt.Sprintf(
			"%d of the %d futures could not be solved, and the bands and intervals leave them out. %s", len(f.Failed), f.Draws, failures)})
	}
	if s := j.settings.Sample; s != nil && s.Unmixed {
		warnings = append(warnings, Warning{Code: "posterior-not-mixed",
			Text: "The futures come from a fit whose sampling had not mixed, so they may misstate the doubt."})
	}
	if f.ErrorEstimate > 100*f.Tolerance {
		warnings = append(warnings, Warning{Code: "rough-draws", Text: fmt.Sprintf(
			"A future that was solved again with more care moved by %.2g, so the bands are rough. Give a smaller tolerance.", f.ErrorEstimate)})
	}
	for _, p := range f.Parameters {
		v, _ := j.scenario.Variable(p.Name)
		// The ends of a uniform range lie just outside its 95% interval.
		if margin := (p.Q975 - p.Q025) * max(0.1, 4/float64(f.Draws)); v.Value < p.Q025-margin || v.Value > p.Q975+margin {
			warnings = append(warnings, Warning{Code: "value-outside-range", Text: fmt.Sprintf(
				"The central line has %s at %.4g, but the futures have it from %.4g to %.4g. Move the value or the range.",
				p.Name, v.Value, p.Q025, p.Q975)})
		}
	}
	return warnings
}

func fanOf(b study.Bands) Fan {
	return Fan{Low95: b[0], Low50: b[1], Median: b[2], High50: b[3], High95: b[4]}
}
