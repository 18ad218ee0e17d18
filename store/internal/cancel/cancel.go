// Package cancel ends deeply nested work when its context is done.
//
// A table is read in dozens of passes over its rows, most of them predicates that return no error. So
// [Poll] unwinds by a panic, as encoding/json does, and each exported entry point defers [Catch].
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

// Catch, when deferred, turns the unwinding from [Poll] into the context's error.
func Catch(err *error) {
	switch cause := recover().(type) {
	case nil:
	case signal:
		*err = cause.err
	default:
		panic(cause)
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
