//go:build ci

package host

import (
	"errors"

	"fyne.io/fyne/v2"
)

// With the ci tag, Fyne's test driver stands in for the screen.

func identify(string) {}

func (d *Desktop) attach(fyne.Window) {}

// CopyPicture implements workbench.Desktop.
func (d *Desktop) CopyPicture([]byte) error { return errors.New("this build has no clipboard") }
