package historytab

import (
	"context"
	"errors"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"cordon/store"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/filedialog"
	"cordon/ui/internal/widget/workbench"
)

// actions names the chosen runs, and has the buttons that act on them.
type actions struct {
	tab          *Tab
	content      fyne.CanvasObject
	title, notes *fields.Text
	// forOne need a single run that could be read.
	forOne []*widget.Button
	remove *widget.Button
}

func newActions(t *Tab) *actions {
	a := &actions{tab: t, title: fields.NewHeading(""), notes: fields.NewHint(""), remove: widget.NewButton("Delete", t.delete)}
	with := func(act func(store.Run)) func() { return func() { act(t.runs[0]) } }
	a.forOne = []*widget.Button{
		{Text: "Reload", Importance: widget.HighImportance, OnTapped: with(t.bench.LoadRun)},
		widget.NewButton("Name and notes…", with(t.describe)),
		widget.NewButton("Duplicate", with(t.duplicate)),
		widget.NewButton("Share…", with(t.share)),
	}
	a.content = fields.Row(fields.Tight(a.title, a.notes), a.forOne[0], a.forOne[1], a.forOne[2], a.forOne[3], a.remove)
	a.refresh()
	return a
}

func (a *actions) refresh() {
	t := a.tab
	single := len(t.chosen) == 1 && len(t.runs) == 1 && t.runs[0].ID == t.chosen[0]
	for _, button := range a.forOne {
		fields.SetEnabled(button, single)
	}
	fields.SetEnabled(a.remove, len(t.chosen) > 0)
	title, notes := plural(len(t.chosen))+" chosen", ""
	if single {
		title, notes = brief(t.runs[0].Name, 100), brief(t.runs[0].Notes, 200)
	} else if len(t.chosen) == 0 {
		title = "No run is chosen"
	} else if hidden := slices.DeleteFunc(slices.Clone(t.chosen), func(id int64) bool { return t.row(id) >= 0 }); len(hidden) > 0 && t.query.Search != "" {
		notes = "The search hides " + plural(len(hidden)) + " of these."
	}
	a.title.SetText(title)
	a.notes.SetText(notes)
}

// brief keeps a long name or note from crowding out the charts.
func brief(text string, most int) string {
	if letters := []rune(format.Line(text)); len(letters) > most {
		return string(letters[:most]) + "…"
	}
	return format.Line(text)
}

func (t *Tab) describe(run store.Run) {
	notes, save := fields.NewEntry(""), &widget.Button{Text: "Save", Importance: widget.HighImportance}
	notes.MultiLine, notes.Wrapping, notes.Text = true, fyne.TextWrapWord, run.Notes
	notes.SetMinRowsVisible(5)
	name := fields.NewInput(fields.Spec{Key: "run.name", Label: "Name", Wide: true}, run.Name, func(text string) error {
		run.Name = strings.TrimSpace(text)
		if fields.SetEnabled(save, run.Name != ""); run.Name == "" {
			return errors.New("a run needs a name")
		}
		return nil
	})
	save.OnTapped = func() {
		run.Notes = notes.Text
		t.change("The name and notes were not saved", func(runs *store.Store) (int64, error) {
			return run.ID, errors.Join(runs.Rename(run.ID, run.Name), runs.SetNotes(run.ID, run.Notes))
		}, "")
	}
	fields.Ask(t.bench.Window, "Name and notes", fields.Column(name, fields.NewField(fields.Spec{Key: "run.notes", Label: "Notes", Wide: true}, notes)), "Cancel", save)
	t.bench.Window.Canvas().Focus(name.Entry)
}

// change makes one change, and then chooses the run that it returns.
func (t *Tab) change(failure string, work func(*store.Store) (int64, error), success string) {
	workbench.ChangeRuns(t.bench, work, func(id int64, err error) {
		if t.bench.Failed(failure, err) {
			return
		}
		if t.choose([]int64{id}); success != "" {
			t.bench.Notify(success)
		}
	})
}

func (t *Tab) duplicate(run store.Run) {
	t.change("The run was not duplicated", func(runs *store.Store) (int64, error) { return runs.Duplicate(run.ID) }, "Duplicated the run.")
}

func (t *Tab) delete() {
	ids := slices.Clone(t.chosen)
	workbench.ChangeRuns(t.bench, func(runs *store.Store) (int, error) { return len(ids), runs.Delete(ids...) }, func(count int, err error) {
		if t.bench.Failed("Nothing was deleted", err) {
			return
		}
		t.choose(nil)
		t.bench.Notice.Set(workbench.Notice{Text: "Deleted " + plural(count) + ".", Lasting: true, Action: "Undo deletion", Do: func() {
			t.change("Nothing was restored", func(runs *store.Store) (int64, error) { return ids[0], runs.Restore(ids...) }, "Restored "+plural(count)+".")
		}})
	})
}

func (t *Tab) share(run store.Run) {
	request := filedialog.Request{Title: "Export the run for a colleague", Name: run.Name, Extensions: []string{store.Extension}}
	filedialog.Save(t.bench, request, func(path string) {
		workbench.Queue(t.bench, func(context.Context) (string, error) { return path, store.WriteRun(path, run) }, func(_ string, err error) {
			if !t.bench.Failed("The run was not exported", err) {
				t.bench.Notify("Exported the run. A colleague can import the file in their own History tab.")
			}
		})
	})
}

func (t *Tab) importRun() {
	filedialog.Open(t.bench, filedialog.Request{Title: "Import a run", Extensions: []string{store.Extension}}, func(path string) {
		t.change("The run was not imported", func(runs *store.Store) (int64, error) {
			run, err := store.ReadRun(path)
			if err != nil {
				return 0, err
			}
			return runs.Save(run)
		}, "Imported the run.")
	})
}
