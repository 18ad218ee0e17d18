package host

import (
	"errors"
	"log"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"github.com/godbus/dbus/v5"
)

func TestOnlyHarmlessComplaintsAreDropped(t *testing.T) {
	var logged strings.Builder
	defer log.SetOutput(log.Writer())
	log.SetOutput(&logged)
	QuietenLog()
	fyne.LogError("failed to watch theme settings", errors.New("no bus"))
	fyne.LogError("a texture was lost", errors.New("no memory"))
	if text := logged.String(); strings.Contains(text, "no bus") || !strings.Contains(text, "no memory") || strings.Count(text, "\n") != 3 {
		t.Errorf("the log has %q", text)
	}
}

func TestThePortalsAnswerBecomesAPath(t *testing.T) {
	results := map[string]dbus.Variant{"uris": dbus.MakeVariant([]string{"file:///home/a%20b/A+B%25.pdf"})}
	for status, want := range map[uint32]string{0: "/home/a b/A+B%.pdf", 1: "", 2: ""} {
		if got, err := chosenPath(&dbus.Signal{Body: []any{status, results}}); got != want || err != nil {
			t.Errorf("status %d gave %q, %v", status, got, err)
		}
	}
	if got, err := chosenPath(&dbus.Signal{Body: []any{uint32(0), map[string]dbus.Variant{}}}); got != "" || err != nil {
		t.Errorf("an empty answer gave %q, %v", got, err)
	}
}
