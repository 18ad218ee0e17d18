package table

import (
	"fmt"
	"math"
	"regexp"
	"slices"

	"cordon/store/internal/wording"
)

// labelColumn returns the column of text that best tells the rows apart, or −1. Official tables also
// have columns, such as the country, that say the same in every row.
func (r *reading) labelColumn() int {
	best, most := -1, min(1, len(r.rows)-1)
	for _, column := range r.columnsOf(kindText) {
		names := slices.DeleteFunc(r.distinct(r.rows, column), func(name string) bool { return name == "" })
		// Ages are the groups even where there are more regions.
		if ages := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !statesAges(name) }); len(ages) > max(1,
			len(names)/2) {
			return column
		}
		if len(names) > most {
			best, most = column, len(names)
		}
	}
	return best
}

// labels reads the groups' names. It returns nil if they merely count.
func (r *reading) labels(label int, values ...int) ([]string, error) {
	seen := map[string]row{}
	for _, w := range r.rows {
		name := r.label(w, label)
		if name == "" {
			return nil, r.unnamedGroup(w, label)
		}
		if earlier, found := seen[name]; found {
			cause := fmt.Sprintf("%s has lines %d and %d", wording.Quote(w.at(label).text), earlier.line, w.line)
			return nil, r.filterQuestion([]row{earlier, w}, cause, "keep one line for each group", append(values, label)...)
		}
		seen[name] = w
	}
	return namesOrNil(texts(r.rows, label)), nil
}

func (r *reading) unnamedGroup(w row, label int) error {
	return fmt.Errorf("line %d has no name in %s; give it one, or remove the line if it is a total", w.line, r.title(label))
}

var ageBand = regexp.MustCompile(`^(\d{1,4})(\+|\s*[-–]\s*\d+|\s+\pL.*)$`)

// position is the whole number that a label is, or that starts a band such as 5-9 or "90 and over".
func position(label string) (float64, bool) {
	if m := ageBand.FindStringSubmatch(label); m != nil {
		label = m[1]
	}
	n, ok := cell{text: label}.rough()
	return n, ok && n >= 0 && n < 10_000 && n == math.Trunc(n)
}

// counts reports whether texts count up as positions or ages do: from 0, or in even steps from 1.
func counts(texts []string) bool {
	var first, previous float64
	for i, text := range texts {
		n, ok := position(text)
		if i == 0 {
			first = n
		}
		if !ok || first > 1 || i > 0 && (n <= previous || first == 1 && n != previous+1) {
			return false
		}
		previous = n
	}
	return len(texts) > 0
}

// namesOrNil drops labels that are only positions: 0, 1, 2 or 1, 2, 3.
func namesOrNil(labels []string) []string {
	if !counts(labels) {
		return labels
	}
	first, _ := position(labels[0])
	if last, ok := (cell{text: labels[len(labels)-1]}).rough(); ok && int(last-first) == len(labels)-1 {
		return nil
	}
	return labels
}

// matchLabels returns, for each name, its position among n entries with these labels.
func matchLabels(labels []string, n int, names []string) ([]int, error) {
	if n != len(names) {
		return nil, fmt.Errorf("the table has %d groups and the scenario %d; give them the same groups", n, len(names))
	}
	position := map[string]int{}
	for i, label := range labels {
		position[labelKey(label)] = i
	}
	byLabel, byPosition := make([]int, n), make([]int, n)
	moved, unknown := -1, -1
	for i, name := range names {
		at, found := position[labelKey(name)]
		delete(position, labelKey(name))
		if byLabel[i], byPosition[i] = at, i; !found {
			unknown = i
		} else if at != i {
			moved = i
		}
	}
	switch {
	case unknown < 0:
		return byLabel, nil
	case moved < 0:
		return byPosition, nil
	}
	return nil, fmt.Errorf("the table has %s in another place, and no %s; use the same names in both",
		wording.Quote(names[moved]), wording.Quote(names[unknown]))
}

func pick[T any](items []T, order []int) []T {
	if items == nil {
		return nil
	}
	picked := make([]T, len(order))
	for i, at := range order {
		picked[i] = items[at]
	}
	return picked
}
