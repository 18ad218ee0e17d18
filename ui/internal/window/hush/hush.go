// Package hush keeps the toolkit from complaining, before main even starts, about a locale that it cannot
// parse, such as C.UTF-8 or de_DE@euro.
//
// Go initialises the packages whose imports are ready in the order of their paths, so this one, which
// needs only a few of the standard ones, comes before Fyne's.
package hush

import (
	"cmp"
	"os"
	"strings"
)

func init() {
	// Programs that Cordon opens inherit this, so it keeps the user's languages where there are any.
	if locales := cmp.Or(os.Getenv("LANGUAGE"), os.Getenv("LC_ALL"), os.Getenv("LC_MESSAGES"), os.Getenv("LANG")); locales != "" {
		_ = os.Setenv("LANGUAGE", plain(locales))
	}
}

// plain reduces a list of locales to those that name a language, without encodings and variants.
func plain(locales string) string {
	var kept []string
	for locale := range strings.SplitSeq(locales, ":") {
		if end := strings.IndexAny(locale, ".@"); end >= 0 {
			locale = locale[:end]
		}
		if language, _, _ := strings.Cut(locale, "_"); len(language) == 2 || len(language) == 3 {
			kept = append(kept, locale)
		}
	}
	return cmp.Or(strings.Join(kept, ":"), "en")
}
