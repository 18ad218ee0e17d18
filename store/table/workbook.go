package table

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"cordon/store/internal/cancel"
	"cordon/store/internal/wording"
	"cordon/store/internal/workbook"
)

func parseWorkbook(ctx context.Context, data []byte, options Options) (*Table, error) {
	sheets, err := workbook.Open(ctx, data)
	if err != nil {
		return nil, err
	}
	if options.Sheet == "" {
		return onlyTable(ctx, sheets, options)
	}
	var names []string
	for _, sheet := range sheets {
		if names = append(names, sheet.Name); sameText(sheet.Name) == sameText(options.Sheet) {
			return parseSheet(ctx, sheet, options)
		}
	}
	return nil, fmt.Errorf("there is no sheet %s with cells; %s", wording.Quote(options.Sheet),
		wording.Suggest(options.Sheet, names))
}

// onlyTable reads the one visible sheet with numbers or, if there are several, the one with the
// column asked for.
func onlyTable(ctx context.Context, sheets []workbook.Sheet, options Options) (*Table, error) {
	var tables []*Table
	var names []string
	for _, sheet := range sheets {
		if sheet.Hidden {
			continue
		}
		t, err := parseSheet(ctx, sheet, options)
		if errors.Is(err, errNoNumbers) {
			continue
		} else if err != nil {
			return nil, fmt.Errorf("sheet %s: %w", wording.Quote(sheet.Name), err)
		}
		if len(sheets) > 1 {
			t.Notes = append(t.Notes, "The table is that of sheet "+wording.Quote(sheet.Name)+".")
		}
		tables, names = append(tables, t), append(names, sheet.Name)
	}
	if len(tables) > 1 && options.Column != "" {
		tables = slices.DeleteFunc(tables, func(t *Table) bool { _, err := t.find(options.Column, TopicColumn); return err != nil })
	}
	switch {
	case len(names) == 0:
		return nil, errNoNumbers
	case len(tables) == 1:
		return tables[0], nil
	}
	return nil, &Question{
		Topic: TopicSheet, Ask: "Which sheet should be read?",
		Cause: fmt.Sprintf("%d sheets hold numbers", len(names)), Choices: choices(names),
	}
}

func parseSheet(ctx context.Context, sheet workbook.Sheet, options Options) (*Table, error) {
	grid, err := sheet.Read()
	if err != nil {
		return nil, err
	}
	rows, said := visibleRows(ctx, grid)
	if formulasAreZero(grid) {
		said.add("Every formula has the value 0, as if it had never been computed. If that is wrong, recalculate the workbook and save it.")
	}
	lines := make([]string, len(rows))
	for i, w := range rows {
		cancel.Poll(ctx)
		lines[i] = w.joined(",")
	}
	isComment := commentRule(ctx, lines)
	for i := range rows {
		cancel.Poll(ctx)
		rows[i].comment = isComment(i)
	}
	var oneColumn []row
	if !slices.ContainsFunc(rows, func(w row) bool { return len(w.cells) > 1 }) {
		oneColumn = slices.Clone(rows) // arranging takes the comments out
	}
	t, err := (&Table{ctx: ctx, options: options, Notes: said}).arranged(rows)
	if errors.Is(err, errNoNumbers) && len(oneColumn) > 0 {
		return (&Table{ctx: ctx, options: options, separator: options.Separator, Notes: said}).uncut(oneColumn)
	}
	return t, err
}

func formulasAreZero(grid workbook.Grid) (found bool) {
	for _, w := range grid.Rows {
		for _, c := range w.Cells {
			if c.Computed && c.Text != "0" {
				return false
			}
			found = found || c.Computed
		}
	}
	return found
}

// visibleRows leaves out what the spreadsheet does not show, and says so.
func visibleRows(ctx context.Context, grid workbook.Grid) (rows []row, said notes) {
	var hidden []row
	rows = make([]row, 0, len(grid.Rows))
	emptied := map[int]bool{}
	for _, w := range grid.Rows {
		cancel.Poll(ctx)
		cells := make([]cell, len(w.Cells))
		for column, c := range w.Cells {
			if !grid.HiddenColumns[column] {
				cells[column] = newCell(c.Text)
				cells[column].marks = marks{typed: c.Number, percent: c.Percent, uncomputed: c.Uncomputed, merged: c.Merged}
			} else if c.Text != "" {
				emptied[column] = true
			}
		}
		if shown := newRow(w.Line, cells); w.Hidden {
			hidden = append(hidden, shown)
		} else if len(shown.cells) > 0 {
			rows = append(rows, shown)
		}
	}
	said.leftOut("hidden in the workbook", hidden)
	if columns := slices.Sorted(maps.Keys(emptied)); len(columns) > 0 {
		said.add("What is hidden in the workbook was left out: %s%s.", unnamed(columns[0]), andMore(len(columns)-1))
	}
	return rows, said
}

// uncut reads a CSV file that a spreadsheet has opened as one column. A sheet of prose is none.
func (t *Table) uncut(rows []row) (*Table, error) {
	last := rows[len(rows)-1].line
	if last > maxRows {
		return nil, errNoNumbers
	}
	lines := make([]string, last)
	for _, w := range rows {
		lines[w.line-1] = strings.ReplaceAll(w.lead(), "\n", " ")
	}
	t, err := t.fromLines(lines)
	if err != nil || t.separator == Space || t.separator == OneColumn || len(t.rows) < 2 {
		return nil, errNoNumbers
	}
	return t, nil
}
