package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"cordon/store/internal/wording"
)

// The steps of this file give a reading another table, made from its rows so far.

// become makes the reading one of a table with these columns.
func (r *reading) become(names []string, kinds []kind, rows []row) {
	header := row{written: len(names)}
	for _, name := range names {
		header.cells = append(header.cells, cell{text: name})
	}
	t := &Table{ctx: r.ctx, options: r.options, separator: r.separator, headers: []row{header}, rows: rows, kinds: kinds, reshaped: true}
	t.options.Filters = nil
	t.nameColumns()
	r.Table, r.rows = t, rows
}

// The columns of an unpivoted table. Those that tell its rows apart follow.
const (
	keyColumn = iota
	cellColumn
)

// unpivot makes a row of each cell in some columns, beside that column's key. The rows must have been
// filtered.
func (r *reading) unpivot(columns []int, keys []cell, keyName, valueName string) error {
	if err := r.checkWidths(); err != nil {
		return err
	}
	names, kinds := []string{keyName, valueName}, []kind{keys[0].kind(), kindNumber}
	var kept []int
	for column, k := range r.kinds {
		if !slices.Contains(columns, column) && len(r.distinct(r.rows, column)) > 1 {
			kept, names, kinds = append(kept, column), append(names, r.Columns[column]), append(kinds, k)
		}
	}
	if len(r.rows)*len(columns)*len(names) > 2*maxCells {
		cause := fmt.Sprintf("the table has %d rows of %d values", len(r.rows), len(columns))
		return r.filterQuestion(r.rows, cause, "keep the rows that you need", columns...)
	}
	rows := make([]row, 0, len(r.rows)*len(columns))
	for i, column := range columns {
		for _, w := range r.rows {
			r.poll()
			cells := append(make([]cell, 0, len(names)), keys[i], w.at(column))
			for _, other := range kept {
				cells = append(cells, w.at(other))
			}
			rows = append(rows, row{line: w.line, cells: cells, written: len(cells), under: r.Columns[column]})
		}
	}
	r.become(names, kinds, rows)
	r.options.Column, r.options.MoreColumns, r.options.TimeColumn = r.Columns[cellColumn], nil, r.Columns[keyColumn]
	return nil
}

// R puts an X before a name that starts with a digit.
var mangledDate = regexp.MustCompile(`^X\d`)

// datesAlongRow returns the columns that are headed by a date, week or month, if there are several.
func (t *Table) datesAlongRow() (columns []int, dates []cell) {
	for _, header := range t.headers {
		columns, dates = nil, nil
		for column, c := range header.cells[:min(len(header.cells), len(t.kinds))] {
			if mangledDate.MatchString(c.text) {
				c.text = strings.ReplaceAll(c.text[1:], ".", "/")
			}
			if c.kind() == kindDate && t.kinds[column] != kindDate {
				columns, dates = append(columns, column), append(dates, c)
			}
		}
		if len(columns) > 1 {
			return columns, dates
		}
	}
	return nil, nil
}

// unpivotDates turns dates that run along the header into a column. A column that is asked for is
// then a row, found by its label.
func (r *reading) unpivotDates() error {
	columns, dates := r.datesAlongRow()
	if columns == nil || r.options.TimeColumn != "" && r.hasColumn(r.options.TimeColumn) && len(r.columnsOf(kindDate)) > 0 {
		return nil
	}
	// Releases of one series may stand side by side, each under its date.
	if len(r.columnsOf(kindDate)) > 0 && (r.options.Column == "" && len(r.rows) > len(columns) || r.hasColumn(r.options.Column)) {
		return nil
	}
	if err := r.filter(); err != nil {
		return err
	}
	var name []string
	for _, f := range r.options.Filters {
		name = append(name, f.Value)
	}
	if wanted := r.options.columns(); wanted != nil {
		if err := r.keepLabelled(wanted); err != nil {
			return err
		}
		name = append(name, wanted...)
	}
	if labels := r.columnsOf(kindText); name == nil && len(r.rows) == 1 && len(labels) > 0 {
		name = []string{r.rows[0].at(labels[0]).text}
	}
	if name = slices.DeleteFunc(name, func(part string) bool { return part == "" }); len(name) == 0 {
		name = []string{"value"}
	}
	keyName := "date"
	if corner := r.heading(max(0, columns[0]-1)); r.unitNamed(max(0, columns[0]-1)) != unitUnclear {
		keyName = "date (" + corner + ")"
	}
	r.notes.add("The dates run along the header, from %s to %s.", dates[0].text, dates[len(dates)-1].text)
	return r.unpivot(columns, dates, keyName, strings.Join(name, ", "))
}

func (t *Table) hasColumn(name string) bool {
	_, err := t.find(name, TopicColumn)
	return err == nil
}

func (r *reading) keepLabelled(wanted []string) error {
	var known []string
	var kept []row
	taken := map[int]bool{}
	for _, name := range wanted {
		before := len(kept)
		for _, w := range r.rows {
			r.poll()
			if slices.ContainsFunc(r.columnsOf(kindText), func(column int) bool { return loose(w.at(column).text) == loose(name) }) {
				if taken[w.line] {
					return fmt.Errorf("line %d is chosen twice; choose it once", w.line)
				}
				kept, taken[w.line] = append(kept, w), true
			} else if len(known) < sampleSize {
				known = append(known, w.lead())
			}
		}
		if len(kept) == before {
			return fmt.Errorf("the dates run along the header, and no row is called %s; %s", wording.Quote(name),
				wording.Suggest(name, known))
		}
	}
	r.rows = kept
	return nil
}

// turned exchanges rows and columns, the header among them.
func (t *Table) turned() (*Table, error) {
	grid := slices.Concat(t.headers[:min(1, len(t.headers))], t.rows)
	if len(grid) > maxColumns {
		return nil, errTooManyCells
	}
	var rows []row
	for column := range t.Columns {
		t.poll()
		cells := make([]cell, len(grid))
		for i, w := range grid {
			cells[i] = w.at(column)
		}
		if w := newRow(column+1, cells); len(w.cells) > 0 {
			rows = append(rows, w)
		}
	}
	said := append(slices.Clone(t.Notes), "The table was transposed, so a line below is a column of the file.")
	return (&Table{ctx: t.ctx, options: t.options, separator: t.separator, Notes: said, reshaped: true}).arranged(rows)
}

var (
	yearWord       = regexp.MustCompile(`^(iso|epi|mmwr|calendar|report|reporting)?(years?|yr|yyyy)$|jahr$|^(anno|annee|ano|jaar)$`)
	weekWord       = regexp.MustCompile(`^(iso|epi|mmwr|calendar|report|reporting)?(weeks?|wk|kw|settimana|semaine|semana)(no|nr|num|number|ofyear)?$|woche$`)
	monthWord      = regexp.MustCompile(`^(months?|mese|mois|mes|maand)(no|number|name)?$|monat$`)
	dayOfMonthWord = regexp.MustCompile(`^(day|dayofmonth|tag|giorno|jour|dia|dag)$`)
)

// timeParts finds a time that is split over columns: year and week, or year, month and perhaps day.
func (r *reading) timeParts() (parts []int, format string) {
	all := slices.Concat(r.columnsOf(kindNumber), r.columnsOf(kindText))
	first := func(word *regexp.Regexp) int { return append(r.named(all, word), -1)[0] }
	year, week, month, day := first(yearWord), first(weekWord), first(monthWord), first(dayOfMonthWord)
	switch {
	case year < 0:
	case month >= 0 && day >= 0 && !slices.ContainsFunc(r.roughly(day), func(x float64) bool { return x < 1 || x > 31 }):
		return []int{year, month, day}, "%s-%02s-%02s"
	case week >= 0 && !r.holdsPeriods(week):
		return []int{year, week}, "%s-W%02s"
	case month >= 0 && !r.holdsPeriods(month):
		return []int{year, month}, "%sM%02s"
	}
	return nil, ""
}

var firstDigits = regexp.MustCompile(`\d+`)

// joinTimeParts puts a time that is split over columns into the first of them, and empties the others.
func (r *reading) joinTimeParts() error {
	parts, format := r.timeParts()
	if parts == nil {
		return nil
	}
	if r.options.TimeColumn != "" {
		if chosen, err := r.find(r.options.TimeColumn, TopicTimeColumn); err != nil || !slices.Contains(parts, chosen) {
			return err
		}
	} else if slices.ContainsFunc(r.columnsOf(kindDate),
		func(column int) bool { return !seasonWord.MatchString(r.heading(column)) }) ||
		len(parts) == 2 && len(r.named(r.columnsOf(kindNumber), dayWord, dateWord)) > 0 {
		return nil
	}
	if err := r.filter(); err != nil {
		return err
	}
	if err := r.checkWidths(); err != nil {
		return err
	}
	rows := slices.Clone(r.rows)
	for i, w := range rows {
		r.poll()
		if w.at(parts[0]).kind() != kindNumber {
			continue
		}
		texts := make([]any, len(parts))
		for k, column := range parts {
			text := w.at(column).text
			if texts[k] = firstDigits.FindString(text); texts[k] == "" && len(text) >= len("May") {
				texts[k] = monthNumber(strings.TrimSuffix(wording.Fold(text), "."))
			}
		}
		rows[i].cells = slices.Clone(w.cells)
		rows[i].cells[parts[0]] = cell{text: fmt.Sprintf(format, texts...)}
	}
	names, kinds := slices.Clone(r.Columns), slices.Clone(r.kinds)
	names[parts[0]] = strings.Join(r.names(parts), " and ")
	for _, column := range parts {
		kinds[column] = kindMissing
	}
	kinds[parts[0]] = kindDate
	r.become(names, kinds, rows)
	r.options.TimeColumn, r.spent = r.Columns[parts[0]], parts
	return nil
}
