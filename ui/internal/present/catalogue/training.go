package catalogue

import (
	"slices"

	"cordon/solver"
	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/chart/palette"
)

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
	shares := func() figure.Figure { return s.ofShares("") }
	overlay("both-epidemics", "Both epidemics", shares, all, func(result *solver.Result, i int) figure.Series {
		return figure.Series{X: result.Time, Y: s.share(result, s.Scenario.States[i].Name)}
	})
	contacts := func() figure.Figure { return s.overTime("chosen", figure.Axis{Include: []float64{0.9, 1}}) }
	overlay("both-contacts", "Both sets of contacts", contacts, s.steered(), func(result *solver.Result, i int) (series figure.Series) {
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
