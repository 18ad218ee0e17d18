package catalogue

import (
	"fmt"
	"slices"

	"cordon/solver"
	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/document/edit"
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
				if !of.HasDeaths() {
					return figure.Series{}
				}
				return figure.Series{X: result.Time, Y: rateOf(result, of.share(result, of.Deceased()...)), Backdrop: true}
			})
		}))
	}
	return page
}

func (s subject) deathsChart() Chart {
	return s.grouped("deaths", "Deaths so far", func() figure.Figure { return s.ofStates(s.Deceased()...) })
}

func (s subject) ofStates(states ...string) figure.Figure {
	// The gap between the lines of deaths is what a policy achieves, so all of it must show.
	ink, dead := s.ink(states[0]), slices.Contains(s.Deceased(), states[0])
	if dead {
		ink = palette.Black
	}
	return s.withBaselines(s.ofShares(""), ink, statesFan(states...), func(of subject, result *solver.Result) figure.Series {
		return figure.Series{X: result.Time, Y: s.counterpart(of, result, states), Backdrop: !dead}
	})
}

// counterpart is the share of some of this run's states in a result of a run that may be another. It is nil if that
// run lacks one of them, since a line at 0 would be read as a finding. Deaths are compared under any name.
func (s subject) counterpart(of subject, result *solver.Result, states []string) []float64 {
	if slices.Equal(states, s.Deceased()) && of.HasDeaths() {
		states = of.Deceased()
	}
	if slices.ContainsFunc(states, func(state string) bool { return edit.StateRow(of.Scenario, state) < 0 }) {
		return nil
	}
	return of.share(result, states...)
}

func (p Page) nextID(stem string) string { return fmt.Sprint(stem, "-", len(p.Charts)+1) }
