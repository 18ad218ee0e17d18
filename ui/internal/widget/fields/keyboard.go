package fields

import (
	"slices"
	"weak"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

// Fyne cannot say what an overlay shows or what a control lies in, so both are noted here, on the UI thread.
var (
	dialogs = map[fyne.CanvasObject]*Dialog{}
	scrolls []weak.Pointer[container.Scroll]
)

// NewScroll returns a vertical scroller that follows the Tab key.
func NewScroll(content fyne.CanvasObject) *container.Scroll {
	s := container.NewVScroll(content)
	scrolls = slices.DeleteFunc(scrolls, func(p weak.Pointer[container.Scroll]) bool { return p.Value() == nil })
	scrolls = append(scrolls, weak.Make(s))
	return s
}

func asButton(focused fyne.Focusable) *widget.Button {
	if named, ok := focused.(*NamedButton); ok {
		return &named.Button
	}
	button, _ := focused.(*widget.Button)
	return button
}

// TakeKey gets each key that is pressed without a modifier before the focused control does, and reports
// whether it has acted on it. Fyne's controls would swallow the keys that are meant for their dialog.
func TakeKey(canvas fyne.Canvas, key fyne.KeyName) bool {
	focused := canvas.Focused()
	if key == fyne.KeyEnter {
		key = fyne.KeyReturn
	}
	if button := asButton(focused); button != nil && key == fyne.KeyReturn {
		button.Tapped(&fyne.PointEvent{})
		return true
	}
	d := dialogs[canvas.Overlays().Top()]
	if d == nil || key != fyne.KeyEscape && needsKey(focused, key) {
		return false
	}
	switch key {
	case fyne.KeyEscape:
		d.Hide()
	case fyne.KeyReturn:
		d.confirm(focused)
	case fyne.KeyUp, fyne.KeyLeft:
		d.move(-1, key == fyne.KeyUp)
	case fyne.KeyDown, fyne.KeyRight:
		d.move(1, key == fyne.KeyDown)
	default:
		return false
	}
	return true
}

// needsKey reports whether a control has its own use for Enter or an arrow key.
func needsKey(focused fyne.Focusable, key fyne.KeyName) bool {
	sideways := key == fyne.KeyLeft || key == fyne.KeyRight
	switch control := focused.(type) {
	case nil, *widget.Button, *NamedButton, *Check, *List:
		return false
	case *Entry:
		return sideways || control.MultiLine
	case *DropDown, *Track, *Tabs:
		return sideways
	}
	return key != fyne.KeyReturn
}

func (d *Dialog) confirm(focused fyne.Focusable) {
	if entry, ok := focused.(*Entry); ok {
		entry.OnLeft()
	}
	if d.Main == nil {
		d.Hide()
	} else if d.Main.Visible() {
		d.Main.Tapped(&fyne.PointEvent{})
	}
}

func (d *Dialog) move(step int, upright bool) {
	switch {
	case upright && d.OnArrow != nil:
		d.OnArrow(step)
		return
	case step < 0:
		d.canvas.FocusPrevious()
	default:
		d.canvas.FocusNext()
	}
	RevealFocus(d.canvas)
}

// RevealFocus scrolls the focused control into view, with room for its label and its hint.
func RevealFocus(canvas fyne.Canvas) {
	if control, ok := canvas.Focused().(fyne.CanvasObject); ok {
		Reveal(control)
	}
}

// Reveal scrolls an object into view in each scroller from [NewScroll] that it lies in.
func Reveal(o fyne.CanvasObject) {
	const surroundings = 3 * Margin
	for _, pointer := range scrolls {
		if s := pointer.Value(); s != nil && within(o, s.Content) {
			scrollTo(s, o, surroundings)
		}
	}
}

// within finds out whether o is part of parent by whether it moves with it.
func within(o, parent fyne.CanvasObject) bool {
	locate, home := fyne.CurrentApp().Driver().AbsolutePositionForObject, parent.Position()
	before := locate(o)
	parent.Move(home.AddXY(0, 1))
	defer parent.Move(home)
	return locate(o) != before
}

// scrollTo scrolls just far enough to show an object with a margin, or its top if it is too tall.
func scrollTo(s *container.Scroll, o fyne.CanvasObject, margin float32) {
	locate := fyne.CurrentApp().Driver().AbsolutePositionForObject
	top := locate(o).Y - locate(s.Content).Y
	offset := min(max(s.Offset.Y, top+o.Size().Height+margin-s.Size().Height), top-margin)
	s.ScrollToOffset(fyne.NewPos(s.Offset.X, max(0, min(offset, s.Content.Size().Height-s.Size().Height))))
}
