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

// burdenPage gives hospitals and deaths a chart each, as they are lost beside a whole population.
func (s subject) burdenPage() Page {
	page := Page{Name: burdenName}
	for _, state := range edit.Burdens(s.Scenario) {
		// The Ceiling page has the same chart.
		if s.ceilingOn(state) > 0 {
			continue
		}
		page.Charts = append(page.Charts, s.grouped(page.nextID("burden"), s.State(state), func() figure.Figure { return s.ofStates(state) }))
	}
	return page
}

// ceilingPage does the same for what each ceiling counts.
func (s subject) ceilingPage() Page {
	page := Page{Name: "Ceiling"}
	s.group = findings.Everyone
	for k, above := range s.Overview.Ceilings {
		if states := s.Scenario.Regulator.Costs[k].States; above > 0 {
			page.Charts = append(page.Charts, s.chart(page.nextID("ceiling"), s.States(states)+" against the ceiling", func() figure.Figure {
				return withCeiling(s.ofStates(states...), above)
			}))
		}
	}
	return page
}

func (p Page) nextID(stem string) string { return fmt.Sprint(stem, "-", len(p.Charts)+1) }

func (s subject) ofStates(states ...string) figure.Figure {
	return s.withBaselines(s.ofShares(""), s.ink(states[0]), func(of subject, result *solver.Result) figure.Series {
		return figure.Series{X: result.Time, Y: of.share(result, states...)}
	})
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

func withCeiling(f figure.Figure, above float64) figure.Figure {
	f.Series = append(f.Series, figure.Series{Name: "Ceiling", Ink: palette.Black, Style: figure.Rule, Y: []float64{above}})
	return f
}
