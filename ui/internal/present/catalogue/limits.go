package catalogue

import (
	"fmt"
	"slices"

	"cordon/solver"
	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/present/findings"
)

// A limitKind is one run's limit, as other runs are to share its axis.
type limitKind struct {
	findings.Outcome
	name, currency string
	inTotal        bool
}

func (s subject) limitKind(k int) limitKind {
	limit := s.Limits(s.Result.Limits)[k]
	return limitKind{s.LimitOutcome(k), limit.Name, s.Scenario.Currency, limit.InTotal}
}

// findLimit returns the index of the run's limit of a kind, or −1.
func (s subject) findLimit(kind limitKind) int {
	if kind.Unit == findings.Price && kind.currency != s.Scenario.Currency {
		return -1
	}
	return kind.LimitIndex(s.FiguresOf(s.Result.Summary, s.Result.Limits))
}

// limitCurve follows a limit in the run's result or in one of its baselines, if that has it.
func (s subject) limitCurve(result *solver.Result, kind limitKind) (x, y []float64) {
	switch k := s.findLimit(kind); {
	case k < 0 || k >= len(result.Limits) || len(result.Limits[k].Curve) != len(result.Time):
		return nil, nil
	case kind.inTotal || s.LimitStates(k) != nil:
		return result.Time, result.Limits[k].Curve
	default:
		return jumping(result, result.Limits[k].Curve)
	}
}

// withRules draws a level line at each distinct bound.
func withRules(f figure.Figure, name string, bounds ...float64) figure.Figure {
	for _, bound := range slices.Compact(slices.Sorted(slices.Values(bounds))) {
		f.Series = append(f.Series, figure.Series{Name: name, Ink: palette.Black, Style: figure.Rule, Y: []float64{bound}})
	}
	return f
}

// limitsPage sets each limit's formula, and what each ceiling counts, against its bound.
func (s subject) limitsPage() Page {
	page := Page{Name: "Limits", OverTime: true, WordsLast: true}
	for k, limit := range s.Result.Limits {
		if len(limit.Curve) > 0 {
			page.Charts, page.Words = append(page.Charts, s.limitChart(k)), s.LimitWords
		}
	}
	page.Charts = append(page.Charts, s.ceilingCharts()...)
	return page
}

func (s subject) limitChart(k int) Chart {
	s.group = findings.Everyone
	kind := s.limitKind(k)
	return s.chart(fmt.Sprint("limit-", k+1), kind.name+" against its limit", func() figure.Figure {
		f := s.withBaselines(s.ofLimit(k), palette.Purple, limitFan(kind), func(of subject, result *solver.Result) (series figure.Series) {
			series.X, series.Y = of.limitCurve(result, kind)
			series.Backdrop = true
			return series
		})
		return withRules(f, "Limit", s.Result.Limits[k].AtMost)
	})
}

// ofLimit starts a figure in the units of a limit's formula.
func (s subject) ofLimit(k int) figure.Figure {
	y, caption := s.measure(s.LimitOutcome(k))
	if y.Include = []float64{0}; s.Result.Limits[k].InTotal {
		caption = "running total"
	}
	if y.Log {
		y.Include = nil
	}
	return s.overTime(caption, y)
}

func (s subject) ceilingCharts() (charts []Chart) {
	s.group = findings.Everyone
	for k, above := range s.Overview.Ceilings {
		if states := s.Scenario.Regulator.Costs[k].States; above > 0 {
			id, title := fmt.Sprint("ceiling-", len(charts)+1), s.States(states)+" against the ceiling"
			charts = append(charts, s.chart(id, title, func() figure.Figure { return withRules(s.ofStates(states...), "Ceiling", above) }))
		}
	}
	return charts
}

// ceilingOn is 0 unless a ceiling counts just this state.
func (s subject) ceilingOn(state string) float64 {
	for k, above := range s.Overview.Ceilings {
		if above > 0 && slices.Equal(s.Scenario.Regulator.Costs[k].States, []string{state}) {
			return above
		}
	}
	return 0
}
