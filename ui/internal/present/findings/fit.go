package findings

import (
	"cmp"
	"fmt"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
)

// Estimates lists a fit's values and, if it was sampled, their posterior.
func (r Run) Estimates() Table {
	fit := r.Result.Fit
	t := Table{Title: "Fitted values", Header: []string{"", "Value", "Standard error"}}
	if fit.Sampling != nil {
		t.Header = []string{"", "Best fit", "Median", "95% interval", "R-hat", "Effective draws"}
	}
	row := func(name string, value float64, standardError string, m *solver.Marginal) {
		cells := []string{name, format.Digits(value, 5), standardError}
		if fit.Sampling != nil && m != nil {
			cells = append(cells[:2], format.Digits(m.Q50, 4), format.Digits(m.Q025, 3)+" to "+format.Digits(m.Q975, 3),
				format.Decimals(m.RHat, 3), format.Decimals(m.ESS, 0))
		}
		t.Rows = append(t.Rows, cells)
	}
	for _, e := range fit.Estimates {
		spread, marginal := "not determined", r.Result.Posterior[e.Name]
		if e.StandardError != nil {
			spread = format.Digits(*e.StandardError, 2)
		}
		row(r.Variable(e.Name), e.Value, spread, &marginal)
	}
	if fit.Dispersion > 0 {
		var marginal *solver.Marginal
		if fit.Sampling != nil {
			marginal = fit.Sampling.Dispersion
		}
		row("Dispersion of the counts, k", fit.Dispersion, "", marginal)
	}
	return t
}

// SeriesName names one of the observed series.
func (r Run) SeriesName(k int) string {
	o := r.Scenario.Observed[k]
	return format.Line(cmp.Or(o.Name, r.States(o.States)))
}

// FitWords says how a fit was made, whether its sampling mixed, and how its band covers the data.
func (r Run) FitWords() []string {
	fit := r.Result.Fit
	if fit == nil {
		return nil
	}
	text := "The best fit by " + map[solver.Loss]string{
		solver.LeastSquares: "least squares", solver.Poisson: "Poisson likelihood", solver.NegativeBinomial: "negative binomial likelihood",
	}[fit.Loss]
	if fit.Until != nil {
		text += " to the data up to " + r.Units.Day(*fit.Until)
	}
	words := []string{text + " has a squared error of " + format.Number(fit.SquaredError) + "."}
	if s := fit.Sampling; s != nil && s.Mixed {
		words[0] += fmt.Sprintf(" The posterior was sampled by %s, which agree.", format.Count(s.Chains, "chain"))
	} else if s != nil {
		words[0] += " The sampling of the posterior has not mixed, so its intervals and bands may be far off."
	}
	for k, series := range fit.Series[:min(len(fit.Series), len(r.Scenario.Observed))] {
		if series.Band == nil {
			continue
		}
		text := fmt.Sprintf("%s: the 95%% band holds %d of %s", r.SeriesName(k), series.Fitted.Within95, format.Count(series.Fitted.Count, "fitted value"))
		if later := series.Later; later.Count > 0 {
			text += fmt.Sprintf(", and %d of the %d that came after (the 50%% band, %d)", later.Within95, later.Count, later.Within50)
		}
		words = append(words, text+".")
	}
	return words
}

// Observation is one of the scenario's series, as the result counts it.
func (r Run) Observation(k int) solver.Observation {
	solved := r.Solved()
	return solved.Resolved(solved.Observed[k])
}
