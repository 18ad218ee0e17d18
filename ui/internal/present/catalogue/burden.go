package catalogue

import (
	"fmt"
	"slices"

	"cordon/solver"
	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/present/findings"
)

const burdenName = "Burden"

// burdens lists the states for the Burden page. One with a ceiling of its own is on the Limits page.
func (s subject) burdens() []string {
	return slices.DeleteFunc(edit.Burdens(s.Scenario), func(state string) bool { return s.ceilingOn(state) > 0 })
}

// burdenPage gives hospitals and deaths a chart each, as they are lost beside a whole population.
func (s subject) burdenPage() Page {
	page := Page{Name: burdenName, OverTime: true}
	for _, state := range s.burdens() {
		page.Charts = append(page.Charts, s.grouped(page.nextID("burden"), s.State(state), func() figure.Figure { return s.ofStates(state) }))
	}
	if s.HasDeaths() {
		page.Charts = append(page.Charts, s.grouped("new-deaths", "Deaths each day", func() figure.Figure {
			return s.withBaselines(s.ofShares(" a day"), palette.Black, nil, func(of subject, result *solver.Result) figure.Series {
				return figure.Series{X: result.Time, Y: rateOf(result, of.share(result, of.Deceased()...)), Backdrop: true}
			})
		}))
	}
	return page
}

func (s subject) deathsChart() Chart {
	return s.grouped("deaths", "Deaths so far", func() figure.Figure { return s.ofStates(s.Deceased()...) })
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
	limit := s.Limits(s.Result.Limits)[k]
	return s.chart(fmt.Sprint("limit-", k+1), limit.Name+" against its limit", func() figure.Figure {
		f := s.withBaselines(s.ofLimit(k), palette.Purple, limitFan(limit), func(of subject, result *solver.Result) (series figure.Series) {
			series.X, series.Y = of.limitCurve(result, limit)
			series.Backdrop = true
			return series
		})
		f.Series = append(f.Series, limitLine(limit))
		return f
	})
}

func limitLine(limit solver.LimitOutcome) figure.Series {
	return figure.Series{Name: "Limit", Ink: palette.Black, Style: figure.Rule, Y: []float64{limit.AtMost}}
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

// limitCurve follows the limit of the same name and kind in a result, if that has one.
func (s subject) limitCurve(result *solver.Result, like solver.LimitOutcome) (x, y []float64) {
	for k, limit := range s.Limits(result.Limits) {
		switch {
		case limit.Name != like.Name || limit.InTotal != like.InTotal || len(limit.Curve) != len(result.Time):
		case limit.InTotal || s.LimitStates(k) != nil:
			return result.Time, limit.Curve
		default:
			return jumping(result, limit.Curve)
		}
	}
	return nil, nil
}

func (s subject) ceilingCharts() (charts []Chart) {
	s.group = findings.Everyone
	for k, above := range s.Overview.Ceilings {
		if states := s.Scenario.Regulator.Costs[k].States; above > 0 {
			id, title := fmt.Sprint("ceiling-", len(charts)+1), s.States(states)+" against the ceiling"
			charts = append(charts, s.chart(id, title, func() figure.Figure { return withCeiling(s.ofStates(states...), above) }))
		}
	}
	return charts
}

func (s subject) ofStates(states ...string) figure.Figure {
	// The gap between the lines of deaths is what a policy achieves, so all of it must show.
	ink, dead := s.ink(states[0]), slices.Contains(s.Deceased(), states[0])
	if dead {
		ink = palette.Black
	}
	return s.withBaselines(s.ofShares(""), ink, statesFan(states...), func(of subject, result *solver.Result) figure.Series {
		return figure.Series{X: result.Time, Y: of.share(result, states...), Backdrop: !dead}
	})
}

func (p Page) nextID(stem string) string { return fmt.Sprint(stem, "-", len(p.Charts)+1) }

// ceilingOn is 0 unless a ceiling counts just this state.
func (s subject) ceilingOn(state string) float64 {
	for k, above := range s.Overview.Ceilings {
		if above > 0 && slices.Equal(s.Scenario.Regulator.Costs[k].States, []string{state}) {
			return above
		}
	}
	return 0
}

func withCeiling(f figure.Figure, above float64) figure.Figure {
	f.Series = append(f.Series, figure.Series{Name: "Ceiling", Ink: palette.Black, Style: figure.Rule, Y: []float64{above}})
	return f
}
