// Package host is the window's tie to the operating system, wherever Fyne has none: its start, its
// identity and size on the screen, the desktop's file dialog, other programs and the clipboard.
package host

import (
	"bytes"
	"errors"
	"fmt"
	"log"
	"os"
	"regexp"
	"runtime"

	"fyne.io/fyne/v2"
)

// A Desktop implements workbench.Desktop.
type Desktop struct {
	// parent names the window to the file portal, so that its dialog stays on top.
	parent string
}

var errNoProgram = errors.New("no program here opens that kind of file; install one, or export another kind")

// Start makes the window, lets fill give it content, and shows it. Fyne only logs a failure to do so, and
// then panics or waits for ever; Start returns an error with a remedy.
func Start(app fyne.App, title string, fill func(fyne.Window, *Desktop)) error {
	var logged bytes.Buffer
	usual := log.Writer()
	log.SetOutput(&logged)
	err := start(app, title, fill)
	log.SetOutput(usual)
	if err == nil {
		for line := range bytes.Lines(logged.Bytes()) {
			_, _ = usual.Write(line)
		}
		return nil
	}
	if cause := regexp.MustCompile(`(?:Cause|PlatformError): *(.+)`).FindStringSubmatch(logged.String()); cause != nil {
		err = fmt.Errorf("%w\nthe system said: %s", err, cause[1])
	}
	return fmt.Errorf("%w\nthe subcommands need no window: see cordon --help", err)
}

func start(app fyne.App, title string, fill func(fyne.Window, *Desktop)) error {
	// Left to itself, GLFW tries Wayland first, whose library then complains on standard error.
	if os.Getenv("WAYLAND_DISPLAY") == "" && os.Getenv("DISPLAY") != "" && os.Getenv("FYNE_PLATFORM") == "" &&
		runtime.GOOS != "darwin" && runtime.GOOS != "windows" {
		_ = os.Setenv("FYNE_PLATFORM", "x11")
	}
	var window fyne.Window
	if !survives(func() { window = app.NewWindow(title); identify(title) }) {
		return noDisplay()
	}
	desktop := &Desktop{}
	fill(window, desktop)
	if !survives(func() { window.Show(); desktop.attach(window) }) {
		return noOpenGL()
	}
	return nil
}

func survives(step func()) (survived bool) {
	defer func() { survived = recover() == nil }()
	step()
	return true
}

func noDisplay() error {
	name := os.Getenv("DISPLAY")
	if name == "" {
		name = os.Getenv("WAYLAND_DISPLAY")
	}
	return fmt.Errorf("the window cannot open, since the display %q does not answer or refuses Cordon\n"+
		"start Cordon from your own desktop and not through sudo or su; over SSH, connect with ssh -X", name)
}

func noOpenGL() error {
	const cause = "the window cannot open, since this display offers no OpenGL 2.1, as on many remote desktops\n"
	if runtime.GOOS == "windows" {
		return errors.New(cause + "update the graphics driver, or put Mesa's software opengl32.dll beside cordon.exe")
	}
	return errors.New(cause + "install Mesa's software renderer (libgl1-mesa-dri), and turn on GLX in the remote desktop or X server")
}
