package equilibriumtab

import (
	"fmt"

	"fyne.io/fyne/v2"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
	"cordon/ui/internal/window/solvetab"
)

// policyForm edits the fixed policy.
type policyForm struct {
	*fields.Form
	doc            *workbench.Document
	periods, rules *cardList
	// onPicked gets the card of the period or rule picked.
	onPicked func(fyne.CanvasObject)
}

func newPolicyForm(doc *workbench.Document) *policyForm {
	p := &policyForm{doc: doc}
	p.periods, p.rules = p.periodList(), p.ruleList()
	p.Form = fields.NewForm(doc, p.shape, p.build)
	return p
}

func (p *policyForm) shape(s solver.Scenario) string {
	return fmt.Sprint(fields.StateShape(s), fields.LeverShape(s), s.StartDate != "", p.periods.shape(s), p.rules.shape(s))
}

func (p *policyForm) seek(at edit.Place) {
	for _, list := range []*cardList{p.periods, p.rules} {
		if at.Table == list.table && at.Row >= 0 {
			p.pick(list, at.Row)
		}
	}
}

func (p *policyForm) build(f *fields.Form) []fyne.CanvasObject {
	s := p.doc.Scenario()
	return []fyne.CanvasObject{
		p.section(f, p.periods, "Policy periods", true),
		p.section(f, p.rules, "Rules", len(s.Policy.Rules) > 0),
		f.Flag(f.Section("Levels outside the periods", false, func() []fyne.CanvasObject {
			return []fyne.CanvasObject{f.BySet(fields.SpecOf("policy.levels"), edit.LevelSets(s), fields.Lowest,
				func(s *solver.Scenario) *solver.ByState { return &s.Policy.Levels })}
		}), "policy.levels"),
		f.Flag(f.Section("Payments", false, func() []fyne.CanvasObject {
			return []fyne.CanvasObject{
				f.ByState(fields.SpecOf("policy.daily_payment"), s.States,
					func(s *solver.Scenario) *solver.ByState { return &s.Policy.DailyPayment }),
				f.ByState(fields.SpecOf("policy.payment"), s.States,
					func(s *solver.Scenario) *solver.ByState { return &s.Policy.Payment }),
				solvetab.RiskAversion(f),
			}
		}), "policy.payment", "policy.daily_payment", "risk_aversion"),
	}
}

func (p *policyForm) periodList() *cardList {
	return &cardList{
		table: edit.Periods, noun: "period", card: p.period, name: edit.PeriodName,
		none:  "None yet. A period, such as a lockdown, lowers the contact levels or sets levers for a stretch of days.",
		count: func(s solver.Scenario) int { return len(s.Policy.Periods) },
		add: func(s *solver.Scenario) int {
			row := edit.AddPeriod(s)
			edit.DatePeriod(s, row)
			return row
		},
	}
}

func (p *policyForm) period(f *fields.Form, row int, key string) []fyne.CanvasObject {
	period := func(s *solver.Scenario) *solver.Period { return &s.Policy.Periods[row] }
	unit := " day"
	if p.doc.Scenario().StartDate != "" {
		unit = " day or date"
	}
	end := func(name string, at func(*solver.Scenario) *solver.Number) fyne.CanvasObject {
		return f.Day(fields.Spec{Key: key + name, Label: fields.SpecOf(key+name).Label + unit, Wide: true}, at)
	}
	return append([]fyne.CanvasObject{
		fields.Row(
			f.Text(fields.Spec{Key: key + ".name", Placeholder: "Name of the period"},
				func(s *solver.Scenario) *string { return &period(s).Name }),
			f.Button("Remove", nil, "removal of a period", func(s *solver.Scenario) { edit.Remove(&s.Policy.Periods, row) })),
		fields.Pair(
			end(".from", func(s *solver.Scenario) *solver.Number { return &period(s).From }),
			end(".to", func(s *solver.Scenario) *solver.Number { return &period(s).To })),
	}, p.measures(f, key, func(s *solver.Scenario) measures {
		return measures{&period(s).Levels, &period(s).Groups, &period(s).Set}
	})...)
}

func (p *policyForm) ruleList() *cardList {
	return &cardList{
		table: edit.Rules, noun: "rule", card: p.rule, add: edit.AddRule,
		none:  "None yet. A rule is a period that starts and stops by itself, such as a lockdown whenever the hospital fills.",
		count: func(s solver.Scenario) int { return len(s.Policy.Rules) },
		name:  func(s solver.Scenario, row int) string { return edit.Place{Table: edit.Rules, Row: row}.Owner(s) },
	}
}

func (p *policyForm) rule(f *fields.Form, row int, key string) []fyne.CanvasObject {
	rule := func(s *solver.Scenario) *solver.Rule { return &s.Policy.Rules[row] }
	start := func(s *solver.Scenario) *solver.Number { return &rule(s).StartAbove }
	stop := func(s *solver.Scenario) *solver.Number { return &rule(s).StopBelow }
	gauge := fields.Gauge{
		Formula:    func(s *solver.Scenario) *solver.Number { return &rule(s).Watch },
		Thresholds: func(s *solver.Scenario) []*solver.Number { return []*solver.Number{start(s), stop(s)} },
	}
	return append([]fyne.CanvasObject{
		fields.Row(
			f.Text(fields.Spec{Key: key + ".name", Placeholder: "Name of the rule"},
				func(s *solver.Scenario) *string { return &rule(s).Name }),
			f.Button("Remove", nil, "removal of a rule", func(s *solver.Scenario) { edit.Remove(&s.Policy.Rules, row) })),
		f.Quantity(fields.SpecOf(key+".watch"), gauge),
		f.Threshold(fields.SpecOf(key+".start_above"), gauge, start),
		f.Threshold(fields.SpecOf(key+".stop_below"), gauge, stop),
	}, p.measures(f, key, func(s *solver.Scenario) measures {
		return measures{&rule(s).Levels, &rule(s).Groups, &rule(s).Set}
	})...)
}

// measures are what a period or a rule does while it is on.
type measures struct {
	levels *solver.ByState
	groups *[]string
	set    *solver.ByLever
}

func (p *policyForm) measures(f *fields.Form, key string, at func(*solver.Scenario) measures) []fyne.CanvasObject {
	objects := []fyne.CanvasObject{
		f.Levels(fields.SpecOf(key+".levels"), func(s *solver.Scenario) *solver.ByState { return at(s).levels }),
	}
	if names := p.doc.Scenario().Groups.Names; len(names) > 0 {
		objects = append(objects, groupsOf(f, names, key, func(s *solver.Scenario) *[]string { return at(s).groups }))
	}
	return append(objects, f.Levers(fields.SpecOf(key+".set"), func(s *solver.Scenario) *solver.ByLever { return at(s).set }))
}

// groupsOf folds the groups away behind a heading that says whose levels are meant.
func groupsOf(f *fields.Form, names []string, key string, at func(*solver.Scenario) *[]string) fyne.CanvasObject {
	section := f.Section(key, false, func() []fyne.CanvasObject {
		return []fyne.CanvasObject{f.Names(fields.Spec{Key: key + ".groups", Hint: fields.SpecOf(key + ".groups").Hint}, names, at)}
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
