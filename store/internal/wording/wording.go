// Package wording compares users' text, and helps to write messages about it.
package wording

import (
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Short cuts text to a length that suits a message.
func Short(text string) string {
	const most = 40
	if short := []rune(text[:min(len(text), 4*most+4)]); len(short) > most {
		return string(short[:most]) + "…"
	}
	return text
}

// Quote is [Short] in quotes, with control characters spelt out.
func Quote(text string) string { return strconv.Quote(Short(text)) }

// List quotes the first few items.
func List(items []string) string {
	const shown = 14
	quoted := make([]string, 0, shown+1)
	for i, item := range items {
		if i == shown {
			quoted = append(quoted, "…")
			break
		}
		quoted = append(quoted, Quote(item))
	}
	return strings.Join(quoted, ", ")
}

// Suggest names the known word nearest to an unknown one or, if none is near, lists them.
func Suggest(unknown string, known []string) string {
	typed := strings.ToLower(Short(unknown))
	nearest, least := -1, len([]rune(typed))/2+1
	for i, word := range known {
		word = strings.ToLower(Short(word))
		distance := levenshtein.ComputeDistance(typed, word)
		if len(typed) > 3 && strings.Contains(word, typed) {
			distance = min(distance, 2)
		}
		if distance < least {
			nearest, least = i, distance
		}
	}
	if nearest < 0 {
		return "use one of " + List(known)
	}
	return "did you mean " + Quote(known[nearest]) + "?"
}
