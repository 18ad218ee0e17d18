package tableimport

import (
	"fmt"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"gonum.org/v1/gonum/floats"

	"cordon/solver"
	"cordon/store/table"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
)

// Sizes is [Contacts] for the groups' sizes.
func Sizes(bench *workbench.Bench, done func(summary string)) { SizesInto(bench, bench.Doc, done) }

// SizesInto is [Sizes] for a document other than the window's.
func SizesInto(bench *workbench.Bench, doc *workbench.Document, done func(summary string)) {
	show(bench, doc, "group sizes", "The table has a column, or a row, of people or shares: one for each group, with or without its name.",
		&sizes{unit: 1, cells: newGrid(), asPopulation: doc.Scenario().Population == ""}, done)
}

type sizes struct {
	naming
	asPopulation bool
	// unit is the number of people that 1 stands for.
	unit  float64
	cells *grid
}

func (z *sizes) controls(changed func()) fyne.CanvasObject {
	total := fields.NewCheck("Make their total the population", z.asPopulation, func(on bool) {
		z.asPopulation = on
		changed()
	})
	units := []fields.Option[float64]{{Value: 1, Label: "People or shares"}, {Value: 1e3, Label: "Thousands"}, {Value: 1e6, Label: "Millions"}}
	unit := fields.NewChoice(fields.Spec{Key: "unit", Label: "The sizes are in"}, units, z.unit, into(&z.unit, changed))
	return fields.Column(total, unit, z.naming.controls(changed))
}

// mostPercent tells sizes that are people from those that are shares or per cent, with their rounding.
const mostPercent = 102

func (z *sizes) planner(string) func(*table.Table, solver.Scenario) (plan, error) {
	n, asPopulation, unit := z.naming, z.asPopulation, z.unit
	return func(t *table.Table, s solver.Scenario) (plan, error) {
		p := plan{scenario: s}
		read, err := t.Sizes()
		if read, _ = read.ByAge(); err == nil {
			read, err = reband(n, &p, read, len(read.Values), read.InBands)
		}
		floats.Scale(unit, read.Values)
		if err == nil && n.keepsGroups(s, read.Labels, len(read.Values)) {
			read, err = read.InOrderOf(s.Groups.Names)
		}
		total := entrytext.FromFloat(floats.Sum(read.Values))
		p.notes, p.summary = slices.Clone(read.Notes), fmt.Sprintf("Sizes of %d groups, which sum to %s.", len(read.Values), total)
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
	z.follow(p)
	var rows [][]string
	for g, share := range edit.GroupShares(p.scenario) {
		rows = append(rows, []string{p.scenario.Groups.Names[g], string(p.scenario.Groups.Sizes[g]), format.Percent(share)})
	}
	z.cells.set([]string{"Group", "Size", "Share"}, rows)
	return z.cells
}
