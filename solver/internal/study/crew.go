package study

import (
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// A Crew keeps a worker of some kind for each core, from one round of tasks to the next.
type Crew[W any] struct {
	hire    func() (W, error)
	workers []W
}

// NewCrew returns a crew that hires its workers as it needs them.
func NewCrew[W any](hire func() (W, error)) *Crew[W] { return &Crew[W]{hire: hire} }

// First returns a worker for use between rounds.
func (c *Crew[W]) First() (first W, err error) {
	if err := c.grow(1); err != nil {
		return first, err
	}
	return c.workers[0], nil
}

func (c *Crew[W]) grow(size int) error {
	for len(c.workers) < size {
		w, err := c.hire()
		if err != nil {
			return err
		}
		c.workers = append(c.workers, w)
	}
	return nil
}

// Each runs count tasks, and returns the first error.
func (c *Crew[W]) Each(ctx context.Context, count int, task func(ctx context.Context, w W, i int) error) error {
	if err := c.grow(min(count, runtime.GOMAXPROCS(0))); err != nil {
		return err
	}
	return share(ctx, len(c.workers), count, func(ctx context.Context, core, i int) error { return task(ctx, c.workers[core], i) })
}

// Each runs count tasks that need no worker on all cores, and returns the first error.
func Each(ctx context.Context, count int, task func(ctx context.Context, i int) error) error {
	return share(ctx, runtime.GOMAXPROCS(0), count, func(ctx context.Context, _, i int) error { return task(ctx, i) })
}

func share(parent context.Context, cores, count int, task func(ctx context.Context, core, i int) error) error {
	// Short runs of neighbours keep the cores from writing to the same lines of memory, and yet end together.
	run := min(max(count/(32*max(cores, 1)), 1), 16)
	group, ctx := errgroup.WithContext(parent)
	var taken atomic.Int64
	for core := range min(cores, count) {
		group.Go(func() (err error) {
			defer Catch(&err)
			for first := 0; first < count; {
				first = int(taken.Add(int64(run))) - run
				for i := first; i < min(first+run, count); i++ {
					if err = ctx.Err(); err == nil {
						err = task(ctx, core, i)
					}
					if err != nil {
						return err
					}
				}
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return parent.Err()
}

// Catch, when deferred, turns a panic into an error. No caller could recover one on our goroutines.
func Catch(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("the solver failed unexpectedly: %v", cause)
	}
}

// Progress hears how far a stage has come, and its latest value. It may be nil.
type Progress func(stage string, done, total int, value float64)

// A Meter counts the steps of one stage, and reports them one at a time.
type Meter struct {
	report      Progress
	stage       string
	total       int
	done        atomic.Int64
	reporting   sync.Mutex
	lastReached int
}

// Start reports that a stage has begun.
func (p Progress) Start(stage string, total int) *Meter {
	if p != nil {
		p(stage, 0, total, 0)
	}
	return &Meter{report: p, stage: stage, total: total}
}

// Step counts one step. Of very many, it reports about two hundred, and always the last.
func (m *Meter) Step(value float64) {
	if m.report == nil {
		return
	}
	if done := int(m.done.Add(1)); done%(m.total/200+1) == 0 || done == m.total {
		m.reporting.Lock()
		defer m.reporting.Unlock()
		if done > m.lastReached {
			m.lastReached = done
			m.report(m.stage, done, m.total, value)
		}
	}
}

// ForEach returns [Each] for tasks that cannot fail.
func ForEach(ctx context.Context) func(count int, task func(i int)) error {
	return func(count int, task func(i int)) error {
		return Each(ctx, count, func(_ context.Context, i int) error {
			task(i)
			return nil
		})
	}
}
