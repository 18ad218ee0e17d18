package modeltab

import (
	"fmt"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/widget/diagram"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
)

// A flowPane is the diagram, under R0.
type flowPane struct {
	doc           *workbench.Document
	content       fyne.CanvasObject
	view          *diagram.View
	figure        *widget.Label
	meaning, help *fields.Text
}

func newFlowPane(t *Tab) *flowPane {
	p := &flowPane{doc: t.bench.Doc, view: diagram.New(t.bench), meaning: fields.NewHint("")}
	p.figure = &widget.Label{TextStyle: fyne.TextStyle{Bold: true}, SizeName: theme.SizeNameHeadingText}
	p.view.OnSelect = func(part diagram.Part) { t.choose(part.Table, part.Row) }
	p.view.OnJoin = func(from, to int) {
		// The drawing can be one edit behind the scenario.
		if states := p.doc.Scenario().States; max(from, to) < len(states) {
			t.addTransition(states[from].Name, states[to].Name)
		}
	}
	words := fields.Row(fields.Tight(fields.NewText("Basic reproduction number, R0"), p.meaning),
		t.addStateButton(), t.addTransitionButton())
	top := fields.Inset(6, fields.Margin, container.NewBorder(nil, nil, p.figure, nil, words))
	p.help = fields.NewHint("")
	p.content = container.NewBorder(top, fields.Inset(6, fields.Margin, fields.Column(p.help)), nil, nil, p.view)
	return p
}

func (p *flowPane) update(selected diagram.Part) fyne.CanvasObject {
	figure, meaning := reproduction(p.doc)
	if figure != p.figure.Text {
		p.figure.SetText(figure)
	}
	p.meaning.SetText(meaning)
	p.help.SetText("Click a state or an arrow to edit it. Drag from one state to another to add a transition. " +
		diagram.Legend(p.doc.Scenario()))
	p.view.Display(p.doc.Scenario(), p.doc.Problems(), selected)
	return p.content
}

func reproduction(doc *workbench.Document) (figure, meaning string) {
	r0 := doc.Overview().R0
	figure = fmt.Sprintf("%.2f", r0)
	switch differs := edit.WhyR0Differs(doc.Scenario(), r0); {
	case !doc.Valid():
		return "–", "It needs the problems below to be mended."
	case edit.InfectiousStates(doc.Scenario()) == nil:
		return "–", "It needs a transition by which people are infected."
	case math.IsInf(r0, 1):
		return "∞", "Some infection never ends."
	case differs != "":
		return figure, differs
	case r0 > 1:
		return figure, "One case infects so many if nobody takes care. Above 1, an outbreak grows."
	}
	return figure, "One case infects so many if nobody takes care. At 1 or less, an outbreak dies away."
}
