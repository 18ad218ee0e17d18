package modeltab

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/widget/fields"
)

// A list is a table of the scenario, shown as one line for each row. The selected row unfolds into
// its fields, so that a long table costs few widgets.
type list struct {
	table edit.Table
	// noun names a row, as in "remove state".
	noun    string
	count   int
	caption func(s solver.Scenario, row int) caption
	fields  func(row int) []fyne.CanvasObject
	move    func(s *solver.Scenario, from, to int)
	// remove returns what else went with the row, in words, or "".
	remove func(s *solver.Scenario, row int) (aftermath string, err error)
}

// A caption sums up a row.
type caption struct {
	title, detail string
	// colour is nil for a row that has none.
	colour color.Color
	// key is where the row's problems are.
	key string
}

func rowKey(table edit.Table, row int, field string) string {
	return edit.Place{Table: table, Row: row, Field: field}.Key()
}

func (t *Tab) buildList(f *fields.Form, l list) fyne.CanvasObject {
	rows := fields.Tight()
	for row := range l.count {
		open := row == t.selectedRow(l.table)
		line := newItem(func() {
			if open {
				t.choose(l.table, -1)
			} else {
				t.choose(l.table, row)
			}
		})
		f.Watch(func(s solver.Scenario) {
			c := l.caption(s, row)
			line.set(c, t.bench.Doc.Problem(c.key) != "")
		})
		if !open {
			rows.Objects = append(rows.Objects, line)
			continue
		}
		parts := append([]fyne.CanvasObject{line}, l.fields(row)...)
		t.card = fields.Card(append(parts, t.rowButtons(f, l, row))...)
		rows.Objects = append(rows.Objects, t.card)
	}
	return rows
}

func (t *Tab) rowButtons(f *fields.Form, l list, row int) fyne.CanvasObject {
	live := f.Live()
	mover := func(label string, icon fyne.Resource, to int) *widget.Button {
		b := quietButton(label, icon, func() {
			if live() {
				t.bench.Doc.Edit("move "+l.noun, func(s *solver.Scenario) { l.move(s, row, to) })
				t.choose(l.table, to)
			}
		})
		if to < 0 || to >= l.count {
			b.Disable()
		}
		return b
	}
	remove := quietButton("Remove", theme.DeleteIcon(), func() {
		if live() {
			t.removeRow(l, row)
		}
	})
	return fields.Row(container.NewHBox(mover("Up", theme.MoveUpIcon(), row-1), mover("Down", theme.MoveDownIcon(), row+1)), remove)
}

func (t *Tab) removeRow(l list, row int) {
	var aftermath string
	var err error
	title := l.caption(t.bench.Doc.Scenario(), row).title
	t.bench.Doc.Edit("remove "+l.noun, func(s *solver.Scenario) { aftermath, err = l.remove(s, row) })
	if !t.bench.Failed("The "+l.noun+" was not removed", err) {
		t.choose(l.table, -1)
		t.bench.OfferUndo("Removed “" + title + "”" + aftermath + ".")
	}
}

// An item is a list's line for one row.
type item struct {
	widget.BaseWidget
	button        *fields.NamedButton
	swatch        *canvas.Rectangle
	title, detail *fields.Text
	mark          *widget.Icon
}

func newItem(tapped func()) *item {
	i := &item{
		button: fields.NewNamedButton("", nil, tapped), swatch: &canvas.Rectangle{CornerRadius: 2},
		title: fields.NewText(""), detail: fields.NewHint(""), mark: widget.NewIcon(theme.NewErrorThemedResource(theme.ErrorIcon())),
	}
	i.ExtendBaseWidget(i)
	i.swatch.SetMinSize(fyne.NewSize(4, 4))
	i.mark.Hide()
	return i
}

func (i *item) set(c caption, faulty bool) {
	i.button.Name = c.title + ", " + c.detail
	i.title.SetText(c.title)
	i.detail.SetText(c.detail)
	fields.SetVisible(i.mark, faulty)
	if c.colour == nil {
		c.colour = color.Transparent
	}
	if c.colour != i.swatch.FillColor {
		i.swatch.FillColor = c.colour
		i.swatch.Refresh()
	}
}

func (i *item) Tapped(event *fyne.PointEvent) { i.button.Tapped(event) }

func (i *item) AccessibilityLabel() string             { return i.button.Name }
func (i *item) AccessibilityRole() fyne.AccessibleRole { return fyne.AccessibleRoleButton }

func (i *item) CreateRenderer() fyne.WidgetRenderer {
	words := fields.Inset(0, 4, fields.Row(fields.Tight(i.title, i.detail), i.mark))
	return widget.NewSimpleRenderer(container.NewStack(i.button, fields.Inset(4, 4, container.NewBorder(nil, nil, i.swatch, nil, words))))
}

func quietButton(label string, icon fyne.Resource, tapped func()) *widget.Button {
	return &widget.Button{Text: label, Icon: icon, Importance: widget.LowImportance, OnTapped: tapped}
}

func addButton(label string, tapped func()) *widget.Button {
	return widget.NewButtonWithIcon(label, theme.ContentAddIcon(), tapped)
}

func setImportance(button *widget.Button, importance widget.Importance) {
	if button.Importance != importance {
		button.Importance = importance
		button.Refresh()
	}
}
