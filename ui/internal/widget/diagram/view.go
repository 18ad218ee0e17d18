// Package diagram shows a model as a flow diagram: states as boxes, transitions as arrows with their
// rates, and who infects as dashed links. A click selects a part, and a drag joins two states.
package diagram

import (
	"context"
	"image/color"
	"reflect"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/widget/diagram/layered"
	"cordon/ui/internal/widget/workbench"
)

// A Part is a row of edit.States or of edit.Transitions. Any other value is no part of the diagram.
type Part struct {
	Table edit.Table
	Row   int
}

// A View fits a diagram into the room that it is given. It paints in the background.
type View struct {
	widget.BaseWidget
	// OnSelect is called with the part that was clicked.
	OnSelect func(Part)
	// OnJoin is called with the rows of two states when the user drags from one to the other.
	OnJoin func(from, to int)

	bench     *workbench.Bench
	job       *workbench.Job
	subject   subject
	requested request
	sheet     *sheet
	scroll    *container.Scroll
}

type request struct {
	picture picture
	room    layered.Point
	density float64
}

// New returns an empty view.
func New(bench *workbench.Bench) *View {
	v := &View{OnSelect: func(Part) {}, OnJoin: func(int, int) {}, bench: bench, job: bench.NewJob()}
	v.ExtendBaseWidget(v)
	v.sheet = newSheet(v)
	v.scroll = container.NewScroll(container.NewCenter(v.sheet))
	return v
}

// Display shows a scenario, with its faulty parts marked. What cannot be drawn, such as a transition
// to an unknown state, is left out.
func (v *View) Display(s solver.Scenario, problems []solver.Problem, selected Part) {
	v.subject = subject{s, problems, selected}
	v.redraw()
}

// CreateRenderer implements fyne.Widget.
func (v *View) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(v.scroll) }

// Resize implements fyne.CanvasObject.
func (v *View) Resize(size fyne.Size) {
	if size != v.Size() {
		v.BaseWidget.Resize(size)
		v.redraw()
	}
}

// Refresh follows a change of theme or of the screen's scale.
func (v *View) Refresh() {
	v.redraw()
	v.BaseWidget.Refresh()
}

func (v *View) redraw() {
	const padding, span = 24, 1000
	size := v.Size()
	if size.Width <= padding || size.Height <= padding {
		return
	}
	pixels, _ := v.bench.Window.Canvas().PixelCoordinateForPosition(fyne.NewPos(span, span))
	r := request{
		picture: newPicture(v.subject, v.inks(), StateColours(v.subject.scenario)),
		room:    layered.Point{X: float64(size.Width - padding), Y: float64(size.Height - padding)},
		density: float64(pixels) / span,
	}
	if reflect.DeepEqual(r, v.requested) {
		return
	}
	v.requested = r
	workbench.Follow(v.job,
		func(context.Context) (drawing, error) { return r.picture.draw(r.room, r.density), nil },
		func(d drawing, err error) {
			if !v.bench.Failed("The diagram was not drawn", err) {
				v.sheet.set(d)
				v.scroll.Refresh()
			}
		})
}

func (v *View) inks() inks {
	colour := func(name fyne.ThemeColorName) color.Color { return theme.ColorForWidget(name, v) }
	return inks{
		background: colour(theme.ColorNameBackground), text: colour(theme.ColorNameForeground),
		quiet: colour(theme.ColorNamePlaceHolder), selected: colour(theme.ColorNamePrimary), fault: colour(theme.ColorNameError),
	}
}

// StateColours gives the states the colours that they have in charts, in the present theme.
func StateColours(s solver.Scenario) []color.Color {
	return palette.On(theme.Color(theme.ColorNameBackground)).StateColours(s)
}
