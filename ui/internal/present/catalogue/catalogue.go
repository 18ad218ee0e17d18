// Package catalogue says which charts, words and tables there are for a run or a comparison. The
// window, the exports and the report all show what it lists.
package catalogue

import (
	"slices"

	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/present/findings"
)

// A View is how the user wants to see a run. The zero value is totals, in per cent and days.
type View struct {
	People, Dates, Log bool
	// Group names the one group to chart, or is "" for all together.
	Group string
	// Outcome is the JSON name of the figure that a sweep charts first, or "" for the sweep's own.
	Outcome string
	// Days narrows every chart over time.
	Days figure.Range
	// Point is the number, from 1, of the frontier's point whose plan is open, or 0.
	Point int
}

// A Page is what belongs together: its first chart is the main one.
type Page struct {
	Name   string
	Charts []Chart
	// Words and Tables may be nil. Like figures, they are made only when needed.
	Words  func() []string
	Tables func() []findings.Table
	// Warnings repeats in full what the window's heading has room for only in short. A report has them at its top.
	Warnings []string
	// Placeholder stands in the window on a page that has nothing yet.
	Placeholder string
	// Words stand before the charts and tables after them, unless these say otherwise.
	WordsLast, TablesFirst bool
	// Tall says that the charts have too many rows to be read at half size.
	Tall bool
	// Beside lets a narrow table stand next to the charts.
	Beside bool
	// OverTime says that the policy's periods belong above the main chart.
	OverTime bool
	// Plan holds the steps of the plan on show, if that is not the result's own.
	Plan []solver.PlanStep
}

// A Chart can make its figure on any goroutine.
type Chart struct {
	// ID is unique among a run's charts, and fit for a file name.
	ID, Title string
	// OfGroup says that it shows only the view's group.
	OfGroup bool
	make    func() figure.Figure
	warning string
	days    figure.Range
}

// Of is the chart of a figure that belongs to no run.
func Of(id, title string, f figure.Figure) Chart {
	return Chart{ID: id, Title: title, make: func() figure.Figure { return f }}
}

// Figure makes the chart's figure.
func (c Chart) Figure() figure.Figure {
	f := c.make()
	f.Title, f.Warning = c.Title, c.warning
	if f.X.Quantity == figure.Time {
		f.X.Zoom = c.days
	}
	return f
}

// Pages lists the pages of one run, with a pinned baseline unless that is nil, or of a comparison of
// several. The first page says what the runs were made for.
func Pages(stored []store.Run, pinned *store.Run, view View) []Page {
	runs := findings.All(stored, view.People, view.Dates)
	if len(runs) > 1 {
		return comparisonPages(runs, view)
	}
	s := newSubject(runs[0], view)
	if pinned != nil && pinned.Result != s.Result {
		p := newSubject(findings.Of(*pinned, false, false), view)
		s.pinned = &p
	}
	return s.pages()
}

// Charts lists the charts of all pages.
func Charts(pages []Page) []Chart {
	var charts []Chart
	for _, page := range pages {
		for _, chart := range page.Charts {
			if !slices.ContainsFunc(charts, func(c Chart) bool { return c.ID == chart.ID }) {
				charts = append(charts, chart)
			}
		}
	}
	return charts
}

// A subject is a run under a view.
type subject struct {
	findings.Run
	view   View
	group  int
	inks   []palette.Ink
	pinned *subject
}

func newSubject(run findings.Run, view View) subject {
	s := subject{Run: run, view: view, group: findings.Everyone, inks: palette.States(run.Scenario)}
	if view.Group != "" {
		s.group = slices.Index(run.Scenario.Groups.Names, view.Group)
	}
	return s
}

func (s subject) chart(id, title string, build func() figure.Figure) Chart {
	c := Chart{ID: id, Title: title, make: build, days: s.view.Days}
	if !s.Result.Converged {
		c.warning = "Not converged: this is a best attempt"
	}
	return c
}

// grouped is chart for a figure that follows the choice of group.
func (s subject) grouped(id, title string, build func() figure.Figure) Chart {
	c := s.chart(id, title, build)
	if c.OfGroup = s.group != findings.Everyone; c.OfGroup {
		c.Title += ", " + s.view.Group
	}
	return c
}
