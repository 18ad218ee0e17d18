package fields

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
)

// A Gauge is a formula with the thresholds that it is held against, as in a rule or a limit.
type Gauge struct {
	Formula    func(*solver.Scenario) *solver.Number
	Thresholds func(*solver.Scenario) []*solver.Number
	// Levers says that a lever's use, or money, may be picked.
	Levers bool
	// InTotal, unless nil, says whether the formula is summed over the days.
	InTotal func(solver.Scenario) bool
}

func (g Gauge) quantity(s solver.Scenario) edit.Quantity {
	q := edit.QuantityOf(s, *g.Formula(&s))
	if (q.Counting == edit.OfLever || q.Counting.InMoney()) && !g.Levers {
		return edit.Quantity{}
	}
	return q
}

func (g Gauge) inTotal(s solver.Scenario) bool { return g.InTotal != nil && g.InTotal(s) }

// A measure is a quantity without its states.
type measure struct {
	counting edit.Counting
	lever    string
}

func (g Gauge) measures(s solver.Scenario) (options []Option[measure]) {
	if s.Population != "" || g.quantity(s).Counting == edit.InPeople {
		options = append(options, Option[measure]{Value: measure{counting: edit.InPeople}, Label: "People in these states"})
	}
	options = append(options, Option[measure]{Value: measure{counting: edit.InShares}, Label: "Share in these states"})
	for _, p := range edit.Levers(s) {
		if g.Levers {
			options = append(options, Option[measure]{
				Value: measure{edit.OfLever, p.Name}, Label: edit.LeverUseTitle(s, p),
				Hint: "How far this lever stands from normal life.",
			})
		}
	}
	for _, q := range edit.Derivable(s) {
		if g.Levers || !q.Counting.InMoney() {
			options = append(options, derivedOption(s, q))
		}
	}
	return append(options, Option[measure]{Label: "A formula", Hint: "Such as people(H) + 2 * people(C)."})
}

func derivedOption(s solver.Scenario, q edit.Quantity) Option[measure] {
	o := Option[measure]{Value: measure{q.Counting, q.Lever}, Label: q.Title(s)}
	switch q.Counting {
	case edit.NewCases:
		var states []string
		for _, state := range edit.CaseStates(s) {
			states = append(states, edit.StateLabel(s, state))
		}
		o.Hint = "All of them, tested or not, as they leave " + format.List(states) + "."
	case edit.Spending:
		o.Hint = "For the whole population, at the price under “What the regulator minds”."
	default:
		o.Hint = "Such as sick pay, for the whole population."
	}
	return o
}

// Quantity lets a gauge's formula be picked from lists, or else typed. The form's shape must include
// [StateShape] and [LeverShape].
func (f *Form) Quantity(spec Spec, g Gauge) fyne.CanvasObject {
	// typed keeps the formula's box on show while it passes through text that the lists could have written.
	typed, live := false, f.Live()
	choice := NewChoice(Spec{Key: spec.Key + " kind", Label: spec.Label}, nil, measure{}, func(m measure) {
		if typed = m.counting == edit.ByFormula; !live() {
			return
		}
		if !typed {
			f.doc.Edit(editLabel(spec), func(s *solver.Scenario) {
				edit.Recount(s, g.Formula(s), g.Thresholds(s), edit.Quantity{Counting: m.counting, Lever: m.lever})
			})
		}
		f.Sync()
		f.Refresh()
	})
	scenario := f.doc.Scenario()
	states := f.NamesVia(Spec{Key: spec.Key + " states", Label: "States that count"}, edit.StateNames(scenario),
		func(s solver.Scenario) []string { return g.quantity(s).States },
		func(s *solver.Scenario, chosen []string) {
			*g.Formula(s) = edit.Quantity{Counting: g.quantity(*s).Counting, States: chosen}.Formula(*s)
		}, func(state string) string { return edit.StateLabel(scenario, state) })
	formula := f.Number(Spec{Key: spec.Key, Label: "Formula", Wide: true}, g.Formula)
	onTyped := formula.Entry.OnTyped
	formula.Entry.OnTyped = func(text string) {
		typed = true
		onTyped(text)
	}
	f.Watch(func(s solver.Scenario) {
		q, options := g.quantity(s), g.measures(s)
		offered := slices.ContainsFunc(options, func(o Option[measure]) bool { return o.Value == measure{q.Counting, q.Lever} })
		if typed || !offered || slices.ContainsFunc(q.States, func(state string) bool { return edit.StateRow(s, state) < 0 }) {
			q = edit.Quantity{}
		}
		choice.SetOptions(options, measure{q.Counting, q.Lever})
		SetVisible(formula, q.Counting == edit.ByFormula)
		SetVisible(states, q.Counting == edit.InPeople || q.Counting == edit.InShares)
		problem := f.doc.Problem(spec.Key)
		if problem != "" && q.States == nil {
			problem = "Choose at least one state."
		}
		states.SetProblem(problem)
	})
	return Column(choice, states, formula)
}

// Threshold returns the input of one of a gauge's thresholds, in the unit of what it counts.
func (f *Form) Threshold(spec Spec, g Gauge, at func(*solver.Scenario) *solver.Number) *Input {
	spec.Parse = func(text string) (solver.Number, error) {
		s := f.doc.Scenario()
		switch counting := g.quantity(s).Counting; {
		case counting == edit.InPeople || counting == edit.NewCases:
			return g.people(s, text)
		case counting.InMoney():
			return entrytext.Count(text)
		case counting == edit.InShares && !g.inTotal(s):
			return f.Share(text)
		}
		return entrytext.Parse(text)
	}
	in := f.Number(spec, at)
	f.Watch(func(s solver.Scenario) {
		unit, hint := g.unit(s), spec.Hint
		share, plain := entrytext.Constant(*at(&s))
		if population := f.doc.Overview().Population; plain && unit == "share" {
			if hint = format.Percent(share) + " of people. " + hint; population > 0 {
				hint = format.People(share*population) + " people. " + spec.Hint
			}
		}
		in.SetLabel(spec.Label, unit)
		in.SetHint(hint)
	})
	return in
}

// people reads a number of people. A percentage is one of the limit on the same people, as in "70% of the beds".
func (g Gauge) people(s solver.Scenario, text string) (solver.Number, error) {
	n, err := entrytext.Count(text)
	share, plain := entrytext.Constant(n)
	if !plain || !strings.Contains(text, "%") {
		return n, err
	}
	for _, limit := range s.Regulator.Limits {
		room, known := entrytext.Constant(limit.AtMost)
		if known && !g.Levers && !limit.InTotal && reflect.DeepEqual(edit.QuantityOf(s, limit.Formula), g.quantity(s)) {
			return entrytext.FromFloat(share * room), nil
		}
	}
	return "", fmt.Errorf("%s of what? Type a number of people, or the share and the beds, as in %[1]s * 5000", strings.TrimSpace(text))
}

func (g Gauge) unit(s solver.Scenario) string {
	q := g.quantity(s)
	each := map[edit.Counting]string{edit.InPeople: "people", edit.InShares: "share", edit.NewCases: "cases a day"}
	total := map[edit.Counting]string{
		edit.InPeople: "person-days", edit.InShares: "days a head", edit.OfLever: "in all", edit.NewCases: "cases in all",
	}
	if q.Counting.InMoney() {
		each[q.Counting], total[q.Counting] = strings.TrimSpace(s.Currency+" a day"), strings.TrimSpace(s.Currency+" in all")
	}
	if q.Counting == edit.OfLever {
		lever := s.Parameters[edit.ParameterRow(s, q.Lever)]
		if each[edit.OfLever] = lever.Unit; lever.Lowest == "0" && lever.Highest == "1" {
			total[edit.OfLever] = "full days"
		}
	}
	if g.inTotal(s) {
		return total[q.Counting]
	}
	return each[q.Counting]
}

// Share reads a share of the population or, above 1, a number of people.
func (f *Form) Share(text string) (solver.Number, error) {
	n, err := entrytext.People(text)
	people, plain := entrytext.Constant(n)
	switch population := f.doc.Overview().Population; {
	case !plain || people <= 1:
		return n, err
	case population == 0:
		return "", errors.New("a share is at most 100%; type it as 2% or 0.02, or give the population in the Model tab to type people")
	case people > population:
		return "", errors.New("this is more than the whole population; give a smaller number")
	default:
		return entrytext.FromFloat(people / population), nil
	}
}
