package workbench

import (
	"context"
	"errors"

	"cordon/solver"
)

// A Notice is a message at the top of the window.
type Notice struct {
	Text string
	// Trouble keeps the notice up, in the error colour, until it is dismissed.
	Trouble bool
	// Lasting keeps other news up until it is dismissed or replaced.
	Lasting bool
	// Action labels a button that calls Do, such as "Undo".
	Action string
	Do     func()
	// Other labels a second button, which calls DoOther.
	Other   string
	DoOther func()
	// Revision, unless 0, is that of the document; the notice goes with the next change.
	Revision int
	// Progress, unless nil, fills a bar.
	Progress *solver.Progress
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

// OfferUndo announces the edit just made, with a button that takes it back until others follow.
func (b *Bench) OfferUndo(text string) {
	b.Notice.Set(Notice{Text: text, Action: "Undo", Do: b.Doc.Undo, Revision: b.Doc.Revision()})
}
