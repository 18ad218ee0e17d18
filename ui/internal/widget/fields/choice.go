package fields

import (
	"cmp"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// An Option is one entry of a [Choice]. Its Hint, if any, shows while it is chosen.
type Option[T comparable] struct {
	Value       T
	Label, Hint string
}

// A Choice is a field with a drop-down list.
type Choice[T comparable] struct {
	Field
	list    *DropDown
	options []Option[T]
	hint    string
}

// A DropDown is the list of a [Choice].
type DropDown struct {
	widget.Select
	labelled
	// name is for one that stands in no field.
	name string
}

// NewDropDown returns an empty list that stands alone.
func NewDropDown(name, placeholder string) *DropDown {
	d := &DropDown{name: name}
	d.PlaceHolder = placeholder
	d.ExtendBaseWidget(d)
	return d
}

// AccessibilityLabel implements fyne.Accessible.
func (d *DropDown) AccessibilityLabel() string {
	return spoken(d.name, d.describe(), cmp.Or(d.Selected, d.PlaceHolder))
}

// AccessibilityRole implements fyne.Accessible.
func (d *DropDown) AccessibilityRole() fyne.AccessibleRole { return fyne.AccessibleRoleButton }

const choiceWidth = 190

// NewChoice returns an unbound choice, which calls chosen when the user picks an option.
func NewChoice[T comparable](spec Spec, options []Option[T], value T, chosen func(T)) *Choice[T] {
	// The placeholder also sets the list's minimum width, so it must not be left to Fyne.
	c := &Choice[T]{list: NewDropDown("", cmp.Or(spec.Placeholder, "…")), hint: spec.Hint}
	c.ExtendBaseWidget(c)
	var control fyne.CanvasObject = c.list
	if spec.Label != "" {
		control = Sized(choiceWidth, control)
	}
	c.arrange(spec, control)
	c.list.belongTo(&c.Field)
	c.SetOptions(options, value)
	c.list.OnChanged = func(string) {
		if i := c.list.SelectedIndex(); i >= 0 {
			c.Set(c.options[i].Value)
			chosen(c.options[i].Value)
		}
	}
	return c
}

// SetOptions replaces the options and the value.
func (c *Choice[T]) SetOptions(options []Option[T], value T) {
	if !slices.Equal(options, c.options) {
		c.options, c.list.Options = options, nil
		for _, o := range options {
			c.list.Options = append(c.list.Options, o.Label)
		}
	}
	c.Set(value)
}

// Set shows a value without calling chosen.
func (c *Choice[T]) Set(value T) {
	var option Option[T]
	if i := slices.IndexFunc(c.options, func(o Option[T]) bool { return o.Value == value }); i >= 0 {
		option = c.options[i]
	}
	if option.Hint == "" {
		option.Hint = c.hint
	}
	c.SetHint(option.Hint)
	if c.list.Selected != option.Label {
		c.list.Selected = option.Label
		c.list.Refresh()
	}
}
