package export

import (
	"cmp"
	"encoding/csv"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"cordon/ui/internal/chart/format"
)

func plain(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

// size counts the columns and the rows, with the header.
func (s sheet) size() (columns, rows int) {
	columns, rows = len(s.columns), s.rows+1
	for _, line := range s.free {
		columns, rows = max(columns, len(line)), len(s.free)
	}
	return max(columns, 1), rows
}

// lines yields the header, then each row.
func (s sheet) lines(yield func([]cell) bool) {
	_, rows := s.size()
	line := make([]cell, len(s.columns))
	for row := range rows {
		if s.free != nil {
			line = s.free[row]
		}
		for k, c := range s.columns {
			if line[k] = (cell{text: c.name, style: cmp.Or(s.heading, headerStyle)}); row > 0 {
				line[k] = c.at(row - 1)
			}
		}
		for k := range line {
			line[k].text = format.Line(line[k].text)
		}
		if !yield(line) {
			return
		}
	}
}

func (s sheet) beyondASCII() bool {
	for line := range s.lines {
		if slices.ContainsFunc(line, func(c cell) bool { return utf8.RuneCountInString(c.text) < len(c.text) }) {
			return true
		}
	}
	return false
}

func writeCSV(w io.Writer, s sheet) error {
	// Excel reads a file as UTF-8 only if it is marked, while simpler readers trip over the mark.
	if s.beyondASCII() {
		if _, err := io.WriteString(w, "\ufeff"); err != nil {
			return err
		}
	}
	out := csv.NewWriter(w)
	for line := range s.lines {
		record := make([]string, len(line))
		for k, c := range line {
			record[k] = c.text
			if start := strings.TrimSpace(c.text); c.isNumber {
				record[k] = plain(c.number)
			} else if start != "" && strings.ContainsAny(start[:1], "=+-@") {
				// A spreadsheet would run this as a formula.
				record[k] = "'" + c.text
			}
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}
