package equilibriumtab

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
	"cordon/ui/internal/window/solvetab"
)

// manyPeriods is the count beyond which only the period picked has a card.
const manyPeriods = 4

// policyForm edits the fixed policy.
type policyForm struct {
	*fields.Form
	doc *workbench.Document
	// picked is the row of the period last added or clicked.
	picked  int
	periods *fields.Section
	cards   map[int]fyne.CanvasObject
	// onPicked gets the card of the period picked.
	onPicked func(fyne.CanvasObject)
}

func newPolicyForm(doc *workbench.Document) *policyForm {
	p := &policyForm{doc: doc}
	p.Form = fields.NewForm(doc, p.shape, p.build)
	return p
}

func (p *policyForm) shape(s solver.Scenario) string {
	shape := fmt.Sprint(fields.StateShape(s), len(s.Policy.Periods), s.StartDate != "")
	if len(s.Policy.Periods) > manyPeriods {
		shape += fmt.Sprint(p.picked)
	}
	return shape
}

func (p *policyForm) pick(row int) {
	p.picked = row
	p.Sync()
	p.periods.SetOpen(true)
	if card, ok := p.cards[row]; ok {
		p.onPicked(card)
	}
}

func (p *policyForm) seek(at edit.Place) {
	if at.Table == edit.Periods && at.Row >= 0 {
		p.pick(at.Row)
	}
}

func (p *policyForm) build(f *fields.Form) []fyne.CanvasObject {
	p.cards = map[int]fyne.CanvasObject{}
	p.periods = f.Section("Policy periods", true, func() []fyne.CanvasObject { return p.periodFields(f) })
	return []fyne.CanvasObject{
		f.Flag(p.periods, "policy.period"),
		f.Flag(f.Section("Levels outside the periods", false, func() []fyne.CanvasObject {
			return []fyne.CanvasObject{f.ByState(fields.Spec{
				Key: "policy.levels", Label: "Standing contact level, λ", Placeholder: "1",
				Hint: "What is announced when no period applies. 1 is normal life, 0 is no contact.",
			}, fields.Living(p.doc.Scenario().States), func(s *solver.Scenario) *solver.ByState { return &s.Policy.Levels })}
		}), "policy.levels"),
		f.Flag(f.Section("Payments", false, func() []fyne.CanvasObject {
			return []fyne.CanvasObject{f.ByState(fields.Spec{
				Key: "policy.payment", Label: "Paid to those who end in a state, ξ", Unit: "per person", Placeholder: "0",
				Hint: "In the same unit as the cost of a day ill. A negative payment is a fine.",
			}, p.doc.Scenario().States, func(s *solver.Scenario) *solver.ByState { return &s.Policy.Payment }), solvetab.RiskAversion(f)}
		}), "policy.payment", "risk_aversion"),
	}
}

func (p *policyForm) periodFields(f *fields.Form) []fyne.CanvasObject {
	var objects []fyne.CanvasObject
	count := len(p.doc.Scenario().Policy.Periods)
	switch {
	case count == 0:
		objects = append(objects, fields.NewHint("None yet. A period, such as a lockdown, announces lower contact levels for a stretch of days."))
	case count > manyPeriods:
		p.picked = min(p.picked, count-1)
		objects = append(objects, p.periodChoice(f), p.card(f, p.picked))
	default:
		for row := range count {
			objects = append(objects, p.card(f, row))
		}
	}
	return append(objects, container.NewHBox(widget.NewButtonWithIcon("Add period", theme.ContentAddIcon(), func() {
		var row int
		p.doc.Edit("new period", func(s *solver.Scenario) { row = edit.AddPeriod(s) })
		p.pick(row)
	})))
}

func (p *policyForm) periodChoice(f *fields.Form) fyne.CanvasObject {
	choice := fields.NewChoice(fields.Spec{Key: "period", Hint: "Choose a period here, or click its bar in the timeline."}, nil, 0, p.pick)
	f.Watch(func(s solver.Scenario) {
		options := make([]fields.Option[int], len(s.Policy.Periods))
		for row := range options {
			options[row] = fields.Option[int]{Value: row, Label: fmt.Sprintf("%d. %s", row+1, edit.PeriodName(s, row))}
			if p.doc.Problem(periodKey(row)) != "" {
				options[row].Label += " (needs mending)"
			}
		}
		choice.SetOptions(options, p.picked)
	})
	return choice
}

func periodKey(row int) string { return edit.Place{Table: edit.Periods, Row: row}.Key() }

func (p *policyForm) card(f *fields.Form, row int) fyne.CanvasObject {
	s, key := p.doc.Scenario(), periodKey(row)
	period := func(s *solver.Scenario) *solver.Period { return &s.Policy.Periods[row] }
	from, to := "From day", "Until day"
	if s.StartDate != "" {
		from, to = "From day or date", "Until day or date"
	}
	remove := f.Button("Remove", nil, "removal of a period", func(s *solver.Scenario) { edit.Remove(&s.Policy.Periods, row) })
	objects := []fyne.CanvasObject{
		fields.Row(f.Text(fields.Spec{Key: key + ".name", Placeholder: "Name of the period"},
			func(s *solver.Scenario) *string { return &period(s).Name }), remove),
		fields.Pair(
			f.Number(fields.Spec{Key: key + ".from", Label: from, Wide: true, Parse: entrytext.Day},
				func(s *solver.Scenario) *solver.Number { return &period(s).From }),
			f.Number(fields.Spec{Key: key + ".to", Label: to, Wide: true, Parse: entrytext.Day},
				func(s *solver.Scenario) *solver.Number { return &period(s).To })),
		f.Levels(fields.Spec{
			Key: key + ".levels", Label: "Announced contact level, λ", Placeholder: "as usual", Hint: "1 is normal life, 0 is no contact.",
		}, fields.Living(s.States), func(s *solver.Scenario) *solver.ByState { return &period(s).Levels }),
	}
	if len(s.Groups.Names) > 0 {
		objects = append(objects, groupsOf(f, s.Groups.Names, key, func(s *solver.Scenario) *[]string { return &period(s).Groups }))
	}
	p.cards[row] = fields.Card(objects...)
	return p.cards[row]
}

// groupsOf folds a period's groups away behind a heading that says who is concerned.
func groupsOf(f *fields.Form, names []string, key string, at func(*solver.Scenario) *[]string) fyne.CanvasObject {
	section := f.Section(key, false, func() []fyne.CanvasObject {
		spec := fields.Spec{Key: key + ".groups", Hint: "With none chosen, the period applies to everyone."}
		return []fyne.CanvasObject{f.Names(spec, names, at)}
	})
	f.Watch(func(s solver.Scenario) {
		switch chosen := *at(&s); len(chosen) {
		case 0, len(names):
			section.SetTitle("For all groups")
		case 1:
			section.SetTitle("For " + chosen[0] + " only")
		default:
			section.SetTitle(fmt.Sprintf("For %d of %d groups", len(chosen), len(names)))
		}
	})
	return f.Flag(section, key+".groups")
}
