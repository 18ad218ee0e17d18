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

// OfferToOpen announces a file or folder that was written, with a button that opens it.
func (b *Bench) OfferToOpen(text, path string) {
	b.Notice.Set(Notice{Text: text, Action: "Open", Do: func() {
		Start(b.NewJob(), func(ctx context.Context) (struct{}, error) {
			return struct{}{}, b.Desktop.Open(ctx, path)
		}, func(_ struct{}, err error) { b.Failed(path+" is saved, but could not be opened", err) })
	}})
}

// ErrNoFileDialog says that the desktop has no file dialog to offer.
var ErrNoFileDialog = errors.New("the desktop offers no file dialog")
