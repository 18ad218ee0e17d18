package store

import (
	"path/filepath"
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
