package entrytext

import (
	"errors"
	"strconv"
	"strings"
)

// Ages reads the first age of each band from "0, 20, 65" or "0-19 20-64 65+". Blank text gives nil.
func Ages(text string) (starts []int, err error) {
	for band := range strings.FieldsFuncSeq(typography.Replace(text), func(r rune) bool { return strings.ContainsRune(",; \t", r) }) {
		first, _, _ := strings.Cut(strings.TrimSuffix(band, "+"), "-")
		age, err := strconv.Atoi(first)
		if err != nil {
			return nil, errors.New("give the age bands as the first age of each, as in 0, 20, 65")
		}
		starts = append(starts, age)
	}
	return starts, nil
}
