package export

import (
	"bytes"
	"encoding/csv"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"cordon/ui/internal/chart/format"
)

func plain(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

// lines yields the header, then each row.
func (s sheet) lines(yield func([]cell) bool) {
	line := make([]cell, len(s.columns))
	for row := -1; row < s.rows; row++ {
		for k, c := range s.columns {
			if line[k] = text(c.name); row >= 0 {
				line[k] = c.at(row)
			}
			line[k].text = format.Line(line[k].text)
		}
		if !yield(line) {
			return
		}
	}
}

func writeCSV(w io.Writer, s sheet) error {
	var encoded bytes.Buffer
	out := csv.NewWriter(&encoded)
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
	// Excel reads a file as UTF-8 only if it is marked, while simpler readers trip over the mark.
	if utf8.RuneCount(encoded.Bytes()) < encoded.Len() {
		if _, err := io.WriteString(w, "\ufeff"); err != nil {
			return err
		}
	}
	_, err := encoded.WriteTo(w)
	return err
}
