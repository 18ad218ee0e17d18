package chartview

import (
	"fyne.io/fyne/v2"

	"cordon/ui/internal/chart/figure"
)

// leastDrag, in points, keeps a shaky click from zooming.
const leastDrag = 8

// Dragged implements fyne.Draggable: a drag that starts in the plot marks a stretch to zoom in on.
func (v *View) Dragged(event *fyne.DragEvent) {
	if !v.dragging {
		start := event.Position.Subtract(event.Dragged)
		v.dragging, v.dragFrom = true, start.X
		v.marking = v.drawing != nil && v.drawing.Zoomable() && v.drawing.Plot.Holds(float64(start.X), float64(start.Y))
	}
	if !v.marking || v.drawing == nil {
		return
	}
	plot, shade := v.drawing.Plot, v.frame().scheme.Accent
	v.dragTo, shade.A = min(max(event.Position.X, float32(plot.Left)), float32(plot.Right)), 50
	v.readout.hide()
	v.marked.FillColor = shade
	v.marked.Move(fyne.NewPos(min(v.dragFrom, v.dragTo), float32(plot.Top)))
	v.marked.Resize(fyne.NewSize(max(v.dragFrom-v.dragTo, v.dragTo-v.dragFrom), float32(plot.Bottom-plot.Top)))
	v.marked.Show()
	v.marked.Refresh()
}

// DragEnd implements fyne.Draggable.
func (v *View) DragEnd() {
	marked := v.marking && v.drawing != nil && v.marked.Size().Width >= leastDrag
	v.dragging, v.marking = false, false
	v.marked.Hide()
	if marked {
		v.zoomTo(v.drawing.Between(float64(v.dragFrom), float64(v.dragTo)))
	}
}

func (v *View) zoomTo(stretch figure.Range) {
	if v.OnZoomed != nil && v.drawing.OverTime() {
		v.OnZoomed(stretch)
		return
	}
	v.zoom = stretch
	v.Display(v.chart)
}

// pick returns the ID of the mark at a position, if a click would open it.
func (v *View) pick(at *fyne.Position) (id int, found bool) {
	if v.OnPicked == nil || v.drawing == nil || at == nil {
		return 0, false
	}
	return v.drawing.Pick(float64(at.X), float64(at.Y))
}

// tapPlot opens a mark or, beside any, undoes the zoom.
func (v *View) tapPlot(at fyne.Position) {
	if id, found := v.pick(&at); found {
		v.OnPicked(id)
	} else if v.drawing != nil && v.drawing.Zoomed() {
		v.zoomTo(figure.Range{})
	}
}
