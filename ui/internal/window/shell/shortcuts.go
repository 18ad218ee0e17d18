package shell

import (
	"runtime"
	"strings"

	"fyne.io/fyne/v2"

	"cordon/ui/internal/widget/fields"
)

// showShortcuts lists the keys, which Fyne's menus show only faintly.
func showShortcuts(window fyne.Window) {
	list := fields.Tight()
	add := func(action, keys string) {
		shown := fields.NewHeading(keys)
		shown.Natural = 200
		list.Add(fields.Row(fields.NewText(action), shown))
	}
	add("Go to the next or the last control", "Tab, Shift+Tab")
	add("Move a slider, or turn a row of tabs", "Left, Right")
	add("Open a drop-down list, or tick a box", "Space")
	add("Confirm or cancel a dialog", "Enter, Escape")
	for _, menu := range window.MainMenu().Items {
		for _, item := range menu.Items {
			if shortcut, ok := item.Shortcut.(fyne.KeyboardShortcut); ok {
				add(strings.TrimSuffix(item.Label, "…"), keysOf(shortcut))
			}
		}
	}
	fields.Ask(window, "Keyboard shortcuts", list, "Close")
}

func keysOf(shortcut fyne.KeyboardShortcut) string {
	keys := "Ctrl+"
	if runtime.GOOS == "darwin" {
		keys = "Cmd+"
	}
	if shortcut.Mod()&fyne.KeyModifierShift != 0 {
		keys += "Shift+"
	}
	return keys + string(shortcut.Key())
}
