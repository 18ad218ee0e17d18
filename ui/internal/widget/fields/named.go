package fields

import (
	"cmp"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"cordon/ui/internal/chart/format"
)

// The controls here are Fyne's own, with the labels for screen readers that those lack.

// A NamedButton shows no text of its own.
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

// A Check is a check box. One without text needs a Name.
type Check struct {
	widget.Check
	Name string
}

// NewCheck returns a check box, which calls changed when it is ticked or cleared.
func NewCheck(text string, checked bool, changed func(on bool)) *Check {
	c := &Check{}
	c.Text, c.Checked, c.OnChanged = text, checked, changed
	c.ExtendBaseWidget(c)
	return c
}

// AccessibilityLabel implements fyne.Accessible.
func (c *Check) AccessibilityLabel() string {
	name := cmp.Or(c.Name, c.Text)
	if name == "" {
		return ""
	} else if c.Checked {
		return spoken(name, "ticked")
	}
	return spoken(name, "not ticked")
}

// AccessibilityRole implements fyne.Accessible.
func (c *Check) AccessibilityRole() fyne.AccessibleRole { return fyne.AccessibleRoleButton }

// A List makes rows only for the items in view.
type List struct {
	widget.List
	name string
}

// NewList returns a list of so many items, each shown by filling a row.
func NewList(name string, length func() int, newRow func() fyne.CanvasObject, fill func(int, fyne.CanvasObject)) *List {
	l := &List{name: name}
	l.Length, l.CreateItem, l.UpdateItem = length, newRow, fill
	l.ExtendBaseWidget(l)
	return l
}

// AccessibilityLabel implements fyne.Accessible.
func (l *List) AccessibilityLabel() string { return spoken(l.name, format.Count(l.Length(), "item")) }

// AccessibilityRole implements fyne.Accessible.
func (l *List) AccessibilityRole() fyne.AccessibleRole { return fyne.AccessibleRoleText }
