package hush

import "testing"

func TestLocalesKeepTheirLanguages(t *testing.T) {
	for locales, want := range map[string]string{
		"C.UTF-8": "en", "UTF-8": "en", "POSIX": "en", "de_DE@euro": "de_DE", "it_IT.UTF-8:C:fr": "it_IT:fr",
	} {
		if got := plain(locales); got != want {
			t.Errorf("%s became %s, want %s", locales, got, want)
		}
	}
}
