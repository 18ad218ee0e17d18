// Package ui is Cordon's window.
package ui

import (
	"errors"
	"fmt"
	"runtime/debug"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"

	"cordon/assets"
	"cordon/ui/internal/document/memory"
	"cordon/ui/internal/widget/workbench"
	// Imported for its effect, which must come before the toolkit's own start.
	_ "cordon/ui/internal/window/hush"
	"cordon/ui/internal/window/shell"
)

// Options say what the window starts with.
type Options struct {
	// File is a scenario or run file to open. Without it the window shows the last scenario, or an example.
	File string
	// Database is the path of the stored runs. The default is in the user's data folder.
	Database string
}

// Run opens the window, and returns once it is closed. Call it once, on the main goroutine.
func Run(options Options) error {
	// An installed program cannot find FyneApp.toml, so what that says is given here.
	app.SetMetadata(fyne.AppMetadata{
		ID: assets.ID, Name: assets.Name, Version: assets.Version, Build: 1,
		Icon:       fyne.NewStaticResource("cordon.png", assets.Icon),
		Migrations: map[string]bool{"fyneDo": true},
	})
	// Fonts make up most of the heap and never change, so by default a drag would double it with garbage.
	debug.SetGCPercent(40)
	application := app.NewWithID(assets.ID)
	window := application.NewWindow(assets.Name)
	window.SetMaster()
	s := shell.New(workbench.New(window, options.Database, fyne.Do), memory.DefaultFolder(), options.File)
	err := show(window)
	if err == nil {
		application.Run()
	}
	return errors.Join(err, s.Close())
}

// show catches the panic with which Fyne meets a display that does not answer.
func show(window fyne.Window) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the window could not be opened (%v); check the display, or use the subcommands listed by cordon --help", cause)
		}
	}()
	window.Show()
	return nil
}
