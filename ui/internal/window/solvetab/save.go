package solvetab

import (
	"cmp"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/ui/internal/present/findings"
	"cordon/ui/internal/widget/fields"
)

// SaveRun asks for a name and stores the run on show, with the inputs that it came from.
func (t *Tab) SaveRun() {
	a := t.shown
	if a == nil {
		return
	}
	if a.provisional {
		t.bench.Notify("This plan was only adjusted from the last. Save it once the full search has ended.")
		return
	}
	if t.current() {
		a.run.Scenario = t.bench.Doc.Scenario() // for its name and notes, which no solve follows
	}
	spec := fields.Spec{Key: "run name", Label: "Name", Wide: true, Hint: "History keeps the inputs and the result, to compare or to open again."}
	name := fields.NewInput(spec, a.name(), func(string) error { return nil })
	save := &widget.Button{Text: "Save", Importance: widget.HighImportance, OnTapped: func() {
		t.store(a, cmp.Or(strings.TrimSpace(name.Entry.Text), a.name()))
	}}
	fields.Ask(t.bench.Window, "Save this run to History", name, "Cancel", save)
	name.Entry.TypedShortcut(&fyne.ShortcutSelectAll{})
}

func (t *Tab) store(a *answer, name string) {
	run := a.run
	run.Name = name
	t.bench.SaveRun(run, func(id int64) {
		a.run.ID, a.run.Name = id, name
		t.showStatus()
	})
}

func (a *answer) name() string {
	what := strings.ToLower(findings.Regime(a.run.Settings.Regime))
	switch s := a.run.Settings; {
	case s.Robust:
		what += ", robust"
	case s.Kind == solver.KindFrontier:
		what += ", frontier"
	case s.Kind == solver.KindSimulate:
		what += ", simulated"
	case s.Sweep.Tornado:
		what += ", tornado"
	case s.Kind == solver.KindSweep:
		what += ", sweep of " + s.Sweep.Axes[0].Name
	case s.Method == solver.MethodNeural:
		what += ", neural"
	}
	return cmp.Or(a.run.Scenario.Name, "Untitled") + ": " + what
}
