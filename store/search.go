package store

import (
	"strings"

	"golang.org/x/text/unicode/norm"

	"cordon/store/internal/wording"
)

// searched also has the words that the window uses for kinds and regimes.
const searched = `concat_ws(' ', name, notes, scenario, kind, regime, method,
	CASE regime WHEN 'free-spread' THEN 'nobody adapts' WHEN 'flat' THEN 'best policy' WHEN 'full' THEN 'perfect incentives' END,
	CASE kind WHEN 'simulate' THEN 'simulation' WHEN 'frontier' THEN 'lives and money' WHEN 'fit' THEN 'fit to data' END)`

// matching takes the folded words, and likeLastWord of them. A call of hasWords from SQLite is dear, so LIKE first
// rules out what it can, which is text in plain ASCII.
const matching = ` FROM runs WHERE deleted IS NULL AND (?1 = '' OR
	(` + searched + ` LIKE ?2 OR length(name) + length(notes) + length(scenario) < octet_length(name) + octet_length(notes) + octet_length(scenario))
	AND has_words(` + searched + `, ?1))`

// likeLastWord is a pattern that every match fits. A wildcard in the word only lets more through.
func likeLastWord(words string) string {
	const longest = 100
	word := ""
	for word = range strings.FieldsSeq(words) {
		word = word[:min(len(word), longest)]
	}
	return "%" + word + "%"
}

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
