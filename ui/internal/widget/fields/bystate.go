package fields

import (
	"cmp"
	"slices"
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
	return shape.String() + "\x02" + strings.Join(s.Groups.Names, "\x00")
}

// Living leaves out the deceased states, which have no level and infect nobody.
func Living(states []solver.State) []solver.State {
	return slices.DeleteFunc(slices.Clone(states), func(s solver.State) bool { return s.Deceased })
}

// ByState returns one small input for each of the states, with the key spec.Key + "." + its name. An
// empty one has no entry in the table. The form's shape must include [StateShape].
func (f *Form) ByState(spec Spec, states []solver.State, at func(*solver.Scenario) *solver.ByState, below ...fyne.CanvasObject) *Field {
	spec.Wide = true
	grid := container.New(&cells{})
	field := f.field(spec, Tight(append([]fyne.CanvasObject{grid}, below...)...))
	problems := make([]string, len(states))
	for i, state := range states {
		cell := Spec{Key: spec.Key + "." + state.Name, Label: spec.Label}
		name, entry := NewHint(cmp.Or(state.Label, state.Name)), NewEntry(spec.Placeholder)
		f.bindNumber(entry, cell, entryOf(at, state.Name), func(problem string) {
			if problems[i] = problem; problem == "" {
				name.Set(name.text, theme.ColorNamePlaceHolder)
			} else {
				name.Set(name.text, theme.ColorNameError)
				problems[i] = name.text + ": " + problem
			}
			field.SetProblem(cmp.Or(cmp.Or(problems...), f.doc.Problem(spec.Key)))
		})
		f.targets[cell.Key] = target{field, entry}
		grid.Objects = append(grid.Objects, NewField(Spec{Key: cell.Key}, Tight(name, entry)))
	}
	return field
}

func entryOf(at func(*solver.Scenario) *solver.ByState, state string) numberAccess {
	return numberAccess{
		get: func(s solver.Scenario) solver.Number { return edit.Get(*at(&s), state) },
		set: func(s *solver.Scenario, n solver.Number) {
			edit.Set(at(s), state, n)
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
	spec.Wide = true
	live, chips := f.Live(), container.New(&cells{natural: true})
	for _, name := range names {
		chip := widget.NewButton(Elide(name, 160, theme.TextSize(), fyne.TextStyle{Bold: true}), func() {
			if live() {
				f.doc.Edit(editLabel(spec), func(s *solver.Scenario) { *at(s) = toggle(names, *at(s), name) })
			}
		})
		chips.Objects = append(chips.Objects, chip)
		f.Watch(func(s solver.Scenario) {
			importance := widget.MediumImportance
			if slices.Contains(*at(&s), name) {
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
