package tableimport

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
	"gonum.org/v1/gonum/floats"

	"cordon/solver"
	"cordon/store/table"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/matrixview"
	"cordon/ui/internal/widget/workbench"
)

// Contacts imports a contact matrix as one step of undo, and then tells done what it imported.
func Contacts(bench *workbench.Bench, done func(summary string)) {
	show(bench, "a contact matrix",
		"The table has one row and one column for each group, with or without their names. A row holds the contacts that one person in its group has with each group.",
		&contacts{view: matrixview.New()}, done)
}

// Sizes is [Contacts] for the groups' sizes.
func Sizes(bench *workbench.Bench, done func(summary string)) {
	show(bench, "group sizes", "The table has a column, or a row, of people or shares: one for each group, with or without its name.",
		&sizes{cells: newGrid(), asPopulation: bench.Doc.Scenario().Population == ""}, done)
}

// naming settles which groups a table's rows stand for.
type naming struct {
	typed     []string
	useLabels bool
	labels    *widget.Check
}

func (n *naming) controls(changed func()) fyne.CanvasObject {
	n.labels = widget.NewCheck("Take the groups' names from the table", func(on bool) {
		n.useLabels = on
		changed()
	})
	n.labels.Hide()
	names := fields.NewInput(fields.Spec{
		Key: "group names", Label: "Names for the groups", Wide: true, Placeholder: "0-14, 15-64, 65+",
		Hint: "Optional. In the table's order, separated by commas or one to a line.",
	}, "", func(text string) error {
		n.typed = nil
		for name := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(",;\t\r\n", r) }) {
			if name = strings.TrimSpace(name); name != "" {
				n.typed = append(n.typed, name)
			}
		}
		changed()
		return nil
	})
	names.Entry.MultiLine, names.Entry.Wrapping = true, fyne.TextWrapWord
	return fields.Column(n.labels, names)
}

// keepsGroups reports whether a table of count rows is matched to the groups that the scenario has.
func (n naming) keepsGroups(s solver.Scenario, labels []string, count int) bool {
	return n.typed == nil && count == len(s.Groups.Names) && (!n.useLabels || labels == nil)
}

// regroup gives the plan's scenario the table's groups, unless it keeps its own.
func (n naming) regroup(p *plan, labels []string, count int) error {
	old := p.scenario.Groups
	p.labelled = labels != nil && count == len(old.Names) && !slices.Equal(labels, old.Names)
	names := labels
	switch {
	case n.keepsGroups(p.scenario, labels, count):
		if p.labelled {
			p.notes = append(p.notes, fmt.Sprintf("The groups keep their names: the table's %s goes to %s, and so on.", labels[0], old.Names[0]))
		}
		return nil
	case n.typed != nil && len(n.typed) != count:
		return fmt.Errorf("there are %d names and the table has %d groups; give one name for each, or none", len(n.typed), count)
	case n.typed != nil:
		names = n.typed
	case labels == nil:
		for g := range count {
			names = append(names, fmt.Sprint("Group ", g+1))
		}
	}
	p.notes = append(p.notes, edit.Regroup(&p.scenario, names)...)
	return nil
}

func exactly(values []float64) []solver.Number {
	numbers := make([]solver.Number, len(values))
	for i, x := range values {
		numbers[i] = entrytext.Exact(x)
	}
	return numbers
}

type contacts struct {
	naming
	view *matrixview.View
}

func (c *contacts) planner() func(*table.Table, solver.Scenario) (plan, error) {
	n := c.naming
	return func(t *table.Table, s solver.Scenario) (plan, error) {
		m, err := t.Matrix()
		if err == nil && n.keepsGroups(s, m.Labels, len(m.Values)) {
			m, err = m.InOrderOf(s.Groups.Names)
		}
		p := plan{scenario: s, notes: slices.Clone(m.Notes), summary: fmt.Sprintf("Contacts between %d groups.", len(m.Values))}
		if err == nil {
			err = n.regroup(&p, m.Labels, len(m.Values))
		}
		if p.scenario.Groups.Sizes == nil {
			p.notes = append(p.notes, "The groups are of equal size until you set or import their sizes.")
		}
		p.scenario.Groups.Contacts = nil
		for _, row := range m.Values {
			p.scenario.Groups.Contacts = append(p.scenario.Groups.Contacts, exactly(row))
		}
		return p, err
	}
}

func (c *contacts) preview(p plan) fyne.CanvasObject {
	fields.SetVisible(c.labels, p.labelled)
	c.view.Display(p.scenario.Groups.Names, edit.ContactValues(p.scenario, edit.NoSetting), nil)
	return c.view
}

type sizes struct {
	naming
	asPopulation bool
	cells        *grid
}

func (z *sizes) controls(changed func()) fyne.CanvasObject {
	total := &widget.Check{Text: "Make their total the population", Checked: z.asPopulation, OnChanged: func(on bool) {
		z.asPopulation = on
		changed()
	}}
	return fields.Column(total, z.naming.controls(changed))
}

// mostPercent tells sizes that are people from those that are shares or per cent, with their rounding.
const mostPercent = 102

func (z *sizes) planner() func(*table.Table, solver.Scenario) (plan, error) {
	n, asPopulation := z.naming, z.asPopulation
	return func(t *table.Table, s solver.Scenario) (plan, error) {
		read, err := t.Sizes()
		if err == nil && n.keepsGroups(s, read.Labels, len(read.Values)) {
			read, err = read.InOrderOf(s.Groups.Names)
		}
		total := entrytext.FromFloat(floats.Sum(read.Values))
		p := plan{scenario: s, notes: slices.Clone(read.Notes), summary: fmt.Sprintf("Sizes of %d groups, which sum to %s.", len(read.Values), total)}
		if err == nil {
			err = n.regroup(&p, read.Labels, len(read.Values))
		}
		if err != nil {
			return p, err
		}
		edit.SetSizes(&p.scenario, exactly(read.Values))
		if s.Groups.Contacts != nil && p.scenario.Groups.Contacts == nil {
			p.notes = append(p.notes, "The contact matrix no longer fits and is dropped. Import one for the new groups.")
		}
		if people := math.Round(floats.Sum(read.Values)); asPopulation && people > mostPercent {
			edit.SetPopulation(&p.scenario, entrytext.Exact(people))
			p.notes = append(p.notes, "The population becomes "+format.People(people)+".")
		} else if asPopulation {
			p.notes = append(p.notes, "These look like shares, so the population stays as it is.")
		}
		return p, nil
	}
}

func (z *sizes) preview(p plan) fyne.CanvasObject {
	fields.SetVisible(z.labels, p.labelled)
	var rows [][]string
	for g, share := range edit.GroupShares(p.scenario) {
		rows = append(rows, []string{p.scenario.Groups.Names[g], string(p.scenario.Groups.Sizes[g]), format.Percent(share)})
	}
	z.cells.set([]string{"Group", "Size", "Share"}, rows)
	return z.cells
}
