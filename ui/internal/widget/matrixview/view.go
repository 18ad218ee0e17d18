// Package matrixview shows a contact matrix as a heat map whose cells can be pointed at and selected.
// It costs one pixel for each cell, so it is as quick with 200 groups as with two.
package matrixview

import (
	"reflect"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

// A Cell holds the contacts of one person in the group Row with people in the group Column.
type Cell struct{ Row, Column int }

// A View is a heat map with its groups' names and a colour scale.
type View struct {
	widget.BaseWidget
	// OnSelect, if set, is called with the cell that was clicked.
	OnSelect func(Cell)

	names             []string
	values            [][]float64
	selected, hovered *Cell
	renderer          *renderer
}

// New returns an empty view.
func New() *View {
	v := &View{}
	v.ExtendBaseWidget(v)
	v.renderer = newRenderer(v)
	return v
}

// Display shows a square matrix with a name for each row. NaN and negative values show as faults.
// The selection may be nil.
func (v *View) Display(names []string, values [][]float64, selected *Cell) {
	v.selected = selected
	if slices.Equal(names, v.names) && slices.EqualFunc(values, v.values, slices.Equal) {
		v.renderer.mark()
		return
	}
	v.names, v.values, v.hovered = names, values, nil
	v.Refresh()
}

// CreateRenderer implements fyne.Widget.
func (v *View) CreateRenderer() fyne.WidgetRenderer { return v.renderer }

// Tapped implements fyne.Tappable.
func (v *View) Tapped(event *fyne.PointEvent) {
	if cell := v.renderer.cellAt(event.Position); cell != nil && v.OnSelect != nil {
		v.OnSelect(*cell)
	}
}

// MouseIn implements desktop.Hoverable.
func (v *View) MouseIn(event *desktop.MouseEvent) { v.MouseMoved(event) }

// MouseMoved implements desktop.Hoverable.
func (v *View) MouseMoved(event *desktop.MouseEvent) { v.hover(v.renderer.cellAt(event.Position)) }

// MouseOut implements desktop.Hoverable.
func (v *View) MouseOut() { v.hover(nil) }

func (v *View) hover(cell *Cell) {
	if !reflect.DeepEqual(cell, v.hovered) {
		v.hovered = cell
		v.renderer.mark()
	}
}
