package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"cordon/store/internal/wording"
)

// Sizes holds people or shares, one for each group.
type Sizes struct {
	// Labels is nil if the table does not name the groups.
	Labels []string
	Values []float64
	Notes  []string
}

// Sizes reads group sizes from a column, or from a single row.
func (t *Table) Sizes() (Sizes, error) {
	r, err := t.sizesReading()
	if err != nil {
		return Sizes{}, err
	}
	label := slices.Index(r.kinds, kindText)
	if label < 0 && len(r.kinds) > 1 && isIndex(slices.DeleteFunc(slices.Clone(r.rows), func(w row) bool { return isTotal(w.lead()) }), 0) {
		label = 0
	}
	candidates := slices.DeleteFunc(r.columnsOf(kindNumber), func(column int) bool { return column == label })
	if len(candidates) > 1 && isIndex(r.rows, candidates[0]) {
		candidates = candidates[1:]
	}
	column, err := r.valueColumn(candidates, "the sizes")
	if err == nil {
		err = r.filter()
	}
	if err != nil {
		return Sizes{}, err
	}
	r.leaveOut("a total", func(w row) bool { return isTotal(w.lead()) || label >= 0 && isTotal(w.at(label).text) })
	var s Sizes
	if err = r.checkWidths(); err == nil && label >= 0 && label != column {
		s.Labels, err = r.labels(label, column)
	}
	if err == nil {
		s.Values, err = r.amounts(column)
	}
	if err != nil {
		return Sizes{}, err
	}
	s.Notes = r.notes
	return s, nil
}

// sizesReading mends two layouts that only sizes have: a single row, and a single column whose
// numbers were cut at their commas or spaces.
func (t *Table) sizesReading() (*reading, error) {
	mark := map[Separator]string{Comma: ",", Space: " "}[t.separator]
	if len(t.rows) == 1 && len(t.columnsOf(kindNumber)) > 1 && t.options.Column == "" {
		return t.transposed().reading(), nil
	}
	named := t.headers != nil && t.headers[0].filled() > 1 && (t.separator != Space || isIndex(t.rows, 0))
	if mark == "" || named || t.options.Separator != "" || t.options.Column != "" {
		return t.reading(), nil
	}
	one := &Table{Columns: []string{unnamed(0)}, Notes: t.Notes, options: t.options, separator: OneColumn, kinds: []kind{kindNumber}}
	pairs := true
	for _, w := range t.rows {
		whole := cell{text: w.joined(mark)}
		if whole.kind() != kindNumber {
			return t.reading(), nil
		}
		one.rows, pairs = append(one.rows, row{line: w.line, cells: []cell{whole}}), pairs && len(w.cells) == 2
	}
	first := texts(t.rows, 0)
	switch {
	case pairs && counts(first) && !slices.ContainsFunc(t.rows, func(w row) bool { return strings.HasPrefix(w.at(1).text, "0") }):
		r := t.reading()
		r.notes.add("The first column was taken to number the groups.")
		return r, nil
	case !pairs || !slices.ContainsFunc(first, func(text string) bool { return text != "0" }):
		return one.reading(), nil
	}
	return nil, &Question{
		Topic: TopicSeparator, Ask: "Does each line hold one number or two?",
		Cause:   fmt.Sprintf("line %d: %s may be one number or two", t.rows[0].line, wording.Quote(one.rows[0].lead())),
		Choices: []Choice{{string(OneColumn), "One number"}, {string(t.separator), "Two numbers"}},
	}
}

// transposed turns a single row of numbers into a column, with its header as labels.
func (t *Table) transposed() *Table {
	turned := &Table{Columns: []string{"size"}, Notes: t.Notes, options: t.options, separator: t.separator, kinds: []kind{kindNumber}}
	if t.headers != nil {
		turned.Columns, turned.kinds = []string{"size", "group"}, []kind{kindNumber, kindText}
	}
	for column, k := range t.kinds {
		if column > 0 || k == kindNumber {
			cells := []cell{t.rows[0].at(column), {text: t.heading(column)}}
			if cells[0].text+cells[1].text != "" {
				turned.rows = append(turned.rows, row{line: t.rows[0].line, cells: cells[:len(turned.kinds)]})
			}
		}
	}
	return turned
}

// labels reads the groups' names. It returns nil if they merely count.
func (r *reading) labels(label, values int) ([]string, error) {
	seen := map[string]row{}
	for _, w := range r.rows {
		name := sameText(w.at(label).text)
		if name == "" {
			return nil, fmt.Errorf("line %d has no name in %s; give it one, or remove the line if it is a total", w.line, r.title(label))
		}
		if earlier, found := seen[name]; found {
			cause := fmt.Sprintf("%s has lines %d and %d", wording.Quote(w.at(label).text), earlier.line, w.line)
			return nil, cmp.Or(r.filterQuestion([]row{earlier, w}, cause, label, values), errors.New(cause+"; keep one line for each group"))
		}
		seen[name] = w
	}
	return namesOrNil(texts(r.rows, label)), nil
}

// namesOrNil drops labels that are only positions: 0, 1, 2 or 1, 2, 3.
func namesOrNil(labels []string) []string {
	if !counts(labels) {
		return labels
	}
	first, _ := cell{text: labels[0]}.readings()
	last, _ := cell{text: labels[len(labels)-1]}.readings()
	if last.ok && int(last.value-first.value) == len(labels)-1 {
		return nil
	}
	return labels
}

func (r *reading) amounts(column int) ([]float64, error) {
	values, err := r.numbers(column)
	if err != nil {
		return nil, err
	}
	if len(values) == 0 {
		return nil, errNoNumbers
	}
	if i := slices.IndexFunc(values, func(x float64) bool { return x < 0 }); i >= 0 {
		return nil, fmt.Errorf("%s is negative; give a number of people, or a share", r.place(r.rows[i], column))
	}
	return values, nil
}

// InOrderOf returns the sizes for groups with these names: by label if the table has the same
// names, and by position if it has none or quite different ones.
func (s Sizes) InOrderOf(names []string) (Sizes, error) {
	order, err := matchLabels(s.Labels, len(s.Values), names)
	if err != nil {
		return Sizes{}, err
	}
	return Sizes{Labels: pick(s.Labels, order), Values: pick(s.Values, order), Notes: s.Notes}, nil
}

// matchLabels returns, for each name, its position among n entries with these labels.
func matchLabels(labels []string, n int, names []string) ([]int, error) {
	if n != len(names) {
		return nil, fmt.Errorf("the table has %d groups and the scenario %d; give them the same groups", n, len(names))
	}
	position := map[string]int{}
	for i, label := range labels {
		position[sameText(label)] = i
	}
	byLabel, byPosition := make([]int, n), make([]int, n)
	moved, unknown := -1, -1
	for i, name := range names {
		at, found := position[sameText(name)]
		delete(position, sameText(name))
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
	return nil, fmt.Errorf("the table has %s in another place, and no %s; use the same names in both", wording.Quote(names[moved]), wording.Quote(names[unknown]))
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
