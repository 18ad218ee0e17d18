package catalogue

import (
	"slices"

	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/present/findings"
)

// comparison overlays runs, each in its own colour, over all their groups.
func comparison(runs []findings.Run, view View) []Page {
	view.Group = ""
	first := newSubject(runs[0], view)
	overlay := func(id, title string, start func() figure.Figure, draw func(s subject) (x, y []float64)) Chart {
		chart := Chart{ID: id, Title: title, make: func() figure.Figure {
			f := start()
			f.Spans = nil
			for i, run := range runs {
				series := figure.Series{Name: findings.Marked(run.Title(), run.Result), Ink: palette.Nth(i), Style: figure.Style(i / int(palette.Grey) % 3)}
				if series.X, series.Y = draw(newSubject(run, view)); series.Y != nil {
					f.Series = append(f.Series, series)
				}
			}
			return f
		}}
		if slices.ContainsFunc(runs, func(r findings.Run) bool { return !r.Result.Converged }) {
			chart.warning = "Not converged: the runs that are marked are best attempts"
		}
		return chart
	}
	shares := func(rate string) func() figure.Figure { return func() figure.Figure { return first.ofShares(rate) } }
	plain := func(caption string, include ...float64) func() figure.Figure {
		return func() figure.Figure { return first.overTime(caption, figure.Axis{Include: include}) }
	}
	burden := Page{Name: burdenName}
	for _, state := range sharedBurdens(runs) {
		start := func() figure.Figure {
			for _, run := range runs {
				if above := newSubject(run, view).ceilingOn(state); above > 0 {
					return withCeiling(first.ofShares(""), above)
				}
			}
			return first.ofShares("")
		}
		burden.Charts = append(burden.Charts, overlay(burden.nextID("burden"), first.State(state), start, func(s subject) (x, y []float64) {
			return s.Result.Time, s.share(s.Result, state)
		}))
	}
	return appendIfCharted([]Page{
		{Name: "Epidemic", Words: func() []string { return findings.Compared(runs) }, WordsLast: true, Charts: []Chart{
			overlay("epidemic", "Infectious", shares(""), func(s subject) (x, y []float64) {
				return s.Result.Time, s.share(s.Result, s.infectiousStates()...)
			}),
			overlay("contacts", "Contacts of those at risk", plain("1 is normal life", 0.9, 1), func(s subject) (x, y []float64) {
				for i, state := range s.Scenario.States {
					if s.atRisk(state.Name) {
						contact, _ := s.behaviour(s.Result, i)
						return jumping(s.Result, contact)
					}
				}
				return nil, nil
			}),
			overlay("cumulative", "Infections so far", shares(""), func(s subject) (x, y []float64) { return s.Result.Time, s.infections(s.Result) }),
		}},
		{Name: "Outcomes and inputs", Tables: func() []findings.Table {
			differing, _ := findings.Differences(runs)
			return []findings.Table{findings.Compare(runs), differing}
		}},
		{Name: "Spread", Charts: []Chart{
			overlay("new-infections", "New infections", shares(" a day"), func(s subject) (x, y []float64) { return jumping(s.Result, s.incidence(s.Result)) }),
			overlay("reproduction", "Effective reproduction number", plain("infections that one case causes", 0), func(s subject) (x, y []float64) {
				if s.Result.Reproduction == nil {
					return nil, nil
				}
				return jumping(s.Result, s.Result.Reproduction)
			}),
		}},
	}, burden)
}

func sharedBurdens(runs []findings.Run) []string {
	return slices.DeleteFunc(edit.Burdens(runs[0].Scenario), func(state string) bool {
		return slices.ContainsFunc(runs, func(r findings.Run) bool { return !slices.Contains(edit.Burdens(r.Scenario), state) })
	})
}
