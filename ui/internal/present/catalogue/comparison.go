package catalogue

import (
	"slices"

	"cordon/solver"
	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/present/findings"
)

// A comparison overlays runs, each in its own colour, over all their groups.
type comparison []subject

func comparisonPages(runs []findings.Run, view View) []Page {
	view.Group = ""
	var c comparison
	for _, run := range runs {
		c = append(c, newSubject(run, view))
	}
	infectious := c.overlay("epidemic", "Infectious", c.shares(""), func(s subject) (x, y []float64) {
		return s.Result.Time, s.share(s.Result, s.Infectious()...)
	})
	cumulative := c.overlay("cumulative", "Infections so far", c.shares(""), func(s subject) (x, y []float64) {
		return s.Result.Time, s.infections(s.Result)
	})
	incidence := c.overlay("new-infections", "New infections", c.shares(" a day"), func(s subject) (x, y []float64) {
		return rising(s.Result, s.incidence(s.Result))
	})
	reproduction := c.overlay("reproduction", "Effective reproduction number", c.plain("infections that one case causes", 0),
		func(s subject) (x, y []float64) {
			if s.Result.Reproduction == nil {
				return nil, nil
			}
			return jumping(s.Result, s.Result.Reproduction)
		})
	cumulative, incidence = c.banded(cumulative, cumulativeFan), c.banded(incidence, incidenceFan)
	infectious = c.banded(infectious, func(s subject, f *solver.Forecast) solver.Fan { return statesFan(s.Infectious()...)(s, f) })
	contacts := c.overlay("contacts", "Contacts of those at risk", c.plain("1 is normal life", 0.9, 1), subject.contactsAtRisk)
	limits := c.limits()
	main, spread := []Chart{infectious, contacts, cumulative}, []Chart{incidence, reproduction}
	if c[0].realWorld() {
		main[0], spread[0] = incidence, infectious
		if limits.Charts != nil {
			main[1], spread = limits.Charts[0], append(spread, contacts)
		}
		if slices.ContainsFunc(c, subject.HasDeaths) {
			main[2], spread = c.banded(c.deaths(), func(_ subject, f *solver.Forecast) solver.Fan { return f.Deaths }), append(spread, cumulative)
		}
	}
	pages := appendIfCharted([]Page{
		{Name: "Epidemic", Words: func() []string { return findings.Compared(runs) }, WordsLast: true, Charts: main},
		{Name: "Outcomes and inputs", Tables: func() []findings.Table {
			differing, _ := findings.Differences(runs)
			return []findings.Table{findings.Compare(runs), differing}
		}},
	}, c.plans(), limits, Page{Name: "Spread", Charts: spread}, c.burdens(), c.varying())
	if warnings := findings.AllWarnings(runs); len(warnings) > 1 {
		pages = append(pages, Page{Name: "Warnings", Warnings: warnings})
	}
	return pages
}

// overlay makes a chart with a line for each run that has one.
func (c comparison) overlay(id, title string, start func() figure.Figure, draw func(s subject) (x, y []float64)) Chart {
	chart := Chart{ID: id, Title: title, days: c[0].view.Days, make: func() figure.Figure {
		f := start()
		f.Spans, f.Series = nil, slices.DeleteFunc(f.Series, func(s figure.Series) bool { return s.Style != figure.Rule })
		for i, s := range c {
			series := figure.Series{Name: findings.Marked(s.Title(), s.Result), Ink: palette.Nth(i)}
			if series.X, series.Y = draw(s); series.Y != nil {
				f.Series = append(f.Series, series)
			}
		}
		return f
	}}
	if slices.ContainsFunc(c, func(s subject) bool { return !s.Result.Converged }) {
		chart.warning = "Not converged: the runs that are marked are best attempts"
	}
	return chart
}

// banded adds each run's 95% band, as long as the runs are few enough for that to be read.
func (c comparison) banded(chart Chart, of fanOf) Chart {
	const mostBands = 3
	lines := chart.make
	chart.make = func() figure.Figure {
		f, caption := lines(), ""
		for i, s := range c {
			if bands := s.fan(findings.Marked(s.Title(), s.Result), palette.Nth(i), of); bands != nil && len(c) <= mostBands {
				f.Series, caption = append(f.Series, bands[1]), "; 95% bands"
			}
		}
		f.Caption += caption
		return f
	}
	return chart
}

func (c comparison) shares(rate string) func() figure.Figure {
	return func() figure.Figure { return c[0].ofShares(rate) }
}

func (c comparison) plain(caption string, include ...float64) func() figure.Figure {
	return func() figure.Figure { return c[0].overTime(caption, figure.Axis{Include: include}) }
}

func (c comparison) deaths() Chart {
	return c.overlay("deaths", "Deaths so far", c.shares(""), func(s subject) (x, y []float64) {
		if !s.HasDeaths() {
			return nil, nil
		}
		return s.Result.Time, s.share(s.Result, s.Deceased()...)
	})
}

func (s subject) contactsAtRisk() (x, y []float64) {
	if contact, _ := s.FirstAtRisk(); contact != nil {
		return jumping(s.Result, contact)
	}
	return nil, nil
}

func (s subject) levelAtRisk() (x, y []float64) {
	if _, level := s.FirstAtRisk(); level != nil {
		return jumping(s.Result, level)
	}
	return nil, nil
}

// plans sets the runs' levels side by side, if any of them has a plan or a rule.
func (c comparison) plans() Page {
	page := Page{Name: "Plans", Words: func() (words []string) {
		for _, s := range c {
			said := s.RuleWords()
			if s.Optimal() {
				said = s.PlanWords()
			}
			for i, sentence := range said {
				if i == 0 {
					words = append(words, s.Title()+":")
				}
				words[len(words)-1] += " " + sentence
			}
		}
		return words
	}}
	if slices.ContainsFunc(c, func(s subject) bool { return s.Optimal() || len(s.Result.Spells) > 0 }) {
		page.Charts = []Chart{c.overlay("plan", "The level for those at risk", c.plain("1 is normal life", 0, 1), subject.levelAtRisk)}
	}
	return page
}

// limits has a chart for each limit that any run has, with a line for each bound that they give it.
func (c comparison) limits() Page {
	page := Page{Name: "Limits"}
	for i, first := range c {
		for k := range first.Result.Limits {
			kind := first.limitKind(k)
			if slices.ContainsFunc(c[:i], func(s subject) bool { return s.findLimit(kind) >= 0 }) {
				continue
			}
			start := func() figure.Figure { return withRules(first.ofLimit(k), "Limit", c.bounds(kind)...) }
			chart := c.overlay(page.nextID("limit"), kind.name+" against its limit", start,
				func(s subject) (x, y []float64) { return s.limitCurve(s.Result, kind) })
			page.Charts = append(page.Charts, c.banded(chart, limitFan(kind)))
		}
	}
	return page
}

func (c comparison) bounds(kind limitKind) (bounds []float64) {
	for _, s := range c {
		if k := s.findLimit(kind); k >= 0 {
			bounds = append(bounds, s.Result.Limits[k].AtMost)
		}
	}
	return bounds
}

// burdens has the costly states that all runs share.
func (c comparison) burdens() Page {
	page := Page{Name: burdenName}
	for _, state := range edit.Burdens(c[0].Scenario) {
		if slices.ContainsFunc(c, func(s subject) bool { return !slices.Contains(edit.Burdens(s.Scenario), state) }) {
			continue
		}
		start := func() figure.Figure {
			var ceilings []float64
			for _, s := range c {
				if above := s.ceilingOn(state); above > 0 {
					ceilings = append(ceilings, above)
				}
			}
			return withRules(c[0].ofShares(""), "Ceiling", ceilings...)
		}
		page.Charts = append(page.Charts, c.overlay(page.nextID("burden"), c[0].State(state), start, func(s subject) (x, y []float64) {
			return s.Result.Time, s.share(s.Result, state)
		}))
	}
	return page
}
