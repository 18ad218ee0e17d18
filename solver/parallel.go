package solver

import (
	"context"
	"fmt"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"
)

// onAllCores runs count tasks, reports each as it ends, and returns the first error. A task returns
// the value to report.
func (j *job) onAllCores(stage string, count int, task func(ctx context.Context, i int) (float64, error)) error {
	group, ctx := errgroup.WithContext(j.ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	var reporting sync.Mutex
	done := 0
	for i := 0; i < count && ctx.Err() == nil; i++ {
		group.Go(func() (err error) {
			defer catch(&err)
			value, err := task(ctx, i)
			if report := j.settings.Progress; report != nil && err == nil {
				reporting.Lock()
				defer reporting.Unlock()
				done++
				report(Progress{Stage: stage, Done: done, Total: count, Value: finite(value)})
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return j.ctx.Err()
}

// catch, when deferred, turns a panic into an error. No caller could recover one on our goroutines.
func catch(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("the solver failed unexpectedly: %v", cause)
	}
}

// variant solves the job's regime for another scenario, just as a single run would.
func (j *job) variant(ctx context.Context, s Scenario, tolerance float64) (*Result, error) {
	return Solve(ctx, s, Settings{Regime: j.settings.Regime, Tolerance: tolerance})
}
