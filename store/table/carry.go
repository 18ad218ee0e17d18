package table

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"
)

var runningWord = regexp.MustCompile(`total|cum|kum|gesamt`)

// carryTotals gives a region or age that has no value at some time its last one, if the values are running
// totals. Their sum would otherwise fall whenever one did not report. read ends with the column of values.
func (r *reading) carryTotals(entries []entry, days []float64, read []int) []entry {
	const telling = 15 // so many times without a fall are a running total by any name
	if len(days) < telling && !runningWord.MatchString(loose(r.heading(read[len(read)-1]))) {
		return entries
	}
	labels := slices.DeleteFunc(r.categories(entries, len(days), read),
		func(column int) bool { return r.kinds[column] == kindNumber })
	known := slices.DeleteFunc(slices.Clone(entries), func(e entry) bool { return math.IsNaN(e.value) })
	slices.SortStableFunc(known, func(a, b entry) int {
		r.poll()
		return cmp.Compare(days[a.key], days[b.key])
	})
	var parts [][]entry
	places := map[string]int{}
	for _, e := range known {
		r.poll()
		var name strings.Builder
		for _, column := range labels {
			name.WriteString(r.label(*e.row, column) + "\x00")
		}
		i, found := places[name.String()]
		if !found {
			i, places[name.String()], parts = len(parts), len(parts), append(parts, nil)
		} else if last := parts[i][len(parts[i])-1]; e.value < last.value || e.key == last.key {
			return entries
		}
		parts[i] = append(parts[i], e)
	}
	if len(parts)*len(days) > maxCells {
		return entries
	}
	keys := make([]int, len(days))
	for key := range keys {
		keys[key] = key
	}
	slices.SortFunc(keys, func(a, b int) int { return cmp.Compare(days[a], days[b]) })
	var carried []entry
	for _, part := range parts {
		r.poll()
		i := -1
		for _, key := range keys {
			if i+1 < len(part) && part[i+1].key == key {
				i++
			} else if i >= 0 {
				carried = append(carried, entry{part[i].row, key, part[i].value})
			}
		}
	}
	if carried == nil {
		return entries
	}
	r.notes.add("The values never fall, and were taken for running totals: where one is absent, the last holds (that of line %d%s).",
		carried[0].line, andMore(len(carried)-1))
	return append(known, carried...)
}
