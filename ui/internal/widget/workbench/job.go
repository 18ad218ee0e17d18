package workbench

import (
	"context"
	"fmt"
	"time"
)

// restTime is how long the input must stand still before Follow gives up on overtaken work.
const restTime = 80 * time.Millisecond

// A Job is a slot for background work in which the latest request wins. At most one piece of its
// work runs at a time. Its methods, and the done callbacks, belong to the UI thread.
type Job struct {
	bench            *Bench
	running, waiting *task
	rest             *Timer
}

type task struct {
	// work runs in the background, and returns what to do on the UI thread afterwards.
	work    func(context.Context) (deliver func())
	cancel  context.CancelFunc
	dropped bool
}

// NewJob returns an idle job.
func (b *Bench) NewJob() *Job {
	j := &Job{bench: b}
	j.rest = b.NewTimer(j.dropRunning)
	return j
}

// Start runs work in the background and hands its outcome to done; a panic arrives as an error.
// The job's earlier work is cancelled, and its done is never called.
func Start[T any](j *Job, work func(context.Context) (T, error), done func(T, error)) {
	j.dropRunning()
	j.enqueue(newTask(work, done))
}

// Follow is Start for requests that come in a stream, as from a slider. Cancelling at every request
// would show nothing until the drag ends, so running work may finish and deliver while requests
// keep coming. It is cancelled as soon as they rest.
func Follow[T any](j *Job, work func(context.Context) (T, error), done func(T, error)) {
	if j.running != nil {
		j.rest.Reset(restTime)
	}
	j.enqueue(newTask(work, done))
}

// Busy reports whether some done callback is still to come.
func (j *Job) Busy() bool { return j.waiting != nil || j.running != nil && !j.running.dropped }

// Cancel ends the job's work. The done of the latest request is still called, with whatever the
// work returns: normally context.Canceled, but a training returns its best so far.
func (j *Job) Cancel() {
	if j.waiting != nil {
		j.dropRunning()
		work := j.waiting.work
		j.waiting.work = func(ctx context.Context) func() {
			ctx, cancel := context.WithCancel(ctx)
			cancel()
			return work(ctx)
		}
	} else if j.running != nil {
		j.running.cancel()
	}
}

// Drop ends the job's work without calling any done.
func (j *Job) Drop() {
	j.waiting = nil
	j.dropRunning()
}

func (j *Job) dropRunning() {
	j.rest.Stop()
	if j.running != nil {
		j.running.dropped = true
		j.running.cancel()
	}
}

func (j *Job) enqueue(t *task) {
	j.waiting = t
	if j.running == nil {
		j.startWaiting()
	}
}

func (j *Job) startWaiting() {
	j.rest.Stop()
	t := j.waiting
	j.running, j.waiting = t, nil
	if t == nil {
		return
	}
	ctx, cancel := context.WithCancel(j.bench.ctx)
	t.cancel = cancel
	j.bench.spawn(func() {
		deliver := t.work(ctx)
		j.bench.Post(func() {
			cancel()
			j.startWaiting()
			if !t.dropped {
				deliver()
			}
		})
	})
}

func newTask[T any](work func(context.Context) (T, error), done func(T, error)) *task {
	return &task{work: func(ctx context.Context) func() {
		var value T
		err := guard(func() (err error) {
			value, err = work(ctx)
			return err
		})
		return func() { done(value, err) }
	}}
}

// guard turns a panic into an error, so that the window and its unsaved edits live on.
func guard(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("this ran into a fault in Cordon itself (%v); your scenario is unharmed", cause)
		}
	}()
	return work()
}
