package catalogue

import (
	"slices"

	"cordon/solver"
	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/present/findings"
)

func (s subject) frontierPage() Page {
	page := Page{Name: "Lives and money", Charts: []Chart{s.chart("frontier", "Lives and money", s.frontier)}}
	chosen := s.view.Point - 1
	if chosen < 0 || chosen >= len(s.Result.Frontier) {
		page.Words, page.Tables, page.Tall = s.FrontierWords, only(s.FrontierTable), true
		return page
	}
	page.Plan, page.Beside = s.Result.Frontier[chosen].Plan, true
	plan := s.PlanOf(page.Plan)
	page.Charts = append(page.Charts, s.planCharts("point-plan", "The plan at "+s.PointName(chosen), plan)...)
	page.Words = func() []string { return s.PointWords(chosen) }
	page.Tables = only(plan.Table)
	return page
}

func (s subject) frontier() figure.Figure {
	s.group = findings.Everyone
	f := figure.Figure{Scatter: true, Caption: "deaths; their price rises to the right"}
	f.X, _ = s.measure(s.TotalCost())
	f.X.Label = "All other costs, " + s.forWhom()
	f.Y = figure.Axis{Label: "Deaths", Quantity: figure.Share, Units: s.Units, Log: s.view.Log}
	if !f.Y.Log {
		f.Y.Include = []float64{0}
	}
	name := findings.Regime(s.Result.Regime)
	curve := figure.Series{Name: name, Ink: palette.Blue}
	for _, i := range s.Efficient() {
		p := s.Result.Frontier[i]
		curve.X, curve.Y = append(curve.X, p.OtherCost), append(curve.Y, p.Deaths)
	}
	f.Series = []figure.Series{curve}
	for i, p := range s.Result.Frontier {
		mark := figure.Series{
			Name: name, Ink: palette.Blue, Style: figure.Dots, X: []float64{p.OtherCost}, Y: []float64{p.Deaths},
			Keys: []figure.Key{{ID: i + 1, Name: s.PointName(i) + ": click for its plan"}},
		}
		switch {
		case i+1 == s.view.Point:
			mark.Name, mark.Style = "Plan on show", figure.Spots
		case !findings.Sound(p):
			mark.Name, mark.Ink, mark.Style = "Not converged, or over a limit", palette.Red, figure.Crosses
		}
		f.Series = append(f.Series, mark)
	}
	for i, regime := range []solver.Regime{solver.FixedPolicy, solver.NoPolicy} {
		if result := s.Under(regime); result != nil {
			name := s.RegimeName(result)
			if slices.ContainsFunc(result.Limits, func(l solver.LimitOutcome) bool { return !l.Kept }) {
				name += " (over a limit)"
			}
			f.Series = append(f.Series, figure.Series{
				Name: name, Ink: []palette.Ink{palette.Orange, palette.Grey}[i], Style: figure.Spots,
				X: []float64{findings.OtherCost(result.Summary)}, Y: []float64{result.Summary.Deaths},
			})
		}
	}
	return f
}
