// Package filedialog asks for a path and never touches the file, whereas Fyne's save dialog empties
// it before the caller can write. Folders are read off the UI thread.
package filedialog

import (
	"context"
	"os"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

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

type chooser struct {
	bench   *workbench.Bench
	request Request
	mode    mode
	chosen  func(string)
	job     *workbench.Job

	folder  string
	entries []entry
	// replacing is the existing file that the user has been warned about.
	replacing string

	dialog  *dialog.CustomDialog
	heading *fields.Text
	list    *widget.List
	name    *fields.Input
	confirm *widget.Button
}

func show(b *workbench.Bench, r Request, m mode, chosen func(string)) {
	c := &chooser{bench: b, request: r, mode: m, chosen: chosen, job: b.NewJob(), heading: fields.NewHeading("")}
	c.dialog = dialog.NewCustomWithoutButtons(r.Title, c.content(), b.Window)
	c.dialog.SetOnClosed(c.job.Drop)
	c.dialog.Resize(fyne.NewSize(680, 520))
	fields.CloseOnEscape(b.Window, c.dialog)
	c.dialog.Show()
	b.Window.Canvas().Focus(c.name.Entry)
	c.name.Entry.TypedShortcut(&fyne.ShortcutSelectAll{})
	c.folder = b.Folder
	c.enter(b.Folder)
}

func (c *chooser) content() fyne.CanvasObject {
	suggested := ""
	if c.mode == saving {
		suggested = withExtension(SafeName(c.request.Name), c.request.Extensions)
	}
	spec := fields.Spec{Key: "file name", Label: "Name", Hint: "You can also type or paste a whole path.", Wide: true}
	c.name = fields.NewInput(spec, suggested, func(string) error {
		c.warn("")
		return nil
	})
	c.name.Entry.OnSubmitted = func(string) { c.submit() }
	c.confirm = &widget.Button{Text: string(c.mode), Importance: widget.HighImportance, OnTapped: c.submit}
	c.list = widget.NewList(func() int { return len(c.entries) }, newRow, c.fillRow)
	c.list.HideSeparators = true
	c.list.OnSelected = c.selected

	up := widget.NewButtonWithIcon("Up", theme.MoveUpIcon(), func() { c.enter(filepath.Dir(c.folder)) })
	home := widget.NewButtonWithIcon("Home", theme.HomeIcon(), func() {
		if folder, err := os.UserHomeDir(); err == nil {
			c.enter(folder)
		}
	})
	cancel := widget.NewButton("Cancel", func() { c.dialog.Hide() })
	foot := fields.Column(widget.NewSeparator(), c.name, fields.Row(layout.NewSpacer(), cancel, c.confirm))
	return container.NewBorder(fields.Column(fields.Row(c.heading, up, home), widget.NewSeparator()), foot, nil, nil, c.list)
}

func newRow() fyne.CanvasObject {
	label := widget.NewLabel("")
	label.Truncation = fyne.TextTruncateEllipsis
	return container.NewBorder(nil, nil, widget.NewIcon(nil), nil, label)
}

func (c *chooser) fillRow(i widget.ListItemID, row fyne.CanvasObject) {
	parts, icon := row.(*fyne.Container).Objects, theme.FileIcon()
	if c.entries[i].folder {
		icon = theme.FolderIcon()
	}
	parts[0].(*widget.Label).SetText(c.entries[i].name)
	parts[1].(*widget.Icon).SetResource(icon)
}

func (c *chooser) selected(i widget.ListItemID) {
	if e := c.entries[i]; e.folder {
		c.enter(filepath.Join(c.folder, e.name))
	} else {
		c.name.Entry.SetText(e.name)
		c.bench.Window.Canvas().Focus(c.name.Entry)
	}
}

func (c *chooser) enter(folder string) {
	workbench.Start(c.job, func(context.Context) (listing, error) {
		return list(folder, c.request.Extensions, c.mode != picking)
	}, func(found listing, err error) {
		c.list.UnselectAll()
		if err != nil {
			c.name.SetProblem("This folder cannot be read: " + err.Error())
			return
		}
		c.folder, c.entries = found.folder, found.entries
		c.heading.SetText(abbreviate(c.folder))
		c.name.SetProblem("")
		c.warn("")
		c.list.ScrollToTop()
		c.list.Refresh()
	})
}

func (c *chooser) submit() {
	folder, typed := c.folder, c.name.Entry.Text
	workbench.Start(c.job, func(context.Context) (target, error) {
		return resolve(folder, typed, c.mode, c.request.Extensions)
	}, func(t target, err error) {
		switch {
		case err != nil:
			c.name.SetProblem(err.Error())
		case t.folder && c.mode != picking:
			c.name.Entry.Set("")
			c.enter(t.path)
		case t.exists && c.mode == saving && c.replacing != t.path:
			c.warn(t.path)
		default:
			if c.bench.Folder = t.path; !t.folder {
				c.bench.Folder = filepath.Dir(t.path)
			}
			c.dialog.Hide()
			c.chosen(t.path)
		}
	})
}

// warn turns the main button into Replace for an existing file, or back for "".
func (c *chooser) warn(path string) {
	c.replacing, c.confirm.Text, c.confirm.Importance = path, string(c.mode), widget.HighImportance
	if path != "" {
		c.confirm.Text, c.confirm.Importance = "Replace", widget.DangerImportance
		c.name.SetProblem("“" + filepath.Base(path) + "” is already there. Replace it, or type another name.")
	}
	c.confirm.Refresh()
}
