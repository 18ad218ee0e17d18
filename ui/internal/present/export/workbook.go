package export

import (
	"errors"
	"io"
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

type workbook struct {
	*excelize.File
	headerStyle, dateStyle int
}

func writeWorkbook(w io.Writer, sheets []sheet) (err error) {
	book, dateFormat := workbook{File: excelize.NewFile()}, "yyyy-mm-dd"
	defer func() { err = errors.Join(err, book.Close()) }()
	if book.headerStyle, err = book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}}); err != nil {
		return err
	}
	if book.dateStyle, err = book.NewStyle(&excelize.Style{CustomNumFmt: &dateFormat}); err != nil {
		return err
	}
	if err := book.SetSheetName(book.GetSheetName(0), sheets[0].name); err != nil {
		return err
	}
	for _, s := range sheets {
		if err := book.add(s); err != nil {
			return err
		}
	}
	return book.Write(w)
}

func (b workbook) add(s sheet) error {
	if _, err := b.NewSheet(s.name); err != nil {
		return err
	}
	out, err := b.NewStreamWriter(s.name)
	if err != nil {
		return err
	}
	err = out.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"})
	// The library takes longer for each width the more there are.
	const fitted = 100
	for k, c := range s.columns[:min(fitted, len(s.columns))] {
		err = errors.Join(err, out.SetColWidth(k+1, k+1, c.width(s.rows)))
	}
	row := 1
	for line := range s.lines {
		// The library takes its values untyped.
		values := make([]any, len(line))
		for k, c := range line {
			if c.isNumber || c.text != "" {
				values[k] = b.cell(c, row == 1)
			}
		}
		if err = errors.Join(err, out.SetRow("A"+strconv.Itoa(row), values)); err != nil {
			return err
		}
		row++
	}
	return out.Flush()
}

// cell stores text as a string, which no spreadsheet takes for a formula.
func (b workbook) cell(c cell, header bool) excelize.Cell {
	if c.isDate {
		// Spreadsheets agree on dates only from March 1900.
		if date, err := time.Parse(time.DateOnly, c.text); err == nil && date.Year() > 1900 {
			return excelize.Cell{StyleID: b.dateStyle, Value: date}
		}
	}
	switch {
	case c.isNumber:
		return excelize.Cell{Value: c.number}
	case header:
		return excelize.Cell{StyleID: b.headerStyle, Value: c.text}
	}
	return excelize.Cell{Value: c.text}
}

// width, in characters, shows the column's name and the text of its first rows.
func (c column) width(rows int) float64 {
	longest := utf8.RuneCountInString(c.name)
	for row := range min(rows, 100) {
		longest = max(longest, utf8.RuneCountInString(c.at(row).text))
	}
	return float64(min(max(longest+3, 14), 70))
}
