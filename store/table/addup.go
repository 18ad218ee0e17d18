package table

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"cordon/store/internal/cancel"
	"cordon/store/internal/wording"
)

// An entry is a row's value, which is NaN if it has none, and the date, age or pair that it is for.
type entry struct {
	*row
	key   int
	value float64
}

// keyed numbers the different keys in the order in which they first come.
func keyed[K comparable](ctx context.Context, rows []row, keys []K, values []float64) (entries []entry, distinct []K) {
	numbers := map[K]int{}
	entries = make([]entry, len(rows))
	for i, key := range keys {
		cancel.Poll(ctx)
		number, found := numbers[key]
		if !found {
			number, numbers[key], distinct = len(distinct), len(distinct), append(distinct, key)
		}
		entries[i] = entry{&rows[i], number, values[i]}
	}
	return entries, distinct
}

// combine gives one value for each of n keys: NaN if there is none. Several rows with one key are added
// up if the options say so, and otherwise asked about. read lists the columns of the keys and values,
// and describe names a row's key.
func (r *reading) combine(entries []entry, n int, read []int, describe func(row) string) ([]float64, error) {
	var err error
	if r.options.Sum || r.options.Count {
		entries, err = r.withoutTotals(entries, n, read)
	} else {
		entries, err = r.oneEach(entries, n, read, describe)
	}
	sums := slices.Repeat([]float64{math.NaN()}, n)
	var lacking []row
	for _, e := range entries {
		if math.IsNaN(e.value) {
			lacking = append(lacking, *e.row)
		} else if math.IsNaN(sums[e.key]) {
			sums[e.key] = e.value
		} else if sums[e.key] += e.value; math.IsInf(sums[e.key], 0) {
			return nil, fmt.Errorf("line %d: the sum is too large; check the numbers", e.line)
		}
	}
	r.notes.leftOut("no value in "+r.title(read[len(read)-1]), lacking)
	return sums, err
}

func (r *reading) oneEach(entries []entry, n int, read []int, describe func(row) string) ([]entry, error) {
	first := make([]*entry, n)
	var kept []entry
	var repeats []row
	for i, e := range entries {
		r.poll()
		switch earlier := first[e.key]; {
		case earlier == nil:
			first[e.key], kept = &entries[i], append(kept, e)
		case slices.Equal(earlier.cells, e.cells):
			repeats = append(repeats, *e.row)
		default:
			var clashing []row
			for _, other := range entries {
				if other.key == e.key {
					clashing = append(clashing, *other.row)
				}
			}
			cause := fmt.Sprintf("%s has %d rows, from line %d on", describe(*e.row), len(clashing), earlier.line)
			return nil, r.filterQuestion(clashing, cause, "keep one of them, or have the rows added up or counted", read...)
		}
	}
	r.notes.leftOut("the same as an earlier line", repeats)
	return kept, nil
}

// categories lists the columns, other than those read, whose values tell rows with one key apart.
func (r *reading) categories(entries []entry, n int, read []int) []int {
	var columns []int
	for column, k := range r.kinds {
		if slices.Contains(read, column) || slices.Contains(r.spent, column) {
			continue
		}
		first, seen, varies := make([]*entry, n), map[string]bool{}, false
		for i, e := range entries {
			r.poll()
			first[e.key] = cmp.Or(first[e.key], &entries[i])
			varies = varies || r.label(*first[e.key].row, column) != r.label(*e.row, column)
			if k == kindNumber && len(seen) <= mostDistinct {
				seen[e.at(column).text] = true
			}
		}
		// A code repeats through the table; a measurement does not.
		if varies && (k != kindNumber || len(seen) <= min(mostDistinct, 2*len(entries)/n)) {
			columns = append(columns, column)
		}
	}
	return columns
}

// withoutTotals makes sure that no row is added to a total that already has it.
func (r *reading) withoutTotals(entries []entry, n int, read []int) ([]entry, error) {
	if r.options.Count {
		return entries, nil
	}
	columns := r.categories(entries, n, read)
	var err error
	// Totals that are named so come first, since they would hide the others.
	for _, byName := range []bool{true, false} {
		for _, column := range columns {
			if entries, err = r.settleTotal(entries, n, column, columns, byName); err != nil {
				return nil, err
			}
		}
	}
	var over []string
	for _, column := range r.categories(entries, n, read) {
		labels := r.distinctUpTo(len(entries), rowsOf(entries), column)
		ages := slices.DeleteFunc(slices.Clone(labels), func(label string) bool { return !statesAges(label) })
		if first, second, found := overlap(ages); found {
			return nil, fmt.Errorf("the ages %s and %s in %s overlap, and cannot be added up; filter for bands that do not",
				wording.Quote(first), wording.Quote(second), r.title(column))
		}
		if r.kinds[column] != kindNumber {
			over = append(over, fmt.Sprintf("%s (%s%s)", r.title(column), wording.Quote(labels[0]), andMore(len(labels)-1)))
		}
	}
	if len(entries) > n {
		r.notes.add("%s.", strings.TrimSuffix("Rows were added up over "+strings.Join(over, ", "), " over "))
	}
	return entries, nil
}

func rowsOf(entries []entry) iter.Seq[row] {
	return func(yield func(row) bool) {
		for _, e := range entries {
			if !yield(*e.row) {
				return
			}
		}
	}
}
