// Package parallel runs tasks on all cores.
package parallel

import (
	"context"
	"fmt"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// For runs count tasks in about the order of their indices, and returns the first error. That also cancels the
// context of the others.
func For(ctx context.Context, count int, task func(ctx context.Context, i int) error) error {
	return OnCores(ctx, runtime.GOMAXPROCS(0), count, func(ctx context.Context, _, i int) error { return task(ctx, i) })
}

// OnCores is For on so many goroutines, and tells each task which of them runs it.
func OnCores(parent context.Context, cores, count int, task func(ctx context.Context, core, i int) error) error {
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
