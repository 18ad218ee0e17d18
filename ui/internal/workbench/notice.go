package workbench

import (
	"context"
	"errors"
)

// A Notice is a message in the bar at the foot of the window.
type Notice struct {
	Text string
	// Trouble keeps the notice up, in the error colour, until it is dismissed.
	Trouble bool
	// Lasting keeps other news up until it is dismissed or replaced.
	Lasting bool
	// Action labels a button that calls Do, such as "Undo".
	Action string
	Do     func()
}

// Notify shows a passing message.
func (b *Bench) Notify(text string) { b.Notice.Set(Notice{Text: text}) }

// Failed reports whether err is not nil and, unless it is a cancellation, shows it after what,
// as in "The chart was not exported".
func (b *Bench) Failed(what string, err error) bool {
	if err != nil && !errors.Is(err, context.Canceled) {
		b.Notice.Set(Notice{Text: what + ": " + err.Error(), Trouble: true})
	}
	return err != nil
}
