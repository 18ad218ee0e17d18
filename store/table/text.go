package table

import (
	"context"
	"regexp"
	"slices"
	"strings"

	"cordon/store/internal/cancel"
	"cordon/store/internal/textfile"
)

// longestLine bounds the part of a line from which the look of a table is judged.
const longestLine = 1 << 17

var separatorMarks = map[Separator]string{Comma: ",", Semicolon: ";", Tab: "\t", Bar: "|"}

func parseText(ctx context.Context, data []byte, options Options) (*Table, error) {
	text, note, err := textfile.Decode(ctx, data, options.Encoding)
	if err != nil {
		return nil, err
	}
	if strings.Count(text, "\n") > maxRows {
		return nil, errTooManyCells
	}
	t := &Table{ctx: ctx, options: options, separator: options.Separator}
	if note != "" {
		t.Notes = append(t.Notes, note)
	}
	if options.Sheet != "" {
		t.Notes = append(t.Notes, "The table is text and has no sheets, so the choice of one has no effect.")
	}
	return t.fromLines(unwrapped(ctx, strings.Split(text, "\n")))
}

var wrappedLine = regexp.MustCompile(`^"([^"]|"")*"$`)

// unwrapped undoes the quotes around each whole line, which a spreadsheet adds when it has opened a
// file as one column and saves it again.
func unwrapped(ctx context.Context, lines []string) []string {
	inner := make([]string, len(lines))
	for i, line := range lines {
		cancel.Poll(ctx)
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
	comments := takeComments(t.ctx, lines)
	if t.separator == "" {
		if t.separator, err = findSeparator(t.ctx, lines); err != nil {
			return nil, err
		}
	}
	rows, err := split(t.ctx, lines, t.separator)
	if err != nil {
		return nil, err
	}
	t.noteQuotedRows(rows)
	// A comment may turn out to be the header.
	for i, c := range comments {
		w := row{line: c.line, comment: true}
		if lastOfBlock := i+1 == len(comments) || comments[i+1].line > c.line+1; lastOfBlock && c.line <= sampleSize {
			if parts, _ := split(t.ctx, []string{c.lead()}, t.separator); len(parts) == 1 {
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
func takeComments(ctx context.Context, lines []string) []row {
	var comments []row
	quoted, isComment := false, commentRule(ctx, slices.Clone(lines))
	for i, line := range lines {
		cancel.Poll(ctx)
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
func commentRule(ctx context.Context, lines []string) func(i int) bool {
	header, last := -1, ""
	for i, line := range lines {
		cancel.Poll(ctx)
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
