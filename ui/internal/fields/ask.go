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

// Ask shows content in a dialog, with a button labelled dismiss and then the others. Each closes the
// dialog before it acts.
func Ask(window fyne.Window, title string, content fyne.CanvasObject, dismiss string, buttons ...*widget.Button) *dialog.CustomDialog {
	// Scroll bars lie over the content, so it keeps clear of the edge.
	inset := Inset(0, Gap, Column(content))
	fitWidth(inset, dialogWidth)
	scroll := container.New(snug{inset}, container.NewVScroll(inset))
	foot := Row(layout.NewSpacer())
	d := dialog.NewCustomWithoutButtons(Elide(title, dialogWidth, theme.TextSize(), fyne.TextStyle{Bold: true}),
		container.NewBorder(nil, Inset(0, Gap, container.New(layout.NewCustomPaddedLayout(Margin, 0, 0, 0), foot)), nil, nil, scroll), window)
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
	d.Show()
	return d
}

// snug makes a dialog's scroller as tall as its content, as that grows and shrinks.
type snug struct{ content fyne.CanvasObject }

func (s snug) MinSize([]fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(dialogWidth, min(s.content.MinSize().Height, dialogHeight))
}

func (snug) Layout(objects []fyne.CanvasObject, size fyne.Size) { objects[0].Resize(size) }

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
