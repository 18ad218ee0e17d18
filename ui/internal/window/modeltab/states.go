package modeltab

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
	"cordon/ui/internal/widget/diagram"
	"cordon/ui/internal/widget/fields"
)

// usualStates are offered by the Add state button. Their costs are illustrative.
var usualStates = []solver.State{
	{Name: "E", Label: "Exposed"},
	{Name: "I", Label: "Infected", DailyCost: "1"},
	{Name: "A", Label: "Asymptomatic"},
	{Name: "H", Label: "In hospital", DailyCost: "5"},
	{Name: "R", Label: "Recovered"},
	{Name: "V", Label: "Vaccinated"},
	{Name: "D", Label: "Deceased", DailyCost: "20", Deceased: true},
}

func (t *Tab) addStateButton() *widget.Button {
	var button *widget.Button
	button = addButton("Add state", func() {
		menu := fyne.NewMenu("")
		for _, state := range usualStates {
			if edit.StateRow(t.bench.Doc.Scenario(), state.Name) < 0 {
				menu.Items = append(menu.Items, fyne.NewMenuItem(state.Label+", "+state.Name, func() { t.addState(state) }))
			}
		}
		menu.Items = append(menu.Items, fyne.NewMenuItem("Another state", func() {
			t.focus(rowKey(edit.States, t.addState(solver.State{}), "name"))
		}))
		widget.ShowPopUpMenuAtRelativePosition(menu, t.bench.Window.Canvas(), fyne.NewPos(0, button.Size().Height), button)
	})
	return button
}

func (t *Tab) addState(state solver.State) (row int) {
	t.bench.Doc.Edit("add state", func(s *solver.Scenario) {
		last := edit.AddState(s, state)
		row = usualRow(s.States)
		edit.Move(s.States, last, row)
	})
	t.choose(edit.States, row)
	return row
}

// usualRow is where the last state belongs in the course of the illness: E before I, H before R.
func usualRow(states []solver.State) int {
	stage := func(state solver.State) int {
		return slices.IndexFunc(usualStates, func(usual solver.State) bool { return usual.Name == state.Name })
	}
	last := len(states) - 1
	for row := 1; row < last && stage(states[last]) >= 0; row++ {
		if stage(states[row]) > stage(states[last]) {
			return row
		}
	}
	return last
}

func (t *Tab) statesPage(f *fields.Form) []fyne.CanvasObject {
	return []fyne.CanvasObject{
		fields.Row(fields.NewHint("Everyone is in one state at a time."), t.addStateButton()),
		t.buildList(f, list{
			table: edit.States, noun: "state", count: len(t.bench.Doc.Scenario().States),
			caption: stateCaption,
			fields:  func(row int) []fyne.CanvasObject { return t.stateFields(f, row) },
			move:    func(s *solver.Scenario, from, to int) { edit.Move(s.States, from, to) },
			remove: func(s *solver.Scenario, row int) (string, error) {
				before := s.Clone()
				err := edit.RemoveState(s, row)
				return alsoRemoved(before, *s), err
			},
		}),
	}
}

func stateCaption(s solver.Scenario, row int) caption {
	state := s.States[row]
	start, cost, deaths := diagram.Start(s, state), "", ""
	if start == "" {
		start = "nobody at first"
	}
	if value := diagram.Value(s, state.DailyCost); value != "" {
		cost = "costs " + value + " a day"
		if edit.Varies(s, state.DailyCost) {
			cost = "its daily cost varies"
		}
	}
	if state.Deceased {
		deaths = "counts as deaths"
	}
	return caption{edit.StateTitle(state), joined(start, cost, deaths, diagram.Alike(s, state)),
		diagram.StateColours(s)[row], rowKey(edit.States, row, "")}
}

func (t *Tab) stateFields(f *fields.Form, row int) []fyne.CanvasObject {
	key := func(field string) string { return rowKey(edit.States, row, field) }
	at := func(s *solver.Scenario) *solver.State { return &s.States[row] }
	dailyCost := func(s *solver.Scenario) *solver.Number { return &at(s).DailyCost }
	weight := t.number(f, key("deviation_weight"), func(s *solver.Scenario) *solver.Number { return &at(s).DeviationWeight })
	years := t.number(f, key("years_lost"), func(s *solver.Scenario) *solver.Number { return &at(s).YearsLost })
	label := f.Text(fields.SpecOf(key("label")).Widened(), func(s *solver.Scenario) *string { return &at(s).Label })
	label.Entry.PlaceHolder = "As charts should call it"
	f.Watch(func(s solver.Scenario) {
		fields.SetVisible(weight, !at(&s).Deceased || t.bench.Doc.Problem(weight.Key()) != "")
		fields.SetVisible(years, at(&s).Deceased || at(&s).YearsLost != "")
	})
	s := t.bench.Doc.Scenario()
	more := f.Section("Final cost, and alike states", at(&s).FinalCost != "" || edit.AlikeWith(s, at(&s).Name) != nil,
		func() []fyne.CanvasObject {
			return []fyne.CanvasObject{
				t.number(f, key("final_cost"), func(s *solver.Scenario) *solver.Number { return &at(s).FinalCost }),
				t.alikeField(f, row),
			}
		})
	return slices.Concat([]fyne.CanvasObject{
		t.textInput(f, fields.SpecOf(key("name")), func(s solver.Scenario) string { return at(&s).Name },
			func(s *solver.Scenario, name string) error { return edit.RenameState(s, row, name) }),
		label,
	}, t.initialFields(f, row), []fyne.CanvasObject{
		t.number(f, key("daily_cost"), dailyCost),
		t.sliderOffer(f, "Give this cost a slider", func(s solver.Scenario) string { return "c_" + at(&s).Name }, dailyCost),
		weight, t.deceasedCheck(f, row), years,
		f.Flag(more, key("final_cost"), "alike"),
	})
}

func (t *Tab) alikeField(f *fields.Form, row int) fyne.CanvasObject {
	s := t.bench.Doc.Scenario()
	others := slices.DeleteFunc(edit.LivingStates(s), func(name string) bool { return name == s.States[row].Name })
	spec := fields.SpecOf("alike")
	spec.Label = "Nobody can tell it from"
	field := f.NamesVia(spec, others,
		func(s solver.Scenario) []string { return edit.AlikeWith(s, s.States[row].Name) },
		func(s *solver.Scenario, chosen []string) { edit.SetAlike(s, s.States[row].Name, chosen) },
		func(name string) string { return name })
	f.Watch(func(s solver.Scenario) { fields.SetVisible(field, !s.States[row].Deceased) })
	return field
}

func (t *Tab) initialFields(f *fields.Form, row int) []fyne.CanvasObject {
	in := t.numberInput(f, peopleSpec(rowKey(edit.States, row, "initial")),
		func(s solver.Scenario) solver.Number { return s.States[row].Initial },
		func(s *solver.Scenario, n solver.Number) { edit.SetInitial(s, row, n) })
	rest := f.Check(fields.Spec{Label: "Everyone else starts here"},
		func(s solver.Scenario) bool { return edit.RestState(s) == row },
		func(s *solver.Scenario, on bool) {
			if on {
				edit.TakeRest(s, row)
			} else {
				s.States[row].Initial = ""
			}
		})
	f.Watch(func(s solver.Scenario) { in.SetHint(initialHint(s, row)) })
	groups := t.bench.Doc.Scenario().Groups.Names
	if len(groups) < 2 {
		return []fyne.CanvasObject{in, rest}
	}
	byGroup := f.Section("At the start, in each group", false, func() []fyne.CanvasObject {
		unit := "share of the group"
		if t.bench.Doc.Scenario().Population != "" {
			unit = "people"
		}
		return t.groupValues(f, unit,
			func(s solver.Scenario) []solver.Number { return edit.InitialByGroup(s, row) },
			func(s *solver.Scenario, items []solver.Number) { edit.SetInitial(s, row, entrytext.List(items)) })
	})
	f.Watch(func(s solver.Scenario) { fields.SetVisible(byGroup, edit.RestState(s) != row) })
	return []fyne.CanvasObject{in, rest, byGroup}
}

func peopleSpec(key string) fields.Spec {
	spec := fields.SpecOf(key)
	spec.Parse = entrytext.People
	return spec
}

func initialHint(s solver.Scenario, row int) string {
	rest, hint := edit.RestState(s), "A share, such as 0.1%."
	switch {
	case rest == row:
		return "Everyone whom the other states leave."
	case s.Population != "" && len(s.Groups.Names) > 1:
		hint = "A share, such as 0.1%, or people over all groups."
	case s.Population != "":
		hint = "A share, such as 0.1%, or people."
	}
	if rest >= 0 {
		hint += " The rest start in " + s.States[rest].Name + "."
	}
	return hint
}

func (t *Tab) deceasedCheck(f *fields.Form, row int) *fields.Field {
	return f.Check(fields.SpecOf(rowKey(edit.States, row, "deceased")),
		func(s solver.Scenario) bool { return s.States[row].Deceased },
		func(s *solver.Scenario, on bool) {
			if t.bench.Failed("This state cannot count deaths yet", edit.SetDeceased(s, row, on)) {
				// The scenario is unchanged, so nothing else would take the tick away.
				f.Sync()
			}
		})
}
