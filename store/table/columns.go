package table

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"cordon/store/internal/wording"
)

// find returns the column with this name or number. The topic is that of the question to ask if
// several have it.
func (t *Table) find(name string, topic Topic) (int, error) {
	var found []int
	for column := range t.Columns {
		named := func(header row) bool { return loose(header.at(column).text) == loose(name) }
		if loose(name) != "" && slices.ContainsFunc(t.headers, named) {
			found = append(found, column)
		}
	}
	exact := slices.Index(t.Columns, name)
	twice := exact >= 0 && slices.ContainsFunc(found, func(column int) bool { return column != exact && t.heading(column) == name })
	switch number, err := strconv.Atoi(strings.TrimPrefix(name, "column ")); {
	case exact >= 0 && !twice:
		return exact, nil
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		q := &Question{Topic: topic, Ask: "Which column do you mean?", Cause: fmt.Sprintf("%d columns are called %s", len(found), wording.Quote(name))}
		for _, column := range found {
			q.Choices = append(q.Choices, Choice{unnamed(column), t.heading(column) + ", " + unnamed(column)})
		}
		return 0, q
	case err == nil && number >= 1 && number <= len(t.Columns):
		return number - 1, nil
	}
	return 0, fmt.Errorf("there is no column %s; %s", wording.Quote(name), wording.Suggest(name, t.Columns))
}

// valueColumn returns the column that the options name or, failing that, the only candidate.
func (t *Table) valueColumn(candidates []int, what string) (int, error) {
	switch {
	case t.options.Column != "":
		return t.find(t.options.Column, TopicColumn)
	case len(candidates) == 0:
		return 0, fmt.Errorf("no column holds %s; add one with numbers", what)
	case len(candidates) == 1:
		return candidates[0], nil
	}
	return 0, &Question{
		Topic: TopicColumn, Ask: "Which column holds " + what + "?",
		Cause: fmt.Sprintf("%d columns could hold %s", len(candidates), what), Choices: choices(t.names(candidates)),
	}
}

func (r *reading) filter() error {
	for _, f := range r.options.Filters {
		column, err := r.find(f.Column, TopicFilter)
		if err != nil {
			// Not a question: its answer would be a column, where a filter's is a value.
			return fmt.Errorf("in the filter, %s", err.Error())
		}
		present, wanted := distinct(r.rows, column), sameText(f.Value)
		r.rows = slices.DeleteFunc(r.rows, func(w row) bool { return sameText(w.at(column).text) != wanted })
		if len(r.rows) == 0 {
			return fmt.Errorf("no row has %s in %s; %s", wording.Quote(f.Value), r.title(column), wording.Suggest(f.Value, present))
		}
	}
	return nil
}

// sameText is the form in which labels are compared. Unlike loose, it tells 1-14 from 11-4.
func sameText(text string) string {
	return wording.Fold(plain(strings.Join(strings.Fields(text), " ")))
}

// distinct lists the first few hundred different texts of a column.
func distinct(rows []row, column int) []string {
	const most = 500
	var texts []string
	seen := map[string]bool{}
	for _, w := range rows {
		if text := w.at(column).text; !seen[sameText(text)] {
			if texts, seen[sameText(text)] = append(texts, text), true; len(texts) == most {
				break
			}
		}
	}
	return texts
}

// filterQuestion asks how to tell apart rows that stand for the same thing. It returns nil if they
// differ only in the columns that are being read.
func (r *reading) filterQuestion(clashing []row, cause string, read ...int) error {
	best, bestCost := -1, 0
	for column, k := range r.kinds {
		if slices.Contains(read, column) || len(distinct(clashing, column)) < 2 {
			continue
		}
		// A category repeats through the table; a measurement does not.
		cost := 2 * len(distinct(r.rows, column))
		if k == kindNumber {
			if cost > len(r.rows) {
				continue
			}
			cost += len(r.rows)
		}
		if best < 0 || cost < bestCost {
			best, bestCost = column, cost
		}
	}
	if best < 0 {
		return nil
	}
	return &Question{
		Topic: TopicFilter, Column: r.Columns[best], Choices: choices(distinct(r.rows, best)),
		Cause: cause + ", which differ in " + r.title(best), Ask: "Which rows should be used? Choose a value of " + r.title(best) + ".",
	}
}

// checkWidths refuses rows whose cells may have slipped into other columns.
func (r *reading) checkWidths() error {
	if r.separator != Comma && r.separator != Space {
		return nil
	}
	width := usualWidth(r.Table.rows).width
	room := width
	if r.headers != nil && r.separator == Comma {
		width, room = len(r.headers[0].cells), r.headers[0].written
	}
	// Every line may end in a comma that the header lacks.
	room = max(room, slices.MinFunc(r.Table.rows, func(a, b row) int { return a.written - b.written }).written)
	for _, w := range r.rows {
		overlong := len(w.cells) > width || w.written > room
		if r.separator == Comma && overlong && (w.at(width).kind() == kindNumber || r.slipped(w)) {
			return fmt.Errorf("line %d has %d cells where %d are expected; put numbers and names that contain commas in quotes, or give every column a name", w.line, w.written, width)
		}
		// A lone date is a row without values.
		if r.separator == Space && len(w.cells) != width && len(w.cells) > 1 {
			return fmt.Errorf("line %d has %d cells where %d are expected; write NA for a missing value, and put text with spaces in quotes", w.line, len(w.cells), width)
		}
	}
	return nil
}

var cutThousands = regexp.MustCompile(`(^|,)-?[1-9]\d{0,2},\d{3}($|[,.])`)

// slipped reports whether a row that is too long for its header shows where a cell was cut in two.
func (t *Table) slipped(w row) bool {
	if t.headers != nil && len(w.cells) <= t.headers[0].written && w.written <= t.headers[0].written {
		return false
	}
	for column, c := range w.cells {
		if found, want := c.kind(), t.kinds[column]; found != kindMissing && want != kindMissing && found != want {
			return true
		}
	}
	return cutThousands.MatchString(w.joined(","))
}

func isIndex(rows []row, column int) bool { return counts(texts(rows, column)) }

func texts(rows []row, column int) []string {
	list := make([]string, len(rows))
	for i, w := range rows {
		list[i] = w.at(column).text
	}
	return list
}
