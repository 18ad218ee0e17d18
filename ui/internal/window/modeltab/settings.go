package modeltab

import (
	"fmt"

	"fyne.io/fyne/v2"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/widget/fields"
)

// settingsList is the part of the Groups page that tells home, school and work apart.
func (t *Tab) settingsList(f *fields.Form) []fyne.CanvasObject {
	g := t.bench.Doc.Scenario().Groups
	if len(g.Names)+len(g.Settings) == 0 {
		return nil
	}
	add := addButton("Add setting", func() {
		var row int
		t.bench.Doc.Edit("add setting", func(s *solver.Scenario) { row = edit.AddSetting(s, "new setting") })
		t.choose(edit.Settings, row)
		t.focus(rowKey(edit.Settings, row, "name"))
	})
	return []fyne.CanvasObject{
		fields.Row(fields.NewHint("Settings split contacts by place, such as home, school and work."), add),
		t.buildList(f, list{
			table: edit.Settings, noun: "setting", count: len(g.Settings), caption: settingCaption,
			fields: func(row int) []fyne.CanvasObject { return t.settingFields(f, row) },
			move:   func(s *solver.Scenario, from, to int) { edit.Move(s.Groups.Settings, from, to) },
			remove: func(s *solver.Scenario, row int) (string, error) {
				if len(s.Groups.Settings) == 1 {
					return ". Its contacts stay, as the only matrix", edit.RemoveSetting(s, row)
				}
				return " with its contacts", edit.RemoveSetting(s, row)
			},
		}),
	}
}

func settingCaption(s solver.Scenario, row int) caption {
	setting, shares, mean := s.Groups.Settings[row], edit.GroupShares(s), 0.0
	for g, contacts := range edit.ContactValues(s, row) {
		for _, x := range contacts {
			mean += shares[g] * x
		}
	}
	c := caption{title: setting.Name, key: rowKey(edit.Settings, row, "")}
	if mean >= 0 {
		c.detail = fmt.Sprintf("%.3g contacts a day", mean)
	}
	if setting.Scale != "" {
		c.detail = joined(c.detail, "open as "+brief(setting.Scale)+" says")
	}
	if setting.Unavoidable {
		c.detail = joined(c.detail, "unavoidable")
	}
	return c
}

func (t *Tab) settingFields(f *fields.Form, row int) []fyne.CanvasObject {
	key := func(field string) string { return rowKey(edit.Settings, row, field) }
	at := func(s *solver.Scenario) *solver.ContactSetting { return &s.Groups.Settings[row] }
	lever := f.Button("Give it a lever, to close it", nil, "new lever", func(s *solver.Scenario) { edit.AddSettingLever(s, row) })
	f.Watch(func(s solver.Scenario) { fields.SetVisible(lever, !edit.IsFormula(at(&s).Scale)) })
	parts := []fyne.CanvasObject{
		t.textInput(f, fields.SpecOf(key("name")).Widened(), func(s solver.Scenario) string { return at(&s).Name },
			func(s *solver.Scenario, name string) error { return edit.RenameSetting(s, row, name) }),
		t.number(f, key("weight"), func(s *solver.Scenario) *solver.Number { return &at(s).Weight }),
		t.number(f, key("scale"), func(s *solver.Scenario) *solver.Number { return &at(s).Scale }),
		lever,
		f.Check(fields.SpecOf(key("unavoidable")), func(s solver.Scenario) bool { return at(&s).Unavoidable },
			func(s *solver.Scenario, on bool) { at(s).Unavoidable = on }),
	}
	// Without groups there is no matrix to click on.
	if len(t.bench.Doc.Scenario().Groups.Names) == 0 {
		parts = append(parts, f.NumberVia(fields.SpecOf(key("contacts")),
			func(s solver.Scenario) solver.Number { return edit.Contacts(s, row)[0][0] },
			func(s *solver.Scenario, n solver.Number) { edit.SetContact(s, row, 0, 0, n) }))
	}
	return parts
}
