// Package hush keeps the toolkit from complaining about the C locale before main even starts.
//
// Go initialises the packages whose imports are ready in the order of their paths, so this one, which
// needs only os and strings, comes before Fyne's.
package hush

import (
	"os"
	"strings"
)

func init() {
	for _, name := range []string{"LC_ALL", "LC_MESSAGES", "LANG"} {
		locale := os.Getenv(name)
		if locale == "" {
			continue
		}
		// Fyne looks here first, and takes "C" of C.UTF-8 for a language that it cannot parse.
		if strings.HasPrefix(locale, "C.") && os.Getenv("LANGUAGE") == "" {
			_ = os.Setenv("LANGUAGE", "en")
		}
		return
	}
}
