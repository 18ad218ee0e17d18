package workbench

import (
	"context"
	"errors"
)

// A Desktop is what lies around the window. Its methods may wait, so they belong in background work.
type Desktop interface {
	// Open shows a file or folder in the program that the user has for it.
	Open(ctx context.Context, path string) error
	// CopyPicture puts a PNG image on the clipboard.
	CopyPicture(png []byte) error
	// Choose shows the desktop's own file dialog. It returns "" if the user cancels, and an error if
	// there is no such dialog.
	Choose(ctx context.Context, r FileRequest) (path string, err error)
}

// A FileRequest asks for an existing file, unless Saving or WantsFolder is set.
type FileRequest struct {
	Title, Folder, Name string
	Extensions          []string
	Saving, WantsFolder bool
}

// ErrNoFileDialog says that the desktop has no file dialog to offer.
var ErrNoFileDialog = errors.New("the desktop offers no file dialog")
