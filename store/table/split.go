package table

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"cordon/store/internal/cancel"
)

// split cuts lines into cells, and drops those without any.
func split(ctx context.Context, lines []string, separator Separator) ([]row, error) {
	if mark, ok := separatorMarks[separator]; ok {
		return splitAt(ctx, strings.Join(lines, "\n"), mark)
	}
	if separator == Space && countWords(ctx, lines) > maxCells {
		return nil, errTooManyCells
	}
	var rows []row
	for i, line := range lines {
		cancel.Poll(ctx)
		w := newRow(i+1, []cell{newCell(strings.Trim(line, `" `))})
		if separator == Space {
			w = newRow(i+1, splitAtSpaces(ctx, line))
		}
		if len(w.cells) > maxColumns {
			return nil, errTooManyCells
		}
		if len(w.cells) > 0 {
			rows = append(rows, w)
		}
	}
	if separator == Space {
		return realign(ctx, rows, lines), nil
	}
	return rows, nil
}

func countWords(ctx context.Context, lines []string) (n int) {
	for _, line := range lines {
		cancel.Poll(ctx)
		for range strings.FieldsSeq(line) {
			n++
		}
	}
	return n
}

func splitAt(ctx context.Context, text, mark string) ([]row, error) {
	if strings.Count(text, mark) > maxCells {
		return nil, errTooManyCells
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = rune(mark[0]), -1, true
	reader.TrimLeadingSpace, reader.ReuseRecord = mark != "\t", true
	rows := make([]row, 0, strings.Count(text, "\n")+1)
	for {
		cancel.Poll(ctx)
		start := reader.InputOffset()
		fields, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return rows, nil
		} else if err != nil {
			return nil, err
		}
		line, _ := reader.FieldPos(0)
		cells := make([]cell, len(fields))
		for i, field := range fields {
			// An open quote would swallow the rows after it.
			_, rest, _ := strings.Cut(field, "\n")
			open := rest != "" && len(fields) > 1 &&
				(swallowsRow(rest, mark, len(fields)) || strings.HasSuffix(text, field) && !strings.HasSuffix(field, `"`))
			if open && !wellQuoted(text[start:reader.InputOffset()], mark) {
				return nil, fmt.Errorf("line %d: a quote is not closed; close it or remove it", line)
			}
			cells[i] = newCell(field)
		}
		w := newRow(line, cells)
		if len(w.cells) > maxColumns {
			return nil, errTooManyCells
		} else if len(w.cells) > 0 {
			rows = append(rows, w)
		}
	}
}

// wellQuoted reports whether every quote of a record is closed where the rules of CSV want it.
func wellQuoted(record, mark string) bool {
	reader := csv.NewReader(strings.NewReader(record))
	reader.Comma, reader.TrimLeadingSpace = rune(mark[0]), mark != "\t"
	_, err := reader.Read()
	return err == nil
}

// noteQuotedRows points to cells with several lines, of which one looks like a row.
func (t *Table) noteQuotedRows(rows []row) {
	var found []row
	for _, w := range rows {
		t.poll()
		if slices.ContainsFunc(w.cells, func(c cell) bool {
			_, rest, _ := strings.Cut(c.text, "\n")
			return rest != "" && swallowsRow(rest, separatorMarks[t.separator], w.written)
		}) {
			found = append(found, w)
		}
	}
	(*notes)(&t.Notes).about(found, "read with the next as one row, since a cell in quotes runs on")
}

// swallowsRow reports whether the text after a line break in a cell looks like a row of data.
func swallowsRow(rest, mark string, width int) bool {
	line, _, _ := strings.Cut(strings.TrimLeft(rest, "\n"), "\n")
	fields := strings.SplitN(line, mark, maxColumns)
	return len(fields) >= width && slices.ContainsFunc(fields, func(field string) bool { return newCell(field).isValue() })
}

var (
	word    = regexp.MustCompile(`"[^"]*"|[^ \t]+`)
	wideGap = regexp.MustCompile(`  +|\t`)
)

// splitAtSpaces keeps quoted text together, and dates such as "3 April 2020 18:00".
func splitAtSpaces(ctx context.Context, line string) []cell {
	const longestDate = 5
	words := word.FindAllString(line, maxColumns+longestDate)
	mayJoin := strings.ContainsFunc(line, func(r rune) bool { return r == ':' || r >= 'A' && r != 'e' && r != 'E' })
	var cells []cell
	for len(words) > 0 {
		cancel.Poll(ctx)
		n := 1
		for k := 2; mayJoin && k <= min(longestDate, len(words)); k++ {
			if d, ok := splitDate(strings.Join(words[:k], " ")); ok {
				if _, possible := d.in(DayFirst); possible || d.order == "" {
					n = k
				}
			}
		}
		cells, words = append(cells, newCell(strings.Trim(strings.Join(words[:n], " "), `"`))), words[n:]
	}
	return cells
}

// realign joins the words of a label such as "Over 65", where wider gaps mark the columns.
func realign(ctx context.Context, rows []row, lines []string) []row {
	width := usualWidth(ctx, rows).width
	for i, w := range rows {
		cancel.Poll(ctx)
		if len(w.cells) <= width {
			continue
		}
		if fields := wideGap.Split(strings.TrimSpace(lines[w.line-1]), width+1); len(fields) == width {
			rows[i].cells = nil
			for _, field := range fields {
				rows[i].cells = append(rows[i].cells, newCell(strings.Trim(field, `"`)))
			}
		}
	}
	return rows
}
