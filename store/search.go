package store

import (
	"strings"

	"golang.org/x/text/unicode/norm"

	"cordon/store/internal/wording"
)

// fold also makes CO₂ and ＣＯ２ the same as co2.
func fold(text string) string { return wording.Fold(norm.NFKD.String(text)) }

func hasWords(text, foldedWords string) bool {
	text = fold(text)
	for word := range strings.FieldsSeq(foldedWords) {
		if !strings.Contains(text, word) {
			return false
		}
	}
	return true
}
