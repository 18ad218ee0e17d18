package formula

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

var (
	// Numbers are matched too, so that the e of 1e-3 is not taken for a name.
	token = regexp.MustCompile(`[0-9.]+(?:[eE][+-]?[0-9]+)?|[\pL_][\pL\p{Nd}_]*`)
	name  = regexp.MustCompile(`^[\pL_][\pL\p{Nd}_]*$`)

	// The parser gives these words a meaning of its own.
	keywords = []string{
		"and", "or", "not", "in", "if", "else", "let", "nil", "true", "false",
		"matches", "contains", "startsWith", "endsWith",
	}
)

// ValidName reports whether a parameter may have this name.
func ValidName(text string) bool {
	_, isFunction := functions[text]
	return name.MatchString(text) && !isFunction && !slices.Contains(keywords, text)
}

// Names lists the names in a formula or list, even one that does not parse.
func Names(text string) []string {
	return slices.DeleteFunc(token.FindAllString(text, -1), func(t string) bool { return !ValidName(t) })
}

// Rename replaces one name by another and keeps everything else as written.
func Rename(text, from, to string) string {
	return token.ReplaceAllStringFunc(text, func(t string) string {
		if t == from {
			return to
		}
		return t
	})
}

// Split returns the entries of a list in square brackets, or nil if text is not one.
func Split(text string) []string {
	text = strings.TrimSpace(text)
	if len(text) < 2 || text[0] != '[' || text[len(text)-1] != ']' {
		return nil
	}
	var items []string
	depth, start := 0, 1
	for i := 1; i < len(text)-1; i++ {
		switch text[i] {
		case '(', '[':
			depth++
		case ')', ']':
			depth--
		case ',':
			if depth == 0 {
				items, start = append(items, strings.TrimSpace(text[start:i])), i+1
			}
		}
	}
	return append(items, strings.TrimSpace(text[start:len(text)-1]))
}

// Suggest completes a message about an unknown name with the nearest known one, or else with a
// few of them.
func Suggest(unknown string, known []string) string {
	if len(known) == 0 {
		return "none is defined yet"
	}
	typed := strings.ToLower(Shorten(unknown))
	best, nearest := utf8.RuneCountInString(typed)/2+1, ""
	for _, k := range known {
		if d := levenshtein.ComputeDistance(typed, strings.ToLower(Shorten(k))); d < best {
			best, nearest = d, k
		}
	}
	if nearest != "" {
		return `did you mean "` + Shorten(nearest) + `"?`
	}
	if len(known) == 1 {
		return `the only one is "` + Shorten(known[0]) + `"`
	}
	const shown = 8
	var some []string
	for _, k := range known[:min(shown, len(known))] {
		some = append(some, Shorten(k))
	}
	if len(known) > shown {
		some = append(some, "…")
	}
	return "use one of " + strings.Join(some, ", ")
}

// Shorten cuts text to a length that suits a message.
func Shorten(text string) string {
	count := 0
	for i := range text {
		if count++; count > 40 {
			return text[:i] + "…"
		}
	}
	return text
}
