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
)

// A Dialog keeps its size while its content changes, since Fyne would leave the buttons behind.
type Dialog struct {
	*dialog.CustomDialog
	scroll *container.Scroll
}

// Ask shows content in a dialog, with a button labelled dismiss and then the others. Each closes the
// dialog before it acts.
func Ask(window fyne.Window, title string, content fyne.CanvasObject, dismiss string, buttons ...*widget.Button) *Dialog {
	// Scroll bars lie over the content, so it keeps clear of the edge.
	d := &Dialog{scroll: container.NewVScroll(Inset(0, Gap, Column(content)))}
	foot := Row(layout.NewSpacer())
	d.CustomDialog = dialog.NewCustomWithoutButtons(Elide(title, dialogWidth, theme.TextSize(), fyne.TextStyle{Bold: true}),
		container.NewBorder(nil, Inset(0, Gap, container.New(layout.NewCustomPaddedLayout(Margin, 0, 0, 0), foot)), nil, nil, d.scroll), window)
	foot.Add(widget.NewButton(dismiss, d.Hide))
	for _, button := range buttons {
		act := button.OnTapped
		button.OnTapped = func() {
			d.Hide()
			act()
		}
		foot.Add(button)
	}
	CloseOnEscape(window, d)
	d.Fit()
	d.Show()
	return d
}

// Fit makes the dialog as tall as its content is now.
func (d *Dialog) Fit() {
	d.scroll.SetMinSize(fyne.NewSize(dialogWidth, min(fitWidth(d.scroll.Content, dialogWidth), dialogHeight)))
	d.Refresh()
}

// CloseOnEscape lets the Escape key dismiss a dialog that is about to be shown.
func CloseOnEscape(window fyne.Window, d dialog.Dialog) {
	// Dialogs need not close in the order in which they opened, so a closed one just passes the key on.
	below := window.Canvas().OnTypedKey()
	d.SetOnClosed(func() { d = nil })
	window.Canvas().SetOnTypedKey(func(event *fyne.KeyEvent) {
		if d != nil && event.Name == fyne.KeyEscape {
			d.Hide()
		} else if below != nil {
			below(event)
		}
	})
}

// passEscape hands Escape from the focused control to any dialog that it is in, and reports whether it did.
func passEscape(focused fyne.CanvasObject, event *fyne.KeyEvent) bool {
	canvas := fyne.CurrentApp().Driver().CanvasForObject(focused)
	if event.Name != fyne.KeyEscape || canvas == nil || canvas.OnTypedKey() == nil {
		return false
	}
	canvas.OnTypedKey()(event)
	return true
}
