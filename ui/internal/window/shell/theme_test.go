package shell

import (
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"cordon/ui/internal/widget/workbench/benchtest"
)

func TestShortcutsInMenusAreNotFaint(t *testing.T) {
	test.NewTempApp(t).Settings().SetTheme(newTheme(darkTheme))
	menu := widget.NewMenu(fyne.NewMenu("", &fyne.MenuItem{Label: "Undo", Shortcut: &fyne.ShortcutUndo{}}))
	for _, text := range benchtest.Within[*canvas.Text](menu) {
		if _, _, _, alpha := text.Color.RGBA(); alpha < 0xf000 {
			t.Errorf("%q has an alpha of %#x", text.Text, alpha)
		}
	}
}
