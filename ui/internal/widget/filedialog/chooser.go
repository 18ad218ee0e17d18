package filedialog

import (
	"context"
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
)

// A chooser is the dialog for desktops that offer none. It reads folders off the UI thread.
type chooser struct {
	bench   *workbench.Bench
	request Request
	mode    mode
	chosen  func(string)
	job     *workbench.Job

	folder  string
	entries []entry
	// marked is the entry that the arrow keys move on from, or -1.
	marked int
	// suggested is the name to save under, which entering a folder must not cost.
	suggested string
	// replacing is the existing file that the user has been warned about.
	replacing string

	dialog  *fields.Dialog
	heading *fields.Text
	list    *fields.List
	name    *fields.Input
	confirm *widget.Button
}

func browse(b *workbench.Bench, r Request, m mode, suggested string, chosen func(string)) *chooser {
	c := &chooser{bench: b, request: r, mode: m, chosen: chosen, job: b.NewJob(), heading: fields.NewHeading("")}
	c.suggested = suggested
	content := c.content()
	c.dialog = fields.Show(b.Window, r.Title, content, fyne.NewSize(680, 520), c.confirm)
	c.dialog.SetOnClosed(c.job.Drop)
	c.dialog.OnArrow = c.step
	b.Window.Canvas().Focus(c.name.Entry)
	c.name.Entry.TypedShortcut(&fyne.ShortcutSelectAll{})
	c.folder = b.Folder
	c.enter(b.Folder)
	return c
}

func (c *chooser) content() fyne.CanvasObject {
	spec := fields.Spec{Key: "file name", Label: "Name", Hint: "You can also type or paste a whole path.", Wide: true}
	c.name = fields.NewInput(spec, c.suggested, func(string) error {
		c.warn("")
		return nil
	})
	c.confirm = &widget.Button{Text: string(c.mode), Importance: widget.HighImportance, OnTapped: c.submit}
	c.list = fields.NewList("Files", func() int { return len(c.entries) }, newRow, c.fillRow)
	c.list.HideSeparators = true
	c.list.OnSelected = c.selected

	up := widget.NewButtonWithIcon("Up", theme.MoveUpIcon(), func() { c.enter(filepath.Dir(c.folder)) })
	home := widget.NewButtonWithIcon("Home", theme.HomeIcon(), func() {
		if folder, err := os.UserHomeDir(); err == nil {
			c.enter(folder)
		}
	})
	bar := fields.Row(c.heading, up, home)
	if c.mode != opening {
		bar.Add(widget.NewButtonWithIcon("New folder", theme.FolderNewIcon(), c.askForFolder))
	}
	return container.NewBorder(fields.Column(bar, widget.NewSeparator()), fields.Column(widget.NewSeparator(), c.name), nil, nil, c.list)
}

func (c *chooser) askForFolder() {
	create := &widget.Button{Text: "Create", Importance: widget.HighImportance}
	name := fields.NewInput(fields.Spec{Key: "folder name", Label: "Name", Wide: true}, "New folder", func(text string) error {
		err := checkFolderName(text)
		fields.SetEnabled(create, err == nil)
		return err
	})
	create.OnTapped = func() {
		path := filepath.Join(c.folder, strings.TrimSpace(name.Entry.Text))
		workbench.Start(c.job, func(context.Context) (struct{}, error) {
			return struct{}{}, os.MkdirAll(path, 0o777)
		}, func(_ struct{}, err error) {
			if err != nil {
				c.name.SetProblem("The folder was not made: " + err.Error())
				return
			}
			c.bench.Window.Canvas().Focus(c.name.Entry)
			c.enter(path)
		})
	}
	fields.Ask(c.bench.Window, "New folder in "+abbreviate(c.folder), name, "Cancel", create)
	name.Entry.TypedShortcut(&fyne.ShortcutSelectAll{})
}

// step marks the next entry up or down and names it, so that Enter takes it.
func (c *chooser) step(by int) {
	if len(c.entries) == 0 {
		return
	}
	c.marked = min(max(c.marked+by, 0), len(c.entries)-1)
	c.list.OnSelected = nil
	c.list.Select(c.marked)
	c.list.OnSelected = c.selected
	c.offer(c.entries[c.marked].name)
}

func (c *chooser) offer(name string) {
	c.name.Entry.SetText(name)
	c.bench.Window.Canvas().Focus(c.name.Entry)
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
		c.marked = i
		c.offer(e.name)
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
		if found.folder != c.folder {
			c.name.SetProblem("")
			c.warn("")
		}
		c.folder, c.entries, c.marked = found.folder, found.entries, -1
		c.heading.SetText(abbreviate(c.folder))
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
			c.name.Entry.Set(c.suggested)
			c.name.Entry.TypedShortcut(&fyne.ShortcutSelectAll{})
			c.enter(t.path)
		case t.exists && c.mode == saving && c.replacing != t.path:
			c.warn(t.path)
		default:
			c.dialog.Hide()
			t.accept(c.bench, c.chosen)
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
