package catalogue

import (
	"slices"

	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/present/findings"
)

func (s subject) simulationPage() Page {
	// Bands are kept for all groups together.
	s.group = findings.Everyone
	infectious := s.Infectious()
	page := Page{Name: "Chance", OverTime: true, Words: s.Sentences, WordsLast: true, Charts: []Chart{
		s.chart("bands", "The epidemic by chance", func() figure.Figure { return s.bands(func(string) bool { return true }) }),
		s.chart("bands-infectious", "The infectious by chance", func() figure.Figure {
			return s.bands(func(state string) bool { return slices.Contains(infectious, state) })
		}),
		s.chart("payments", "What individuals are paid", s.payments),
	}}
	if s.realWorld() {
		page.Charts[0], page.Charts[1] = page.Charts[1], page.Charts[0]
	}
	return page
}

func (s subject) bands(shown func(state string) bool) figure.Figure {
	f := s.ofShares(": median, 50% and 95% of repeats; without chance dashed")
	for _, b := range s.Result.Simulation.Bands {
		add := func(detail string, style figure.Style, y, upper []float64) {
			f.Series = append(f.Series, figure.Series{
				Name: s.State(b.State), Detail: detail, Ink: s.ink(b.State), Style: style, X: s.Result.Time, Y: y, Upper: upper,
			})
		}
		if shown(b.State) {
			add("median", figure.Solid, b.Median, nil)
			add("50%", figure.Band, b.Low50, b.High50)
			add("95%", figure.Band, b.Low95, b.High95)
			add("without chance", figure.Dashed, b.MeanField, nil)
		}
	}
	f.Series = append(f.Series, s.ceilings(false)...)
	return f
}

func (s subject) payments() figure.Figure {
	h := s.Result.Simulation.Payments
	f := figure.Figure{
		Caption: "% of people", X: figure.Axis{Label: "Payment"}, Y: figure.Axis{Quantity: figure.Share, Include: []float64{0}},
	}
	if len(h.Shares) == 0 || len(h.Edges) != len(h.Shares)+1 {
		return f
	}
	if len(h.Shares) == 1 {
		// One bar that fills the chart would look like a spread.
		middle := (h.Edges[0] + h.Edges[1]) / 2
		reach := max(1, middle, -middle)
		f.Caption, f.X.Include = "everyone gets "+format.Number(middle), []float64{middle - reach, middle + reach}
		h.Edges = []float64{middle - reach/30, middle + reach/30}
	}
	f.Series = []figure.Series{{Ink: palette.Blue, Style: figure.Columns, X: h.Edges, Y: h.Shares}}
	return f
}
