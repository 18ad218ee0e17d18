package benchtest

import (
	"context"

	"cordon/ui/internal/widget/workbench"
)

// A Desktop notes what is asked of it.
type Desktop struct {
	Opened string
	Copied []byte
	// Failure is the answer to opening and copying.
	Failure error
	// Chooser, if set, is the desktop's own file dialog.
	Chooser func(workbench.FileRequest) string
}

// Open implements workbench.Desktop.
func (d *Desktop) Open(_ context.Context, path string) error {
	d.Opened = path
	return d.Failure
}

// CopyPicture implements workbench.Desktop.
func (d *Desktop) CopyPicture(png []byte) error {
	d.Copied = png
	return d.Failure
}

// Choose implements workbench.Desktop.
func (d *Desktop) Choose(_ context.Context, r workbench.FileRequest) (string, error) {
	if d.Chooser == nil {
		return "", workbench.ErrNoFileDialog
	}
	return d.Chooser(r), nil
}
