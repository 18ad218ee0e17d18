package tableimport

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"cordon/solver"
	"cordon/store/table"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/matrixview"
	"cordon/ui/internal/widget/workbench"
)

// Contacts imports a contact matrix as one step of undo, and then tells done what it imported.
func Contacts(bench *workbench.Bench, done func(summary string)) {
	ContactsInto(bench, bench.Doc, done)
}

// ContactsInto is [Contacts] for a document other than the window's.
func ContactsInto(bench *workbench.Bench, doc *workbench.Document, done func(summary string)) {
	show(bench, doc, "a contact matrix",
		"The table has one row and one column for each group, with or without their names, or one row for each pair of groups. "+
			"A row holds the contacts that one person in its group has with each group.",
		&contacts{view: matrixview.New(), settings: edit.SettingNames(doc.Scenario())}, done)
}

type contacts struct {
	naming
	view *matrixview.View
	// setting is the one that the contacts are made in, among settings or new, or "" for all together.
	setting  string
	settings []string
}

func (c *contacts) controls(changed func()) fyne.CanvasObject {
	const another = "\x00"
	options := []fields.Option[string]{{Label: "All places together"}}
	for _, name := range append(c.settings, "home", "school", "work", "community") {
		if !slices.ContainsFunc(options, func(o fields.Option[string]) bool { return o.Value == name }) {
			options = append(options, fields.Option[string]{Value: name, Label: name})
		}
	}
	options = append(options, fields.Option[string]{Value: another, Label: "Another setting…"})
	name := fields.NewInput(fields.Spec{Key: "setting name", Label: "Its name"}, "", func(text string) error {
		c.setting = strings.TrimSpace(text)
		changed()
		return nil
	})
	name.Hide()
	where := fields.NewChoice(fields.Spec{Key: "setting", Label: "Contacts made in"}, options, "", func(chosen string) {
		if fields.SetVisible(name, chosen == another); chosen == another {
			chosen = strings.TrimSpace(name.Entry.Text)
		}
		c.setting = chosen
		changed()
	})
	return fields.Column(where, name, c.naming.controls(changed))
}

func (c *contacts) planner(string) func(*table.Table, solver.Scenario) (plan, error) {
	n, setting := c.naming, c.setting
	return func(t *table.Table, s solver.Scenario) (plan, error) {
		p := plan{scenario: s}
		m, err := n.matrix(t, &p)
		if err != nil {
			return p, err
		}
		p.notes, p.summary = slices.Clone(m.Notes), fmt.Sprintf("Contacts between %d groups.", len(m.Values))
		if err := n.regroup(&p, m.Labels, len(m.Values)); err != nil {
			return p, err
		}
		if p.scenario.Groups.Sizes == nil {
			p.notes = append(p.notes, "The groups are of equal size until you set or import their sizes.")
		}
		var rows [][]solver.Number
		for _, row := range m.Values {
			rows = append(rows, exactly(row))
		}
		p.setting = putContacts(&p, setting, rows)
		if p.scenario.Groups.Sizes != nil && slices.Contains(edit.Transposed(p.scenario), p.setting) {
			p.notes = slices.Insert(p.notes, 0, "The matrix looks transposed: contacts between groups balance better the other way round. "+
				"Tick “Exchange rows and columns” under “Add up, count or turn”.")
		}
		return p, nil
	}
}

// matrix reads the contacts in the bands wanted and, if the scenario keeps its groups, in their order.
func (n naming) matrix(t *table.Table, p *plan) (table.Matrix, error) {
	m, err := t.Matrix()
	if err != nil {
		return m, err
	}
	names := p.scenario.Groups.Names
	people := table.Sizes{Labels: names, Values: edit.GroupShares(p.scenario)}
	m, _ = m.ByAge()
	if m, err = reband(n, p, m, len(m.Values),
		func(starts []int) (table.Matrix, error) { return m.InBands(starts, people) }); err != nil {
		return m, err
	}
	if !n.keepsGroups(p.scenario, m.Labels, len(m.Values)) {
		return m, nil
	}
	if order := people.Beside(m.Values).Labels; m.Labels == nil && !slices.Equal(order, names) {
		m.Labels = order
		m.Notes = append(m.Notes, "The table does not name its groups, and was read from the youngest: "+strings.Join(order, ", ")+".")
	}
	return m.InOrderOf(names)
}

// putContacts returns the row of the setting that got the contacts, or edit.NoSetting.
func putContacts(p *plan, setting string, rows [][]solver.Number) int {
	g := &p.scenario.Groups
	if setting == "" {
		if g.Settings != nil {
			p.notes = append(p.notes, "The contact settings are removed, so levers no longer open or close them. To keep them, choose one on the left.")
		}
		g.Contacts, g.Settings = rows, nil
		return edit.NoSetting
	}
	if g.Contacts != nil {
		p.notes = append(p.notes, "Settings take the place of the one matrix for all places. Import the other settings too.")
	}
	row := slices.Index(edit.SettingNames(p.scenario), setting)
	if row < 0 {
		row, g.Settings = len(g.Settings), append(g.Settings, solver.ContactSetting{Name: setting})
	}
	g.Contacts, g.Settings[row].Contacts = nil, rows
	p.summary = strings.TrimSuffix(p.summary, ".") + ", in the setting " + setting + "."
	return row
}

func (c *contacts) preview(p plan) fyne.CanvasObject {
	c.follow(p)
	c.view.Display(p.scenario.Groups.Names, edit.ContactValues(p.scenario, p.setting), nil)
	return c.view
}
