package table

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"cordon/store/internal/wording"
)

type cell struct {
	text string
	marks
}

// marks are what only a workbook knows of a cell; workbook.Cell describes them.
type marks struct {
	// A typed number has a decimal point whatever the user's language.
	typed, percent, uncomputed, merged bool
}

func newCell(text string) cell {
	text = strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' })
	// A byte-order mark that a spreadsheet took for Western letters.
	text = strings.TrimPrefix(text, "ï»¿")
	// Some programs write ="007" to keep a spreadsheet from reformatting a cell, and some quote with apostrophes.
	for _, quotes := range [][2]string{{`="`, `"`}, {"'", "'"}} {
		if inner, opens := strings.CutPrefix(text, quotes[0]); opens && strings.HasSuffix(inner, quotes[1]) {
			return cell{text: inner[:len(inner)-1]}
		}
	}
	return cell{text: text}
}

type kind int

const (
	kindMissing kind = iota
	kindText
	kindNumber
	kindDate
)

var missingMarks = []string{"", "-", "--", "–", "—", ".", "..", "...", "…", ":", "?", "na", "n/a", "n.a.", "k.a.", "n.d.", "#n/a", "#nv", "nan", "null", "none"}

func (c cell) missing() bool {
	return len(c.text) <= 4 && slices.Contains(missingMarks, strings.ToLower(c.text))
}

func (c cell) kind() kind {
	if c.missing() {
		return kindMissing
	}
	if point, comma := c.readings(); point.ok || comma.ok || c.uncomputed {
		return kindNumber
	}
	if _, ok := splitDate(c.text); ok {
		return kindDate
	}
	if _, ok := splitPeriod(c.text); ok {
		return kindDate
	}
	return kindText
}

func (c cell) isPercent() bool { return c.percent || strings.HasSuffix(c.text, "%") }

func (c cell) isValue() bool { return c.kind() >= kindNumber }

// A row has no empty cells at its end.
type row struct {
	// line is that of the file, or the row of the sheet, from 1.
	line  int
	cells []cell
	// written counts the cells with the empty ones at the end.
	written int
	// comment marks a line that began with # or //, which its first cell no longer has.
	comment bool
	// under is the column of the file that an unpivoted row comes from.
	under string
}

func newRow(line int, cells []cell) row {
	written := len(cells)
	for len(cells) > 0 && cells[len(cells)-1].text == "" {
		cells = cells[:len(cells)-1]
	}
	return row{line: line, cells: cells, written: written}
}

func (w row) at(column int) cell {
	if column >= len(w.cells) {
		return cell{}
	}
	return w.cells[column]
}

func (w row) count(match func(cell) bool) int {
	n := 0
	for _, c := range w.cells {
		if match(c) {
			n++
		}
	}
	return n
}

func (w row) filled() int    { return w.count(func(c cell) bool { return !c.missing() }) }
func (w row) hasValue() bool { return slices.ContainsFunc(w.cells, cell.isValue) }

// lead is the first text in the row.
func (w row) lead() string {
	for _, c := range w.cells {
		if c.text != "" {
			return c.text
		}
	}
	return ""
}

var totalWord = regexp.MustCompile(`^(grand |row |column )?(totals?|totale|totaal|totalt|sum|summe|somme|suma|gesamt|insgesamt|razem|all|all ages|overall|total population)\s*:?$`)

func isTotal(text string) bool { return len(text) < 20 && totalWord.MatchString(strings.ToLower(text)) }

// loose is the form in which names are compared: "In bed" is in_bed.
func loose(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("+<>%", r) {
			return r
		}
		return -1
	}, wording.Fold(name))
}

type notes []string

func (n *notes) add(format string, arguments ...any) {
	*n = append(*n, fmt.Sprintf(format, arguments...))
}

func (n *notes) leftOut(why string, rows []row) { n.about(rows, "left out: "+why) }

// about says what was done with some rows.
func (n *notes) about(rows []row, done string) {
	const shown = 5
	var lines []string
	for _, w := range rows[:min(shown, len(rows))] {
		lines = append(lines, strconv.Itoa(w.line))
	}
	switch {
	case len(rows) > 0 && rows[0].under != "":
		n.add("Cells were %s (line %s, column %s%s).", done, lines[0], wording.Quote(rows[0].under), andMore(len(rows)-1))
	case len(rows) == 1:
		n.add("Line %s was %s.", lines[0], done)
	case len(rows) > shown:
		n.add("Lines %s and %d more were %s.", strings.Join(lines, ", "), len(rows)-shown, done)
	case len(rows) > 1:
		n.add("Lines %s were %s.", strings.Join(lines, ", "), done)
	}
}

func andMore(n int) string {
	if n < 1 {
		return ""
	}
	return fmt.Sprintf(" and %d more", n)
}

// place starts a message about one cell.
func (t *Table) place(w row, column int) string {
	switch {
	case w.under != "" && column == keyColumn:
		return "the header's " + wording.Quote(w.at(column).text)
	case w.under != "" && column == cellColumn:
		return fmt.Sprintf("line %d, column %s: %s", w.line, wording.Quote(w.under), wording.Quote(w.at(column).text))
	}
	return fmt.Sprintf("line %d, %s: %s", w.line, t.title(column), wording.Quote(w.at(column).text))
}

func (t *Table) title(column int) string {
	if name := t.Columns[column]; name != unnamed(column) {
		return "column " + wording.Quote(name)
	}
	return unnamed(column)
}

func unnamed(column int) string { return "column " + strconv.Itoa(column+1) }
