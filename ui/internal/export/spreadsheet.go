package export

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"cordon/ui/internal/format"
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

func writeWorkbook(w io.Writer, sheets []sheet) (err error) {
	book := excelize.NewFile()
	defer func() { err = errors.Join(err, book.Close()) }()
	bold, err := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	if err != nil {
		return err
	}
	if err := book.SetSheetName(book.GetSheetName(0), sheets[0].name); err != nil {
		return err
	}
	for _, s := range sheets {
		if err := writeSheet(book, s, bold); err != nil {
			return err
		}
	}
	return book.Write(w)
}

// writeSheet stores text as strings, which no spreadsheet takes for formulas.
func writeSheet(book *excelize.File, s sheet, headerStyle int) error {
	if _, err := book.NewSheet(s.name); err != nil {
		return err
	}
	out, err := book.NewStreamWriter(s.name)
	if err != nil {
		return err
	}
	err = errors.Join(out.SetColWidth(1, len(s.columns), 20), out.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	row, style := 1, headerStyle
	for line := range s.lines {
		// The library takes its values untyped.
		values := make([]any, len(line))
		for k, c := range line {
			if c.isNumber {
				values[k] = c.number
			} else if c.text != "" {
				values[k] = excelize.Cell{StyleID: style, Value: c.text}
			}
		}
		if err = errors.Join(err, out.SetRow("A"+strconv.Itoa(row), values)); err != nil {
			return err
		}
		row, style = row+1, 0
	}
	return out.Flush()
}
