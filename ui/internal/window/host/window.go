//go:build !ci

package host

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver"
	"github.com/go-gl/glfw/v3.4/glfw"
	"golang.design/x/clipboard"

	"cordon/ui/internal/widget/fields"
)

// identify sets WM_CLASS, by which a dock finds the desktop entry. It panics if there is no display.
func identify(name string) {
	glfw.WindowHintString(glfw.X11ClassName, name)
	glfw.WindowHintString(glfw.X11InstanceName, strings.ToLower(name))
	glfw.GetMonitors()
}

// attach panics if the window has no OpenGL context.
func (d *Desktop) attach(window fyne.Window) {
	var native *glfw.Window
	window.(interface{ RunWithContext(func()) }).RunWithContext(func() { native = glfw.GetCurrentContext() })
	window.(driver.NativeWindow).RunNative(func(context any) {
		if x11, ok := context.(driver.X11WindowContext); ok {
			d.parent = fmt.Sprintf("x11:%x", x11.WindowHandle)
		}
	})
	watchKeys(native, window.Canvas())
	fitScreen(native, window)
}

var dialogKeys = map[glfw.Key]fyne.KeyName{
	glfw.KeyEscape: fyne.KeyEscape, glfw.KeyEnter: fyne.KeyReturn, glfw.KeyKPEnter: fyne.KeyEnter,
	glfw.KeyUp: fyne.KeyUp, glfw.KeyDown: fyne.KeyDown, glfw.KeyLeft: fyne.KeyLeft, glfw.KeyRight: fyne.KeyRight,
}

// watchKeys sees every key, where Fyne shows it to the focused control alone.
func watchKeys(native *glfw.Window, canvas fyne.Canvas) {
	var toolkit glfw.KeyCallback
	toolkit = native.SetKeyCallback(func(w *glfw.Window, key glfw.Key, code int, action glfw.Action, held glfw.ModifierKey) {
		name, known := dialogKeys[key]
		// A held Enter must not answer the question that it has just brought up.
		if action == glfw.Repeat && (name == fyne.KeyReturn || name == fyne.KeyEnter) {
			return
		}
		if known && action != glfw.Release && held == 0 && fields.TakeKey(canvas, name) {
			return
		}
		toolkit(w, key, code, action, held)
		if key == glfw.KeyTab && action != glfw.Release {
			fields.RevealFocus(canvas)
		}
	})
}

// fitScreen shrinks a window that is larger than the room that panels and its own frame leave.
func fitScreen(native *glfw.Window, window fyne.Window) {
	wayland := glfw.GetPlatform() == glfw.PlatformWayland
	monitor := glfw.GetPrimaryMonitor()
	if !wayland {
		monitor = monitorOf(native)
	}
	if monitor == nil {
		return
	}
	x, y, width, height := monitor.GetWorkarea()
	left, top, right, bottom := native.GetFrameSize()
	if wayland {
		// The compositor gives pixels where the window counts points, and does not tell of its panels.
		const panels = 64
		scale, _ := monitor.GetContentScale()
		width, height = int(float32(width)/scale), int(float32(height)/scale)-panels
	}
	room := fyne.NewSize(float32(width-left-right), float32(height-top-bottom))
	scale, size := window.Canvas().Scale(), window.Canvas().Size()
	if room.Width <= 0 || room.Height <= 0 || size.Width*scale <= room.Width && size.Height*scale <= room.Height {
		return
	}
	window.Resize(fyne.NewSize(min(size.Width, room.Width/scale), min(size.Height, room.Height/scale)))
	if !wayland {
		native.SetPos(x+left, y+top)
	}
}

func monitorOf(native *glfw.Window) *glfw.Monitor {
	x, y := native.GetPos()
	for _, monitor := range glfw.GetMonitors() {
		if left, top, width, height := monitor.GetWorkarea(); x >= left && x < left+width && y >= top && y < top+height {
			return monitor
		}
	}
	return glfw.GetPrimaryMonitor()
}

// CopyPicture implements workbench.Desktop. Fyne's clipboard takes only text.
func (d *Desktop) CopyPicture(png []byte) error {
	if os.Getenv("WAYLAND_DISPLAY") != "" {
		command := exec.Command("wl-copy", "--type", "image/png")
		command.Stdin = bytes.NewReader(png)
		if err := command.Run(); err == nil {
			return nil
		} else if os.Getenv("DISPLAY") == "" {
			return fmt.Errorf("%w; install wl-clipboard, or save the chart", err)
		}
	}
	if clipboard.Init() != nil || clipboard.Write(clipboard.FmtImage, png) == nil {
		return errors.New("the clipboard took no picture; save the chart")
	}
	return nil
}
