package catalogue

import (
	"slices"

	"cordon/ui/internal/present/findings"
)

func (s subject) pages() []Page {
	r := s.Result
	var pages []Page
	switch {
	case r.Sweep != nil:
		given := s.epidemicPage()
		return []Page{s.sweepPage(), {Name: "As given", Charts: given.Charts}, s.accuracyPage()}
	case len(r.Frontier) > 0:
		pages = append(pages, s.frontierPage())
	case r.Simulation != nil:
		pages = append(pages, s.simulationPage())
	case r.Training != nil:
		pages = append(pages, s.trainingPage())
	case r.Fit != nil:
		pages = append(pages, Page{Name: "Fit", Charts: s.observedCharts(), Words: s.FitWords, Tables: only(s.Estimates), TablesFirst: true})
	}
	if s.Optimal() {
		pages = append(pages, s.planPages()...)
	}
	pages = append(append(pages, s.epidemicPage()), s.futuresPages()...)
	pages = appendIfCharted(pages, s.limitsPage(), s.burdenPage(), s.spreadPage(), s.varyingPage(), s.groupsPage())
	if len(s.Scenario.Observed) > 0 && r.Fit == nil {
		pages = append(pages, Page{Name: "Data", Charts: s.observedCharts()})
	}
	if r.Contract != nil && s.HasAccounts() {
		pages = append(pages, s.contractPage())
	}
	return append(pages, s.costsPage(), s.accuracyPage())
}

func appendIfCharted(pages []Page, more ...Page) []Page {
	return append(pages, slices.DeleteFunc(more, func(p Page) bool { return len(p.Charts) == 0 })...)
}

func only(table func() findings.Table) func() []findings.Table {
	return func() []findings.Table { return []findings.Table{table()} }
}

// realWorld reports whether the scenario is about a real place or decision. Its main charts then show what is
// decided on, and not the susceptible and the recovered, who would dwarf that.
func (s subject) realWorld() bool {
	return s.Overview.Population > 0 || s.Units.Currency != "" || len(s.Result.Limits) > 0
}

func (s subject) statesChart() Chart   { return s.grouped("epidemic", "The epidemic", s.epidemic) }
func (s subject) contactsChart() Chart { return s.grouped("contacts", "Contacts", s.contacts) }
func (s subject) cumulativeChart() Chart {
	return s.grouped("cumulative", "Infections so far", s.cumulative)
}
func (s subject) incidenceChart() Chart {
	return s.grouped("new-infections", "New infections", s.newInfections)
}

func (s subject) epidemicPage() Page {
	page := Page{Name: "Epidemic", Words: s.Sentences, WordsLast: true, OverTime: true}
	if !s.realWorld() {
		page.Charts = []Chart{s.statesChart(), s.contactsChart(), s.cumulativeChart()}
		return page
	}
	page.Charts = []Chart{s.incidenceChart(), s.strainChart(), s.cumulativeChart()}
	if s.HasDeaths() {
		page.Charts[2] = s.deathsChart()
	}
	return page
}

// strainChart is the one that best shows the strain on hospitals: a limit, a ceiling or a costly state. Without
// any of these it is the contacts.
func (s subject) strainChart() Chart {
	for k, limit := range s.Result.Limits {
		if !limit.InTotal && len(limit.Curve) > 0 {
			return s.limitChart(k)
		}
	}
	if charts := s.ceilingCharts(); charts != nil {
		return charts[0]
	}
	if at := slices.IndexFunc(s.burdens(), func(state string) bool { return !slices.Contains(s.Deceased(), state) }); at >= 0 {
		return s.burdenPage().Charts[at]
	}
	return s.contactsChart()
}

func (s subject) spreadPage() Page {
	page := Page{Name: "Spread", Charts: []Chart{s.incidenceChart()}, OverTime: true}
	if s.realWorld() {
		page.Charts = []Chart{s.statesChart(), s.contactsChart()}
	}
	if s.Result.Reproduction != nil {
		page.Charts = append(page.Charts, s.chart("reproduction", "Effective reproduction number", s.reproduction))
	}
	if s.realWorld() && s.HasDeaths() {
		page.Charts = append(page.Charts, s.cumulativeChart())
	}
	return page
}

func (s subject) contractPage() Page {
	return Page{
		Name: "Contract", Words: func() []string { return s.ContractWords(s.group) },
		Charts: []Chart{s.grouped("pay", "Pay for a day", s.pay), s.grouped("stakes", "Deduction on a transition", s.stakes)},
	}
}

func (s subject) costsPage() Page {
	words := func() []string {
		words := append(s.Anarchy(), "The total cost adds what people bear to what the regulator bears. "+
			"A payment only moves money between them, so it counts through what it makes people do.")
		if s.Result.Contract != nil && !s.HasAccounts() {
			words = append(words, s.ContractWords(s.group)...)
		}
		return words
	}
	return Page{
		Name: "Costs", Charts: []Chart{s.chart("costs", s.TotalCost().Label, s.costs)},
		Tables: s.CostTables, TablesFirst: true, Words: words, WordsLast: true,
	}
}

func (s subject) accuracyPage() Page {
	page := Page{Name: "Accuracy", Words: s.Accuracy, Warnings: s.Warnings()}
	if len(s.Result.History) > 0 && s.Result.Training == nil && s.Result.Sweep == nil && s.Result.Simulation == nil {
		page.Charts = []Chart{s.chart("convergence", "Convergence", s.convergence)}
	}
	return page
}
