package fields

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

const (
	dialogWidth = 480
	// dialogHeight is the most that a dialog's content takes before it scrolls.
	dialogHeight = 460
	// dialogFrame is the height of a dialog's title and buttons, with a margin around them.
	dialogFrame = 130
)

// A Dialog lies over the window and takes Enter, Escape and the arrow keys; see [TakeKey].
type Dialog struct {
	*dialog.CustomDialog
	// Main is the button that Enter presses. Without one, Enter closes the dialog.
	Main *widget.Button
	// OnArrow, if set, gets -1 for Up and 1 for Down, which otherwise move between the controls.
	OnArrow func(step int)
	canvas  fyne.Canvas
	scroll  *container.Scroll
}

// Show opens a dialog of a fixed size, or of the window's if that is less. It has a Cancel button and
// then the others, which must close it themselves.
func Show(window fyne.Window, title string, content fyne.CanvasObject, size fyne.Size, buttons ...*widget.Button) *Dialog {
	d := newDialog(window, title, content, "Cancel", buttons)
	d.Resize(size.Min(d.canvas.Size().SubtractWidthHeight(2*Margin, Margin)))
	d.open()
	return d
}

// Ask shows content in a dialog that is as tall as it needs to be, with a button labelled dismiss and
// then the others. Each closes the dialog before it acts.
func Ask(window fyne.Window, title string, content fyne.CanvasObject, dismiss string, buttons ...*widget.Button) *Dialog {
	// Scroll bars lie over the content, so it keeps clear of the edge.
	scroll := NewScroll(Inset(0, Gap, Column(content)))
	d := newDialog(window, Elide(title, dialogWidth, theme.TextSize(), fyne.TextStyle{Bold: true}), scroll, dismiss, buttons)
	d.scroll = scroll
	for _, button := range buttons {
		act := button.OnTapped
		button.OnTapped = func() {
			d.Hide()
			act()
		}
	}
	if len(buttons) == 0 {
		d.OnArrow = func(step int) { d.scrollBy(float32(step) * 4 * theme.TextSize()) }
	}
	d.Fit()
	d.open()
	return d
}

func newDialog(window fyne.Window, title string, content fyne.CanvasObject, dismiss string, buttons []*widget.Button) *Dialog {
	d := &Dialog{canvas: window.Canvas()}
	foot := Row(layout.NewSpacer(), widget.NewButton(dismiss, func() { d.Hide() }))
	for _, button := range buttons {
		if foot.Add(button); button.Importance == widget.HighImportance {
			d.Main = button
		}
	}
	padded := container.New(layout.NewCustomPaddedLayout(Gap, 0, Gap, Gap), foot)
	d.CustomDialog = dialog.NewCustomWithoutButtons(title, container.NewBorder(nil, padded, nil, nil, content), window)
	return d
}

func (d *Dialog) open() {
	d.Show()
	overlay := d.canvas.Overlays().Top()
	dialogs[overlay] = d
	d.SetOnClosed(func() { delete(dialogs, overlay) })
	// The cursor starts in the first field. On a button, it would turn Enter away from the main one.
	d.canvas.FocusNext()
	if asButton(d.canvas.Focused()) != nil {
		d.canvas.Unfocus()
	}
}

// Fit makes a dialog from [Ask] as tall as its content is now.
func (d *Dialog) Fit() {
	height := min(fitWidth(d.scroll.Content, dialogWidth), dialogHeight)
	if room := d.canvas.Size().Height - dialogFrame; room > 0 {
		height = min(height, room)
	}
	d.scroll.SetMinSize(fyne.NewSize(dialogWidth, height))
	d.Resize(d.MinSize())
	d.Refresh()
}

func (d *Dialog) scrollBy(distance float32) {
	d.scroll.Scrolled(&fyne.ScrollEvent{Scrolled: fyne.Delta{DY: -distance}})
}
