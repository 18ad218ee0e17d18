package tableimport

import "testing"

func TestAWordWithinAnotherSuggestsNothing(t *testing.T) {
	if newWords.MatchString("pneumonia") || deathWords.MatchString("cases today") || careWords.MatchString("particular") {
		t.Error("a part of a word is taken for the word")
	}
	if !newWords.MatchString("anzahl neu") || !deathWords.MatchString("todesfälle") || !careWords.MatchString("in icu") {
		t.Error("a whole word is missed")
	}
}
