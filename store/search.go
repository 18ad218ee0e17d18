package store

import (
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// Unicode does not take these letters apart into a plain one and a mark.
var plainLetters = strings.NewReplacer(
	"ł", "l", "ø", "o", "đ", "d", "ð", "d", "ħ", "h", "ŧ", "t", "ı", "i", "æ", "ae", "œ", "oe", "þ", "th")

// fold removes the differences of case and accent, as between Maßnahmen and MASSNAHMEN, or Łódź and lodz.
func fold(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		return strings.ToLower(text)
	}
	unmarked := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFKD.String(text))
	return plainLetters.Replace(cases.Fold().String(unmarked))
}

func hasWords(text, foldedWords string) bool {
	text = fold(text)
	for word := range strings.FieldsSeq(foldedWords) {
		if !strings.Contains(text, word) {
			return false
		}
	}
	return true
}
