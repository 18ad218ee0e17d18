package benchtest

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"

	"cordon/ui/internal/widget/fields"
)

// All returns the visible objects of type T in the topmost dialog or, without one, in the window.
func All[T fyne.CanvasObject](h *Harness) []T {
	if top := h.Window.Canvas().Overlays().Top(); top != nil {
		return Within[T](top)
	}
	return Within[T](h.Window.Content())
}

// Within returns the visible objects of type T in root, in reading order.
func Within[T fyne.CanvasObject](root fyne.CanvasObject) []T {
	if root == nil || !root.Visible() {
		return nil
	}
	var found []T
	if match, ok := root.(T); ok {
		found = append(found, match)
	}
	var children []fyne.CanvasObject
	switch parent := root.(type) {
	case *fyne.Container:
		children = parent.Objects
	case fyne.Widget:
		children = test.WidgetRenderer(parent).Objects()
	}
	for _, child := range children {
		found = append(found, Within[T](child)...)
	}
	return found
}

// Text is all the text that [All] can see, joined by single spaces.
func (h *Harness) Text() string {
	var words []string
	for _, text := range All[*canvas.Text](h) {
		words = append(words, strings.Fields(text.Text)...)
	}
	return strings.Join(words, " ")
}

// Expect fails the test unless the text is showing.
func (h *Harness) Expect(text string) {
	h.t.Helper()
	if all := h.Text(); !strings.Contains(all, text) {
		h.t.Fatalf("%q is not showing in: %s", text, all)
	}
}

type tappable interface {
	fyne.CanvasObject
	fyne.Tappable
}

// Tap taps the first button, check box, menu item or the like that has this label, and settles.
func (h *Harness) Tap(label string) {
	h.t.Helper()
	h.Press(label)
	h.Settle()
}

// Press is Tap without waiting for the work that it starts.
func (h *Harness) Press(label string) {
	h.t.Helper()
	var target tappable
	for _, candidate := range All[tappable](h) {
		inside := target == nil || slices.Contains(Within[tappable](target), candidate)
		if inside && slices.ContainsFunc(Within[*canvas.Text](candidate), func(t *canvas.Text) bool { return t.Text == label }) {
			target = candidate
		}
	}
	if target == nil {
		h.t.Fatalf("nothing to tap is labelled %q in: %s", label, h.Text())
	}
	target.Tapped(&fyne.PointEvent{Position: fyne.NewPos(8, target.Size().Height/2)})
}

type keyed interface {
	fyne.CanvasObject
	Key() string
}

// Control returns the first control of type T in the visible field that has this key.
func Control[T fyne.CanvasObject](h *Harness, key string) T {
	h.t.Helper()
	var keys []string
	for _, field := range All[keyed](h) {
		if controls := Within[T](field); field.Key() == key && len(controls) > 0 {
			return controls[0]
		}
		keys = append(keys, field.Key())
	}
	var none T
	h.t.Fatalf("no field %q with a %T is showing among %q", key, none, keys)
	return none
}

type entry interface {
	fyne.CanvasObject
	fyne.Focusable
	fyne.Shortcutable
}

// Type replaces the text of the field with this key, one character at a time, leaves the field and
// settles.
func (h *Harness) Type(key, text string) {
	h.t.Helper()
	box := Control[entry](h, key)
	box.FocusGained()
	box.TypedShortcut(&fyne.ShortcutSelectAll{})
	if text == "" {
		box.TypedKey(&fyne.KeyEvent{Name: fyne.KeyBackspace})
	}
	for _, r := range text {
		box.TypedRune(r)
	}
	box.FocusLost()
	h.Settle()
}

// Choose picks an option in the drop-down list of the field with this key, and settles.
func (h *Harness) Choose(key, option string) {
	h.t.Helper()
	list := Control[*fields.DropDown](h, key)
	if !slices.Contains(list.Options, option) {
		h.t.Fatalf("%s offers %q, not %q", key, list.Options, option)
	}
	list.SetSelected(option)
	h.Settle()
}

// Slide drags the slider of the field with this key through fractions of its length, lets go and settles.
func (h *Harness) Slide(key string, fractions ...float32) {
	h.t.Helper()
	track := Control[*fields.Track](h, key)
	for _, fraction := range fractions {
		track.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(fraction*track.Size().Width, 0)}})
		h.Pump()
	}
	track.DragEnd()
	h.Settle()
}

// ChooseFile types a path into the open file dialog and confirms it.
func (h *Harness) ChooseFile(path string) {
	h.t.Helper()
	h.Settle()
	h.Type("file name", path)
	h.Key(fyne.KeyReturn)
}

// Key presses keys one after the other, as the real window passes them on, and settles after each.
func (h *Harness) Key(names ...fyne.KeyName) {
	h.t.Helper()
	canvas := h.Window.Canvas()
	for _, name := range names {
		if name == fyne.KeyTab {
			canvas.FocusNext()
			fields.RevealFocus(canvas)
		} else if focused := canvas.Focused(); !fields.TakeKey(canvas, name) && focused != nil {
			focused.TypedKey(&fyne.KeyEvent{Name: name})
		}
		h.Settle()
	}
}
