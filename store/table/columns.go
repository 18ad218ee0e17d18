package table

import (
	"errors"
	"fmt"
	"iter"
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

// filter keeps the rows that the options ask for.
func (r *reading) filter() error {
	var columns []int
	values := map[int][]string{}
	for _, f := range r.options.Filters {
		column, err := r.find(f.Column, TopicFilter)
		if err != nil {
			// Not a question: its answer would be a column, where a filter's is a value.
			return fmt.Errorf("in the filter, %s", err.Error())
		}
		if values[column] == nil {
			columns = append(columns, column)
		}
		values[column] = append(values[column], f.Value)
	}
	for _, column := range columns {
		r.filtered = true
		present, found := r.distinctUpTo(len(r.rows), slices.Values(r.rows), column), map[string]bool{}
		for _, value := range values[column] {
			found[sameText(value)] = false
		}
		r.drop(func(w row) bool {
			text := r.label(w, column)
			_, wanted := found[text]
			if wanted {
				found[text] = true
			}
			return !wanted
		})
		for _, value := range values[column] {
			if !found[sameText(value)] {
				return fmt.Errorf("no row has %s in %s; %s", wording.Quote(value), r.title(column), wording.Suggest(value, present))
			}
			nearly := func(text string) bool { return !found[sameText(text)] && loose(text) == loose(value) && !isBand(text) }
			if i := slices.IndexFunc(present, nearly); i >= 0 && value != "" {
				r.notes.add("The rows with %s were left out, though that is much like %s.", wording.Quote(present[i]), wording.Quote(value))
			}
		}
	}
	return nil
}

func (t *Table) isFiltered(column int) bool {
	return slices.ContainsFunc(t.options.Filters, func(f Filter) bool {
		found, err := t.find(f.Column, TopicFilter)
		return err == nil && found == column
	})
}

// sameText is the form in which labels are compared. Unlike loose, it tells 1-14 from 11-4.
func sameText(text string) string {
	return wording.Fold(plain(strings.Join(strings.Fields(text), " ")))
}

// label is a cell's text in the form in which labels are compared.
func (r *reading) label(w row, column int) string {
	r.poll()
	text := w.at(column).text
	label, known := r.folded[text]
	if !known {
		label = sameText(text)
		r.folded[text] = label
	}
	return label
}

// mostDistinct is enough labels to judge a column by, or to offer as choices.
const mostDistinct = 500

// distinct lists the first spelling of each label in a column, up to mostDistinct.
func (r *reading) distinct(rows []row, column int) []string {
	return r.distinctUpTo(mostDistinct, slices.Values(rows), column)
}

func (r *reading) distinctUpTo(most int, rows iter.Seq[row], column int) []string {
	var texts []string
	seen := map[string]bool{}
	for w := range rows {
		if label := r.label(w, column); !seen[label] {
			if texts, seen[label] = append(texts, w.at(column).text), true; len(texts) == most {
				break
			}
		}
	}
	return texts
}

var countryWord = regexp.MustCompile(`^(country|location|geo$|land$|pays|paese|pais)`)

// filterQuestion asks how to tell apart rows that stand for the same thing. If they differ only in the
// columns that are being read, the error gives the remedy.
func (r *reading) filterQuestion(clashing []row, cause, remedy string, read ...int) error {
	best, bestCost := -1, 0
	for column, k := range r.kinds {
		if slices.Contains(read, column) || len(r.distinct(clashing, column)) < 2 {
			continue
		}
		// A category repeats through the table; a measurement does not. The country is asked for first,
		// and names are easier than codes.
		labels := r.distinct(r.rows, column)
		cost := 4 * len(labels)
		if k == kindNumber {
			if cost > 2*len(r.rows) {
				continue
			}
			cost += 2 * len(r.rows)
		}
		if slices.Contains(labels, "") {
			cost += 4 * mostDistinct
		} else if countryWord.MatchString(loose(r.heading(column))) {
			cost = 0
		}
		if strings.HasSuffix(loose(r.heading(column)), "code") {
			cost++
		}
		if best < 0 || cost < bestCost {
			best, bestCost = column, cost
		}
	}
	if best < 0 {
		return errors.New(cause + "; " + remedy)
	}
	return r.askFilter(best, cause)
}

func (r *reading) askFilter(column int, cause string) *Question {
	labels, ask := r.distinctUpTo(mostDistinct+1, slices.Values(r.rows), column), "Which rows should be used? Choose a value of "+r.title(column)+"."
	if len(labels) > mostDistinct {
		labels, ask = labels[:mostDistinct], fmt.Sprintf("%s Only the first %d are listed; for another, type it as a filter.", ask, mostDistinct)
	}
	return &Question{
		Topic: TopicFilter, Column: r.Columns[column], Choices: choices(labels),
		CanSum: !r.options.Sum && !r.options.Count && !r.holdsTimes(column),
		Cause:  cause + ", which differ in " + r.title(column),
		Ask:    ask,
	}
}

// holdsTimes spots a column of years or dates, over which people must not be added up.
func (r *reading) holdsTimes(column int) bool {
	years := r.roughly(column)
	return r.kinds[column] == kindDate || len(years) > 0 && !slices.ContainsFunc(years, func(x float64) bool { return !isYear(x) })
}

// checkWidths refuses rows whose cells may have slipped into other columns.
func (r *reading) checkWidths() error {
	if r.separator != Comma && r.separator != Space || r.reshaped {
		return nil
	}
	width := usualWidth(r.ctx, r.Table.rows).width
	room := width
	if r.headers != nil && r.separator == Comma {
		width, room = len(r.headers[0].cells), r.headers[0].written
	}
	// Every line may end in a comma that the header lacks.
	room = max(room, slices.MinFunc(r.Table.rows, func(a, b row) int { return a.written - b.written }).written)
	for _, w := range r.rows {
		r.poll()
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
