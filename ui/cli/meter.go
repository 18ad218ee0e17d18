package cli

import (
	"fmt"
	"io"
	"os"
	"time"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
)

// A meter shows the progress of a slow job: in place on a terminal, and otherwise now and then.
type meter struct {
	out             io.Writer
	terminal, shown bool
	next            time.Time
}

func newMeter(out io.Writer) *meter {
	m := &meter{out: out, next: time.Now().Add(5 * time.Second)}
	if file, ok := out.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode()&os.ModeCharDevice != 0 {
			m.terminal, m.next = true, time.Now().Add(time.Second/2)
		}
	}
	return m
}

func (m *meter) show(p solver.Progress) {
	if time.Now().Before(m.next) {
		return
	}
	text := fmt.Sprintf("%s: step %d", p.Stage, p.Done)
	if p.Total > 0 {
		text = fmt.Sprintf("%s: %d of %d", p.Stage, p.Done, p.Total)
	}
	if p.HasTarget {
		text += ", loss " + format.Number(p.Value) + " against " + format.Number(p.Target)
	}
	layout, pause := "%s\n", 5*time.Second
	if m.terminal {
		layout, pause = "\r%-78s", time.Second/10
	}
	// Progress is not worth failing for.
	_, _ = fmt.Fprintf(m.out, layout, text)
	m.shown, m.next = true, time.Now().Add(pause)
}

func (m *meter) clear() {
	if m.shown && m.terminal {
		_, _ = fmt.Fprintf(m.out, "\r%78s\r", "")
	}
}
