// Package catalogue says which charts, words and tables there are for a run or a comparison. The
// window, the exports and the report all show what it lists.
package catalogue

import (
	"cmp"
	"fmt"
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
}

// A Page is what belongs together: its first chart is the main one.
type Page struct {
	Name   string
	Charts []Chart
	// Words and Tables may be nil. Like figures, they are made only when needed.
	Words  func() []string
	Tables func() []findings.Table
	// Words stand before the charts and tables after them, unless these say otherwise.
	WordsLast, TablesFirst bool
	// Tall says that the charts have too many rows to be read at half size.
	Tall bool
}

// A Chart can make its figure on any goroutine.
type Chart struct {
	// ID is unique among a run's charts, and fit for a file name.
	ID, Title string
	make      func() figure.Figure
	warning   string
}

// Figure makes the chart's figure.
func (c Chart) Figure() figure.Figure {
	f := c.make()
	f.Title, f.Warning = c.Title, c.warning
	return f
}

// Pages lists the pages of one run, with a pinned baseline unless that is nil, or of a comparison of
// several. The first page says what the runs were made for.
func Pages(stored []store.Run, pinned *store.Run, view View) []Page {
	runs := findings.All(stored, view.People, view.Dates)
	if len(runs) > 1 {
		return comparison(runs, view)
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
	c := Chart{ID: id, Title: title, make: build}
	if !s.Result.Converged {
		c.warning = "Not converged: this is a best attempt"
	}
	return c
}

// grouped is chart for a figure that follows the choice of group.
func (s subject) grouped(id, title string, build func() figure.Figure) Chart {
	if s.group != findings.Everyone {
		title += ", " + s.view.Group
	}
	return s.chart(id, title, build)
}

func (s subject) pages() []Page {
	r := s.Result
	epidemic := s.grouped("epidemic", "The epidemic", s.epidemic)
	contacts := s.grouped("contacts", "Contacts", s.contacts)
	cumulative := s.grouped("cumulative", "Infections so far", s.cumulative)
	var pages []Page
	switch {
	case r.Sweep != nil:
		return []Page{s.sweepPage(), {Name: "As given", Charts: []Chart{epidemic, contacts, cumulative}}, s.accuracyPage()}
	case r.Simulation != nil:
		pages = append(pages, s.simulationPage())
	case r.Training != nil:
		pages = append(pages, s.trainingPage())
	case r.Fit != nil:
		pages = append(pages, Page{Name: "Fit", Charts: s.observedCharts(), Words: s.Sentences, Tables: only(s.Estimates), TablesFirst: true})
	}
	pages = append(pages, Page{Name: "Epidemic", Charts: []Chart{epidemic, contacts, cumulative}, Words: s.Sentences, WordsLast: true})
	pages = appendIfCharted(pages, s.ceilingPage(), s.burdenPage(), s.spreadPage(), s.groupsPage())
	if len(s.Scenario.Observed) > 0 && r.Fit == nil {
		pages = append(pages, Page{Name: "Data", Charts: s.observedCharts()})
	}
	if r.Contract != nil {
		pages = append(pages, s.contractPage())
	}
	costs := Page{
		Name: "Costs", Charts: []Chart{s.chart("costs", "Total cost a head", s.costs)},
		Tables: only(s.Incentives), TablesFirst: true, Words: costWords, WordsLast: true,
	}
	return append(pages, costs, s.accuracyPage())
}

func appendIfCharted(pages []Page, more ...Page) []Page {
	return append(pages, slices.DeleteFunc(more, func(p Page) bool { return len(p.Charts) == 0 })...)
}

func only(table func() findings.Table) func() []findings.Table {
	return func() []findings.Table { return []findings.Table{table()} }
}

func costWords() []string {
	return []string{"The total cost is the regulator's own, plus the payment that would leave people at their reservation cost. " +
		"So a policy that pays nobody does not look cheap for that."}
}

func (s subject) spreadPage() Page {
	page := Page{Name: "Spread"}
	if s.Result.NewInfections != nil {
		page.Charts = append(page.Charts, s.grouped("new-infections", "New infections", s.newInfections))
	}
	if s.Result.Reproduction != nil {
		page.Charts = append(page.Charts, s.chart("reproduction", "Effective reproduction number", s.reproduction))
	}
	return page
}

func (s subject) contractPage() Page {
	page := Page{Name: "Contract", Words: func() []string { return s.ContractWords(s.group) }}
	if s.HasAccounts() {
		page.Charts = []Chart{s.grouped("pay", "Pay for a day", s.pay), s.grouped("stakes", "Deduction on a transition", s.stakes)}
	} else {
		page.Charts = []Chart{s.grouped("contacts", "Contacts", s.contacts)}
	}
	return page
}

func (s subject) accuracyPage() Page {
	page := Page{Name: "Accuracy", Words: s.Accuracy}
	if len(s.Result.History) > 0 && s.Result.Training == nil && s.Result.Sweep == nil && s.Result.Simulation == nil {
		page.Charts = []Chart{s.chart("convergence", "Convergence", s.convergence)}
	}
	return page
}

func (s subject) observedCharts() []Chart {
	var charts []Chart
	for k, o := range s.Scenario.Observed {
		title := cmp.Or(o.Name, s.States(o.States))
		charts = append(charts, s.chart(fmt.Sprint("observed-", k+1), title, func() figure.Figure { return s.observed(o) }))
	}
	return charts
}

// infectiousStates names the states that infect.
func (s subject) infectiousStates() []string {
	var names []string
	for _, t := range s.Scenario.Transitions {
		for _, with := range t.ContactWith {
			if !slices.Contains(names, with.State) {
				names = append(names, with.State)
			}
		}
	}
	return names
}

func (s subject) atRisk(state string) bool {
	return slices.ContainsFunc(s.Scenario.Transitions, func(t solver.Transition) bool { return t.From == state && len(t.ContactWith) > 0 })
}
