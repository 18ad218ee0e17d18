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
	// first says that the window was started on it.
	first bool
}

func read(ctx context.Context, path string) (file opened, err error) {
	if file.path, err = filepath.Abs(path); err != nil {
		return file, err
	}
	switch strings.ToLower(filepath.Ext(path)) {
	case store.Extension:
		file.run, err = store.ReadRun(path)
	case ".csv", ".tsv", ".xlsx":
		err = errors.New("this is a table, not a scenario; import it in the Model tab, under Groups or Data")
	default:
		if file.run.Scenario, file.notes, err = scenariofile.ReadContext(ctx, path); err == nil {
			_, file.faults = solver.Inspect(file.run.Scenario)
		}
	}
	return file, err
}

func (s *Shell) open(path string) { s.opener.start(path, s.take) }

// briefly bounds a read at launch, when there is no window yet in which to wait.
func briefly() (context.Context, context.CancelFunc) {
	return context.WithTimeout(context.Background(), briefWait)
}

// openAtLaunch reads before the window shows, so that no other scenario comes first, unless that takes long.
func (s *Shell) openAtLaunch(path string) {
	ctx, cancel := briefly()
	defer cancel()
	file, err := read(ctx, path)
	if err == nil && file.faults == nil && file.run.Result == nil && !s.bench.Doc.Dirty() {
		file.first = true
		s.adopt(file)
	} else if file.path != s.bench.Doc.Path() || !s.bench.Doc.Dirty() {
		s.opener.start(path, func(file opened, err error) {
			file.first = true
			s.take(file, err)
		})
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
		if s.bench.Tab.Get() == workbench.HistoryTab || !s.bench.Doc.Valid() || file.first {
			s.bench.Tab.Set(firstTab(s.bench.Doc, solver.FixedPolicy))
		}
		if len(file.notes) > 0 {
			s.bench.Notice.Set(workbench.Notice{Text: strings.Join(file.notes, " "), Lasting: true})
		}
	})
}
