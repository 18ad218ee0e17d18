package fields

import (
	"cmp"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// An Entry is a text box that tells typing from being set, and reports being left.
type Entry struct {
	widget.Entry
	labelled
	// OnTyped gets the text after each of the user's changes.
	OnTyped func(text string)
	// OnLeft is called when the user presses Return or moves on.
	OnLeft  func()
	setting bool
	// bound says that the text is the document's, and so is its undo history.
	bound bool
}

// NewEntry returns an empty entry of one line.
func NewEntry(placeholder string) *Entry {
	e := &Entry{OnTyped: func(string) {}, OnLeft: func() {}}
	e.ExtendBaseWidget(e)
	e.PlaceHolder, e.Wrapping = placeholder, fyne.TextWrap(fyne.TextTruncateClip)
	e.OnChanged = func(text string) {
		if !e.setting {
			e.OnTyped(text)
		}
	}
	e.OnSubmitted = func(string) { e.OnLeft() }
	return e
}

// Set replaces the text without calling OnTyped.
func (e *Entry) Set(text string) {
	if text != e.Text {
		e.setting = true
		e.SetText(text)
		e.setting = false
	}
}

// TypedShortcut implements fyne.Shortcutable. Pasted cells of a spreadsheet become a list: joined by
// spaces, as Fyne would, 100, 200 and 300 would read as one number. A box of several lines keeps them.
func (e *Entry) TypedShortcut(shortcut fyne.Shortcut) {
	if paste, ok := shortcut.(*fyne.ShortcutPaste); ok && paste.Clipboard != nil {
		cells := strings.FieldsFunc(paste.Clipboard.Content(), func(r rune) bool { return r == '\n' || r == '\r' || r == '\t' })
		text := strings.Join(cells, "; ")
		if e.MultiLine {
			text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(paste.Clipboard.Content())
		}
		shortcut = &fyne.ShortcutPaste{Clipboard: pasted{paste.Clipboard, text}}
	}
	e.Entry.TypedShortcut(shortcut)
}

// AccessibilityLabel implements fyne.Accessible.
func (e *Entry) AccessibilityLabel() string {
	return spoken(e.describe(), cmp.Or(e.Text, e.PlaceHolder))
}

// AccessibilityRole implements fyne.Accessible.
func (e *Entry) AccessibilityRole() fyne.AccessibleRole { return fyne.AccessibleRoleText }

// pasted is a clipboard with other text in it.
type pasted struct {
	fyne.Clipboard
	text string
}

func (p pasted) Content() string { return p.text }

// FocusLost implements fyne.Focusable.
func (e *Entry) FocusLost() {
	e.Entry.FocusLost()
	e.OnLeft()
}

// HasOwnUndo reports whether the focused object is a text box that is no part of the document.
func HasOwnUndo(focused fyne.Focusable) bool {
	entry, ok := focused.(*Entry)
	return ok && !entry.bound
}

// An Input is a field with a text box.
type Input struct {
	Field
	Entry *Entry
}

// NewInput returns an unbound input. It calls accept while the user types, and shows its error.
func NewInput(spec Spec, text string, accept func(text string) error) *Input {
	in := newInput(spec)
	in.Entry.Set(text)
	in.Entry.OnTyped = func(text string) { in.SetProblem(messageOf(accept(text))) }
	return in
}

func newInput(spec Spec, below ...fyne.CanvasObject) *Input {
	in := &Input{Entry: NewEntry(spec.Placeholder)}
	in.ExtendBaseWidget(in)
	in.arrange(spec, in.Entry, below...)
	return in
}

func messageOf(err error) string {
	if err == nil {
		return ""
	}
	return err.Error()
}
