package modeltab

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/ui/internal/edit"
)

type page int

const (
	basicsPage page = iota
	statesPage
	transitionsPage
	parametersPage
	groupsPage
	observedPage
	fitPage
)

var pages = [...]struct {
	title string
	table edit.Table
}{
	basicsPage:      {"Scenario", edit.Basics},
	statesPage:      {"States", edit.States},
	transitionsPage: {"Transitions", edit.Transitions},
	parametersPage:  {"Parameters", edit.Parameters},
	groupsPage:      {"Groups", edit.Groups},
	observedPage:    {"Data", edit.Observed},
	fitPage:         {"Fit", "fit"},
}

func pageOf(table edit.Table) page {
	for p, info := range pages {
		if info.table == table {
			return page(p)
		}
	}
	return basicsPage
}

// A pager is the row of buttons that turn the pages. It marks those that have a problem, but not the
// one in front, lest the row jump while a formula is half typed.
type pager struct {
	tab     *Tab
	content *fyne.Container
	buttons []*widget.Button
}

func newPager(t *Tab) *pager {
	p := &pager{tab: t, content: container.NewHBox()}
	for i, info := range pages {
		button := quietButton(info.title, nil, func() { t.turnTo(page(i), -1) })
		p.buttons = append(p.buttons, button)
		p.content.Add(button)
	}
	return p
}

func (p *pager) update() {
	for i, button := range p.buttons {
		importance := widget.LowImportance
		if page(i) == p.tab.page {
			importance = widget.HighImportance
		}
		faulty := page(i) != p.tab.page && slices.ContainsFunc(p.tab.bench.Doc.Problems(), func(problem solver.Problem) bool {
			return edit.PlaceOf(problem.Key).Table == pages[i].table && problem.Key != "risk_aversion"
		})
		setImportance(button, importance)
		if faulty != (button.Icon != nil) {
			if button.Icon = nil; faulty {
				button.Icon = theme.NewErrorThemedResource(theme.ErrorIcon())
			}
			button.Refresh()
			p.content.Refresh()
		}
	}
}
