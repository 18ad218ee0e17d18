package table

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"cordon/store/internal/textfile"
)

// longestLine bounds the part of a line from which the look of a table is judged.
const longestLine = 1 << 17

var separatorMarks = map[Separator]string{Comma: ",", Semicolon: ";", Tab: "\t", Bar: "|"}

func parseText(data []byte, options Options) (*Table, error) {
	text, note, err := textfile.Decode(data, options.Encoding)
	if err != nil {
		return nil, err
	}
	if strings.Count(text, "\n") > maxRows {
		return nil, errTooManyCells
	}
	t := &Table{options: options, separator: options.Separator}
	if note != "" {
		t.Notes = append(t.Notes, note)
	}
	if options.Sheet != "" {
		t.Notes = append(t.Notes, "The table is text and has no sheets, so the choice of one has no effect.")
	}
	return t.fromLines(unwrapped(strings.Split(text, "\n")))
}

var wrappedLine = regexp.MustCompile(`^"([^"]|"")*"$`)

// unwrapped undoes the quotes around each whole line, which a spreadsheet adds when it has opened a
// file as one column and saves it again.
func unwrapped(lines []string) []string {
	inner := make([]string, len(lines))
	for i, line := range lines {
		if line == "" {
			continue
		}
		if len(line) > longestLine || !wrappedLine.MatchString(line) {
			return lines
		}
		// "1,500" is one number.
		if inner[i] = strings.ReplaceAll(line[1:len(line)-1], `""`, `"`); newCell(inner[i]).isValue() {
			return lines
		}
	}
	return inner
}

func (t *Table) fromLines(lines []string) (_ *Table, err error) {
	if declared := declaredSeparator(lines[0]); declared != "" {
		if lines[0] = ""; t.separator == "" {
			t.separator = declared
		}
	}
	comments := takeComments(lines)
	if t.separator == "" {
		if t.separator, err = findSeparator(lines); err != nil {
			return nil, err
		}
	}
	rows, err := split(lines, t.separator)
	if err != nil {
		return nil, err
	}
	t.noteQuotedRows(rows)
	// A comment may turn out to be the header.
	for i, c := range comments {
		w := row{line: c.line, comment: true}
		if lastOfBlock := i+1 == len(comments) || comments[i+1].line > c.line+1; lastOfBlock && c.line <= sampleSize {
			if parts, _ := split([]string{c.lead()}, t.separator); len(parts) == 1 {
				w.cells = parts[0].cells
			}
		}
		rows = append(rows, w)
	}
	slices.SortStableFunc(rows, func(a, b row) int { return a.line - b.line })
	return t.arranged(rows)
}

// declaredSeparator reads the line sep=; that Excel understands.
func declaredSeparator(line string) Separator {
	for separator, mark := range separatorMarks {
		if strings.EqualFold(strings.Trim(line, `" `), "sep="+mark) {
			return separator
		}
	}
	return ""
}

var (
	// Cells such as #N/A and #DIV/0! are not comments.
	spreadsheetError = regexp.MustCompile(`^#(N/A|NV|[A-Z/0]+[!?])`)
	// Rules and code fences come with tables copied from documents.
	decoration = regexp.MustCompile("^(```\\w*|[-=+|: ]*[-=]{3}[-=+|: ]*)$")
)

// takeComments blanks the lines that are comments or decoration, and returns the comments.
func takeComments(lines []string) []row {
	var comments []row
	quoted, isComment := false, commentRule(slices.Clone(lines))
	for i, line := range lines {
		line = strings.TrimSpace(line)
		odd := strings.Count(line, `"`)%2 == 1
		// The line that closes a quoted cell may start with any sign.
		if text, _ := commentText(line); isComment(i) && (!quoted || !odd) {
			comments = append(comments, row{line: i + 1, cells: []cell{{text: text}}})
			lines[i] = ""
		} else if line == "" || len(line) < 10_000 && decoration.MatchString(line) {
			lines[i] = ""
		} else if odd {
			quoted = !quoted
		}
	}
	return comments
}

var hashLabel = regexp.MustCompile(`^#[\pL\d]`)

// commentRule tells comments from rows with labels such as #1. Those are data if the table has no other
// numbers, or if its other rows start with names.
func commentRule(lines []string) func(i int) bool {
	header, last := -1, ""
	for i, line := range lines {
		line = strings.TrimSpace(line)
		switch _, marked := commentText(line); {
		case marked || line == "":
		case header < 0:
			header = i
		case strings.ContainsAny(line, "0123456789") && !footnoteStart.MatchString(line):
			last = strings.TrimLeft(line, `"`)
		}
	}
	return func(i int) bool {
		line := strings.TrimSpace(lines[i])
		if _, marked := commentText(line); !marked {
			return false
		}
		if header < 0 || i < header || !hashLabel.MatchString(line) || !strings.ContainsAny(line, ",;|\t ") {
			return true
		}
		return last != "" && (!startsWithDigit(line[1:]) || startsWithDigit(last)) || last == "" && startsWithDigit(lines[header])
	}
}

func commentText(line string) (text string, found bool) {
	for _, mark := range []string{"#", "//"} {
		if text, found := strings.CutPrefix(line, mark); found && !spreadsheetError.MatchString(line) {
			return strings.TrimLeft(text, "# "), true
		}
	}
	return "", false
}

// split cuts lines into cells, and drops those without any.
func split(lines []string, separator Separator) ([]row, error) {
	if mark, ok := separatorMarks[separator]; ok {
		return splitAt(strings.Join(lines, "\n"), mark)
	}
	if separator == Space && countWords(lines) > maxCells {
		return nil, errTooManyCells
	}
	var rows []row
	for i, line := range lines {
		w := newRow(i+1, []cell{newCell(strings.Trim(line, `" `))})
		if separator == Space {
			w = newRow(i+1, splitAtSpaces(line))
		}
		if len(w.cells) > maxColumns {
			return nil, errTooManyCells
		}
		if len(w.cells) > 0 {
			rows = append(rows, w)
		}
	}
	if separator == Space {
		return realign(rows, lines), nil
	}
	return rows, nil
}

func countWords(lines []string) (n int) {
	for _, line := range lines {
		for range strings.FieldsSeq(line) {
			n++
		}
	}
	return n
}

func splitAt(text, mark string) ([]row, error) {
	if strings.Count(text, mark) > maxCells {
		return nil, errTooManyCells
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = rune(mark[0]), -1, true
	reader.TrimLeadingSpace, reader.ReuseRecord = mark != "\t", true
	rows := make([]row, 0, strings.Count(text, "\n")+1)
	for {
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
func splitAtSpaces(line string) []cell {
	const longestDate = 5
	words := word.FindAllString(line, maxColumns+longestDate)
	mayJoin := strings.ContainsFunc(line, func(r rune) bool { return r == ':' || r >= 'A' && r != 'e' && r != 'E' })
	var cells []cell
	for len(words) > 0 {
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
func realign(rows []row, lines []string) []row {
	width := usualWidth(rows).width
	for i, w := range rows {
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
