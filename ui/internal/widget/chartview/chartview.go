// Package chartview shows a chart in the window. It is drawn off the UI thread, at the screen's own
// resolution, and only when something has changed.
package chartview

import (
	"cmp"
	"context"
	"image"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/store"
	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/chart/raster"
	"cordon/ui/internal/present/catalogue"
	"cordon/ui/internal/widget/workbench"
)

// A View shows one chart, reads its values under the pointer, switches series in its legend, and zooms
// in on what is dragged over.
type View struct {
	widget.BaseWidget
	// OnDrawn is called when a new drawing is on show.
	OnDrawn func(*figure.Drawing)
	// OnZoomed, if set, takes over the zoom of charts over time, so that several can share it.
	OnZoomed func(days figure.Range)
	// OnPicked is called with the ID of a mark that was clicked.
	OnPicked func(id int)
	// Runs, if set, gives the runs that the chart is of, so that a copy of it can name them.
	Runs func() []store.Run

	bench *workbench.Bench
	job   *workbench.Job
	chart *catalogue.Chart
	// hidden lists, by chart, the series that are off. Views may share it.
	hidden map[string][]string
	asked  frame

	picture *canvas.Image
	drawing *figure.Drawing
	// spare is the image shown before, which the next drawing paints over. A job runs one piece of work
	// at a time, so all can use one painter.
	spare   *image.RGBA
	painter raster.Canvas

	pointer *fyne.Position
	readout *readout

	// zoom lasts for as long as charts of one ID follow each other.
	zoom figure.Range
	// marking says that the drag under way has started in the plot.
	dragging, marking bool
	dragFrom, dragTo  float32
	marked            *canvas.Rectangle
}

// A frame is all that a drawing depends on, but for the chart.
type frame struct {
	size          fyne.Size
	width, height int
	scheme        *palette.Scheme
}

// New returns an empty view.
func New(bench *workbench.Bench, hidden map[string][]string) *View {
	v := &View{bench: bench, job: bench.NewJob(), hidden: hidden, picture: &canvas.Image{ScaleMode: canvas.ImageScaleFastest}, readout: newReadout()}
	v.marked = &canvas.Rectangle{}
	v.marked.Hide()
	v.ExtendBaseWidget(v)
	return v
}

// Display replaces the chart. The old one stays until the new one is drawn; nil empties the view.
func (v *View) Display(chart *catalogue.Chart) {
	if chart == nil || v.chart == nil || chart.ID != v.chart.ID {
		v.zoom = figure.Range{}
	}
	if v.chart, v.asked = chart, (frame{}); chart != nil {
		v.draw()
		return
	}
	v.job.Drop()
	v.picture.Image, v.drawing, v.spare = nil, nil, nil
	v.picture.Refresh()
	v.read()
}

// Drawing says where the parts of the chart on show are, or is nil.
func (v *View) Drawing() *figure.Drawing { return v.drawing }

func (v *View) frame() frame {
	f := frame{size: v.Size(), scheme: palette.On(theme.ColorForWidget(theme.ColorNameBackground, v))}
	f.width, f.height = v.bench.Window.Canvas().PixelCoordinateForPosition(fyne.NewPos(f.size.Width, f.size.Height))
	return f
}

func (v *View) draw() {
	f := v.frame()
	if v.chart == nil || f == v.asked || f.width < 1 || f.height < 1 {
		return
	}
	type drawn struct {
		image   *image.RGBA
		drawing *figure.Drawing
	}
	chart, zoom, img, scale := *v.chart, v.zoom, v.spare, float64(f.width)/float64(f.size.Width)
	look := figure.Look{
		Width: float64(f.size.Width), Height: float64(f.height) / scale, Scheme: f.scheme, Hidden: slices.Clone(v.hidden[chart.ID]), ShowHidden: true,
	}
	v.asked, v.spare = f, nil
	workbench.Follow(v.job, func(context.Context) (drawn, error) {
		if bounds := image.Rect(0, 0, f.width, f.height); img == nil || img.Rect != bounds {
			img = image.NewRGBA(bounds)
		}
		v.painter.Reset(img, scale)
		shown := chart.Figure()
		shown.X.Zoom = cmp.Or(zoom, shown.X.Zoom)
		return drawn{img, figure.Draw(&v.painter, shown, look)}, nil
	}, func(d drawn, err error) {
		if v.bench.Failed("The chart could not be drawn", err) {
			return
		}
		v.spare, _ = v.picture.Image.(*image.RGBA)
		v.picture.Image, v.drawing = d.image, d.drawing
		canvas.Refresh(v.picture)
		if v.read(); v.OnDrawn != nil {
			v.OnDrawn(d.drawing)
		}
	})
}

func (v *View) read() {
	var reading figure.Reading
	if v.pointer != nil && v.drawing != nil && !v.marking {
		reading = v.drawing.Read(float64(v.pointer.X), float64(v.pointer.Y))
	}
	if len(reading.Values) == 0 {
		v.readout.hide()
		return
	}
	v.readout.show(reading, v.drawing.Plot, v.Size(), v.frame().scheme)
}

// entry returns the name in the legend at a position, or "".
func (v *View) entry(at *fyne.Position) string {
	if v.drawing != nil && at != nil {
		for _, e := range v.drawing.Legend {
			if e.Box.Holds(float64(at.X), float64(at.Y)) {
				return e.Name
			}
		}
	}
	return ""
}

// Tapped implements fyne.Tappable: a name in the legend switches its series.
func (v *View) Tapped(event *fyne.PointEvent) {
	name := v.entry(&event.Position)
	if name == "" {
		v.tapPlot(event.Position)
		return
	}
	off := v.hidden[v.chart.ID]
	if at := slices.Index(off, name); at >= 0 {
		v.hidden[v.chart.ID] = slices.Delete(slices.Clone(off), at, at+1)
	} else {
		v.hidden[v.chart.ID] = append(slices.Clone(off), name)
	}
	v.Display(v.chart)
}

// MouseIn implements desktop.Hoverable.
func (v *View) MouseIn(event *desktop.MouseEvent) { v.MouseMoved(event) }

// MouseMoved implements desktop.Hoverable.
func (v *View) MouseMoved(event *desktop.MouseEvent) {
	at := event.Position
	v.pointer = &at
	v.read()
}

// MouseOut implements desktop.Hoverable.
func (v *View) MouseOut() {
	v.pointer = nil
	v.read()
}

// Cursor implements desktop.Cursorable.
func (v *View) Cursor() desktop.Cursor {
	if _, pickable := v.pick(v.pointer); pickable || v.entry(v.pointer) != "" {
		return desktop.PointerCursor
	}
	return desktop.DefaultCursor
}

// CreateRenderer implements fyne.Widget.
func (v *View) CreateRenderer() fyne.WidgetRenderer { return renderer{v} }

type renderer struct{ view *View }

func (r renderer) Layout(size fyne.Size) {
	r.view.picture.Resize(size)
	r.view.draw()
}

func (r renderer) Refresh()           { r.view.draw() }
func (r renderer) MinSize() fyne.Size { return fyne.NewSize(200, 120) }
func (r renderer) Destroy()           {}

func (r renderer) Objects() []fyne.CanvasObject {
	return []fyne.CanvasObject{r.view.picture, r.view.marked, r.view.readout.content}
}
