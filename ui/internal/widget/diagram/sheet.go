package diagram

import (
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/widget/diagram/layered"
)

// reach is how far from an arrow's line a click still selects it.
const reach = 6

// A sheet shows a drawing and takes the mouse.
type sheet struct {
	widget.BaseWidget
	view    *View
	drawing drawing
	content *fyne.Container
	image   *canvas.Image
	texts   []*canvas.Text
	// halo marks the part under the pointer, and band follows a drag.
	halo *canvas.Rectangle
	band *canvas.Line
	// hovered is the part under the pointer. dragged is the one on which the drag began.
	hovered, dragged Part
	dragging         bool
}

func newSheet(view *View) *sheet {
	s := &sheet{view: view, content: container.NewWithoutLayout(), image: &canvas.Image{ScaleMode: canvas.ImageScaleFastest}}
	s.halo, s.band = &canvas.Rectangle{StrokeWidth: 1.5, CornerRadius: boxRadius + 3}, &canvas.Line{StrokeWidth: 2}
	s.ExtendBaseWidget(s)
	s.halo.Hide()
	s.band.Hide()
	return s
}

func (s *sheet) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(s.content) }

func (s *sheet) MinSize() fyne.Size { return s.size(s.drawing.layout.Size) }

func (s *sheet) size(p layered.Point) fyne.Size {
	return fyne.NewSize(float32(p.X*s.drawing.scale), float32(p.Y*s.drawing.scale))
}

func (s *sheet) position(p layered.Point) fyne.Position { return fyne.Position{}.Add(s.size(p)) }

func (s *sheet) set(d drawing) {
	s.drawing, s.image.Image = d, d.image
	s.image.Resize(s.MinSize())
	s.halo.StrokeColor, s.band.StrokeColor = blend(d.inks.background, d.inks.selected, 0.55), d.inks.selected
	s.content.Objects = []fyne.CanvasObject{s.image, s.halo, s.band}
	for i, area := range d.layout.Boxes {
		s.write(d.boxes[i].lines, area)
	}
	for k, route := range d.layout.Arrows {
		s.write(d.arrows[k].lines, route.Label)
	}
	for k, route := range d.layout.Links {
		if !route.Label.Empty() {
			s.write(d.links[k].lines, route.Label)
		}
	}
	s.hover(Part{})
	s.content.Refresh()
}

// write centres lines in an area. It reuses text objects, each of which holds a texture.
func (s *sheet) write(lines []line, area layered.Rect) {
	const before = 3 // the image, the halo and the band
	y := area.Centre().Y - extent(lines).Y/2
	for _, l := range lines {
		used := len(s.content.Objects) - before
		if used == len(s.texts) {
			s.texts = append(s.texts, &canvas.Text{})
		}
		text, height := s.texts[used], lineSpacing*float64(l.size)
		// Fyne spaces the letters of a fractional size as for the next whole one, which would overrun a box.
		text.Text, text.Color, text.TextStyle, text.TextSize = l.text, l.colour, l.style, float32(math.Round(float64(l.size)*s.drawing.scale))
		size := text.MinSize()
		text.Resize(size)
		text.Move(s.position(layered.Point{X: area.Centre().X, Y: y + height/2}).SubtractXY(size.Width/2, size.Height/2))
		s.content.Objects, y = append(s.content.Objects, text), y+height
	}
}

// partAt prefers boxes to labels, and labels to lines.
func (s *sheet) partAt(at fyne.Position) Part {
	d := s.drawing
	p := layered.Point{X: float64(at.X), Y: float64(at.Y)}.Times(1 / max(d.scale, smallestScale))
	if i := slices.IndexFunc(d.layout.Boxes, func(r layered.Rect) bool { return r.Grown(2).Contains(p) }); i >= 0 {
		return Part{edit.States, i}
	}
	k := slices.IndexFunc(d.layout.Arrows, func(r layered.Route) bool { return r.Slot().Contains(p) })
	if k < 0 {
		k = slices.IndexFunc(d.layout.Arrows, func(r layered.Route) bool { return r.Touches(layered.Rect{Min: p, Max: p}.Grown(reach)) })
	}
	if k < 0 {
		return Part{}
	}
	return Part{edit.Transitions, d.arrows[k].row}
}

// areaOf is empty for a part that is not drawn.
func (s *sheet) areaOf(part Part) layered.Rect {
	d := s.drawing
	if part.Table == edit.States && part.Row < len(d.layout.Boxes) {
		return d.layout.Boxes[part.Row]
	}
	if k := slices.IndexFunc(d.arrows, func(a arrow) bool { return a.row == part.Row }); part.Table == edit.Transitions && k >= 0 {
		return d.layout.Arrows[k].Slot()
	}
	return layered.Rect{}
}

func (s *sheet) hover(part Part) {
	if part == s.hovered {
		return
	}
	s.hovered = part
	area := s.areaOf(part)
	s.halo.Hidden, area = area.Empty(), area.Grown(4)
	s.halo.Move(s.position(area.Min))
	s.halo.Resize(s.size(area.Size()))
	s.halo.Refresh()
}

func (s *sheet) Tapped(event *fyne.PointEvent) {
	if part := s.partAt(event.Position); part != (Part{}) {
		s.view.OnSelect(part)
	}
}

func (s *sheet) MouseIn(event *desktop.MouseEvent)    { s.MouseMoved(event) }
func (s *sheet) MouseMoved(event *desktop.MouseEvent) { s.hover(s.partAt(event.Position)) }

func (s *sheet) MouseOut() {
	if !s.dragging {
		s.hover(Part{})
	}
}

func (s *sheet) Cursor() desktop.Cursor {
	if s.hovered != (Part{}) {
		return desktop.PointerCursor
	}
	return desktop.DefaultCursor
}

func (s *sheet) Dragged(event *fyne.DragEvent) {
	if !s.dragging {
		s.dragging, s.dragged = true, s.partAt(event.Position.Subtract(event.Dragged))
	}
	if s.dragged.Table != edit.States {
		return
	}
	s.hover(s.partAt(event.Position))
	s.band.Position1, s.band.Position2, s.band.Hidden = s.position(s.areaOf(s.dragged).Centre()), event.Position, false
	s.band.Refresh()
}

func (s *sheet) DragEnd() {
	from, to := s.dragged, s.hovered
	s.dragging, s.dragged = false, Part{}
	s.band.Hide()
	switch {
	case from.Table != edit.States || to.Table != edit.States:
	case from == to:
		// A click with an unsteady hand.
		s.view.OnSelect(from)
	default:
		s.view.OnJoin(from.Row, to.Row)
	}
}
