package solvetab

import (
	"cmp"
	"context"
	"errors"
	"reflect"
	"time"

	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/present/findings"
	"cordon/ui/internal/widget/workbench"
)

const (
	// lagTime is how long a result may trail the inputs unmarked; any sooner and the mark would flicker.
	lagTime = 250 * time.Millisecond
	// slowSeconds is the solving time beyond which a method stops following the inputs.
	slowSeconds = 3
	// slowSearchSeconds is the same for the full search for a plan, which need not keep up with a drag.
	slowSearchSeconds = 60
	// dragTolerance is finer than a chart can show, and about three times as fast as the default. It is used during
	// a drag from largeModel states × groups on; below that a precise solve fits into a frame.
	dragTolerance = 1e-4
	largeModel    = 24
)

// A question is all that a result depends on.
type question struct {
	scenario solver.Scenario
	settings solver.Settings
}

// ask leaves out what only labels a result, or adds to it.
func ask(scenario solver.Scenario, settings solver.Settings) *question {
	scenario.Name, scenario.Notes, settings.Against = "", "", nil
	return &question{scenario, settings}
}

func (q *question) is(other *question) bool {
	return q != nil && other != nil && reflect.DeepEqual(q, other)
}

// An answer is a run, which has an ID once it is stored, and the question that it answers.
type answer struct {
	run store.Run
	to  *question
	// provisional says that the plan was only adjusted from the last one, so that a better may exist.
	provisional bool
	// unrefined is why a refinement was given up. It is not tried again unasked.
	unrefined error
	// futures are those that the run's bands are of, or will be. compared is the pinned run last tried in them.
	futures  futures
	compared *store.Run
}

// runner is the state of a tab's solving.
type runner struct {
	job       *workbench.Job
	lag, rest *workbench.Timer
	// opened is the opening of the document that all below belongs to.
	opened int
	// answers has the last one of each job, so that a look at another does not cost a sweep.
	answers map[solver.Kind]*answer
	shown   *answer
	// wanted is what the inputs ask, or nil if they are faulty. asked is what was last started.
	wanted, asked *question
	// failure is why asked has no answer.
	failure  error
	progress solver.Progress
	// reports counts the pieces of work, so that a late report of an earlier one is ignored.
	reports int
	// lagging says that the work has gone on for long enough to be worth showing.
	lagging bool
	// slow says that the method proved too slow to follow the inputs.
	slow bool
	// refining, unless nil, is the running work, which only adds to an answer that is up to date.
	refining *refinement
}

func (t *Tab) current() bool { return t.shown != nil && t.shown.to.is(t.wanted) }

func (t *Tab) live() bool { return !t.slow && !waitsForButton(t.settings.request()) }

func waitsForButton(s solver.Settings) bool {
	return s.Kind != solver.KindEquilibrium && s.Kind != solver.KindOptimise || s.Method == solver.MethodNeural || s.Robust
}

// update brings the work and the display in line with the inputs.
func (t *Tab) update() {
	doc := t.bench.Doc
	if doc.Opened() != t.opened {
		t.forget()
	}
	t.wanted = nil
	if doc.Valid() && t.settings.problem() == "" {
		t.wanted = ask(doc.Scenario(), t.settings.request())
	}
	inFront := t.bench.Tab.Get() == t.config.Tab
	switch {
	case t.wanted.is(t.asked):
	case t.wanted != nil && !t.current() && t.live() && inFront:
		t.start(t.adjustable())
	default:
		t.drop()
	}
	if inFront {
		t.followFutures()
		t.planRefinement()
		t.showStatus()
	}
}

// forget clears what belonged to the scenario before.
func (t *Tab) forget() {
	t.drop()
	t.opened, t.answers, t.slow = t.bench.Doc.Opened(), map[solver.Kind]*answer{}, false
	t.settings.reset()
	t.show(nil)
}

func (t *Tab) drop() {
	t.job.Drop()
	t.lag.Stop()
	t.rest.Stop()
	t.asked, t.failure, t.lagging, t.refining = nil, nil, false, nil
}

// restore takes over a run that was loaded, if it is this tab's.
func (t *Tab) restore() {
	if run := t.bench.Loaded.Get(); run != nil && workbench.TabOf(run.Settings) == t.config.Tab {
		t.forget()
		t.settings.adopt(*run)
		if run.Result != nil {
			t.show(&answer{run: *run, to: ask(t.bench.Doc.Scenario(), t.settings.request()), futures: t.settings.futures()})
		}
	}
	t.update()
}

func (t *Tab) settingsChanged() {
	t.slow = false
	if kept := t.answers[t.settings.chosen.Kind]; kept != nil && kept != t.shown {
		t.show(kept)
	}
	t.update()
}

func (t *Tab) show(a *answer) {
	if t.shown = a; a == nil {
		t.view.Clear()
		t.showSpells(nil)
		return
	}
	t.showSpells(a.run.Result)
	t.answers[a.to.settings.Kind] = a
	t.view.Show(a.run)
}

func (t *Tab) showSpells(result *solver.Result) {
	if t.config.Timeline != nil {
		t.config.Timeline.ShowSpells(result)
	}
}

// Run starts the work that the inputs ask for, even if it is slow or was cancelled.
func (t *Tab) Run() {
	if t.wanted != nil && (!t.job.Busy() || t.refining != nil) {
		t.start(false)
		t.fallBehind()
	}
}

// Cancel ends the running work. A training keeps its best result so far.
func (t *Tab) Cancel() { t.job.Cancel() }

// adjustable reports whether a drag has led from the plan on show to the one wanted.
func (t *Tab) adjustable() bool {
	return t.bench.Doc.Dragging() && t.shown != nil && t.wanted.settings.Kind == solver.KindOptimise &&
		reflect.DeepEqual(t.shown.to.settings, t.wanted.settings)
}

// start solves what is wanted. If quick, it only adjusts the plan on show.
func (t *Tab) start(quick bool) {
	if t.refining != nil || !t.live() || t.asked != nil && !reflect.DeepEqual(t.asked.settings, t.wanted.settings) {
		t.drop()
	}
	if !t.lag.Running() {
		t.lag.Reset(lagTime)
	}
	q := t.wanted
	t.asked, t.failure = q, nil
	run := store.Run{Scenario: t.bench.Doc.Scenario(), Settings: q.settings}
	run.Settings.Against = findings.Against(run.Scenario, q.settings)
	if s := run.Scenario; t.bench.Doc.Dragging() && len(s.States)*max(1, len(s.Groups.Names)) >= largeModel &&
		q.settings.Kind == solver.KindEquilibrium && q.settings.Method == solver.MethodODE {
		run.Settings.Tolerance = cmp.Or(q.settings.Tolerance, dragTolerance)
	}
	settings := run.Settings
	if settings.Progress = t.reporter(q); t.shown != nil && t.live() {
		settings.WarmStart, settings.Quick = t.shown.run.Result, quick
	}
	workbench.Follow(t.job, func(ctx context.Context) (*solver.Result, error) {
		return solver.Solve(ctx, run.Scenario, settings)
	}, func(result *solver.Result, err error) {
		run.Result, run.Created = result, time.Now()
		t.finish(&answer{run: run, to: q, provisional: quick}, err)
	})
}

func (t *Tab) finish(a *answer, err error) {
	t.progress = solver.Progress{}
	t.view.ShowLoss(nil)
	if !t.job.Busy() {
		t.lag.Stop()
		t.lagging, t.failure = false, err
	} else if err == nil && !t.lagging {
		t.lag.Reset(lagTime)
	}
	if bad := (*solver.InputError)(nil); errors.As(t.failure, &bad) {
		t.settings.flag(bad.Problems)
	}
	if err == nil {
		patience := float64(slowSeconds)
		if a.to.settings.Kind == solver.KindOptimise && !a.provisional {
			patience = slowSearchSeconds
		}
		t.slow = a.run.Result.Seconds > patience
		a.futures = t.settings.futures()
		t.show(a)
		// Work that had to be asked for is too dear to lose, and too rare to flood History.
		if waitsForButton(a.run.Settings) {
			t.store(a, a.name())
		} else {
			t.planRefinement()
		}
	}
	t.showStatus()
}

func (t *Tab) fallBehind() {
	t.lagging = t.job.Busy()
	t.showStatus()
}

// A reporter runs on the solver's goroutine.
type reporter = func(solver.Progress)

func (t *Tab) reporter(q *question) reporter {
	type report struct {
		latest solver.Progress
		// losses only grows, so the UI thread may read what it was given.
		losses []solver.Progress
	}
	t.reports++
	mine := t.reports
	send := workbench.Throttle(t.bench, func(r report) {
		if t.reports != mine || !t.job.Busy() {
			return
		}
		if t.progress = r.latest; r.losses != nil {
			t.view.ShowLoss(r.losses)
		}
		if t.lagging {
			t.showStatus()
		}
	})
	var losses []solver.Progress
	return func(p solver.Progress) {
		if q.settings.Method == solver.MethodNeural && p.Total > 0 {
			losses = append(losses, p)
		}
		send(report{p, losses})
	}
}
