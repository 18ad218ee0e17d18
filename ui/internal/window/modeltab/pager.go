package modeltab

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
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
		if info.table == table || table == edit.Settings && info.table == edit.Groups {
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
}

func newPager(t *Tab) *pager {
	p := &pager{tab: t, content: container.NewHBox()}
	for i := range pages {
		p.content.Add(p.button(page(i), false))
	}
	return p
}

func (p *pager) button(to page, faulty bool) *widget.Button {
	var icon fyne.Resource
	if faulty {
		icon = theme.NewErrorThemedResource(theme.ErrorIcon())
	}
	return quietButton(pages[to].title, icon, func() { p.tab.turnTo(to, -1) })
}

func (p *pager) update() {
	for i, o := range p.content.Objects {
		button, importance := o.(*widget.Button), widget.LowImportance
		if page(i) == p.tab.page {
			importance = widget.HighImportance
		}
		faulty := page(i) != p.tab.page && slices.ContainsFunc(p.tab.bench.Doc.Problems(), func(problem solver.Problem) bool {
			at := placeOf(p.tab.bench.Doc.Scenario(), problem.Key)
			return pages[i].table == at.Table && problem.Key != "risk_aversion" || page(i) == groupsPage && at.Table == edit.Settings
		})
		// A button keeps the room of an icon that it has lost, so a new one takes its place.
		if faulty != (button.Icon != nil) {
			button = p.button(page(i), faulty)
			p.content.Objects[i] = button
			p.content.Refresh()
		}
		setImportance(button, importance)
	}
}
