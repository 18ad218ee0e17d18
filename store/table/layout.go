package table

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

var errNoNumbers = errors.New("the table has no rows with numbers; check that it was saved whole, and is the one you meant")

// arranged sorts rows into titles, header, body and footnotes.
func (t *Table) arranged(rows []row) (*Table, error) {
	var comments []row
	rows = slices.DeleteFunc(rows, func(w row) bool {
		if w.comment {
			comments = append(comments, w)
		}
		return w.comment
	})
	end := footStart(rows)
	rows, footnotes := rows[:end], rows[end:]
	if t.kinds = columnKinds(rows); !slices.Contains(t.kinds, kindNumber) {
		return nil, errNoNumbers
	}
	start := t.bodyStart(rows)
	t.rows = rows[start:]
	t.kinds = columnKinds(t.rows)
	titles := t.takeHeaders(rows[:start])
	if t.headers == nil {
		comments = t.takeCommentHeader(comments)
	}
	t.nameColumns()
	r := t.reading()
	r.notes.leftOut("comment", comments)
	r.notes.leftOut("above the table", titles)
	r.notes.leftOut("below the table", footnotes)
	r.leaveOut("the header again", func(w row) bool {
		return t.headers != nil && !w.at(0).isValue() && slices.Equal(w.cells, t.headers[0].cells)
	})
	if t.rows, t.Notes = r.rows, r.notes; len(t.rows) == 0 {
		return nil, errNoNumbers
	}
	return t, nil
}

var footnote = regexp.MustCompile(`(?i)^(\*|©|(sources?|notes?|quelle|stand|fonte|fuente|bron|exported|generated|updated|last updated)\b)`)

func footStart(rows []row) int {
	end := len(rows)
	for ; end > 0; end-- {
		w := rows[end-1]
		prose := w.count(func(c cell) bool { return c.text != "" }) == 1 && !w.hasValue() && !startsWithDigit(w.lead())
		if !prose && !footnote.MatchString(w.lead()) {
			break
		}
	}
	return end
}

func startsWithDigit(text string) bool { return text != "" && unicode.IsDigit(rune(text[0])) }

// columnKinds gives each column the kind of most of its cells, in the rows that hold values.
func columnKinds(rows []row) []kind {
	var tallies [][kindDate + 1]int
	for _, w := range rows {
		tallies = append(tallies, make([][kindDate + 1]int, max(0, len(w.cells)-len(tallies)))...)
		checked := false
		for column, c := range w.cells {
			tally := &tallies[column]
			if c.text == "" || tally[kindText]+tally[kindNumber]+tally[kindDate] >= sampleSize {
				continue
			}
			if checked = checked || w.hasValue(); !checked {
				break
			}
			tally[c.kind()]++
		}
	}
	kinds := make([]kind, len(tallies))
	for column, tally := range tallies {
		tally[kindMissing] = 0
		for _, k := range []kind{kindNumber, kindDate, kindText} {
			if tally[k] > tally[kinds[column]] {
				kinds[column] = k
			}
		}
	}
	return kinds
}

// fits reports whether a row is beyond doubt one of data: it has values only of its columns' kinds.
func (t *Table) fits(w row) bool {
	if isTitle(w) {
		return false
	}
	values := 0
	for column, want := range t.kinds {
		switch found := w.at(column).kind(); {
		case want == kindDate && found == kindDate:
			return true
		case want == kindNumber && found == kindNumber:
			values++
		case want >= kindNumber && found != kindMissing:
			return false
		}
	}
	return values > 0
}

// isTitle spots facts about the table, such as "Exported: 2020-04-03".
func isTitle(w row) bool {
	return footnote.MatchString(w.lead()) && (w.hasValue() || strings.Contains(w.lead(), ":"))
}

// bodyStart returns the first row of data. A faulty row stays in the body, to be reported.
func (t *Table) bodyStart(rows []row) int {
	start := slices.IndexFunc(rows, t.fits)
	if start < 0 {
		start = slices.IndexFunc(rows, row.hasValue)
	}
	width := usualWidth(rows[start:]).width
	for ; start > 0; start-- {
		above := rows[start-1]
		if !above.hasValue() || isTitle(above) || t.namesColumns(above) {
			break
		}
		if headed := start > 1 && len(rows[start-2].cells) >= width && !rows[start-2].hasValue(); !headed && len(above.cells) != width {
			break
		}
	}
	return start
}

// namesColumns spots a header that has numbers in it, such as "date, 2020, 2021", by the word
// above the first column of values.
func (t *Table) namesColumns(w row) bool {
	first := w.at(slices.IndexFunc(t.kinds, func(k kind) bool { return k >= kindNumber }))
	return first.kind() == kindText && !strings.ContainsAny(first.text, "0123456789#")
}
