package catalogue

import (
	"slices"

	"cordon/solver"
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

func (s subject) trainingPage() Page {
	reference := s.Result.Training.Reference
	page := Page{Name: "Training", Words: s.Sentences, Charts: []Chart{s.chart("loss", lossTitle, func() figure.Figure {
		last := solver.Progress{Total: len(s.Result.History)}
		if reference != nil && s.Optimal() {
			last.Target, last.HasTarget = reference.Summary.RegulatorCost, true
		}
		return loss(counting(last.Total), s.Result.History, last)
	})}}
	if reference == nil {
		return page
	}
	overlay := func(id, title string, start func() figure.Figure, states []int, draw func(result *solver.Result, state int) figure.Series) {
		page.Charts = append(page.Charts, s.grouped(id, title, func() figure.Figure {
			f := start()
			f.Caption += "; networks solid, deterministic dashed"
			for _, i := range states {
				trained, exact := draw(s.Result, i), draw(reference, i)
				trained.Detail, exact.Detail, exact.Style = "networks", "deterministic", figure.Dashed
				trained.Name, trained.Ink = s.State(s.Scenario.States[i].Name), s.inks[i]
				exact.Name, exact.Ink = trained.Name, trained.Ink
				f.Series = append(f.Series, trained, exact)
			}
			return f
		}))
	}
	var all []int
	for i := range s.Scenario.States {
		all = append(all, i)
	}
	overlay("both-epidemics", "Both epidemics", func() figure.Figure { return s.ofShares("") }, all, func(result *solver.Result, i int) figure.Series {
		return figure.Series{X: result.Time, Y: s.share(result, s.Scenario.States[i].Name)}
	})
	overlay("both-contacts", "Both sets of contacts", func() figure.Figure { return s.overTime("chosen", figure.Axis{Include: []float64{0.9, 1}}) },
		s.steered(), func(result *solver.Result, i int) (series figure.Series) {
			contact, _ := s.Behaviour(result, i, s.group)
			series.X, series.Y = jumping(result, contact)
			return series
		})
	return page
}

const lossTitle = "Training loss"

// LiveLoss is the chart of a training that is under way, from its reports so far.
func LiveLoss(reports []solver.Progress) Chart {
	return Chart{ID: "loss", Title: lossTitle, make: func() figure.Figure {
		var steps, losses []float64
		for _, p := range reports {
			steps, losses = append(steps, float64(p.Done)), append(losses, p.Value)
		}
		return loss(steps, losses, reports[len(reports)-1])
	}}
}

func loss(steps, losses []float64, last solver.Progress) figure.Figure {
	// On a plain scale, a steep start would flatten the approach to the optimum.
	steep := last.Target > 0 && slices.ContainsFunc(losses, func(loss float64) bool { return loss > 10*last.Target })
	f := figure.Figure{
		Caption: "on the sampled populations", X: iterations, Y: figure.Axis{Log: !last.HasTarget || steep},
		Series: []figure.Series{{Name: "Loss", Ink: palette.Blue, X: steps, Y: losses}},
	}
	f.X.Include = []float64{0, float64(last.Total)}
	if last.HasTarget {
		f = withRules(f, "Deterministic optimum", last.Target)
	}
	return f
}
