package fields

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// A NamedButton shows no text of its own, and so has a name for screen readers.
type NamedButton struct {
	widget.Button
	Name string
}

// NewNamedButton returns a quiet button with an icon, or with nothing on it.
func NewNamedButton(name string, icon fyne.Resource, tapped func()) *NamedButton {
	b := &NamedButton{Name: name}
	b.Icon, b.Importance, b.OnTapped = icon, widget.LowImportance, tapped
	b.ExtendBaseWidget(b)
	return b
}

// AccessibilityLabel implements fyne.Accessible.
func (b *NamedButton) AccessibilityLabel() string { return b.Name }
