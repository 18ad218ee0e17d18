package catalogue

import (
	"fmt"
	"slices"

	"cordon/solver"
	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/present/findings"
)

func (s subject) observedCharts() []Chart {
	var charts []Chart
	for k := range s.Scenario.Observed {
		charts = append(charts, s.chart(fmt.Sprint("observed-", k+1), s.SeriesName(k), func() figure.Figure { return s.observed(k) }))
	}
	return charts
}

// observed draws the model through one series, on axes that fit the data.
func (s subject) observed(k int) figure.Figure {
	s.group = findings.Everyone
	o, each := s.Observation(k), "day"
	if every, err := s.Scenario.Evaluate(o.Every); err == nil && len(every) > 0 && every[0] > 1 {
		each = format.Short(every[0]) + " days"
	}
	f := s.ofShares(map[solver.Measure]string{solver.MeasureNew: ", new each " + each, solver.MeasureTotal: ", running total"}[o.Measure])
	dots, days := s.points(o, "Observed", palette.Black), s.Result.Time
	if len(dots.X) < len(o.Days) {
		f.Caption += "; some data lie outside the horizon"
	}
	if len(dots.X) > 1 {
		first, last := slices.Min(dots.X), slices.Max(dots.X)
		margin := (last - first) / 15
		f.X.Include = []float64{max(0, first-margin), min(s.Days(), last+margin)}
		days = slices.DeleteFunc(slices.Clone(days), func(t float64) bool { return t < f.X.Include[0] || t > f.X.Include[1] })
		days = slices.Compact(slices.Sorted(slices.Values(slices.Concat(days, dots.X))))
	}
	model := figure.Series{Name: "Model", Ink: palette.Blue, X: days, Y: s.Result.Expected(o, days), Backdrop: len(dots.X) > 1}
	f.Series = []figure.Series{model, dots}
	if fit := s.Result.Fit; fit != nil {
		f.Series = slices.Concat(f.Series[:1], s.predicted(k), heldBack(dots, fit.Until))
	}
	return f
}

// predicted is the posterior's band for a series, in shares.
func (s subject) predicted(k int) []figure.Series {
	all := s.Result.Fit.Series
	if k >= len(all) || all[k].Band == nil {
		return nil
	}
	bands := bandsOf("Predicted, 50% and 95%", palette.Blue, all[k].Days, *all[k].Band)
	for i := range bands {
		bands[i].Y, bands[i].Upper, bands[i].Backdrop = s.inShares(bands[i].Y), s.inShares(bands[i].Upper), true
	}
	return bands
}

func (s subject) inShares(counts []float64) []float64 {
	shares := slices.Clone(counts)
	for i := 0; i < len(shares) && s.Overview.Population > 0; i++ {
		shares[i] /= s.Overview.Population
	}
	return shares
}

// heldBack parts the data that were fitted from those that came after.
func heldBack(dots figure.Series, until *float64) []figure.Series {
	if until == nil {
		return []figure.Series{dots}
	}
	parts := []figure.Series{{Name: "Fitted", Ink: dots.Ink, Style: figure.Dots}, {Name: "Came after", Ink: palette.Red, Style: figure.Dots}}
	for i, day := range dots.X {
		part := &parts[0]
		if day > *until {
			part = &parts[1]
		}
		part.X, part.Y = append(part.X, day), append(part.Y, dots.Y[i])
	}
	return slices.DeleteFunc(parts, func(s figure.Series) bool { return s.X == nil })
}
