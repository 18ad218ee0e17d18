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

// OfferUndo announces the edit just made, with a button that takes it back unless others have followed.
func (b *Bench) OfferUndo(text string) {
	revision := b.Doc.Revision()
	b.Notice.Set(Notice{Text: text, Action: "Undo", Do: func() {
		if b.Doc.Revision() == revision {
			b.Doc.Undo()
		} else {
			b.Notify("There have been other changes since. Use Undo in the Edit menu to step back through them.")
		}
	}})
}
