package table

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"cordon/store/internal/wording"
)

var widerTotal = regexp.MustCompile(`^(t|_t|tot|both( sexes)?|persons|world|national|alle|tutt[ei]|tous|ensemble|tod[oa]s|ambos( sexos)?|` +
	`(all|total|alle) [a-z ]+|[a-z ]+ total)$`)

// namesTotal is wider than isTotal, since here the numbers must bear the name out.
func namesTotal(label string) bool {
	if b, ok := parseBand(label); ok {
		return b.from == 0 && b.to >= 99
	}
	return isTotal(label) || widerTotal.MatchString(sameText(label)) && !strings.Contains(sameText(label), "other")
}

// A comparison sets the rows with one label against all others, over the keys that have both.
type comparison struct {
	own, others float64
	// keys counts those with anything in them, and equal those where the two sides agree.
	keys, equal int
}

func (r *reading) compareLabels(entries []entry, n, column int) map[string]*comparison {
	type place struct {
		label string
		key   int
	}
	own, all, rows := map[place]float64{}, make([]float64, n), map[place]int{}
	count := make([]int, n)
	for _, e := range entries {
		if at := (place{r.label(*e.row, column), e.key}); !math.IsNaN(e.value) {
			own[at], all[e.key] = own[at]+e.value, all[e.key]+e.value
			rows[at], count[e.key] = rows[at]+1, count[e.key]+1
		}
	}
	comparisons := map[string]*comparison{}
	for _, e := range entries {
		at := place{r.label(*e.row, column), e.key}
		if rows[at] == 0 || rows[at] == count[e.key] {
			continue
		}
		c := cmp.Or(comparisons[at.label], &comparison{})
		comparisons[at.label], rows[at] = c, 0
		x, others := own[at], all[e.key]-own[at]
		if c.own, c.others = c.own+x, c.others+others; all[e.key] != 0 {
			c.keys++
			if math.Abs(x-others) <= 0.01*math.Abs(x) {
				c.equal++
			}
		}
	}
	return comparisons
}

// byLayer gives keys of their own to the rows that are totals in other columns, so that the total of both
// sexes is not compared with each sex's ages and all ages together.
func (r *reading) byLayer(entries []entry, others []int) (layered []entry, n int) {
	type layer struct {
		key    int
		totals uint64
	}
	keys, named := map[layer]int{}, map[string]bool{}
	layered = make([]entry, len(entries))
	for i, e := range entries {
		r.poll()
		l := layer{key: e.key}
		for k, column := range others {
			text := e.at(column).text
			if _, known := named[text]; !known {
				named[text] = namesTotal(text)
			}
			if named[text] {
				l.totals |= 1 << k
			}
		}
		if _, known := keys[l]; !known {
			keys[l] = len(keys)
		}
		layered[i] = entry{e.row, keys[l], e.value}
	}
	return layered, len(keys)
}

// settleTotal keeps either the rows that are a total in one column, or their parts. The total is
// preferred, since it has those whose age or region is unknown.
func (r *reading) settleTotal(entries []entry, n, column int, categories []int, byName bool) ([]entry, error) {
	labels := r.distinctUpTo(len(entries), rowsOf(entries), column)
	named := func(label string) bool {
		r.poll()
		return namesTotal(label)
	}
	if byName && !slices.ContainsFunc(labels, named) || !byName && len(labels) < 3 {
		return entries, nil
	}
	comparisons := r.compareLabels(entries, n, column)
	layered, layers := r.byLayer(entries, slices.DeleteFunc(slices.Clone(categories), func(other int) bool { return other == column }))
	if layers > n {
		maps.Copy(comparisons, r.compareLabels(layered, layers, column))
	}
	at := slices.IndexFunc(labels, func(label string) bool {
		r.poll()
		c := comparisons[sameText(label)]
		if c == nil || byName {
			return c != nil && named(label)
		}
		// An age band or a letter is one of a set, whatever its numbers.
		return c.equal > 0 && 5*c.equal >= 4*c.keys && (c.keys > 1 || c.own >= 1000) &&
			!statesAges(label) && (len(label) != 1 || label == "0")
	})
	if at < 0 || r.options.Totals == TotalsAdd {
		return entries, nil
	}
	label, total := labels[at], sameText(labels[at])
	c := comparisons[total]
	rows := fmt.Sprintf("the rows with %s in %s", wording.Quote(label), r.title(column))
	if agree := math.Abs(c.own-c.others) <= 0.05*math.Abs(c.own); r.options.Totals == "" && (!byName || !agree) {
		return nil, &Question{
			Topic: TopicTotals, Ask: "Is " + wording.Quote(label) + " the total of the other rows?",
			Cause: fmt.Sprintf("%s may be a total: they come to %.10g, and the other rows to %.10g", rows, c.own, c.others),
			Choices: []Choice{
				{string(TotalsOnly), "Yes: use it alone"}, {string(TotalsSkip), "Yes: add up the others"}, {string(TotalsAdd), "No: add it to them"},
			},
		}
	}
	wantTotal := r.options.Totals != TotalsSkip
	if wantTotal {
		r.notes.add("Only %s were used where there are any, since they are the total of the others.", rows)
	} else {
		r.notes.add("As totals, %s were left out.", rows)
	}
	wanted := func(e entry) bool { return (r.label(*e.row, column) == total) == wantTotal }
	has := make([]bool, n)
	for _, e := range entries {
		has[e.key] = has[e.key] || wanted(e) && !math.IsNaN(e.value)
	}
	return slices.DeleteFunc(entries, func(e entry) bool { return has[e.key] && !wanted(e) }), nil
}
