// Package modeltab is the Model tab: the scenario's states, transitions, parameters, groups and
// observed data on the left, and on the right its flow diagram, contact matrix or fit, above a list of
// what is wrong.
package modeltab

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/widget/diagram"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
	"cordon/ui/internal/window/newstudy"
)

// A Tab shows one page at a time.
type Tab struct {
	bench *workbench.Bench
	page  page
	// row is the selected row of a table on the page, or −1. opened is the scenario that it belongs to.
	table       edit.Table
	row, opened int
	// firstChange is the first of the selected parameter's dated values to be shown.
	firstChange int

	content fyne.CanvasObject
	pager   *pager
	panel   *fields.Panel
	form    *fields.Form
	// card frames the selected row.
	card fyne.CanvasObject
	// value is the part of the selected parameter's card that holds its slider.
	value *fields.Form

	// right holds the stage, on which one pane shows, above the problems.
	right, stage *fyne.Container
	flows        *flowPane
	contacts     *contactPane
	data         *dataPane
	fit          *fitPanel
	problems     *problemList
}

// New builds the tab.
func New(bench *workbench.Bench) *Tab {
	t := &Tab{bench: bench, row: -1, opened: bench.Doc.Opened(), stage: container.NewStack()}
	bench.Doc.OnChange(t.forgetSelection)
	t.pager, t.problems = newPager(t), newProblemList(t)
	t.flows, t.contacts, t.data, t.fit = newFlowPane(t), newContactPane(t), newDataPane(t), newFitPanel(t)
	t.value = t.newValueForm()
	t.form = fields.NewForm(bench.Doc, t.shape, t.build)
	t.panel = fields.NewPanel(bench, t.form)

	starts := container.NewHBox(
		t.additionsButton(),
		quietButton("New study…", nil, func() { newstudy.Show(bench) }),
		quietButton("Examples…", theme.ListIcon(), func() { ShowGallery(bench) }),
		quietButton("Start from blank", theme.DocumentCreateIcon(), t.startBlank))
	top := container.NewVBox(fields.Inset(4, fields.Margin, fields.Row(t.pager.content, starts)), widget.NewSeparator())
	t.right = container.NewBorder(nil, t.problems.content, nil, nil, t.stage)
	t.content = container.NewBorder(top, nil, nil, nil, fields.Split(t.panel, t.right))

	bench.Doc.OnChange(t.update)
	bench.Tab.Listen(t.update)
	bench.Sought.Listen(t.seek)
	fyne.CurrentApp().Settings().AddListener(t.recolour)
	bench.Loaded.Listen(t.fit.restore)
	t.fit.restore()
	t.update()
	return t
}

// Content is the tab's body.
func (t *Tab) Content() fyne.CanvasObject { return t.content }

func (t *Tab) startBlank() {
	t.bench.ConfirmDiscard(func() {
		t.bench.Doc.Open(edit.Blank(), "")
		t.choose(edit.States, -1)
	})
}

func (t *Tab) forgetSelection() {
	if opened := t.bench.Doc.Opened(); opened != t.opened {
		t.row, t.opened = -1, opened
	}
}

// shape changes whenever the page's fields must be built anew.
func (t *Tab) shape(s solver.Scenario) string {
	shape := fmt.Sprint(t.page, t.table, t.row, " ")
	switch t.page {
	case basicsPage:
	case statesPage:
		// The selected state's own names are typed in this form.
		others := s
		others.States, others.Alike = slices.Clone(s.States), nil
		edit.Remove(&others.States, t.row)
		shape += fmt.Sprint(len(s.States), " ", fields.StateShape(others))
	case transitionsPage:
		shape += fmt.Sprint(len(s.Transitions), " ", fields.StateShape(s))
	case parametersPage:
		shape += fmt.Sprint(len(s.Parameters), " ", fields.StateShape(s))
	case groupsPage:
		shape += fmt.Sprint(len(s.Groups.Names), len(s.Groups.Settings))
	case observedPage:
		shape += fmt.Sprint(len(s.Observed), " ", fields.StateShape(s))
	case fitPage:
		shape += t.fit.shape(s)
	}
	return shape
}

func (t *Tab) build(f *fields.Form) []fyne.CanvasObject {
	t.card = nil
	return [...]func(*fields.Form) []fyne.CanvasObject{
		basicsPage: t.basicsPage, statesPage: t.statesPage, transitionsPage: t.transitionsPage, parametersPage: t.parametersPage,
		groupsPage: t.groupsPage, observedPage: t.observedPage, fitPage: t.fit.page,
	}[t.page](f)
}

// update brings the right-hand side up to date, if anyone can see it.
func (t *Tab) update() {
	if t.bench.Tab.Get() != workbench.ModelTab {
		return
	}
	var pane fyne.CanvasObject
	switch t.page {
	case groupsPage:
		pane = t.contacts.update()
	case observedPage:
		pane = t.data.update()
	case fitPage:
		pane = t.fit.update()
	default:
		pane = t.flows.update(diagram.Part{Table: pages[t.page].table, Row: t.row})
	}
	if len(t.stage.Objects) == 0 || t.stage.Objects[0] != pane {
		t.stage.Objects = []fyne.CanvasObject{pane}
		t.stage.Refresh()
	}
	t.pager.update()
	t.problems.update()
	// Charts have better use for the room than a list with nothing on it.
	if listed := t.page < observedPage || !t.bench.Doc.Valid(); listed != t.problems.content.Visible() {
		fields.SetVisible(t.problems.content, listed)
		t.right.Refresh()
	}
}

// selectedRow is −1 unless a row of this table is selected.
func (t *Tab) selectedRow(table edit.Table) int {
	if t.table != table {
		return -1
	}
	return t.row
}

// choose turns to a table's page and unfolds one of its rows, or none for −1.
func (t *Tab) choose(table edit.Table, row int) { t.show(pageOf(table), table, row) }

func (t *Tab) turnTo(p page, row int) { t.show(p, pages[p].table, row) }

func (t *Tab) show(p page, table edit.Table, row int) {
	turned := p != t.page
	// A field that is about to go would otherwise keep the keyboard.
	t.bench.Window.Canvas().Unfocus()
	t.panel.Rest()
	t.page, t.table, t.row, t.firstChange = p, table, row, 0
	t.value.Sync()
	t.form.Sync()
	t.update()
	if t.card != nil {
		t.panel.Reveal(t.card)
	} else if turned {
		t.panel.Reveal(t.form)
	}
}

// recolour follows a change of theme, in which the states have other shades.
func (t *Tab) recolour(fyne.Settings) {
	t.bench.Post(func() {
		t.problems.lines.Objects = nil
		t.form.Sync()
		t.update()
	})
}

// focus leads to the page's field with this key, if there is one.
func (t *Tab) focus(key string) { t.panel.LeadTo(key, t.form, t.value) }
