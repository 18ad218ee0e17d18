package table

import (
	"fmt"
	"slices"
	"strings"

	"cordon/store/internal/wording"
)

// sizesReading returns the filtered rows, with the sizes in a column.
func (t *Table) sizesReading() (*reading, error) {
	if err := t.options.checkUndated(); err != nil {
		return nil, err
	}
	r, err := t.upright()
	if err != nil {
		return nil, err
	}
	columns, ages := r.agesAlongRow()
	if columns == nil {
		if r, err = r.mendedSizes(); err != nil {
			return nil, err
		}
	}
	if err := r.filter(); err != nil || columns == nil {
		return r, err
	}
	r.notes.add("The ages run along the header, from %s to %s.", ages[0].text, ages[len(ages)-1].text)
	return r, r.unpivot(columns, ages, "age", "size")
}

// agesAlongRow returns the columns that are headed by ages, if the rows are not.
func (r *reading) agesAlongRow() (columns []int, ages []cell) {
	const fewest = 3
	if r.options.columns() != nil || len(r.columnsOf(kindNumber)) < fewest {
		return nil, nil
	}
	// A header of single years looks like a row of data.
	header := r.rows[0]
	if r.headers != nil {
		header = r.headers[0]
	}
	var labels []string
	for _, column := range r.columnsOf(kindNumber) {
		if c := header.at(column); isBand(c.text) || isUnknown(c.text) {
			columns, ages = append(columns, column), append(ages, cell{text: c.text})
			labels = append(labels, c.text)
		}
	}
	labels = slices.DeleteFunc(labels, isUnknown)
	stated := r.headers != nil && slices.ContainsFunc(labels, statesAges)
	label := r.labelColumn()
	if len(labels) < fewest || !stated && (!counts(labels) || len(labels) < 10) ||
		label >= 0 && statesAges(r.rows[len(r.rows)-1].at(label).text) || r.headers == nil && len(r.rows) < 2 {
		return nil, nil
	}
	if r.headers == nil {
		names := make([]string, len(r.kinds))
		for column := range names {
			names[column] = header.at(column).text
		}
		filters := r.options.Filters
		r.become(names, r.kinds, r.rows[1:])
		r.options.Filters = filters
	}
	return columns, ages
}

// mendedSizes mends two layouts that only sizes have: a single row, and a single column whose
// numbers were cut at their commas or spaces.
func (t *Table) mendedSizes() (*reading, error) {
	mark := map[Separator]string{Comma: ",", Space: " "}[t.separator]
	if len(t.rows) == 1 && len(t.columnsOf(kindNumber)) > 1 && t.options.Column == "" {
		return t.rowAsColumn().reading(), nil
	}
	named := t.headers != nil && t.headers[0].filled() > 1 && (t.separator != Space || isIndex(t.rows, 0))
	if mark == "" || named || t.options.Separator != "" || t.options.Column != "" {
		return t.reading(), nil
	}
	one := &Table{Columns: []string{unnamed(0)}, Notes: t.Notes, ctx: t.ctx, options: t.options, separator: OneColumn, kinds: []kind{kindNumber}}
	pairs := true
	for _, w := range t.rows {
		t.poll()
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

// rowAsColumn turns a single row of numbers into a column, with its header as labels.
func (t *Table) rowAsColumn() *Table {
	turned := &Table{Columns: []string{"size"}, Notes: t.Notes, ctx: t.ctx, options: t.options, separator: t.separator, kinds: []kind{kindNumber}}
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
