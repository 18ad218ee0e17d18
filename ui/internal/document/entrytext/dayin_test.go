package entrytext_test

import (
	"strings"
	"testing"

	"cordon/ui/internal/document/entrytext"
)

func TestADateWithoutItsYearIsAskedAbout(t *testing.T) {
	for _, c := range []struct{ start, text, want string }{
		{"2020-02-01", "15/3", "write 2020-03-15, or"},
		{"2020-02-01", "4-3", "write 2020-03-04 or 2020-04-03, or"},
		{"2020-02-01", "15 March", "write 2020-03-15, or"},
		{"2020-09-01", "Mar 15", "write 2021-03-15, or"},
		{"2020-02-01", "15/3/20", "write 2020-03-15"},
		{"", "15/3", "day 0 has none"},
	} {
		if n, err := entrytext.DayIn(c.start, c.text); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q from %q gives %q, %v", c.text, c.start, n, err)
		}
	}
	for text, want := range map[string]string{"15 / 3": "15 / 3", "90/20": "90/20", "15.3": "15.3", "15 March 2020": "2020-03-15"} {
		if n, err := entrytext.DayIn("2020-02-01", text); err != nil || string(n) != want {
			t.Errorf("%q gives %q, %v", text, n, err)
		}
	}
}
