package fields

import (
	"fmt"
	"image/color"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

const (
	trackHeight = 20
	thumbSize   = 14
	railHeight  = 4
)

// A Track is the sliding part of a slider. Fyne's own is twice as tall, which would halve the number
// of parameters in view.
type Track struct {
	widget.BaseWidget
	labelled
	value, lowest, highest, step float64
	focused                      bool
	onMoved                      func(float64)
	onReleased                   func()
}

func newTrack() *Track {
	t := &Track{highest: 1, step: 0.01}
	t.ExtendBaseWidget(t)
	return t
}

func (t *Track) set(value, lowest, highest, step float64) {
	if value != t.value || lowest != t.lowest || highest != t.highest {
		t.value, t.lowest, t.highest, t.step = value, lowest, highest, step
		t.Refresh()
	}
}

func (t *Track) moveTo(value float64) {
	if value = min(max(math.Round(value/t.step)*t.step, t.lowest), t.highest); value != t.value {
		t.value = value
		t.Refresh()
		t.onMoved(value)
	}
}

func (t *Track) moveToPointer(x float32) {
	t.moveTo(t.lowest + (t.highest-t.lowest)*float64((x-trackHeight/2)/max(1, t.Size().Width-trackHeight)))
}

// Dragged implements fyne.Draggable.
func (t *Track) Dragged(event *fyne.DragEvent) { t.moveToPointer(event.Position.X) }

// DragEnd implements fyne.Draggable.
func (t *Track) DragEnd() { t.onReleased() }

// Tapped implements fyne.Tappable.
func (t *Track) Tapped(event *fyne.PointEvent) {
	if c := fyne.CurrentApp().Driver().CanvasForObject(t); c != nil {
		c.Focus(t)
	}
	t.moveToPointer(event.Position.X)
	t.onReleased()
}

// TypedKey implements fyne.Focusable: the arrow keys move the thumb by one step.
func (t *Track) TypedKey(event *fyne.KeyEvent) {
	switch event.Name {
	case fyne.KeyLeft:
		t.moveTo(t.value - t.step)
	case fyne.KeyRight:
		t.moveTo(t.value + t.step)
	}
}

// TypedRune implements fyne.Focusable.
func (t *Track) TypedRune(rune) {}

// FocusGained implements fyne.Focusable.
func (t *Track) FocusGained() {
	t.focused = true
	t.Refresh()
}

// FocusLost implements fyne.Focusable.
func (t *Track) FocusLost() {
	t.focused = false
	t.Refresh()
	t.onReleased()
}

// AccessibilityLabel implements fyne.Accessible.
func (t *Track) AccessibilityLabel() string {
	return spoken(t.describe(), fmt.Sprintf("slider at %.4g, from %.4g to %.4g", t.value, t.lowest, t.highest))
}

// AccessibilityRole implements fyne.Accessible.
func (t *Track) AccessibilityRole() fyne.AccessibleRole { return fyne.AccessibleRoleButton }

// Cursor implements desktop.Cursorable.
func (t *Track) Cursor() desktop.Cursor { return desktop.PointerCursor }

// CreateRenderer implements fyne.Widget.
func (t *Track) CreateRenderer() fyne.WidgetRenderer {
	r := &trackRenderer{track: t}
	r.objects = []fyne.CanvasObject{&r.rail, &r.filled, &r.halo, &r.thumb}
	r.Refresh()
	return r
}

type trackRenderer struct {
	track                     *Track
	rail, filled, halo, thumb canvas.Rectangle
	objects                   []fyne.CanvasObject
}

func (r *trackRenderer) Destroy()                     {}
func (r *trackRenderer) Objects() []fyne.CanvasObject { return r.objects }
func (r *trackRenderer) MinSize() fyne.Size           { return fyne.NewSize(4*trackHeight, trackHeight) }

func (r *trackRenderer) Layout(size fyne.Size) {
	t := r.track
	x := trackHeight/2 + (size.Width-trackHeight)*float32(min(max((t.value-t.lowest)/(t.highest-t.lowest), 0), 1))
	place := func(shape *canvas.Rectangle, left, width, height float32) {
		shape.CornerRadius = height / 2
		shape.Move(fyne.NewPos(left, (size.Height-height)/2))
		shape.Resize(fyne.NewSize(width, height))
	}
	place(&r.rail, 0, size.Width, railHeight)
	place(&r.filled, 0, x, railHeight)
	place(&r.halo, x-trackHeight/2, trackHeight, trackHeight)
	place(&r.thumb, x-thumbSize/2, thumbSize, thumbSize)
}

func (r *trackRenderer) Refresh() {
	t := r.track
	r.rail.FillColor = theme.ColorForWidget(theme.ColorNameSeparator, t)
	r.filled.FillColor = theme.ColorForWidget(theme.ColorNamePrimary, t)
	r.thumb.FillColor, r.halo.FillColor = r.filled.FillColor, color.Transparent
	if t.focused {
		r.halo.FillColor = theme.ColorForWidget(theme.ColorNameFocus, t)
	}
	r.Layout(t.Size())
	canvas.Refresh(t)
}
