//go:build !windows

package host

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"runtime"
	"time"
)

// Open implements workbench.Desktop.
func (d *Desktop) Open(ctx context.Context, path string) error {
	command := exec.Command("xdg-open", path)
	if runtime.GOOS == "darwin" {
		command = exec.Command("open", path)
	}
	if command.Start() != nil {
		return errors.New("xdg-open is missing; install xdg-utils, or open the file from its folder")
	}
	ended := make(chan error, 1)
	go func() { ended <- command.Wait() }()
	// On some desktops xdg-open lasts as long as the program that it has found.
	const patience = 10 * time.Second
	select {
	case err := <-ended:
		if err != nil {
			return errNoProgram
		}
	case <-time.After(patience):
	case <-ctx.Done():
	}
	return nil
}

// UseConsole is for Windows.
func UseConsole() {}

// Alert shows a message to a user who started Cordon from the desktop, and so sees no terminal.
func Alert(title, message string) {
	if os.Getenv("TERM") == "" || os.Getenv("GIO_LAUNCHED_DESKTOP_FILE") != "" {
		_ = exec.Command("notify-send", "--urgency=critical", title, message).Start()
	}
}
