// Package parallel runs tasks on all cores.
package parallel

import (
	"context"
	"fmt"
	"runtime"

	"golang.org/x/sync/errgroup"
)

// For runs count tasks in about the order of their indices, and returns the first error. That also cancels the
// context of the others.
func For(ctx context.Context, count int, task func(ctx context.Context, i int) error) error {
	group, shared := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := 0; i < count && shared.Err() == nil; i++ {
		group.Go(func() (err error) {
			defer Catch(&err)
			return task(shared, i)
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}

// Catch, when deferred, turns a panic into an error. No caller could recover one on our goroutines.
func Catch(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("the solver failed unexpectedly: %v", cause)
	}
}
