package equilibriumtab

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/widget/fields"
)

// manyCards is the count beyond which only the row picked has a card.
const manyCards = 4

// A cardList shows the periods, or the rules.
type cardList struct {
	table edit.Table
	// none is the hint for an empty list.
	noun, none string
	count      func(solver.Scenario) int
	name       func(s solver.Scenario, row int) string
	add        func(*solver.Scenario) (row int)
	card       func(f *fields.Form, row int, key string) []fyne.CanvasObject

	// picked is the row last added or clicked.
	picked  int
	section *fields.Section
	cards   map[int]fyne.CanvasObject
}

func (l *cardList) key(row int) string { return edit.Place{Table: l.table, Row: row}.Key() }

func (l *cardList) shape(s solver.Scenario) string {
	if l.count(s) > manyCards {
		return fmt.Sprintf("[%d %d]", l.count(s), l.picked)
	}
	return fmt.Sprintf("[%d]", l.count(s))
}

func (p *policyForm) pick(l *cardList, row int) {
	l.picked = row
	p.Sync()
	l.section.SetOpen(true)
	if card, ok := l.cards[row]; ok {
		p.onPicked(card)
	}
}

func (p *policyForm) section(f *fields.Form, l *cardList, title string, open bool) fyne.CanvasObject {
	l.cards = map[int]fyne.CanvasObject{}
	l.section = f.Section(title, open, func() []fyne.CanvasObject { return p.listFields(f, l) })
	return f.Flag(l.section, string(l.table))
}

func (p *policyForm) listFields(f *fields.Form, l *cardList) []fyne.CanvasObject {
	card := func(row int) fyne.CanvasObject {
		l.cards[row] = fields.Card(l.card(f, row, l.key(row))...)
		return l.cards[row]
	}
	var objects []fyne.CanvasObject
	switch count := l.count(p.doc.Scenario()); {
	case count == 0:
		objects = append(objects, fields.NewHint(l.none))
	case count > manyCards:
		row := min(l.picked, count-1)
		objects = append(objects, p.rowChoice(f, l, row), card(row))
	default:
		for row := range count {
			objects = append(objects, card(row))
		}
	}
	return append(objects, container.NewHBox(widget.NewButtonWithIcon("Add "+l.noun, theme.ContentAddIcon(), func() {
		var row int
		p.doc.Edit("new "+l.noun, func(s *solver.Scenario) { row = l.add(s) })
		p.pick(l, row)
	})))
}

func (p *policyForm) rowChoice(f *fields.Form, l *cardList, shown int) fyne.CanvasObject {
	spec := fields.Spec{Key: l.noun, Hint: "Choose a " + l.noun + " here, or click its bar in the strip above the chart."}
	choice := fields.NewChoice(spec, nil, 0, func(row int) { p.pick(l, row) })
	f.Watch(func(s solver.Scenario) {
		options := make([]fields.Option[int], l.count(s))
		for row := range options {
			options[row] = fields.Option[int]{Value: row, Label: fmt.Sprintf("%d. %s", row+1, l.name(s, row))}
			if p.doc.Problem(l.key(row)) != "" {
				options[row].Label += " (needs mending)"
			}
		}
		choice.SetOptions(options, shown)
	})
	return choice
}
