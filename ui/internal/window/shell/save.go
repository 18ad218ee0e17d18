package shell

import (
	"context"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2/widget"

	"cordon/store/scenariofile"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/filedialog"
	"cordon/ui/internal/widget/workbench"
)

// save writes the scenario to its file, asking for one if need be, and calls then if that worked.
func (s *Shell) save(then func()) {
	doc := s.bench.Doc
	path, opening := doc.Path(), doc.Opened()
	if path == "" {
		s.saveAs(then)
		return
	}
	// An earlier save may still be queued, so what the file should say is known only after it.
	s.bench.AfterWrites(func() {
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
