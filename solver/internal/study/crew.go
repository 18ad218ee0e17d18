package study

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"cordon/solver/internal/numeric/parallel"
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
	return parallel.OnCores(ctx, len(c.workers), count, func(ctx context.Context, core, i int) error { return task(ctx, c.workers[core], i) })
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

// ForEach returns [parallel.For] for tasks that cannot fail.
func ForEach(ctx context.Context) func(count int, task func(i int)) error {
	return func(count int, task func(i int)) error {
		return parallel.For(ctx, count, func(_ context.Context, i int) error {
			task(i)
			return nil
		})
	}
}
