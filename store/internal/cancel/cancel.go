// Package cancel ends deeply nested work when its context is done.
//
// A table is read in dozens of passes over its rows, most of them predicates that return no error. So
// [Poll] unwinds by a panic, as encoding/json does, and each exported entry point goes through [Run].
package cancel

import (
	"context"
	"io"
)

type signal struct{ err error }

// Poll does not return if ctx is done. It is cheap enough for every row. A nil ctx is never done.
func Poll(ctx context.Context) {
	if ctx == nil {
		return
	}
	if err := ctx.Err(); err != nil {
		panic(signal{err})
	}
}

// Run returns the outcome of work, or the context's error as soon as that is done. Work is then left to end at
// its next [Poll], which one large allocation or a slow disk can put off. So it must change nothing that it shares.
func Run[T any](ctx context.Context, work func() (T, error)) (value T, err error) {
	type outcome struct {
		value T
		err   error
		fault any
	}
	if ctx == nil {
		ctx = context.Background()
	}
	ended := make(chan outcome, 1)
	go func() {
		var o outcome
		defer func() {
			o.fault = recover()
			ended <- o
		}()
		o.value, o.err = work()
	}()
	select {
	case <-ctx.Done():
		return value, ctx.Err()
	case o := <-ended:
		switch fault := o.fault.(type) {
		case nil:
			return o.value, o.err
		case signal:
			return value, fault.err
		default:
			// The caller may be able to survive a fault, which nobody could on that goroutine.
			panic(fault)
		}
	}
}

// Reader polls ctx at every read, and keeps the reads short.
func Reader(ctx context.Context, from io.Reader) io.Reader { return reader{ctx, from} }

type reader struct {
	ctx  context.Context
	from io.Reader
}

func (r reader) Read(p []byte) (int, error) {
	const longest = 1 << 16
	Poll(r.ctx)
	return r.from.Read(p[:min(len(p), longest)])
}
