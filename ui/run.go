// Package ui is Cordon's window.
package ui

import (
	"errors"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"

	"cordon/assets"
	"cordon/ui/internal/document/memory"
	"cordon/ui/internal/heap"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
	"cordon/ui/internal/window/host"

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
	// Fonts and warm starts make up most of the heap, and by default as much garbage again would gather beside them.
	heap.Pace(20)
	host.QuietenLog()
	application := app.NewWithID(assets.ID)
	relay := workbench.NewRelay(fyne.Do)
	var s *shell.Shell
	err := host.Start(application, assets.Name, func(window fyne.Window, desktop *host.Desktop) {
		window.SetMaster()
		bench := workbench.New(window, options.Database, relay.Post)
		bench.Desktop = desktop
		s = shell.New(bench, memory.DefaultFolder(), options.File)
	})
	if err == nil {
		application.Run()
	} else {
		host.Alert(assets.Name, fields.Sentence(err.Error()))
	}
	relay.Stop()
	if s != nil {
		err = errors.Join(err, s.Close())
	}
	return err
}

// UseConsole lets the Windows program, which opens no console, print to the one that it was started from.
// Call it before using os.Stdout or os.Stderr. Elsewhere it does nothing.
func UseConsole() { host.UseConsole() }
