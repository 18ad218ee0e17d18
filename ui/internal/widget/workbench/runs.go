package workbench

import (
	"cmp"
	"context"
	"sync"

	"fyne.io/fyne/v2"

	"cordon/solver"
	"cordon/store"
)

// database opens the store on first use, so that the window never waits for it.
type database struct {
	mu    sync.Mutex
	path  string
	store *store.Store
	// told is the store's notice that the user has already been shown.
	told string
}

// Store returns the stored runs. It waits for the disk, so call it from background work only.
func (b *Bench) Store() (*store.Store, error) {
	d := &b.database
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.store == nil {
		opened, err := store.Open(d.path)
		if err != nil {
			return nil, err
		}
		d.store = opened
	}
	if text := d.store.Notice(); text != d.told {
		d.told = text
		b.Post(func() { b.Notice.Set(Notice{Text: text, Trouble: true}) })
	}
	return d.store, nil
}

// ChangeRuns queues a change of the stored runs. It emits RunsChanged and then calls done.
func ChangeRuns[T any](b *Bench, change func(*store.Store) (T, error), done func(T, error)) {
	Queue(b, func(context.Context) (value T, err error) {
		runs, err := b.Store()
		if err != nil {
			return value, err
		}
		return change(runs)
	}, func(value T, err error) {
		b.RunsChanged.Emit()
		done(value, err)
		// The change may have found the file damaged, and gone to another.
		Queue(b, func(context.Context) (*store.Store, error) { return b.Store() }, func(*store.Store, error) {})
	})
}

// SaveRun stores a run and tells the user how that went. If it went well, saved gets the run's ID.
func (b *Bench) SaveRun(run store.Run, saved func(id int64)) {
	run.Version = cmp.Or(run.Version, fyne.CurrentApp().Metadata().Version)
	ChangeRuns(b, func(runs *store.Store) (int64, error) { return runs.Save(run) }, func(id int64, err error) {
		if b.Failed("The run was not saved", err) {
			return
		}
		b.Notice.Set(Notice{
			Text:   "Saved to History as “" + cmp.Or(run.Name, run.Scenario.Name) + "”.",
			Action: "Show", Do: func() { b.Tab.Set(HistoryTab) },
		})
		saved(id)
	})
}

// LoadRun asks about unsaved edits, opens a run's scenario, and brings forward the tab that shows the
// run, without solving it again. A run without a Result is an example: its settings are taken over and
// it is solved.
func (b *Bench) LoadRun(run store.Run) {
	b.ConfirmDiscard(func() {
		b.Doc.Open(run.Scenario, "")
		b.Posterior.Set(run.Settings.Sample)
		b.Loaded.Set(&run)
		b.Tab.Set(TabOf(run.Settings))
	})
}

// TabOf returns the tab that runs such settings.
func TabOf(s solver.Settings) Tab {
	switch {
	case s.Kind == solver.KindFit:
		return ModelTab
	case s.Kind == solver.KindOptimise, s.Regime == solver.FullContract, s.Regime == solver.FlatContract:
		return StackelbergTab
	}
	return EquilibriumTab
}
