// Package workbench is what the tabs share: the document, background work, the stored runs and the
// notices. Unless a comment says otherwise, it belongs to the UI thread.
package workbench

import (
	"context"
	"sync"
	"sync/atomic"

	"fyne.io/fyne/v2"

	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/document/edit"
)

// A Tab is one of the window's four tabs.
type Tab int

// The tabs, from left to right.
const (
	ModelTab Tab = iota
	EquilibriumTab
	StackelbergTab
	HistoryTab
)

// A Bench serves one window.
type Bench struct {
	Window fyne.Window
	// Desktop must be set before anything is opened, saved or copied.
	Desktop Desktop
	Doc     *Document
	// Notice is the message at the top of the window; the zero Notice clears it.
	Notice Value[Notice]
	// Tab is the tab in front. The others should put off their work until they are.
	Tab Value[Tab]
	// Sought is the place that the tab in front is asked to show; see GoTo.
	Sought Value[edit.Place]
	// Loaded is the run that the document came from, or nil; see LoadRun.
	Loaded Value[*store.Run]
	// Pinned is the baseline that headline figures are compared with, or nil.
	Pinned Value[*store.Run]
	// Posterior holds the draws of a fit that the solving tabs take their futures from, or nil. A change of the
	// document may change it unannounced.
	Posterior Value[*solver.Sample]
	// RunsChanged is emitted after each change of the stored runs.
	RunsChanged Signal
	// Folder is where the last file was opened or saved.
	Folder string
	// ConfirmDiscard calls proceed once unsaved edits are saved or given up.
	ConfirmDiscard func(proceed func())

	database database
	post     func(func())
	ctx      context.Context
	stop     context.CancelFunc
	workers  sync.WaitGroup
	active   atomic.Int64
	// queueTail is closed when the work last given to Queue has ended.
	queueTail chan struct{}
}

// New returns a bench with an empty document. The path of the database is as for store.Open. post must
// run a function on the UI thread, in order and without waiting for it: it is the only way back from a
// goroutine.
func New(window fyne.Window, databasePath string, post func(func())) *Bench {
	b := &Bench{Window: window, Doc: &Document{}, post: post, queueTail: make(chan struct{})}
	close(b.queueTail)
	b.database.path = databasePath
	b.ctx, b.stop = context.WithCancel(context.Background())
	b.ConfirmDiscard = func(proceed func()) { proceed() }
	opened := 0
	b.Doc.OnChange(func() {
		if b.Doc.Opened() != opened {
			opened, b.Loaded.value = b.Doc.Opened(), nil
		}
	})
	b.keepPosterior()
	b.Doc.Open(solver.Scenario{}, "")
	return b
}

// GoTo brings forward a tab that has a place's field, and asks it to put the cursor there.
func (b *Bench) GoTo(at edit.Place) {
	tab := ModelTab
	switch front := b.Tab.Get(); {
	case at.Table == edit.Policy || at.Table == edit.Periods || at.Table == edit.Rules:
		tab = EquilibriumTab
	case at.Table == edit.Regulator || at.Table == edit.Costs || at.Table == edit.Limits:
		tab = StackelbergTab
	case (front == EquilibriumTab || front == StackelbergTab) && (at.Table == edit.Parameters || at.Key() == "risk_aversion"):
		tab = front
	case at.Key() == "risk_aversion":
		tab = StackelbergTab
	}
	b.Tab.Set(tab)
	b.Sought.Set(at)
}

// Post runs f on the UI thread, unless the bench is closed by then. Any goroutine may call it.
func (b *Bench) Post(f func()) {
	if b.ctx.Err() != nil {
		return
	}
	b.post(func() {
		if b.ctx.Err() == nil {
			f()
		}
	})
}

// Queue runs work in the background after all work queued before it, and hands its outcome to done.
// It is for writing to disk: nothing cancels it, and closing the window waits for it.
func Queue[T any](b *Bench, work func(context.Context) (T, error), done func(T, error)) {
	t, before, ended := newTask(work, done), b.queueTail, make(chan struct{})
	b.queueTail = ended
	b.spawn(func() {
		defer close(ended)
		<-before
		b.Post(t.work(context.Background()))
	})
}

// AfterWrites calls then once all that was queued so far has been done.
func (b *Bench) AfterWrites(then func()) {
	Queue(b, func(context.Context) (struct{}, error) { return struct{}{}, nil }, func(struct{}, error) { then() })
}

func (b *Bench) spawn(work func()) {
	b.active.Add(1)
	b.workers.Go(func() {
		defer b.active.Add(-1)
		work()
	})
}

// Idle reports whether no background work is running.
func (b *Bench) Idle() bool { return b.active.Load() == 0 }

// Close cancels all jobs, waits for them and for queued work, and closes the database. No callback runs
// afterwards.
func (b *Bench) Close() error {
	b.stop()
	b.workers.Wait()
	if runs := b.database.store; runs != nil {
		b.database.store = nil
		return runs.Close()
	}
	return nil
}
