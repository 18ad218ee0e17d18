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
	}
	if state.Deceased {
		deaths = "counts as deaths"
	}
	return caption{edit.StateTitle(state), joined(start, cost, deaths), diagram.StateColours(s)[row], rowKey(edit.States, row, "")}
}

func (t *Tab) stateFields(f *fields.Form, row int) []fyne.CanvasObject {
	key := func(field string) string { return rowKey(edit.States, row, field) }
	dailyCost := func(s *solver.Scenario) *solver.Number { return &s.States[row].DailyCost }
	weight := f.Number(fields.Spec{
		Key: key("deviation_weight"), Label: "Cost of cutting contacts, w", Placeholder: "1",
		Hint: "The higher it is, the closer people keep to the announced level of contact.",
	}, func(s *solver.Scenario) *solver.Number { return &s.States[row].DeviationWeight })
	f.Watch(func(s solver.Scenario) {
		fields.SetVisible(weight, !s.States[row].Deceased || t.bench.Doc.Problem(weight.Key()) != "")
	})
	return []fyne.CanvasObject{
		t.textInput(f, fields.Spec{Key: key("name"), Label: "Short name"},
			func(s solver.Scenario) string { return s.States[row].Name },
			func(s *solver.Scenario, name string) error { return edit.RenameState(s, row, name) }),
		f.Text(fields.Spec{Key: key("label"), Label: "Long name", Wide: true, Placeholder: "As charts should call it"},
			func(s *solver.Scenario) *string { return &s.States[row].Label }),
		t.initialInput(f, row),
		f.Number(fields.Spec{
			Key: key("daily_cost"), Label: "Cost of a day in this state, c", Placeholder: "0",
			Hint: "What people fear, and so why they take care.",
		}, dailyCost),
		t.sliderOffer(f, "Give this cost a slider", func(s solver.Scenario) string { return "c_" + s.States[row].Name }, dailyCost),
		weight,
		t.deceasedCheck(f, row),
	}
}

func (t *Tab) initialInput(f *fields.Form, row int) *fields.Input {
	in := t.numberInput(f, fields.Spec{Key: rowKey(edit.States, row, "initial"), Label: "At the start", Placeholder: "0", Parse: entrytext.People},
		func(s solver.Scenario) solver.Number { return s.States[row].Initial },
		func(s *solver.Scenario, n solver.Number) { edit.SetInitial(s, row, n) })
	f.Watch(func(s solver.Scenario) {
		hint := "A share, such as 0.1%"
		if s.Population != "" {
			hint += ", or people"
		}
		if row == 0 {
			in.SetHint(hint + ". It follows when you change another state's.")
		} else {
			in.SetHint(hint + ". The rest start in " + s.States[0].Name + ".")
		}
	})
	return in
}

func (t *Tab) deceasedCheck(f *fields.Form, row int) *fields.Field {
	return f.Check(fields.Spec{Key: rowKey(edit.States, row, "deceased"), Label: "Counts as deaths"},
		func(s solver.Scenario) bool { return s.States[row].Deceased },
		func(s *solver.Scenario, on bool) {
			if t.bench.Failed("This state cannot count deaths yet", edit.SetDeceased(s, row, on)) {
				// The scenario is unchanged, so nothing else would take the tick away.
				f.Sync()
			}
		})
}
