package modeltab

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/widget/diagram"
	"cordon/ui/internal/widget/fields"
)

// addTransitionButton asks for the state that people leave, and then for the one that they enter.
func (t *Tab) addTransitionButton() *widget.Button {
	var button *widget.Button
	show := func(items []*fyne.MenuItem) {
		widget.ShowPopUpMenuAtRelativePosition(fyne.NewMenu("", items...), t.bench.Window.Canvas(),
			fyne.NewPos(0, button.Size().Height), button)
	}
	button = addButton("Add transition", func() {
		states := t.bench.Doc.Scenario().States
		if len(states) < 2 {
			t.bench.Notify("A transition joins two states. Add another state first.")
			return
		}
		var starts []*fyne.MenuItem
		for _, from := range fields.Living(states) {
			var ends []*fyne.MenuItem
			for _, to := range states {
				if to.Name != from.Name {
					ends = append(ends, fyne.NewMenuItem(from.Name+" → "+edit.StateTitle(to),
						func() { t.addTransition(from.Name, to.Name) }))
				}
			}
			starts = append(starts, fyne.NewMenuItem("From "+edit.StateTitle(from), func() { show(ends) }))
		}
		show(starts)
	})
	return button
}

// addTransition leaves the cursor in the new rate, so that the user can type it at once.
func (t *Tab) addTransition(from, to string) {
	var row int
	var err error
	t.bench.Doc.Edit("add transition", func(s *solver.Scenario) { row, err = edit.AddTransition(s, from, to) })
	if !t.bench.Failed("The transition was not added", err) {
		t.choose(edit.Transitions, row)
		t.focus(rowKey(edit.Transitions, row, "rate"))
	}
}

func (t *Tab) transitionsPage(f *fields.Form) []fyne.CanvasObject {
	return []fyne.CanvasObject{
		fields.Row(fields.NewHint("How people move between states."), t.addTransitionButton()),
		t.buildList(f, list{
			table: edit.Transitions, noun: "transition", count: len(t.bench.Doc.Scenario().Transitions),
			caption: transitionCaption,
			fields:  func(row int) []fyne.CanvasObject { return t.transitionFields(f, row) },
			move:    func(s *solver.Scenario, from, to int) { edit.Move(s.Transitions, from, to) },
			remove: func(s *solver.Scenario, row int) (string, error) {
				edit.Remove(&s.Transitions, row)
				return "", nil
			},
		}),
	}
}

func transitionCaption(s solver.Scenario, row int) caption {
	t := s.Transitions[row]
	c := caption{
		title:  edit.StateLabel(s, t.From) + " → " + edit.StateLabel(s, t.To),
		detail: cmp.Or(brief(t.Rate), "no rate"), key: rowKey(edit.Transitions, row, ""),
	}
	var sources []string
	for _, source := range t.ContactWith {
		sources = append(sources, source.State)
	}
	if sources != nil {
		c.detail = joined(c.detail, "on contact with "+strings.Join(sources, ", "))
	}
	c.detail = joined(c.detail, diagram.Terms(s, t))
	if to := edit.StateRow(s, t.To); to >= 0 {
		c.colour = diagram.StateColours(s)[to]
	}
	return c
}

func stateOptions(states []solver.State) []fields.Option[string] {
	options := make([]fields.Option[string], len(states))
	for i, state := range states {
		options[i] = fields.Option[string]{Value: state.Name, Label: edit.StateTitle(state)}
	}
	return options
}

func (t *Tab) transitionFields(f *fields.Form, row int) []fyne.CanvasObject {
	key := func(field string) string { return rowKey(edit.Transitions, row, field) }
	rate := func(s *solver.Scenario) *solver.Number { return &s.Transitions[row].Rate }
	rateInput := f.Number(fields.SpecOf(key("rate")).Widened(), rate)
	f.Watch(func(s solver.Scenario) { rateInput.SetHint(rateHint(s, s.Transitions[row])) })
	return slices.Concat([]fyne.CanvasObject{
		fields.Choose(f, fields.SpecOf(key("from")),
			func(s solver.Scenario) []fields.Option[string] { return stateOptions(fields.Living(s.States)) },
			func(s *solver.Scenario) *string { return &s.Transitions[row].From }),
		fields.Choose(f, fields.SpecOf(key("to")),
			func(s solver.Scenario) []fields.Option[string] { return stateOptions(s.States) },
			func(s *solver.Scenario) *string { return &s.Transitions[row].To }),
		rateInput,
		t.sliderOffer(f, "Give this rate a slider", func(s solver.Scenario) string { return rateName(s.Transitions[row]) }, rate),
	}, t.infectionFields(f, row), []fyne.CanvasObject{t.termsSection(f, row)})
}

// termsSection folds away what most transitions do without.
func (t *Tab) termsSection(f *fields.Form, row int) fyne.CanvasObject {
	tr := t.bench.Doc.Scenario().Transitions[row]
	var keys []string
	for _, field := range []string{"cost", "reward", "limit", "order", "effort_weight"} {
		keys = append(keys, rowKey(edit.Transitions, row, field))
	}
	used := tr.Cost+tr.Reward+tr.Limit+tr.EffortWeight != ""
	return f.Flag(f.Section("Cost, reward, supply and choice", used,
		func() []fyne.CanvasObject { return t.termFields(f, row) }), keys...)
}

func (t *Tab) termFields(f *fields.Form, row int) []fyne.CanvasObject {
	key := func(field string) string { return rowKey(edit.Transitions, row, field) }
	at := func(s *solver.Scenario) *solver.Transition { return &s.Transitions[row] }
	offer := func(what, name string, value func(*solver.Scenario) *solver.Number) fyne.CanvasObject {
		return t.sliderOffer(f, "Give this "+what+" a slider, dates or a lever",
			func(s solver.Scenario) string { return name + "_" + at(&s).To }, value)
	}
	cost := func(s *solver.Scenario) *solver.Number { return &at(s).Cost }
	reward := func(s *solver.Scenario) *solver.Number { return &at(s).Reward }
	limit := t.numberInput(f, fields.SpecOf(key("limit")), func(s solver.Scenario) solver.Number { return at(&s).Limit },
		func(s *solver.Scenario, n solver.Number) {
			if at(s).Limit = n; n == "" {
				at(s).Order = nil
			}
		})
	effort := t.number(f, key("effort_weight"), func(s *solver.Scenario) *solver.Number { return &at(s).EffortWeight })
	order := t.orderField(f, row)
	// A transition is by contact, limited or chosen, and never two of these. What a file gave shows all the same.
	f.Watch(func(s solver.Scenario) {
		tr := at(&s)
		fields.SetVisible(limit, tr.Limit != "" || tr.ContactWith == nil && tr.EffortWeight == "")
		fields.SetVisible(effort, tr.EffortWeight != "" || tr.ContactWith == nil && tr.Limit == "")
		fields.SetVisible(order, tr.Order != nil || tr.Limit != "" && len(s.Groups.Names) > 1)
	})
	return []fyne.CanvasObject{
		t.number(f, key("cost"), cost), offer("cost", "cost", cost),
		t.number(f, key("reward"), reward), offer("reward", "reward", reward),
		limit, offer("limit", "supply", func(s *solver.Scenario) *solver.Number { return &at(s).Limit }), order, effort,
	}
}

// orderField queues the groups in the order in which they are clicked.
func (t *Tab) orderField(f *fields.Form, row int) fyne.CanvasObject {
	field := f.NamesVia(fields.SpecOf(rowKey(edit.Transitions, row, "order")), t.bench.Doc.Scenario().Groups.Names,
		func(s solver.Scenario) []string { return s.Transitions[row].Order },
		func(s *solver.Scenario, chosen []string) { edit.SetOrder(s, row, chosen) },
		func(name string) string { return name })
	f.Watch(func(s solver.Scenario) {
		switch order := s.Transitions[row].Order; {
		case len(order) == 0:
			field.SetHint("All groups at once. Click them in turn to say who comes first.")
		case len(order) < len(s.Groups.Names):
			field.SetHint("First " + strings.Join(order, ", then ") + ", then the others at once.")
		default:
			field.SetHint("First " + strings.Join(order, ", then ") + ".")
		}
	})
	return field
}

func rateName(t solver.Transition) string {
	if len(t.ContactWith) > 0 {
		return "beta"
	}
	return "rate_" + t.From + "_" + t.To
}

func rateHint(s solver.Scenario, t solver.Transition) string {
	if len(t.ContactWith) > 0 {
		return "Infections that one case causes in a day at full contact: a number, or a formula such as R0 * gamma."
	}
	if t.Limit != "" || t.EffortWeight != "" {
		return "The most that is possible: 0.1 lets a tenth of those waiting go each day."
	}
	const hint = "A number, or a formula such as 1 / 5 for a wait of 5 days."
	if wait := diagram.Value(s, "1 / ("+t.Rate+")"); wait != "" && !edit.Varies(s, t.Rate) {
		return hint + " Days of waiting now: " + wait + "."
	}
	return hint
}

func (t *Tab) infectionFields(f *fields.Form, row int) []fyne.CanvasObject {
	sources := f.ByState(fields.SpecOf(rowKey(edit.Transitions, row, "contact_with")),
		t.sourceStates(row), func(s *solver.Scenario) *solver.ByState { return &s.Transitions[row].ContactWith })
	isInfection := func(s solver.Scenario) bool { return len(s.Transitions[row].ContactWith) > 0 }
	// Only the check box hides the sources, lest they vanish while the last one is being retyped.
	sources.Hide()
	f.Watch(func(s solver.Scenario) { fields.SetVisible(sources, sources.Visible() || isInfection(s)) })
	check := f.Check(fields.Spec{Label: "Infection: it takes contact with others"}, isInfection, func(s *solver.Scenario, on bool) {
		edit.SetInfection(s, row, on)
		fields.SetVisible(sources, on)
	})
	return []fyne.CanvasObject{check, sources}
}

// sourceStates adds to the living any other name that a file gave as a source, so that it can be cleared.
func (t *Tab) sourceStates(row int) []solver.State {
	s := t.bench.Doc.Scenario()
	states := fields.Living(s.States)
	for _, source := range s.Transitions[row].ContactWith {
		if i := edit.StateRow(s, source.State); i < 0 || s.States[i].Deceased {
			states = append(states, solver.State{Name: source.State})
		}
	}
	return states
}
