package table

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"cordon/store/internal/wording"
)

// A band is the ages from ≤ age < to, in whole years.
type band struct{ from, to int }

const (
	oldest = 130
	// endless is the end of an open band such as 85+.
	endless = 1000
	// unstated is the end of a label such as "5", and the start of "Open-ended age class". The
	// neighbouring labels settle it.
	unstated = -1
)

var (
	ageFiller = regexp.MustCompile(`\b(age[ds]?|group|class|years?|yrs?|old|of|jahren?|alter|anni|anno|eta|ans?|anos?|jaar|da|de|von)\b|` +
		wording.Fold(`岁|歳|세`)) // folding takes a Korean syllable apart
	agePrefix = regexp.MustCompile(`\b(age|pop|[yax])(\d)`)
	ageForms  = []struct {
		pattern *regexp.Regexp
		band    func(a, b int) band
	}{
		{regexp.MustCompile(`^(\d{1,3})(?:[.,]0*)?y?$`), func(a, _ int) band { return band{a, unstated} }},
		{regexp.MustCompile(`^\[(\d+),(\d+)[)\[]$|^(\d+)(?:bisunter|tounder|-<|to<)(\d+)$`), func(a, b int) band { return band{a, b} }},
		{regexp.MustCompile(`^(\d+)(?:-+|to|bis|a|t|tot|~)(\d{1,3})y?$|^\[(\d+)[-,](\d+)\]$`), func(a, b int) band { return band{a, b + 1} }},
		{regexp.MustCompile(`^(?:<|y?lt|under|lessthan|below|unter|moins|menos|menodi)(\d+)y?$`), func(a, _ int) band { return band{0, a} }},
		{regexp.MustCompile(`^(?:<=|≤|y?le|upto|finoa)(\d+)y?$`), func(a, _ int) band { return band{0, a + 1} }},
		{
			regexp.MustCompile(`^(?:>=?|≥|y?ge|over|above|ab|oltre)(\d+)y?$|^\[(\d+),(?:inf|\+)?\)$|` +
				`^(\d+)y?(?:\+|plus|以上|(?:and|or|&|und|oder|e|et|ou|y|o)(?:over|older|above|more|up|mehr|alter|piu|oltre|plus|mas|mais)?)y?$`),
			func(a, _ int) band { return band{a, endless} },
		},
		{regexp.MustCompile(`^(?:open-?ended|yopen)$`), func(_, _ int) band { return band{unstated, endless} }},
	}
	unknownWord = regexp.MustCompile(`^(age)?(unk|unknown|notstated|notknown|notspecified|unspecified|missing|na|unbekannt|` +
		`ohneangabe|inconnu|nonnoto|nonnota|ignoto|desconocido|onbekend)(age)?$`)
	underscored = regexp.MustCompile(`(\d)_(\d)`)
)

// parseBand reads a label such as 5-9, "under 5", "85 and over", [0,5), age5 or Y_GE85.
func parseBand(label string) (band, bool) {
	if len(label) > 40 {
		return band{}, false
	}
	text := strings.ReplaceAll(underscored.ReplaceAllString(wording.Fold(plain(label)), "$1-$2"), "_", " ")
	text = ageFiller.ReplaceAllString(agePrefix.ReplaceAllString(text, "$2"), "")
	text = strings.Join(strings.Fields(text), "")
	for _, form := range ageForms {
		m := form.pattern.FindStringSubmatch(text)
		if m == nil {
			continue
		}
		var ages [2]int
		for i, digits := range slices.DeleteFunc(m[1:], func(digits string) bool { return digits == "" }) {
			ages[i], _ = strconv.Atoi(digits)
		}
		b := form.band(ages[0], min(ages[1], endless-1))
		return b, b.from <= oldest && (b.to == unstated || b.to > b.from)
	}
	return band{}, false
}

func isBand(label string) bool {
	_, ok := parseBand(label)
	return ok
}

func isUnknown(label string) bool { return unknownWord.MatchString(loose(label)) }

func (b band) String() string {
	switch {
	case b.to >= endless:
		return fmt.Sprintf("%d+", b.from)
	case b.to <= b.from+1:
		return strconv.Itoa(b.from)
	}
	return fmt.Sprintf("%d-%d", b.from, b.to-1)
}

// bandsOf reads labels that are all ages, and gives their order from the youngest. It returns nil
// for any other labels.
func bandsOf(labels []string) (bands []band, order []int) {
	for i, label := range labels {
		b, ok := parseBand(label)
		if !ok {
			return nil, nil
		}
		if b.from == unstated {
			b.from = endless
		}
		bands, order = append(bands, b), append(order, i)
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(bands[i].from, bands[j].from) })
	if len(bands) < 2 || bands[order[len(order)-2]].from == endless {
		return nil, nil
	}
	if last, before := &bands[order[len(order)-1]], bands[order[len(order)-2]]; last.from == endless {
		last.from = max(before.to, before.from+1)
	}
	for k, i := range order {
		switch {
		case bands[i].to != unstated:
		case k+1 < len(order):
			bands[i].to = bands[order[k+1]].from
		default:
			bands[i].to = endless
		}
	}
	// Bands written 0-5, 5-10 share their edges.
	shared := !slices.ContainsFunc(order[:len(order)-1], func(i int) bool {
		return !slices.ContainsFunc(bands, func(next band) bool { return next.from == bands[i].to-1 && next.from > bands[i].from })
	})
	for k := 0; shared && k+1 < len(order); k++ {
		bands[order[k]].to--
	}
	// "Over 65" may start at 66.
	if last, before := &bands[order[len(order)-1]], bands[order[len(order)-2]]; last.to >= endless && before.to == last.from+1 {
		last.from++
	}
	return bands, order
}

// overlap returns two labels whose ages overlap, if there are any.
func overlap(labels []string) (first, second string, found bool) {
	bands, order := bandsOf(labels)
	for k := 1; k < len(order); k++ {
		if i, j := order[k-1], order[k]; bands[j].from < bands[i].to || bands[j].from == bands[i].from {
			return labels[i], labels[j], true
		}
	}
	return "", "", false
}

// AgeBands returns the first age of each group, if the names are age bands that follow one another
// in this order. Otherwise it returns nil.
func AgeBands(names []string) []int {
	bands, _ := bandsOf(names)
	var starts []int
	for i, b := range bands {
		if i > 0 && b.from != bands[i-1].to {
			return nil
		}
		starts = append(starts, b.from)
	}
	if namesOrNil(names) == nil || !slices.ContainsFunc(names, statesAges) {
		return nil
	}
	return starts
}

// statesAges tells a label that is surely of ages from one such as "3" or "Group 3".
func statesAges(label string) bool {
	b, ok := parseBand(label)
	return ok && (b.to != unstated || strings.Contains(loose(label), "age") || strings.Contains(loose(label), "year"))
}

// ageOrder returns the positions of age bands from the youngest, or nil if they are in that order or
// are not ages.
func ageOrder(labels []string) []int {
	_, order := bandsOf(labels)
	bare := !slices.ContainsFunc(labels, func(label string) bool { return !startsWithDigit(label) })
	if slices.IsSorted(order) || !bare && !slices.ContainsFunc(labels, statesAges) {
		return nil
	}
	return order
}

// labelKey is the form in which the names of groups are compared: "0 to 4" is 00-04.
func labelKey(label string) string {
	if b, ok := parseBand(label); ok && b.to != unstated && b.from != unstated {
		return b.String()
	}
	return sameText(label)
}
