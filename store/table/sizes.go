package table

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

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
	if err := r.filter(); err != nil {
		return Sizes{}, err
	}
	label := r.labelColumn()
	r.leaveOut("a total", func(w row) bool { return r.sumsUp(w, label) })
	candidates := r.columnsOf(kindNumber)
	// Ages or row numbers are no sizes.
	if i := slices.IndexFunc(candidates, func(column int) bool { return isIndex(r.rows, column) }); i >= 0 && len(candidates) > 1 {
		if label < 0 {
			label = candidates[i]
		}
		candidates = slices.Delete(candidates, i, i+1)
	}
	column, err := r.valueColumn(candidates, "the sizes")
	if err != nil {
		return Sizes{}, err
	}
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
	r.noteOddSizes(s.Values)
	s.Notes = r.notes
	return s, nil
}

// sumsUp reports whether a row is called a total. "Total" in a column that says so in every row, as
// for both sexes, does not count.
func (r *reading) sumsUp(w row, label int) bool {
	for column, c := range w.cells {
		if isTotal(c.text) && (column == label || label < 0 && r.kinds[column] == kindNumber) {
			return true
		}
	}
	return label >= 0 && w.at(label).text == "" && isTotal(w.lead())
}

// noteOddSizes points to rows that may be no groups, though nothing proves it.
func (r *reading) noteOddSizes(sizes []float64) {
	if r.headers == nil && len(sizes) > 1 && isYear(sizes[0]) {
		r.notes.add("Line %d was read as a group of %g; remove it if that is a year.", r.rows[0].line, sizes[0])
	}
	sum := floats.Sum(sizes)
	// Among three groups, a half is common enough.
	if i := slices.IndexFunc(sizes, func(size float64) bool { return math.Abs(2*size-sum) < 1e-5*sum }); i >= 0 && len(sizes) > 3 {
		r.notes.add("Line %d was read as a group, but equals all others together; remove it if it is a total.", r.rows[i].line)
	}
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
