package stackelbergtab

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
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

func newRegulatorForm(bench *workbench.Bench) *fields.Form {
	doc := bench.Doc
	shape := func(s solver.Scenario) string { return fmt.Sprint(fields.StateShape(s), len(s.Regulator.Costs)) }
	return fields.NewForm(doc, shape, func(f *fields.Form) []fyne.CanvasObject {
		r := regulatorForm{f, bench}
		return []fyne.CanvasObject{
			f.Flag(f.Section("What the regulator minds", true, r.costs), "regulator.cost"),
			f.Flag(f.Section("Advised levels", len(doc.Scenario().Regulator.AdviceWeight) == 0, r.advice), "regulator.advised", "regulator.advice_weight"),
			f.Flag(f.Section("Limits on the levels", false, r.limits), "regulator.lowest", "regulator.highest", "regulator.review_every"),
			f.Flag(f.Section("What people accept", false, r.acceptance), "regulator.reservation_cost", "risk_aversion"),
		}
	})
}

func (r regulatorForm) costs() []fyne.CanvasObject {
	var objects []fyne.CanvasObject
	for row := range r.scenario().Regulator.Costs {
		objects = append(objects, r.cost(row))
	}
	if objects == nil {
		objects = append(objects, fields.NewHint("No costs yet, so the regulator minds only what it must pay people. Add one for illness or deaths."))
	}
	return append(objects, container.NewHBox(r.adder("cost", "weight", edit.AddCost), r.adder("ceiling", "above", edit.AddCeiling)))
}

// adder is a button that adds a cost, and leaves the cursor in one of its fields.
func (r regulatorForm) adder(noun, field string, add func(*solver.Scenario) int) *widget.Button {
	return widget.NewButtonWithIcon("Add "+noun, theme.ContentAddIcon(), func() {
		at := edit.Place{Table: edit.Costs, Field: field}
		r.bench.Doc.Edit("new "+noun, func(s *solver.Scenario) { at.Row = add(s) })
		r.bench.GoTo(at)
	})
}

func costKinds(solver.Scenario) []fields.Option[solver.CostKind] {
	return []fields.Option[solver.CostKind]{
		{Value: solver.CostSquared, Label: "Each day, squared", Hint: "Weight × share²: a high peak costs more than a long, low wave."},
		{Value: solver.CostLinear, Label: "Each day, in proportion", Hint: "Weight × share: every day of every person counts the same."},
		{Value: solver.CostFinal, Label: "Once, at the end", Hint: "Weight × share on the last day, as for deaths."},
	}
}

func (r regulatorForm) cost(row int) fyne.CanvasObject {
	key := edit.Place{Table: edit.Costs, Row: row}.Key()
	cost := func(s *solver.Scenario) *solver.Cost { return &s.Regulator.Costs[row] }
	remove := r.Button("Remove", nil, "removal of a cost", func(s *solver.Scenario) { edit.Remove(&s.Regulator.Costs, row) })
	title := fields.NewHeading("")
	weight := r.Slider(fields.Spec{Key: key + ".weight", Label: "Weight"}, func(s *solver.Scenario) *solver.Number { return &cost(s).Weight }, "", "")
	ceiling := r.Number(fields.Spec{Key: key + ".above", Label: "Ceiling", Unit: "share of people", Placeholder: "none", Parse: r.share},
		func(s *solver.Scenario) *solver.Number { return &cost(s).Above })
	r.Watch(func(s solver.Scenario) {
		title.SetText(costTitle(s, *cost(&s)))
		ceiling.SetHint(r.ceilingHint(cost(&s).Above))
	})
	return fields.Card(
		fields.Row(title, remove),
		r.Names(fields.Spec{Key: key + ".states", Label: "States that count"}, edit.StateNames(r.scenario()),
			func(s *solver.Scenario) *[]string { return &cost(s).States }),
		fields.Choose(r.Form, fields.Spec{Key: key + ".kind", Label: "Counted"}, costKinds,
			func(s *solver.Scenario) *solver.CostKind { return &cost(s).Kind }),
		weight, ceiling)
}

// share reads a share of the population or, above 1, a number of people.
func (r regulatorForm) share(text string) (solver.Number, error) {
	n, err := entrytext.People(text)
	if people, ok := entrytext.Constant(n); ok && people > 1 && people <= r.bench.Doc.Overview().Population {
		n = entrytext.FromFloat(people / r.bench.Doc.Overview().Population)
	}
	return n, err
}

func (r regulatorForm) ceilingHint(above solver.Number) string {
	const firmness = "Only the excess counts, so a heavier weight holds it more firmly."
	population := r.bench.Doc.Overview().Population
	switch share, ok := entrytext.Constant(above); {
	case ok && share > 0 && population > 0:
		return format.People(share*population) + " people. " + firmness
	case above != "":
		return firmness
	case population > 0:
		return "Such as hospital beds. Type 2%, or a number of people."
	}
	return "Such as hospital beds. Type 2% or 0.02."
}

func costTitle(s solver.Scenario, cost solver.Cost) string {
	if len(cost.States) == 0 {
		return "New cost"
	}
	title := edit.StateLabel(s, cost.States[0])
	if more := len(cost.States) - 1; more > 0 {
		title += fmt.Sprintf(" and %d more", more)
	}
	if cost.Above != "" && cost.Above != "0" {
		title += ", over a ceiling"
	}
	return title
}

func (r regulatorForm) byState(key, label, placeholder, hint string, at func(*solver.Regulator) *solver.ByState) fyne.CanvasObject {
	return r.ByState(fields.Spec{Key: "regulator." + key, Label: label, Placeholder: placeholder, Hint: hint},
		fields.Living(r.scenario().States), func(s *solver.Scenario) *solver.ByState { return at(&s.Regulator) })
}

func (r regulatorForm) advice() []fyne.CanvasObject {
	return []fyne.CanvasObject{
		r.byState("advised", "Advised contact level", "1", "What the regulator would announce if nothing else mattered.",
			func(r *solver.Regulator) *solver.ByState { return &r.Advised }),
		r.byState("advice_weight", "Weight on keeping to it", "0", "The economic or political cost of announcing something else. At 0, restrictions are free.",
			func(r *solver.Regulator) *solver.ByState { return &r.AdviceWeight }),
	}
}

func (r regulatorForm) limits() []fyne.CanvasObject {
	return []fyne.CanvasObject{
		r.byState("lowest", "Lowest level", "0", "The strictest that may be announced.",
			func(r *solver.Regulator) *solver.ByState { return &r.Lowest }),
		r.byState("highest", "Highest level", "1", "The loosest that may be announced.",
			func(r *solver.Regulator) *solver.ByState { return &r.Highest }),
		r.Number(fields.Spec{
			Key: "regulator.review_every", Label: "Review every", Unit: "days", Placeholder: "any time",
			Hint: "Levels change only on review days: 7 for a weekly meeting.",
		}, func(s *solver.Scenario) *solver.Number { return &s.Regulator.ReviewEvery }),
	}
}

func (r regulatorForm) acceptance() []fyne.CanvasObject {
	return []fyne.CanvasObject{
		r.Number(fields.Spec{
			Key: "regulator.reservation_cost", Label: "Reservation cost, κ", Unit: "per person", Placeholder: "0",
			Hint: "The most that people will bear after payment. At 0 they are compensated in full.",
		}, func(s *solver.Scenario) *solver.Number { return &s.Regulator.ReservationCost }),
		solvetab.RiskAversion(r.Form),
	}
}
