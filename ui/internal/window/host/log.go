package host

import (
	"bytes"
	"io"
	"log"
	"slices"
)

// harmless are Fyne's complaints about a cache and preferences that Cordon does not use, and about a desktop
// without D-Bus.
var harmless = []string{"cache space", "Preferences load error", "failed to watch theme settings"}

// QuietenLog drops the harmless complaints from the standard log.
func QuietenLog() { log.SetOutput(&filter{out: log.Writer()}) }

// A filter gets one line at a time. Each of Fyne's complaints has a heading, and ends with its place in the source.
type filter struct {
	out      io.Writer
	dropping bool
}

func (f *filter) Write(line []byte) (int, error) {
	has := func(text string) bool { return bytes.Contains(line, []byte(text)) }
	if !has("  Cause: ") && !has("  At: ") {
		f.dropping = has("Fyne error:") && slices.ContainsFunc(harmless, has)
	}
	if f.dropping {
		return len(line), nil
	}
	return f.out.Write(line)
}
