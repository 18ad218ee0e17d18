package workbench_test

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"cordon/ui/internal/widget/workbench"
	"cordon/ui/internal/widget/workbench/benchtest"
)

// outcomes collects what a job delivers.
type outcomes struct {
	values []int
	err    error
}

func (o *outcomes) done(value int, err error) { o.values, o.err = append(o.values, value), err }

func (o *outcomes) expect(t *testing.T, want ...int) {
	t.Helper()
	if !slices.Equal(o.values, want) {
		t.Errorf("delivered %v, want %v", o.values, want)
	}
}

func quick(value int) func(context.Context) (int, error) {
	return func(ctx context.Context) (int, error) { return value, ctx.Err() }
}

func endless(value int) func(context.Context) (int, error) {
	return func(ctx context.Context) (int, error) {
		<-ctx.Done()
		return value, ctx.Err()
	}
}

func newJob(t *testing.T) (*benchtest.Harness, *workbench.Job, *outcomes) {
	h := benchtest.New(t, benchtest.SIR())
	return h, h.NewJob(), &outcomes{}
}

func TestStartDeliversOnlyTheLatest(t *testing.T) {
	h, job, got := newJob(t)
	workbench.Start(job, endless(1), got.done)
	workbench.Start(job, endless(2), got.done)
	workbench.Start(job, quick(3), got.done)
	h.Settle()
	if got.expect(t, 3); job.Busy() || got.err != nil {
		t.Errorf("busy %v, error %v", job.Busy(), got.err)
	}
}

func TestFollowFeedsTheDisplayDuringADrag(t *testing.T) {
	h, job, got := newJob(t)
	workbench.Follow(job, quick(1), got.done)
	// The first outcome is on its way to the UI thread when it is overtaken.
	for !h.Idle() {
		runtime.Gosched()
	}
	workbench.Follow(job, quick(2), got.done)
	workbench.Follow(job, quick(3), got.done)
	h.Settle()
	got.expect(t, 1, 3)
}

func TestFollowCancelsStaleWorkWhenTheDragRests(t *testing.T) {
	h, job, got := newJob(t)
	workbench.Follow(job, endless(1), got.done)
	workbench.Follow(job, quick(2), got.done)
	h.Settle()
	got.expect(t, 2)
}

func TestCancelDeliversTheBestSoFar(t *testing.T) {
	for _, requests := range []int{1, 2} {
		h, job, got := newJob(t)
		for i := range requests {
			workbench.Follow(job, endless(i+1), got.done)
		}
		job.Cancel()
		h.Settle()
		if got.expect(t, requests); !errors.Is(got.err, context.Canceled) {
			t.Errorf("error %v", got.err)
		}
	}
}

func TestDropDeliversNothing(t *testing.T) {
	h, job, got := newJob(t)
	workbench.Start(job, endless(1), got.done)
	job.Drop()
	h.Settle()
	got.expect(t)
}

func TestAPanicBecomesAMessage(t *testing.T) {
	h, job, _ := newJob(t)
	workbench.Start(job, func(context.Context) (int, error) { panic("out of range") }, func(_ int, err error) { h.Failed("No chart", err) })
	h.Settle()
	if notice := h.Notice.Get(); !notice.Trouble || !strings.Contains(notice.Text, "out of range") {
		t.Errorf("notice %+v", notice)
	}
}

func TestCloseCancelsJobsAndFinishesWritesInOrder(t *testing.T) {
	h, job, got := newJob(t)
	defer goleak.VerifyNone(t, goleak.IgnoreCurrent())
	workbench.Start(job, endless(0), got.done)
	var written []int
	for i := range 20 {
		workbench.Queue(h.Bench, func(ctx context.Context) (int, error) {
			if ctx.Err() == nil {
				written = append(written, i)
			}
			return i, nil
		}, got.done)
	}
	if err := h.Close(); err != nil {
		t.Fatal(err)
	}
	h.Pump()
	if got.expect(t); len(written) != 20 || !slices.IsSorted(written) {
		t.Errorf("wrote %v", written)
	}
}
