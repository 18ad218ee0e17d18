package stackelbergtab

import (
	"fmt"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
	"cordon/ui/internal/widget/fields"
)

func (r regulatorForm) costs() []fyne.CanvasObject {
	var objects []fyne.CanvasObject
	for row := range r.scenario().Regulator.Costs {
		objects = append(objects, r.cost(row))
	}
	if objects == nil {
		objects = append(objects, fields.NewHint("The regulator minds all that people bear themselves. Add what it minds beyond that."))
	}
	free := fields.NewHint("")
	r.Watch(func(s solver.Scenario) {
		var names []string
		for _, lever := range edit.FreeLevers(s) {
			names = append(names, edit.LeverTitle(lever))
		}
		if free.SetText(""); names != nil {
			free.Set("No cost is set for "+format.List(names)+", so the best policy may use it freely.", theme.ColorNameWarning)
		}
	})
	return append(objects, free,
		r.adders(edit.Costs, adder{"cost", "weight", edit.AddCost}, adder{"cost of a lever", "formula.price", edit.AddLeverCost}))
}

// A charge is how a cost counts: its kind and, for the cost of a lever, the lever.
type charge struct {
	kind  solver.CostKind
	lever string
}

func charges(s solver.Scenario) []fields.Option[charge] {
	options := []fields.Option[charge]{
		{Value: charge{kind: solver.CostSquared}, Label: "Each day, squared",
			Hint: "Weight × share²: a high peak costs more than a long, low wave."},
		{Value: charge{kind: solver.CostLinear}, Label: "Each day, in proportion",
			Hint: "Weight × share: every day of every person counts the same."},
		{Value: charge{kind: solver.CostFinal}, Label: "Once, at the end", Hint: "Weight × share on the last day, as for deaths."},
	}
	for _, p := range edit.Levers(s) {
		options = append(options, fields.Option[charge]{
			Value: charge{solver.CostFormula, p.Name}, Label: edit.LeverUseTitle(s, p),
			Hint: "Price × how far this lever stands from normal life.",
		})
	}
	return append(options, fields.Option[charge]{Value: charge{kind: solver.CostFormula}, Label: "By a formula"})
}

// A costCard edits one of the regulator's costs.
type costCard struct {
	regulatorForm
	row int
	key string
	// typed keeps the formula's box on show while it passes through text that a lever's cost could have.
	typed bool
}

func (c *costCard) at(s *solver.Scenario) *solver.Cost { return &s.Regulator.Costs[c.row] }

// ofLever is the cost of no lever where the formula is to be shown.
func (c *costCard) ofLever(s solver.Scenario) edit.LeverCost {
	if cost, ok := edit.LeverCostOf(s, c.at(&s).Formula); ok && !c.typed {
		return cost
	}
	return edit.LeverCost{}
}

func (r regulatorForm) cost(row int) fyne.CanvasObject {
	c := &costCard{regulatorForm: r, row: row, key: edit.Place{Table: edit.Costs, Row: row}.Key()}
	s := r.scenario()
	name := r.Text(fields.Spec{Key: c.key + ".name"}, func(s *solver.Scenario) *string { return &c.at(s).Name })
	kind := fields.NewChoice(fields.SpecOf(c.key+".kind"), nil, charge{}, c.chooser())
	r.Watch(func(s solver.Scenario) {
		if title := costTitle(s, *c.at(&s)); title != name.Entry.PlaceHolder {
			name.Entry.SetPlaceHolder(title)
		}
		kind.SetOptions(charges(s), charge{c.at(&s).Kind, c.ofLever(s).Lever})
		kind.SetProblem(r.bench.Doc.Problem(c.key + ".kind"))
	})
	objects := []fyne.CanvasObject{
		fields.Row(name, r.Button("Remove", nil, "removal of a cost", func(s *solver.Scenario) { edit.Remove(&s.Regulator.Costs, row) })),
		kind,
	}
	if c.at(&s).Kind == solver.CostFormula {
		return fields.Card(append(objects, c.formulaFields()...)...)
	}
	return fields.Card(append(objects, c.stateFields()...)...)
}

func (c *costCard) chooser() func(charge) {
	live := c.Live()
	return func(chosen charge) {
		if !live() {
			return
		}
		c.typed = chosen == charge{kind: solver.CostFormula}
		c.bench.Doc.Edit("change of how a cost counts", func(s *solver.Scenario) {
			cost, ok := edit.LeverCostOf(*s, c.at(s).Formula)
			if edit.SetCostKind(s, c.row, chosen.kind); chosen.lever == "" {
				return
			}
			if cost.Lever = chosen.lever; !ok {
				cost.Price = "1"
			}
			c.at(s).Formula = cost.Formula(*s)
		})
		c.Sync()
		c.Refresh()
	}
}

func (c *costCard) formulaFields() []fyne.CanvasObject {
	change := func(s *solver.Scenario, change func(*edit.LeverCost)) {
		if cost := c.ofLever(*s); cost.Lever != "" {
			change(&cost)
			c.at(s).Formula = cost.Formula(*s)
		}
	}
	spec := fields.SpecOf(c.key + ".formula").Widened()
	formula := c.Number(spec, func(s *solver.Scenario) *solver.Number { return &c.at(s).Formula })
	onTyped := formula.Entry.OnTyped
	formula.Entry.OnTyped = func(text string) {
		c.typed = true
		onTyped(text)
	}
	price := c.SliderVia(fields.Spec{Key: spec.Key + ".price", Label: "Price", Unit: c.scenario().Currency + " a head a day"},
		func(s solver.Scenario) solver.Number { return c.ofLever(s).Price },
		func(s *solver.Scenario, n solver.Number) { change(s, func(cost *edit.LeverCost) { cost.Price = n }) }, "", "")
	squared := c.Check(fields.Spec{Key: spec.Key + ".squared", Label: "Small steps are cheap (squared)"},
		func(s solver.Scenario) bool { return c.ofLever(s).Squared },
		func(s *solver.Scenario, on bool) { change(s, func(cost *edit.LeverCost) { cost.Squared = on }) })
	c.Watch(func(s solver.Scenario) {
		cost := c.ofLever(s)
		fields.SetVisible(formula, cost.Lever == "")
		fields.SetVisible(price, cost.Lever != "")
		fields.SetVisible(squared, cost.Lever != "")
		price.SetHint(c.fullUse(s, cost))
		price.SetProblem(c.bench.Doc.Problem(spec.Key))
	})
	return []fyne.CanvasObject{formula, price, squared}
}

// fullUse says what a day costs with the lever at its farthest, which an analyst can check against a known sum.
func (c *costCard) fullUse(s solver.Scenario, cost edit.LeverCost) string {
	price, plain := entrytext.Constant(cost.Price)
	if !plain {
		return ""
	}
	lever := s.Parameters[edit.ParameterRow(s, cost.Lever)]
	d := edit.Describe(s, lever)
	normal, _ := entrytext.Constant(lever.Value)
	farthest := d.Highest
	if normal-d.Lowest > d.Highest-normal {
		farthest = d.Lowest
	}
	use := math.Abs(farthest - normal)
	if cost.Squared {
		use *= use
	}
	text := fmt.Sprintf("A day with %s at %s costs ", edit.LeverTitle(lever), format.Short(farthest))
	if population := c.bench.Doc.Overview().Population; population > 0 && s.Currency != "" {
		return text + format.People(price*use*population) + " " + s.Currency + " in all."
	}
	return text + format.Short(price*use) + " a head."
}

func (c *costCard) stateFields() []fyne.CanvasObject {
	spec := fields.SpecOf(c.key + ".above")
	spec.Label, spec.Parse = "Only above", c.Share
	ceiling := c.Number(spec, func(s *solver.Scenario) *solver.Number { return &c.at(s).Above })
	c.Watch(func(s solver.Scenario) { ceiling.SetHint(c.ceilingHint(c.at(&s).Above)) })
	return []fyne.CanvasObject{
		c.Names(fields.SpecOf(c.key+".states"), edit.StateNames(c.scenario()), func(s *solver.Scenario) *[]string { return &c.at(s).States }),
		c.Slider(fields.SpecOf(c.key+".weight"), func(s *solver.Scenario) *solver.Number { return &c.at(s).Weight }, "", ""),
		ceiling,
	}
}

func (c *costCard) ceilingHint(above solver.Number) string {
	const firmness = "Only the excess counts, so a heavier weight holds it more firmly. For a bound that is never passed, add a limit."
	population := c.bench.Doc.Overview().Population
	switch share, ok := entrytext.Constant(above); {
	case ok && share > 0 && population > 0:
		return format.People(share*population) + " people. " + firmness
	case above != "":
		return firmness
	case population > 0:
		return "A weighted ceiling. Type 2%, or a number of people."
	}
	return "A weighted ceiling. Type 2% or 0.02."
}

func costTitle(s solver.Scenario, cost solver.Cost) string {
	if len(cost.States) == 0 {
		return "Name of the cost"
	}
	title := edit.StateLabel(s, cost.States[0])
	if more := len(cost.States) - 1; more > 0 {
		title += fmt.Sprintf(" and %d more", more)
	}
	if !slices.Contains([]solver.Number{"", "0"}, cost.Above) {
		title += ", over a ceiling"
	}
	return title
}
