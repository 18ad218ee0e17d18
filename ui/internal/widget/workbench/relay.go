package workbench

import "sync"

// A Relay carries functions to the UI thread, in order. Once its loop has ended, as after SIGTERM, Fyne
// runs what it is given on the caller's goroutine; a relay drops those.
type Relay struct {
	mu      sync.Mutex
	waiting []func()
	wake    chan struct{}
	stopped chan struct{}
}

// NewRelay returns a relay through do, which is fyne.Do.
func NewRelay(do func(func())) *Relay {
	r := &Relay{wake: make(chan struct{}, 1), stopped: make(chan struct{})}
	go r.forward(do)
	return r
}

// Post never waits. Any goroutine may call it.
func (r *Relay) Post(f func()) {
	r.mu.Lock()
	r.waiting = append(r.waiting, f)
	r.mu.Unlock()
	select {
	case r.wake <- struct{}{}:
	default:
	}
}

// Stop ends the relay. Call it when the UI thread's loop has returned.
func (r *Relay) Stop() { close(r.stopped) }

func (r *Relay) forward(do func(func())) {
	// Fyne closes its queue without a lock, so a last function may meet it closed.
	defer func() { _ = recover() }()
	for {
		select {
		case <-r.stopped:
			return
		case <-r.wake:
		}
		r.mu.Lock()
		batch := r.waiting
		r.waiting = nil
		r.mu.Unlock()
		// A function that do runs on this goroutine cannot see do return.
		queued := make(chan struct{})
		do(func() {
			select {
			case <-queued:
				for _, f := range batch {
					f()
				}
			case <-r.stopped:
			}
		})
		close(queued)
	}
}
