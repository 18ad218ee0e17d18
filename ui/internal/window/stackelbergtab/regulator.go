package stackelbergtab

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
	"cordon/ui/internal/window/solvetab"
)

// regulatorForm edits what the regulator wants and what it may do.
type regulatorForm struct {
	*fields.Form
	bench *workbench.Bench
}

func (r regulatorForm) scenario() solver.Scenario { return r.bench.Doc.Scenario() }

func regulatorShape(s solver.Scenario) string {
	shape := fmt.Sprint(fields.StateShape(s), fields.LeverShape(s), len(s.Regulator.Limits), s.Currency)
	for _, cost := range s.Regulator.Costs {
		shape += fmt.Sprint(cost.Kind == solver.CostFormula)
	}
	return shape
}

func newRegulatorForm(bench *workbench.Bench) *fields.Form {
	return fields.NewForm(bench.Doc, regulatorShape, func(f *fields.Form) []fyne.CanvasObject {
		r := regulatorForm{f, bench}
		given := r.scenario().Regulator
		return []fyne.CanvasObject{
			f.Flag(f.Section("Limits to keep", true, r.limits), string(edit.Limits)),
			f.Flag(f.Section("When and for whom", given.ReviewEvery != "" || given.From != "" || given.Limits != nil, r.timing),
				"regulator.review_every", "regulator.from", "regulator.same_for_all_groups"),
			f.Flag(f.Section("What the regulator minds", true, r.costs), string(edit.Costs)),
			f.Flag(f.Section("Cost of restrictions", len(given.AdviceWeight) == 0, r.advice),
				"regulator.advised", "regulator.advice_weight"),
			f.Flag(f.Section("What may be announced", false, r.bounds), "regulator.lowest", "regulator.highest"),
			f.Flag(f.Section("What people accept", false, r.acceptance), "regulator.reservation_cost", "risk_aversion"),
		}
	})
}

// An adder adds a row to a table, and leaves the cursor in one of its fields.
type adder struct {
	noun, field string
	add         func(*solver.Scenario) (row int)
}

// adders returns a button for the first, and one for the second if the scenario has a lever.
func (r regulatorForm) adders(table edit.Table, plain, ofLever adder) fyne.CanvasObject {
	button := func(a adder) fyne.CanvasObject {
		return widget.NewButtonWithIcon("Add "+a.noun, theme.ContentAddIcon(), func() {
			at := edit.Place{Table: table, Field: a.field}
			r.bench.Doc.Edit("new "+a.noun, func(s *solver.Scenario) { at.Row = a.add(s) })
			r.bench.GoTo(at)
		})
	}
	if edit.Levers(r.scenario()) == nil {
		return container.NewHBox(button(plain))
	}
	return container.NewHBox(button(plain), button(ofLever))
}

func (r regulatorForm) limits() []fyne.CanvasObject {
	var objects []fyne.CanvasObject
	for row := range r.scenario().Regulator.Limits {
		objects = append(objects, r.limit(row))
	}
	if objects == nil {
		objects = append(objects, fields.NewHint("None yet. The best policy keeps a limit, such as hospital beds, whatever that costs."))
	}
	return append(objects, r.adders(edit.Limits, adder{"limit", "at_most", edit.AddPeakLimit}, adder{"budget", "at_most", edit.AddBudget}))
}

func (r regulatorForm) limit(row int) fyne.CanvasObject {
	key := edit.Place{Table: edit.Limits, Row: row}.Key()
	limit := func(s *solver.Scenario) *solver.Limit { return &s.Regulator.Limits[row] }
	atMost := func(s *solver.Scenario) *solver.Number { return &limit(s).AtMost }
	gauge := fields.Gauge{
		Formula:    func(s *solver.Scenario) *solver.Number { return &limit(s).Formula },
		Thresholds: func(s *solver.Scenario) []*solver.Number { return []*solver.Number{atMost(s)} },
		InTotal:    func(s solver.Scenario) bool { return limit(&s).InTotal },
		Levers:     true,
	}
	what := fields.SpecOf(key + ".formula")
	what.Label = "Limits"
	// Billions need a line of their own, or their last digits would be cut off.
	bound := fields.SpecOf(key + ".at_most")
	bound.Wide = r.scenario().Currency != ""
	return fields.Card(
		fields.Row(
			r.Text(fields.Spec{Key: key + ".name", Placeholder: "Name of the limit"},
				func(s *solver.Scenario) *string { return &limit(s).Name }),
			r.Button("Remove", nil, "removal of a limit", func(s *solver.Scenario) { edit.Remove(&s.Regulator.Limits, row) })),
		r.Quantity(what, gauge),
		r.Threshold(bound, gauge, atMost),
		r.Check(fields.SpecOf(key+".in_total"), gauge.InTotal, func(s *solver.Scenario, on bool) { limit(s).InTotal = on }))
}

func (r regulatorForm) timing() []fyne.CanvasObject {
	objects := []fyne.CanvasObject{
		r.Day(fields.SpecOf("regulator.from"), func(s *solver.Scenario) *solver.Number { return &s.Regulator.From }),
		r.Number(fields.SpecOf("regulator.review_every"), func(s *solver.Scenario) *solver.Number { return &s.Regulator.ReviewEvery }),
	}
	if s := r.scenario(); len(s.Groups.Names) > 1 || s.Regulator.SameForAllGroups {
		objects = append(objects, r.Check(fields.SpecOf("regulator.same_for_all_groups"),
			func(s solver.Scenario) bool { return s.Regulator.SameForAllGroups },
			func(s *solver.Scenario, on bool) { s.Regulator.SameForAllGroups = on }))
	}
	return objects
}

func (r regulatorForm) advice() []fyne.CanvasObject {
	sets := edit.AdviceSets(r.scenario())
	return []fyne.CanvasObject{
		r.BySet(fields.SpecOf("regulator.advice_weight"), sets, fields.Highest,
			func(s *solver.Scenario) *solver.ByState { return &s.Regulator.AdviceWeight }),
		r.BySet(fields.SpecOf("regulator.advised"), sets, fields.Lowest,
			func(s *solver.Scenario) *solver.ByState { return &s.Regulator.Advised }),
	}
}

func (r regulatorForm) bounds() []fyne.CanvasObject {
	sets := edit.LevelSets(r.scenario())
	objects := []fyne.CanvasObject{
		r.BySet(fields.SpecOf("regulator.lowest"), sets, fields.Highest,
			func(s *solver.Scenario) *solver.ByState { return &s.Regulator.Lowest }),
		r.BySet(fields.SpecOf("regulator.highest"), sets, fields.Lowest,
			func(s *solver.Scenario) *solver.ByState { return &s.Regulator.Highest }),
	}
	for _, lever := range edit.Levers(r.scenario()) {
		parameter := func(s *solver.Scenario) *solver.Parameter { return &s.Parameters[edit.ParameterRow(*s, lever.Name)] }
		key := "parameters." + lever.Name
		objects = append(objects, fields.Pair(
			r.Number(fields.Spec{Key: key + ".lowest", Label: edit.LeverTitle(lever) + ", from", Wide: true},
				func(s *solver.Scenario) *solver.Number { return &parameter(s).Lowest }),
			r.Number(fields.Spec{Key: key + ".highest", Label: "to", Wide: true},
				func(s *solver.Scenario) *solver.Number { return &parameter(s).Highest })))
	}
	return objects
}

func (r regulatorForm) acceptance() []fyne.CanvasObject {
	return []fyne.CanvasObject{
		r.Number(fields.SpecOf("regulator.reservation_cost"), func(s *solver.Scenario) *solver.Number { return &s.Regulator.ReservationCost }),
		solvetab.RiskAversion(r.Form),
	}
}
