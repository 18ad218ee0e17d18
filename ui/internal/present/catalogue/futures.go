package catalogue

import (
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/present/findings"
)

const futuresName = "Futures"

// futuresPages has a page whenever the scenario has doubt, so that it does not come and go while bands fill in.
func (s subject) futuresPages() []Page {
	page, r := Page{Name: futuresName}, s.Result
	if r.Forecast == nil {
		doubted := s.Settings.Sample != nil || slices.ContainsFunc(s.Scenario.Parameters, func(p solver.Parameter) bool { return p.Range != "" })
		if !doubted || r.Kind != solver.KindEquilibrium && r.Kind != solver.KindOptimise {
			return nil
		}
		page.Placeholder = "The futures of this result have not been worked out."
		return []Page{page}
	}
	page.Words = func() []string {
		if s.pinned == nil {
			return s.FutureWords()
		}
		return append(s.Odds("This result", s.pinned.Run, "the pinned one"), s.FutureWords()...)
	}
	page.Tables, page.TablesFirst = func() []findings.Table { return []findings.Table{s.Intervals(), s.Doubts()} }, true
	if len(r.Forecast.Parameters) > 1 {
		for _, o := range s.Influenced() {
			id := "influence-" + strings.NewReplacer("_", "-", ".", "-").Replace(o.Name)
			page.Charts = append(page.Charts, s.chart(id, "What matters most: "+o.Label, func() figure.Figure { return s.influence(o) }))
		}
	}
	return []Page{page}
}

func (s subject) influence(o findings.Outcome) figure.Figure {
	const mostBars = 6
	bars, ranked := &figure.Bars{}, s.Influences(o)
	for _, influence := range ranked[:min(len(ranked), mostBars)] {
		bars.Rows = append(bars.Rows, figure.BarRow{
			Label: s.Variable(influence.Name), Pieces: []figure.Piece{{Ink: palette.Blue, To: influence.Share, Value: influence.Share}},
		})
	}
	return figure.Figure{Caption: "share of the variance", X: figure.Axis{Quantity: figure.Share, Include: []float64{0, 1}}, Bars: bars}
}

// A fanOf picks one curve's bands from a forecast. It returns the zero value if there are none.
type fanOf func(s subject, f *solver.Forecast) solver.Fan

func incidenceFan(_ subject, f *solver.Forecast) solver.Fan  { return f.NewInfections }
func cumulativeFan(_ subject, f *solver.Forecast) solver.Fan { return f.CumulativeInfections }

// statesFan has bands only for one state, or for all deaths: quantiles do not add up.
func statesFan(states ...string) fanOf {
	return func(s subject, f *solver.Forecast) solver.Fan {
		if s.HasDeaths() && slices.Equal(states, s.Deceased()) {
			return f.Deaths
		}
		at := slices.IndexFunc(s.Scenario.States, func(state solver.State) bool { return len(states) == 1 && state.Name == states[0] })
		if at < 0 || at >= len(f.States) {
			return solver.Fan{}
		}
		return f.States[at]
	}
}

func limitFan(kind limitKind) fanOf {
	return func(s subject, f *solver.Forecast) solver.Fan {
		if k := s.findLimit(kind); k >= 0 && k < len(f.Limits) {
			return f.Limits[k].Curve
		}
		return solver.Fan{}
	}
}

// fan returns the 50% and the 95% band of a curve, if the result has futures. They are kept for all groups together.
func (s subject) fan(name string, ink palette.Ink, of fanOf) []figure.Series {
	forecast := s.Result.Forecast
	if forecast == nil || of == nil || s.group != findings.Everyone {
		return nil
	}
	return bandsOf(name, ink, forecast.Time, of(s, forecast))
}

func bandsOf(name string, ink palette.Ink, days []float64, fan solver.Fan) []figure.Series {
	if len(days) == 0 || len(fan.Median) != len(days) {
		return nil
	}
	return []figure.Series{
		{Name: name, Detail: "50%", Ink: ink, Style: figure.Band, X: days, Y: fan.Low50, Upper: fan.High50},
		{Name: name, Detail: "95%", Ink: ink, Style: figure.Band, X: days, Y: fan.Low95, Upper: fan.High95},
	}
}

// banded adds the futures behind a figure's own line.
func (s subject) banded(f figure.Figure, ink palette.Ink, of fanOf) figure.Figure {
	if bands := s.fan(futuresName, ink, of); bands != nil {
		f.Series, f.Caption = append(f.Series, bands...), strings.TrimPrefix(f.Caption+"; 50% and 95% bands", "; ")
	}
	return f
}
