package table

import (
	"context"
	"errors"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"cordon/store/internal/cancel"
)

var errNoNumbers = errors.New("the table has no rows with numbers; check that it is the one you meant, " +
	"or have its rows counted if it lists cases")

// arranged sorts rows into titles, header, body and footnotes.
func (t *Table) arranged(rows []row) (*Table, error) {
	var comments []row
	rows = slices.DeleteFunc(rows, func(w row) bool {
		if w.comment {
			comments = append(comments, w)
		}
		return w.comment
	})
	end := footStart(t.ctx, rows)
	rows, footnotes := rows[:end], rows[end:]
	if t.kinds = columnKinds(t.ctx, rows); !slices.Contains(t.kinds, kindNumber) &&
		(!t.options.Count || !slices.Contains(t.kinds, kindDate)) {
		return nil, errNoNumbers
	}
	start := t.bodyStart(rows)
	t.rows = rows[start:]
	t.kinds = columnKinds(t.ctx, t.rows)
	titles := t.takeHeaders(rows[:start])
	if t.headers == nil {
		comments = t.takeCommentHeader(comments)
	}
	t.nameColumns()
	r := t.reading()
	r.notes.leftOut("comment", comments)
	r.notes.leftOut("above the table", titles)
	if len(t.headers) > 1 {
		// All are named, since the one that gave the names may be a faulty row of data.
		r.notes.about(slices.SortedFunc(slices.Values(t.headers), func(a, b row) int { return a.line - b.line }), "read as the header")
	}
	r.notes.leftOut("below the table", footnotes)
	r.leaveOut("the header again", func(w row) bool {
		return t.headers != nil && slices.Equal(w.cells, t.headers[0].cells) && !w.at(0).isValue()
	})
	if t.rows, t.Notes = r.rows, r.notes; len(t.rows) == 0 {
		return nil, errNoNumbers
	}
	return t, nil
}

const footnoteWords = `(sources?|notes?|quelle|stand|fonte|fuente|bron|exported|generated|updated|last updated)`

var (
	footnoteStart = regexp.MustCompile(`(?i)^(\*|©|` + footnoteWords + `\b)`)
	footnoteLabel = regexp.MustCompile(`(?i)^(\*|©|` + footnoteWords + `( on| at| am| vom)?\s*(:|$))`)
)

// isFootnote is stricter with a row that has values, since a group may be called "Stand-by staff".
func isFootnote(w row) bool {
	return footnoteLabel.MatchString(w.lead()) || footnoteStart.MatchString(w.lead()) && !w.hasValue()
}

func footStart(ctx context.Context, rows []row) int {
	end := len(rows)
	for ; end > 0; end-- {
		cancel.Poll(ctx)
		w := rows[end-1]
		prose := w.count(func(c cell) bool { return c.text != "" }) == 1 && !w.hasValue() && !startsWithDigit(w.lead())
		if (!prose || end > 1 && continues(rows[end-2], w)) && !isFootnote(w) {
			break
		}
	}
	return end
}

// continues spots a last group whose value was left empty, directly below one that has it.
func continues(above, w row) bool {
	hasRoom := w.written > 1 || above.at(1).typed
	return w.line == above.line+1 && hasRoom && above.at(0).kind() == kindText && above.hasValue() && isName(w.at(0).text)
}

// isName tells a group's name from a remark or a unit.
func isName(text string) bool {
	return text != "" && len(strings.Fields(text)) <= 3 && !strings.ContainsAny(text, ":.([")
}

func startsWithDigit(text string) bool { return text != "" && unicode.IsDigit(rune(text[0])) }

// columnKinds gives each column the kind of most of its cells, in the rows that hold values.
func columnKinds(ctx context.Context, rows []row) []kind {
	var tallies [][kindDate + 1]int
	for _, w := range rows {
		cancel.Poll(ctx)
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
	t.poll()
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
	return isFootnote(w) && (w.hasValue() || strings.Contains(w.lead(), ":"))
}

// bodyStart returns the first row of data. A faulty row stays in the body, to be reported.
func (t *Table) bodyStart(rows []row) int {
	earliest := t.afterTitles(rows)
	start := slices.IndexFunc(rows[earliest:], t.fits)
	if start < 0 {
		start = slices.IndexFunc(rows[earliest:], row.hasValue)
	}
	start += earliest
	if namesYears(rows[start:]) {
		return start + 1
	}
	width := usualWidth(t.ctx, rows[start:]).width
	for ; start > earliest; start-- {
		t.poll()
		above := rows[start-1]
		headed := start > 1 && len(rows[start-2].cells) >= min(width, max(2, len(above.cells))) && !rows[start-2].hasValue()
		if (headed || statesAges(above.at(0).text) && above.filled() == 1) && t.lacksValues(above, rows[start]) || start > 1 &&
			t.datesAboveNumbers(rows[start-2]) && above.hasValue() {
			continue
		}
		if !above.hasValue() || isTitle(above) || t.namesColumns(above) || !headed && len(above.cells) != width {
			break
		}
	}
	return start
}

// afterTitles returns the place of a header that follows titles which look like data: a lone date or
// year, or facts such as "Population, 763" above an empty line. Without one it returns 0.
func (t *Table) afterTitles(rows []row) int {
	lone := true
	for i, w := range rows[:min(len(rows), 10)] {
		if !w.hasValue() && w.filled() > 1 {
			if apart := i > 0 && w.line > rows[i-1].line+1; (lone || apart) && 2*i < len(rows)+1 && slices.ContainsFunc(rows[i:], t.fits) {
				return i
			}
			break
		}
		lone = lone && w.filled() < 2
	}
	return 0
}

// lacksValues spots a row of data by its label, though it has no numbers: an age band, a name above
// other names, or one that is followed by marks such as NA or #DIV/0!.
func (t *Table) lacksValues(w, below row) bool {
	if t.kinds[0] != kindText || w.at(0).missing() {
		return false
	}
	band, marked := ageBand.MatchString(w.at(0).text), false
	for _, column := range t.columnsOf(kindNumber) {
		c := w.at(column)
		if !c.missing() && !spreadsheetError.MatchString(c.text) {
			return band && len(w.cells) == len(t.kinds)
		}
		marked = marked || c.text != ""
	}
	return band || marked || isName(w.at(0).text) && (isBand(w.at(0).text) || !isBand(below.at(0).text))
}

// namesColumns spots a header that has numbers or dates in it: "date, 2020, 2021" by the word above
// the first column of values, and "age, 31.12.2020" by a date above numbers.
func (t *Table) namesColumns(w row) bool {
	column := max(0, slices.IndexFunc(t.kinds, func(k kind) bool { return k >= kindNumber }))
	if first := w.at(column); first.kind() == kindText && !strings.ContainsAny(first.text, "0123456789#") {
		return true
	}
	return t.kinds[0] == kindText && t.kinds[column] == kindNumber && w.at(column).kind() == kindDate || t.datesAboveNumbers(w)
}

func (t *Table) datesAboveNumbers(w row) bool {
	return len(slices.DeleteFunc(t.columnsOf(kindNumber), func(column int) bool { return w.at(column).kind() != kindDate })) > 1
}

var groupWord = regexp.MustCompile(`^(age|alter|eta|edad|leeftijd|gr[ou]+p+[eo]?|classe?|region|city|name|year|jahr|anno|annee|population)s?(gr[ou]+p+[eo]?[ns]?|band|class|dage|dieta)?$`)

func isYear(x float64) bool { return x >= 1900 && x <= 2100 && x == math.Trunc(x) }

// namesYears spots a first row such as "age, 2020", the header of most official tables of sizes.
func namesYears(rows []row) bool {
	onlyYears := func(w row) bool {
		return !slices.ContainsFunc(w.cells[min(1, len(w.cells)):], func(c cell) bool {
			x, _ := c.rough()
			return c.isValue() && (!isYear(x) || len(c.text) != 4)
		})
	}
	if len(rows) < 2 || rows[0].at(0).isValue() || len(rows[0].cells) < 2 || !onlyYears(rows[0]) || onlyYears(rows[1]) {
		return false
	}
	corner := loose(rows[0].at(0).text)
	return corner == "" || groupWord.MatchString(corner)
}
