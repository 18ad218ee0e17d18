package modeltab

import (
	"fmt"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/matrixview"
)

// A contactPane is the contact matrix as a heat map, with the fields of its selected cell.
type contactPane struct {
	tab            *Tab
	content, empty fyne.CanvasObject
	view           *matrixview.View
	form           *fields.Form
	input          *fields.Input
	cell           matrixview.Cell
}

func newContactPane(t *Tab) *contactPane {
	p := &contactPane{tab: t, view: matrixview.New()}
	p.view.OnSelect = func(cell matrixview.Cell) {
		p.selectCell(cell)
		p.enter()
	}
	p.form = fields.NewForm(t.bench.Doc, p.shape, p.build)
	const formWidth = 220
	side := fields.NewScroll(fields.Inset(fields.Gap, fields.Margin, fields.Sized(formWidth, p.form)))
	p.content = container.NewBorder(nil, nil, nil, side, fields.Inset(fields.Gap, fields.Margin, p.view))
	p.empty = emptyPane("Everyone mixes with everyone alike",
		"Add groups to tell ages or places apart, or import a contact matrix. It will show here as a heat map.")
	return p
}

func emptyPane(title, words string) fyne.CanvasObject {
	const width = 380
	return container.NewCenter(fields.Sized(width, fields.Column(fields.NewHeading(title), fields.NewText(words))))
}

func (p *contactPane) shape(s solver.Scenario) string {
	if p.tab.page != groupsPage {
		return ""
	}
	if last := len(s.Groups.Names) - 1; max(p.cell.Row, p.cell.Column) > last {
		p.cell = matrixview.Cell{}
	}
	return fmt.Sprint(len(s.Groups.Names), p.cell, p.setting())
}

// setting is the one whose matrix shows: that selected, or else the first.
func (p *contactPane) setting() int {
	return min(max(0, p.tab.selectedRow(edit.Settings)), len(p.tab.bench.Doc.Scenario().Groups.Settings)-1)
}

func (p *contactPane) build(f *fields.Form) []fyne.CanvasObject {
	if p.tab.page != groupsPage || len(p.tab.bench.Doc.Scenario().Groups.Names) == 0 {
		return nil
	}
	cell, setting, key := p.cell, p.setting(), "groups.contacts"
	if setting != edit.NoSetting {
		key = rowKey(edit.Settings, setting, "contacts")
	}
	heading := fields.NewHeading("Who meets whom")
	p.input = f.NumberVia(fields.SpecOf(key).Widened(),
		func(s solver.Scenario) solver.Number { return edit.Contacts(s, setting)[cell.Row][cell.Column] },
		func(s *solver.Scenario, n solver.Number) {
			edit.SetContact(s, setting, cell.Row, cell.Column, n)
		})
	reset := widget.NewButton("Mix in proportion to size", func() {
		p.tab.bench.Doc.Edit("even mixing", func(s *solver.Scenario) { s.Groups.Contacts = nil })
	})
	even := fields.NewHint("Until you change a cell or import a table, groups mix in proportion to their size.")
	f.Watch(func(s solver.Scenario) {
		fields.SetVisible(reset, s.Groups.Contacts != nil)
		fields.SetVisible(even, s.Groups.Contacts == nil && setting == edit.NoSetting)
		if setting != edit.NoSetting {
			heading.SetText("Who meets whom: " + s.Groups.Settings[setting].Name)
		}
	})
	return []fyne.CanvasObject{
		heading,
		fields.NewHint("Click a cell to change it. Only the pattern counts: the matrix is scaled " +
			"so that the rate of infection means the same with and without groups."),
		p.groupChoice(f, "row", "One person in", cell.Row, func(g int) { p.selectCell(matrixview.Cell{Row: g, Column: cell.Column}) }),
		p.groupChoice(f, "column", "meets people in", cell.Column,
			func(h int) { p.selectCell(matrixview.Cell{Row: cell.Row, Column: h}) }),
		p.input, even, reset,
		f.Button("Swap rows and columns", nil, "transposition", func(s *solver.Scenario) { edit.Transpose(s, setting) }),
	}
}

func (p *contactPane) groupChoice(f *fields.Form, key, label string, group int, chosen func(int)) fyne.CanvasObject {
	choice := fields.NewChoice(fields.Spec{Key: key, Label: label, Wide: true}, nil, group, chosen)
	f.Watch(func(s solver.Scenario) {
		options := make([]fields.Option[int], len(s.Groups.Names))
		for g, name := range s.Groups.Names {
			options[g] = fields.Option[int]{Value: g, Label: name}
		}
		choice.SetOptions(options, group)
	})
	return choice
}

func (p *contactPane) selectCell(cell matrixview.Cell) {
	p.tab.bench.Window.Canvas().Unfocus()
	p.cell = cell
	p.update()
}

func (p *contactPane) enter() {
	p.tab.bench.Window.Canvas().Focus(p.input.Entry)
	p.input.Entry.TypedShortcut(&fyne.ShortcutSelectAll{})
}

func (p *contactPane) selectFaulty() {
	for g, row := range edit.ContactValues(p.tab.bench.Doc.Scenario(), p.setting()) {
		if h := slices.IndexFunc(row, func(x float64) bool { return math.IsNaN(x) || x < 0 }); h >= 0 {
			p.selectCell(matrixview.Cell{Row: g, Column: h})
			p.enter()
			return
		}
	}
}

func (p *contactPane) update() fyne.CanvasObject {
	s := p.tab.bench.Doc.Scenario()
	if len(s.Groups.Names) == 0 {
		return p.empty
	}
	p.form.Sync()
	p.view.Display(s.Groups.Names, edit.ContactValues(s, p.setting()), &p.cell)
	return p.content
}
