package shell

import (
	"context"
	"path/filepath"
	"time"

	"cordon/ui/internal/widget/workbench"
)

// briefWait is how long reading a file may take before the user is told of it, and may cancel it.
const briefWait = 300 * time.Millisecond

// An opener reads one file at a time in the background.
type opener struct {
	bench *workbench.Bench
	job   *workbench.Job
	timer *workbench.Timer
	// waiting is the text of the notice for the file in hand, and request counts the files asked for and given up.
	waiting string
	request int
}

func newOpener(bench *workbench.Bench) *opener {
	o := &opener{bench: bench, job: bench.NewJob()}
	o.timer = bench.NewTimer(func() {
		bench.Notice.Set(workbench.Notice{Text: o.waiting, Lasting: true, Action: "Cancel", Do: o.stop})
	})
	// A file that comes late must not replace what the user has turned to since.
	opening := bench.Doc.Opened()
	bench.Doc.OnChange(func() {
		if opening != bench.Doc.Opened() {
			opening = bench.Doc.Opened()
			o.stop()
		}
	})
	return o
}

// start gives up any file that is still being read.
func (o *opener) start(path string, done func(opened, error)) {
	o.stop()
	o.waiting = "Opening “" + filepath.Base(path) + "”…"
	o.timer.Reset(briefWait)
	request := o.request
	o.bench.AfterWrites(func() {
		if request != o.request {
			return
		}
		workbench.Start(o.job, func(ctx context.Context) (opened, error) { return read(ctx, path) }, func(file opened, err error) {
			o.stop()
			done(file, err)
		})
	})
}

func (o *opener) stop() {
	o.request++
	o.job.Drop()
	o.timer.Stop()
	if o.waiting != "" && o.bench.Notice.Get().Text == o.waiting {
		o.bench.Notice.Set(workbench.Notice{})
	}
}
