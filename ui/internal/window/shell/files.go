package shell

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/store"
	"cordon/store/scenariofile"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/filedialog"
	"cordon/ui/internal/widget/workbench"
)

func (s *Shell) startBlank() {
	s.confirmDiscard(func() {
		s.bench.Doc.Open(edit.Blank(), "")
		s.bench.Tab.Set(workbench.ModelTab)
	})
}

func (s *Shell) chooseFile() {
	request := filedialog.Request{Title: "Open a scenario or a run", Extensions: []string{scenariofile.Extension, store.Extension}}
	filedialog.Open(s.bench, request, s.open)
}

func (s *Shell) dropped(_ fyne.Position, items []fyne.URI) {
	if len(items) > 0 && !s.dialogShowing() {
		s.open(items[0].Path())
	}
}

// An opened file is a scenario, or a run if it has a Result.
type opened struct {
	path string
	run  store.Run
	// faults are those of a scenario that is well formed but cannot be solved.
	faults error
	// notes say what was assumed in reading it.
	notes []string
}

func read(path string) (file opened, err error) {
	if file.path, err = filepath.Abs(path); err != nil {
		return file, err
	}
	switch strings.ToLower(filepath.Ext(path)) {
	case store.Extension:
		file.run, err = store.ReadRun(path)
	case ".csv", ".tsv", ".xlsx":
		err = errors.New("this is a table, not a scenario; import it in the Model tab, under Groups or Data")
	default:
		if file.run.Scenario, file.notes, err = scenariofile.ReadWithNotes(path); err == nil {
			_, file.faults = solver.Inspect(file.run.Scenario)
		}
	}
	return file, err
}

func (s *Shell) open(path string) {
	workbench.Queue(s.bench, func(context.Context) (opened, error) { return read(path) }, s.take)
}

// openAtLaunch reads before there is a window to keep waiting, so that no other scenario shows first.
func (s *Shell) openAtLaunch(path string) {
	file, err := read(path)
	if err == nil && file.faults == nil && file.run.Result == nil && !s.bench.Doc.Dirty() {
		s.adopt(file)
	} else if file.path != s.bench.Doc.Path() || !s.bench.Doc.Dirty() {
		s.open(path)
	}
}

func (s *Shell) take(file opened, err error) {
	name := "“" + filepath.Base(file.path) + "”"
	switch {
	case err != nil:
		if errors.Is(err, fs.ErrNotExist) {
			s.habits.Forget(file.path)
			s.menus.refresh()
		}
		fields.Ask(s.bench.Window, name+" was not opened", explain(err, "Your scenario is as it was."), "Close")
	case file.run.Result != nil:
		s.bench.SaveRun(file.run, func(id int64) {
			file.run.ID = id
			s.bench.LoadRun(file.run)
		})
	case file.faults != nil:
		fields.Ask(s.bench.Window, name+" cannot be solved as it is", explain(file.faults, "You can open it and mend it here."), "Cancel",
			&widget.Button{Text: "Open and mend", Importance: widget.HighImportance, OnTapped: func() { s.adopt(file) }})
	default:
		s.adopt(file)
	}
}

func explain(err error, then string) fyne.CanvasObject {
	return fields.Column(fields.NewText(fields.Sentence(err.Error())), fields.NewHint(then))
}

func (s *Shell) adopt(file opened) {
	s.confirmDiscard(func() {
		s.habits.Remember(file.path)
		s.bench.Folder = filepath.Dir(file.path)
		s.bench.Doc.Open(file.run.Scenario, file.path)
		if s.bench.Tab.Get() == workbench.HistoryTab || !s.bench.Doc.Valid() || s.tabs == nil {
			s.bench.Tab.Set(firstTab(s.bench.Doc, solver.FixedPolicy))
		}
		if len(file.notes) > 0 {
			s.bench.Notice.Set(workbench.Notice{Text: strings.Join(file.notes, " "), Lasting: true})
		}
	})
}

// save writes the scenario to its file, asking for one if need be, and calls then if that worked.
func (s *Shell) save(then func()) {
	doc := s.bench.Doc
	path, opening := doc.Path(), doc.Opened()
	if path == "" {
		s.saveAs(then)
		return
	}
	// An earlier save may still be queued, so what the file should say is known only after it.
	workbench.Queue(s.bench, func(context.Context) (struct{}, error) { return struct{}{}, nil }, func(struct{}, error) {
		expected, known := doc.Saved()
		workbench.Queue(s.bench, func(context.Context) (bool, error) { return scenariofile.Differs(path, expected), nil },
			func(differs bool, _ error) {
				switch {
				case doc.Opened() != opening:
				case differs:
					s.confirmOverwrite(path, known, then)
				default:
					s.write(path, then)
				}
			})
	})
}

func (s *Shell) confirmOverwrite(path string, known bool, then func()) {
	name := "“" + filepath.Base(path) + "”"
	title, words := name+" was changed outside Cordon", "If you overwrite it, those changes are lost."
	if !known {
		title = name + " may have been changed outside Cordon"
		words = "Your edits were recovered. If you overwrite the file, any changes made to it meanwhile are lost."
	}
	fields.Ask(s.bench.Window, title, fields.NewText(words), "Cancel",
		&widget.Button{Text: "Overwrite", Importance: widget.DangerImportance, OnTapped: func() { s.write(path, then) }},
		&widget.Button{Text: "Save a copy…", Importance: widget.HighImportance, OnTapped: func() { s.saveAs(then) }})
}

func (s *Shell) saveAs(then func()) {
	name := documentName(s.bench.Doc)
	if path := s.bench.Doc.Path(); path != "" {
		name = filepath.Base(path)
	}
	request := filedialog.Request{Title: "Save the scenario", Name: name, Extensions: []string{scenariofile.Extension}}
	filedialog.Save(s.bench, request, func(path string) { s.write(path, then) })
}

func (s *Shell) write(path string, then func()) {
	doc := s.bench.Doc
	scenario, source, opening := doc.Scenario(), doc.Path(), doc.Opened()
	workbench.Queue(s.bench, func(context.Context) ([]string, error) {
		if source == "" {
			return nil, scenariofile.Write(path, scenario)
		}
		return scenariofile.Rewrite(path, source, scenario)
	}, func(notes []string, err error) {
		if err != nil {
			fields.Ask(s.bench.Window, "The scenario was not saved", explain(err, "Your edits are still here, and the old file is as it was."), "Close",
				&widget.Button{Text: "Save elsewhere…", Importance: widget.HighImportance, OnTapped: func() { s.saveAs(then) }})
			return
		}
		s.habits.Remember(path)
		saved := strings.Join(append([]string{"Saved “" + filepath.Base(path) + "”."}, notes...), " ")
		s.bench.Notice.Set(workbench.Notice{Text: saved, Lasting: notes != nil})
		if doc.Opened() == opening {
			doc.MarkSaved(scenario, path)
			then()
		}
	})
}

func (s *Shell) confirmDiscard(proceed func()) {
	if !s.bench.Doc.Dirty() {
		proceed()
		return
	}
	if s.asking {
		return
	}
	s.asking = true
	question := fields.NewText("“" + documentName(s.bench.Doc) + "” has changes that are in no file yet.")
	fields.Ask(s.bench.Window, "Save your changes?", question, "Cancel",
		&widget.Button{Text: "Don't save", OnTapped: proceed},
		// Edits made while the file is being written are asked about in their turn.
		&widget.Button{Text: "Save", Importance: widget.HighImportance, OnTapped: func() { s.save(func() { s.confirmDiscard(proceed) }) }},
	).SetOnClosed(func() { s.asking = false })
}

func (s *Shell) dialogShowing() bool { return s.bench.Window.Canvas().Overlays().Top() != nil }
