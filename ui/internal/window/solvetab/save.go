package solvetab

import (
	"cmp"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/widget/fields"
)

// SaveRun asks for a name and stores the run on show, with the inputs that it came from.
func (t *Tab) SaveRun() {
	a := t.shown
	if a == nil {
		return
	}
	if t.current() {
		a.run.Scenario = t.bench.Doc.Scenario() // for its name and notes, which no solve follows
	}
	spec := fields.Spec{Key: "run name", Label: "Name", Wide: true, Hint: "History keeps the inputs and the result, to compare or to open again."}
	name := fields.NewInput(spec, runName(a.run), func(string) error { return nil })
	save := &widget.Button{Text: "Save", Importance: widget.HighImportance, OnTapped: func() {
		t.store(a, cmp.Or(strings.TrimSpace(name.Entry.Text), runName(a.run)))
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

var regimeWords = map[solver.Regime]string{
	solver.FreeSpread: "free spread", solver.FixedPolicy: "equilibrium",
	solver.FlatContract: "flat contract", solver.FullContract: "full contract",
}

func runName(run store.Run) string {
	what := regimeWords[run.Settings.Regime]
	switch s := run.Settings; {
	case s.Kind == solver.KindSimulate:
		what += ", simulated"
	case s.Sweep.Tornado:
		what += ", tornado"
	case s.Kind == solver.KindSweep:
		what += ", sweep of " + s.Sweep.Axes[0].Name
	case s.Method == solver.MethodNeural:
		what += ", neural"
	}
	return cmp.Or(run.Scenario.Name, "Untitled") + ": " + what
}
