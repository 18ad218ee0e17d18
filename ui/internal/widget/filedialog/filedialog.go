// Package filedialog asks for a path, in the desktop's dialog if there is one and otherwise in its own.
// It never touches the file, whereas Fyne's save dialog empties it before the caller can write.
package filedialog

import (
	"context"
	"path/filepath"

	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
)

// A Request describes the file wanted.
type Request struct {
	Title string
	// Name is the name to suggest when saving. It may be any text, and need have no extension.
	Name string
	// Extensions, such as ".toml", choose the files listed. When saving, a name that has none of
	// them gets the first.
	Extensions []string
}

// Open asks for an existing file.
func Open(b *workbench.Bench, r Request, chosen func(path string)) { show(b, r, opening, chosen) }

// Save asks where to write a file, and whether to replace one that is there.
func Save(b *workbench.Bench, r Request, chosen func(path string)) { show(b, r, saving, chosen) }

// Folder asks for an existing folder.
func Folder(b *workbench.Bench, title string, chosen func(path string)) {
	show(b, Request{Title: title}, picking, chosen)
}

// A mode is what the dialog is for, and the label of its main button.
type mode string

const (
	opening mode = "Open"
	saving  mode = "Save"
	picking mode = "Choose folder"
)

// An answer is what the desktop's dialog gave.
type answer struct {
	target
	// unconfirmed marks an existing file that the dialog has not asked about, since it saw the name without
	// its extension.
	unconfirmed bool
}

func show(b *workbench.Bench, r Request, m mode, chosen func(string)) {
	request := workbench.FileRequest{
		Title: r.Title, Folder: b.Folder, Extensions: r.Extensions, Saving: m == saving, WantsFolder: m == picking,
	}
	if m == saving {
		request.Name = withExtension(SafeName(r.Name), r.Extensions)
	}
	// The desktop's dialog is another program's window, so this one must hold the user's input back itself.
	job := b.NewJob()
	waiting := fields.Ask(b.Window, r.Title, fields.NewText("Choose in the desktop's file dialog."), "Cancel")
	waiting.SetOnClosed(job.Drop)
	workbench.Start(job, func(ctx context.Context) (a answer, err error) {
		path, err := b.Desktop.Choose(ctx, request)
		if path != "" {
			a.target, err = resolve("", path, m, r.Extensions)
			a.unconfirmed = a.exists && a.path != filepath.Clean(path)
		}
		return a, err
	}, func(a answer, err error) {
		waiting.Hide()
		switch {
		case err != nil:
			browse(b, r, m, request.Name, chosen)
		case a.unconfirmed:
			b.Folder = filepath.Dir(a.path)
			browse(b, r, m, filepath.Base(a.path), chosen).warn(a.path)
		case a.path != "":
			a.accept(b, chosen)
		}
	})
}

func (t target) accept(b *workbench.Bench, chosen func(string)) {
	if b.Folder = t.path; !t.folder {
		b.Folder = filepath.Dir(t.path)
	}
	chosen(t.path)
}
