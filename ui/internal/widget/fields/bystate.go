package fields

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
)

// StateShape is a form's shape for fields that list the states or the groups.
func StateShape(s solver.Scenario) string {
	var shape strings.Builder
	for _, state := range s.States {
		shape.WriteString(state.Name + "\x00" + state.Label + "\x00")
		if state.Deceased {
			shape.WriteByte(1)
		}
	}
	for _, set := range s.Alike {
		shape.WriteString("\x03" + strings.Join(set, "\x00"))
	}
	return shape.String() + "\x02" + strings.Join(s.Groups.Names, "\x00")
}

// Living leaves out the deceased states, which have no level and infect nobody.
func Living(states []solver.State) []solver.State {
	return slices.DeleteFunc(slices.Clone(states), func(s solver.State) bool { return s.Deceased })
}

// ByState returns one small input for each of the states, with the key spec.Key + "." + its name. An
// empty one has no entry in the table. The form's shape must include [StateShape].
func (f *Form) ByState(spec Spec, states []solver.State, at func(*solver.Scenario) *solver.ByState, below ...fyne.CanvasObject) *Field {
	sets := make([][]string, len(states))
	for i, state := range states {
		sets[i] = []string{state.Name}
	}
	return f.BySet(spec, sets, Lowest, at, below...)
}

// A Holding says which entry holds where the states of one set have several.
type Holding bool

// The entries that may hold.
const (
	Lowest  Holding = false
	Highest Holding = true
)

// BySet is ByState with one input for each set of alike states, under the key of its first. It shows the
// entry that holds, and typing there replaces all entries of the set.
func (f *Form) BySet(
	spec Spec, sets [][]string, holds Holding, at func(*solver.Scenario) *solver.ByState, below ...fyne.CanvasObject,
) *Field {
	spec.Wide = true
	grid := container.New(&cells{})
	field := f.field(spec, Tight(append([]fyne.CanvasObject{grid}, below...)...))
	problems := make([]string, len(sets))
	for i, set := range sets {
		cell := Spec{Key: spec.Key + "." + set[0], Label: spec.Label}
		name, entry := NewHint(setTitle(f.doc.Scenario(), set)), NewEntry(spec.Placeholder)
		entry.labelled = labelled{field, name}
		f.bindNumber(entry, cell, entryOf(at, set, holds), func(problem string) {
			for _, state := range set[1:] {
				problem = cmp.Or(problem, f.doc.Problem(spec.Key+"."+state))
			}
			if problems[i] = problem; problem == "" {
				name.Set(name.text, theme.ColorNamePlaceHolder)
			} else {
				name.Set(name.text, theme.ColorNameError)
				problems[i] = name.text + ": " + problem
			}
			field.SetProblem(cmp.Or(cmp.Or(problems...), f.doc.Problem(spec.Key)))
		})
		for _, state := range set {
			f.targets[spec.Key+"."+state] = target{field, entry}
		}
		grid.Objects = append(grid.Objects, NewField(Spec{Key: cell.Key}, Tight(name, entry)))
	}
	return field
}

func setTitle(s solver.Scenario, set []string) string {
	title := edit.StateLabel(s, set[0])
	if len(set) > 1 {
		title += " and " + strconv.Itoa(len(set)-1) + " alike"
	}
	return title
}

func entryOf(at func(*solver.Scenario) *solver.ByState, set []string, holds Holding) numberAccess {
	binding := func(s *solver.Scenario) string { return edit.Binding(*s, *at(s), set, holds == Highest) }
	return numberAccess{
		get: func(s solver.Scenario) solver.Number { return edit.Get(*at(&s), binding(&s)) },
		set: func(s *solver.Scenario, n solver.Number) {
			kept := binding(s)
			for _, state := range set {
				if state != kept {
					edit.Set(at(s), state, "")
				}
			}
			edit.Set(at(s), kept, n)
			*at(s) = nilIfEmpty(*at(s))
		},
	}
}

// nilIfEmpty makes a list that was filled and emptied equal to one that never was.
func nilIfEmpty[S ~[]E, E any](list S) S {
	if len(list) == 0 {
		return nil
	}
	return list
}

// Names returns a row of buttons that switch names, of states or groups, into and out of a list. The
// form's shape must include [StateShape].
func (f *Form) Names(spec Spec, names []string, at func(*solver.Scenario) *[]string) *Field {
	return f.NamesVia(spec, names, func(s solver.Scenario) []string { return *at(&s) },
		func(s *solver.Scenario, chosen []string) { *at(s) = chosen }, func(name string) string { return name })
}

// NamesVia is Names with its own way to read, to write and to title a name.
func (f *Form) NamesVia(
	spec Spec, names []string, get func(solver.Scenario) []string, set func(*solver.Scenario, []string), title func(string) string,
) *Field {
	spec.Wide = true
	live, chips := f.Live(), container.New(&cells{natural: true})
	for _, name := range names {
		chip := widget.NewButton(Elide(title(name), 160, theme.TextSize(), fyne.TextStyle{Bold: true}), func() {
			if live() {
				f.doc.Edit(editLabel(spec), func(s *solver.Scenario) { set(s, toggle(names, get(*s), name)) })
			}
		})
		chips.Objects = append(chips.Objects, chip)
		f.Watch(func(s solver.Scenario) {
			importance := widget.MediumImportance
			if slices.Contains(get(s), name) {
				importance = widget.HighImportance
			}
			if chip.Importance != importance {
				chip.Importance = importance
				chip.Refresh()
			}
		})
	}
	field := f.field(spec, chips)
	f.Watch(func(solver.Scenario) { field.SetProblem(f.doc.Problem(spec.Key)) })
	return field
}

// toggle returns the chosen names, in the order of all, with one of them switched.
func toggle(all, chosen []string, name string) []string {
	return nilIfEmpty(slices.DeleteFunc(slices.Clone(all), func(n string) bool { return slices.Contains(chosen, n) == (n == name) }))
}

// cells lays objects out in lines: at their natural widths, or in equal columns.
type cells struct {
	natural bool
	// columns fixes the number of columns, and lines their tops up in place of their feet.
	columns int
	height  float32
}

const (
	cellWidth = 72
	cellGap   = 4
)

func (c *cells) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(cellWidth, c.height) }

func (c *cells) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	most := max(1, int((size.Width+cellGap)/(cellWidth+cellGap)))
	lines := max(1, (len(objects)+most-1)/most)
	columns := cmp.Or(c.columns, max(min(3, most), (len(objects)+lines-1)/lines))
	c.height = 0
	for len(objects) > 0 {
		var x, tallest float32
		count := 0
		for ; count < len(objects); count++ {
			width := float32(int((size.Width+cellGap)/float32(columns))) - cellGap
			if c.natural {
				width = max(objects[count].MinSize().Width, 34)
			}
			if count > 0 && x+width > size.Width {
				break
			}
			tallest = max(tallest, fitWidth(objects[count], width))
			x += width + cellGap
		}
		x = 0
		for _, o := range objects[:count] {
			y := c.height
			if c.columns == 0 {
				y += tallest - o.Size().Height
			}
			o.Move(fyne.NewPos(x, y))
			x += o.Size().Width + cellGap
		}
		if objects, c.height = objects[count:], c.height+tallest; len(objects) > 0 {
			c.height += cellGap
		}
	}
}
