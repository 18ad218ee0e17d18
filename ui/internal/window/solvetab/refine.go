package solvetab

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2/theme"

	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/present/findings"
	"cordon/ui/internal/widget/workbench"
)

// A refinement is slower work that adds to an answer, or confirms it, once the inputs rest.
type refinement struct {
	// doing is the status while it runs, and missing the status if it was given up.
	doing, missing string
	// rest is how long the inputs must stand still first.
	rest time.Duration
	work refiner
	// pinned, unless nil, is what the work refines in place of the answer.
	pinned *store.Run
}

type refiner func(ctx context.Context, run store.Run, progress reporter) (store.Run, error)

const (
	// shortRest is longer than the gap between two steps of a drag.
	shortRest = 60 * time.Millisecond
	longRest  = 600 * time.Millisecond
)

// nextRefinement is nil if the answer on show is out of date, or as good as it gets.
func (t *Tab) nextRefinement() *refinement {
	a := t.shown
	if !t.current() || waitsForButton(a.to.settings) {
		return nil
	}
	if a.provisional {
		return &refinement{
			doing:   "Adjusted from the last plan. Searching for a better one",
			missing: "This plan was only adjusted from the last; a better may exist.", rest: shortRest,
			work: solveAgain(a.to.settings.Tolerance),
		}
	}
	if tolerance := a.to.settings.Tolerance; a.run.Settings.Tolerance != tolerance {
		return &refinement{
			doing: "Solving to full accuracy", missing: "This is accurate to about 0.01% only.", rest: shortRest, work: solveAgain(tolerance),
		}
	}
	if bands := t.bandsToAdd(a); bands != nil {
		return bands
	}
	further := slices.DeleteFunc(t.config.Further(a.to.settings.Regime), func(r solver.Regime) bool {
		return slices.Contains(a.run.Settings.Against, r)
	})
	if len(further) == 0 || a.run.ID != 0 {
		return nil
	}
	name := strings.ToLower(findings.Regime(further[0]))
	return &refinement{
		doing: "Comparing with " + name, missing: "There is no comparison with " + name + ".", rest: longRest, work: compareWith(further),
	}
}

func (t *Tab) planRefinement() {
	if r := t.nextRefinement(); r != nil && t.shown.unrefined == nil {
		t.rest.Reset(r.rest)
	}
}

func (t *Tab) refine() {
	a, r := t.shown, t.nextRefinement()
	if r == nil || t.job.Busy() || t.bench.Tab.Get() != t.config.Tab {
		return
	}
	t.asked, t.refining, a.unrefined = a.to, r, nil
	t.lag.Reset(lagTime)
	run, progress := a.run, t.reporter(a.to)
	workbench.Start(t.job, func(ctx context.Context) (store.Run, error) {
		return r.work(ctx, run, progress)
	}, func(refined store.Run, err error) {
		t.lag.Stop()
		t.refining, t.lagging, t.progress = nil, false, solver.Progress{}
		if a.unrefined = err; err == nil {
			t.adopt(a, r, refined)
			if next := t.nextRefinement(); next != nil && next.rest <= r.rest {
				t.refine()
			} else {
				t.planRefinement()
			}
		}
		t.showStatus()
	})
}

// adopt puts a refined run in the place of the one that it came from.
func (t *Tab) adopt(a *answer, r *refinement, refined store.Run) {
	pinned := t.bench.Pinned.Get()
	if r.pinned != nil {
		if pinned == r.pinned {
			a.compared = &refined
			t.bench.Pinned.Set(&refined)
		}
		return
	}
	isPinned := pinned != nil && pinned.Result == a.run.Result
	// What History holds lacks the refinement.
	a.run.Result, a.run.Settings, a.run.ID, a.provisional = refined.Result, refined.Settings, 0, false
	t.show(a)
	if run := a.run; isPinned {
		t.bench.Pinned.Set(&run)
	}
}

func (t *Tab) unrefinedStatus() status {
	s := status{colour: theme.ColorNameWarning, button: "Try again", press: func() {
		t.refine()
		t.fallBehind()
	}}
	if r := t.nextRefinement(); r != nil {
		s.text = r.missing
	}
	if !errors.Is(t.shown.unrefined, context.Canceled) {
		s.text, s.colour = s.text+" "+failureText(t.shown.unrefined), theme.ColorNameError
	}
	return s
}

// solveAgain searches fully, to a tolerance. The result so far is one of its starts.
func solveAgain(tolerance float64) refiner {
	return func(ctx context.Context, run store.Run, progress reporter) (_ store.Run, err error) {
		run.Settings.Tolerance = tolerance
		settings := run.Settings
		settings.Progress, settings.WarmStart = progress, run.Result
		run.Result, err = solver.Solve(ctx, run.Scenario, settings)
		return run, err
	}
}

func compareWith(regimes []solver.Regime) refiner {
	return func(ctx context.Context, run store.Run, progress reporter) (store.Run, error) {
		fuller := *run.Result
		for _, regime := range regimes {
			baseline, err := solver.Solve(ctx, run.Scenario, solver.Settings{Regime: regime, Tolerance: run.Settings.Tolerance, Progress: progress})
			if err != nil {
				return run, err
			}
			fuller.Baselines = append(slices.Clip(fuller.Baselines), baseline)
		}
		run.Result, run.Settings.Against = &fuller, slices.Concat(run.Settings.Against, regimes)
		return run, nil
	}
}
