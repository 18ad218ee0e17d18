package table

import (
	"slices"
	"strconv"
	"strings"
)

// takeHeaders finds the header among the rows above the body, and returns the others.
func (t *Table) takeHeaders(above []row) (titles []row) {
	const mostHeaderRows = 3
	best, bestScore := -1, 0
	for i := max(0, len(above)-mostHeaderRows); i < len(above); i++ {
		if score := t.headerScore(above[i]); score > 0 && score >= bestScore {
			best, bestScore = i, score
		}
	}
	if best < 0 {
		return above
	}
	t.headers = []row{t.aligned(above[best])}
	for i, w := range above {
		if near := i > best || i == best-1 && w.line == above[best].line-1 && w.filled() > 1; near {
			t.headers = append(t.headers, w)
		} else if i != best {
			titles = append(titles, w)
		}
	}
	return titles
}

// takeCommentHeader makes the last comment above the body its header, if it has a word for each
// column, and returns the other comments.
func (t *Table) takeCommentHeader(comments []row) []row {
	above, _ := slices.BinarySearchFunc(comments, t.rows[0].line, func(w row, line int) int { return w.line - line })
	if above == 0 {
		return comments
	}
	if c := comments[above-1]; len(c.cells) == usualWidth(t.ctx, t.rows).width && !c.hasValue() && !strings.Contains(c.lead(), ":") {
		t.headers = []row{c}
		return slices.Delete(comments, above-1, above)
	}
	return comments
}

// headerScore counts the different names in a row, but not units in brackets. It is 0 for a title.
func (t *Table) headerScore(w row) int {
	width := usualWidth(t.ctx, t.rows).width
	alone := w.filled() == 1 && w.at(0).text != "" && width > 1
	misfit := t.separator == Space && len(w.cells) != width && len(w.cells) != width-1
	if alone || misfit || isTitle(w) {
		return 0
	}
	names := map[string]bool{}
	for _, c := range w.cells {
		if !c.missing() && !strings.ContainsAny(c.text[:1], "([") {
			names[c.text] = true
		}
	}
	return len(names)
}

// lacksCorner spots a header with no cell above the row labels, as R writes it.
func (t *Table) lacksCorner(header row) bool {
	width := usualWidth(t.ctx, t.rows).width
	if len(header.cells) != width-1 || width < 3 || header.at(0).text == "" || t.kinds[width-1] != kindNumber {
		return false
	}
	spaced := t.separator == Space || t.separator == Tab
	square := len(t.rows) == width-1
	if t.kinds[0] == kindText {
		return spaced || square
	}
	return spaced && isIndex(t.rows, 0) && (square || t.kinds[1] == kindDate || isIndex(t.rows, 1))
}

func (t *Table) aligned(header row) row {
	if t.lacksCorner(header) {
		header.cells = append([]cell{{}}, header.cells...)
	}
	return header
}

// nameColumns gives every column a name of its own.
func (t *Table) nameColumns() {
	for _, header := range t.headers[:min(1, len(t.headers))] {
		t.kinds = append(t.kinds, make([]kind, max(0, len(header.cells)-len(t.kinds)))...)
	}
	taken := map[string]bool{}
	for column := range t.kinds {
		name := t.heading(column)
		if name == "" {
			name = unnamed(column)
		}
		for taken[name] {
			name += " (" + strconv.Itoa(column+1) + ")"
		}
		t.Columns, taken[name] = append(t.Columns, name), true
	}
}

// heading is a column's name as written, and empty if it has none.
func (t *Table) heading(column int) string {
	for _, header := range t.headers {
		if c := header.at(column); c.text != "" {
			return strings.Join(strings.Fields(c.text), " ")
		}
	}
	return ""
}
