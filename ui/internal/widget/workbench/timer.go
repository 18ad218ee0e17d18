package workbench

import (
	"sync"
	"time"
)

// A Timer calls a function on the UI thread after a delay. Resetting it before then debounces.
type Timer struct {
	bench   *Bench
	fire    func()
	pending *time.Timer
}

// NewTimer returns a stopped timer.
func (b *Bench) NewTimer(fire func()) *Timer { return &Timer{bench: b, fire: fire} }

// Reset starts the delay afresh.
func (t *Timer) Reset(delay time.Duration) {
	t.Stop()
	var timer *time.Timer
	timer = time.AfterFunc(delay, func() {
		t.bench.Post(func() {
			if t.pending == timer {
				t.pending = nil
				t.fire()
			}
		})
	})
	t.pending = timer
}

// Running reports whether the timer has yet to fire.
func (t *Timer) Running() bool { return t.pending != nil }

// Stop keeps the timer from firing.
func (t *Timer) Stop() {
	if t.pending != nil {
		t.pending.Stop()
		t.pending = nil
	}
}

const reportInterval = 100 * time.Millisecond

// Throttle returns a function for background work to report its progress with. It never blocks, and
// show gets the latest value on the UI thread, ten times a second at most. A report that came too soon is
// shown late, perhaps after the work's done.
func Throttle[T any](b *Bench, show func(T)) (report func(T)) {
	var (
		mu      sync.Mutex
		last    time.Time
		latest  T
		waiting bool
	)
	send := func() {
		value := latest
		last, waiting = time.Now(), false
		b.Post(func() { show(value) })
	}
	return func(value T) {
		mu.Lock()
		defer mu.Unlock()
		latest = value
		switch wait := reportInterval - time.Since(last); {
		case waiting:
		case wait <= 0:
			send()
		default:
			waiting = true
			time.AfterFunc(wait, func() {
				mu.Lock()
				defer mu.Unlock()
				send()
			})
		}
	}
}
