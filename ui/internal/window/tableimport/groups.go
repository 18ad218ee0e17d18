package tableimport

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"cordon/solver"
	"cordon/solver/spec/keys"
	"cordon/store/table"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
	"cordon/ui/internal/widget/fields"
)

// naming settles which groups a table's rows stand for.
type naming struct {
	typed     []string
	useLabels bool
	// bands are the first ages of those that the user has typed. ownAges keeps the table's ages where
	// they would fit into the scenario's.
	bands          string
	ownAges        bool
	labels, within *fields.Check
}

func (*naming) overTime() bool { return false }

// reband puts a table's groups into the bands that were typed, or else into the scenario's if they fit.
func reband[T table.Sizes | table.Matrix](n naming, p *plan, read T, groups int, into func(starts []int) (T, error)) (T, error) {
	starts, err := entrytext.Ages(n.bands)
	if err != nil {
		return read, err
	}
	if starts != nil {
		return into(starts)
	}
	if starts = table.AgeBands(p.scenario.Groups.Names); starts != nil && groups > len(starts) {
		banded, err := into(starts)
		if p.finer = err == nil; p.finer && !n.ownAges {
			return banded, nil
		}
	}
	return read, nil
}

func (n *naming) follow(p plan) {
	fields.SetVisible(n.labels, p.labelled)
	fields.SetVisible(n.within, p.finer)
}

func (n *naming) controls(changed func()) fyne.CanvasObject {
	n.labels = fields.NewCheck("Take the groups' names from the table", false, func(on bool) {
		n.useLabels = on
		changed()
	})
	n.within = fields.NewCheck("Add up into the scenario's age bands", true, func(on bool) {
		n.ownAges = !on
		changed()
	})
	n.follow(plan{})
	bands := textInto(fields.Spec{
		Key: "bands", Label: "Add up into age bands from", Wide: true, Placeholder: "0, 20, 65", Hint: "Optional. The first age of each band.",
	}, &n.bands, changed)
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
	return fields.Column(n.within, bands, n.labels, names)
}

// keepsGroups reports whether a table of count rows is matched to the groups that the scenario has.
func (n naming) keepsGroups(s solver.Scenario, labels []string, count int) bool {
	// Other ages under the old names would mislead.
	ages, own := table.AgeBands(labels), table.AgeBands(s.Groups.Names)
	otherAges := ages != nil && own != nil && !slices.Equal(ages, own)
	return n.typed == nil && count == len(s.Groups.Names) && !otherAges && (!n.useLabels || labels == nil)
}

// regroup gives the plan's scenario the table's groups, unless it keeps its own.
func (n naming) regroup(p *plan, labels []string, count int) error {
	// The solver would say so too, but only after seconds of work that cannot be cancelled.
	if count > keys.MostGroups {
		return fmt.Errorf("the table has %d groups, and a scenario at most %d; filter its rows or add them up", count, keys.MostGroups)
	}
	old := p.scenario.Groups
	p.labelled = labels != nil && count == len(old.Names) && !slices.Equal(labels, old.Names) &&
		(table.AgeBands(labels) == nil || table.AgeBands(old.Names) == nil)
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
		numbers[i] = entrytext.Rounded(x, 15)
	}
	return numbers
}
