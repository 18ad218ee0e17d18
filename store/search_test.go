package store

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestSearchIgnoresCaseAndAccentsInEveryAlphabet(t *testing.T) {
	s := open(t, filepath.Join(t.TempDir(), "runs.db"))
	typed := map[string]string{
		"Maßnahmen": "MASSNAHMEN", "Łódź": "lodz", "Περιορισμός": "ΠΕΡΙΟΡΙΣΜΟΣ", "Tromsø": "TROMSO",
		"Diyarbakır": "DİYARBAKIR", "Đà Nẵng": "da nang", "ＣＯＶＩＤ": "covid", "Москва": "МОСКВА",
	}
	for name := range typed {
		save(t, s, name)
	}
	for name, words := range typed {
		expectNames(t, s, Query{Search: words}, name)
	}
}

func TestSearchTakesEveryWordAsItIsTyped(t *testing.T) {
	s := open(t, filepath.Join(t.TempDir(), "runs.db"))
	long := strings.Repeat("ab", 100)
	for _, name := range []string{"Cut 30% LATE", "Cut 305 early", "a_b", "a-b", `c:\d`, long} {
		save(t, s, name)
	}
	for words, name := range map[string]string{"30%": "Cut 30% LATE", "late CUT ": "Cut 30% LATE", "A_B": "a_b", `:\`: `c:\d`, long: long} {
		expectNames(t, s, Query{Search: words}, name)
	}
	expectNames(t, s, Query{Search: strings.Repeat("ab", 50_000)})
}
