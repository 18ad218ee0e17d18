package export

import (
	"errors"
	"io"
	"math"
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// A style is how a workbook shows a cell.
type style int

const (
	plainStyle style = iota
	// dateStyle marks text that a workbook holds as a true date.
	dateStyle
	wholeStyle
	decimalStyle
	fineStyle
	percentStyle
	rightStyle
	headerStyle
	columnStyle
	titleStyle
	// proseStyle and warningStyle wrap over the first few columns.
	proseStyle
	warningStyle
	styleCount
)

func (s style) definition() *excelize.Style {
	formats := map[style]string{
		dateStyle: "yyyy-mm-dd", wholeStyle: "#,##0", decimalStyle: "#,##0.00", fineStyle: "0.00000", percentStyle: "0.000%",
	}
	if format, found := formats[s]; found {
		return &excelize.Style{CustomNumFmt: &format}
	}
	// A font without a family falls back on a serif.
	const family, size = "Calibri", 11
	bold := &excelize.Font{Family: family, Size: size, Bold: true}
	wrapped := &excelize.Alignment{WrapText: true, Vertical: "top"}
	return map[style]*excelize.Style{
		rightStyle:   {Alignment: &excelize.Alignment{Horizontal: "right"}},
		headerStyle:  {Font: bold},
		columnStyle:  {Font: bold, Alignment: &excelize.Alignment{Horizontal: "right", WrapText: true}},
		titleStyle:   {Font: &excelize.Font{Family: family, Size: 14, Bold: true}},
		proseStyle:   {Alignment: wrapped},
		warningStyle: {Alignment: wrapped, Font: &excelize.Font{Family: family, Size: size, Color: "9A6200"}},
	}[s]
}

type workbook struct {
	*excelize.File
	styles [styleCount]int
}

func writeWorkbook(w io.Writer, sheets []sheet) (err error) {
	book := workbook{File: excelize.NewFile()}
	defer func() { err = errors.Join(err, book.Close()) }()
	for s := plainStyle + 1; s < styleCount; s++ {
		if book.styles[s], err = book.NewStyle(s.definition()); err != nil {
			return err
		}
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

// open starts a sheet. Its dimension must be declared first, since streaming readers go by it.
func (b workbook) open(s sheet) (*excelize.StreamWriter, error) {
	if _, err := b.NewSheet(s.name); err != nil {
		return nil, err
	}
	corner, err := excelize.CoordinatesToCellName(s.size())
	if err != nil {
		return nil, err
	}
	if err := b.SetSheetDimension(s.name, "A1:"+corner); err != nil {
		return nil, err
	}
	return b.NewStreamWriter(s.name)
}

// The layout of a sheet of free rows, in characters and points.
const labelWidth, figureWidth, proseColumns, proseWidth, proseLine = 40, 21, 5, 125, 15.5

func (b workbook) add(s sheet) error {
	out, err := b.open(s)
	if err != nil {
		return err
	}
	if columns, _ := s.size(); s.free != nil {
		err = errors.Join(out.SetColWidth(1, 1, labelWidth), out.SetColWidth(2, max(columns, proseColumns), figureWidth))
	} else {
		err = out.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"})
	}
	// The library takes longer for each width the more there are.
	const fitted = 100
	for k, c := range s.columns[:min(fitted, len(s.columns))] {
		err = errors.Join(err, out.SetColWidth(k+1, k+1, c.width(s.rows)))
	}
	row := 1
	for line := range s.lines {
		if err = errors.Join(err, b.addRow(out, row, line)); err != nil {
			return err
		}
		row++
	}
	return out.Flush()
}

func (b workbook) addRow(out *excelize.StreamWriter, row int, line []cell) error {
	// The library takes its values untyped.
	values := make([]any, len(line))
	for k, c := range line {
		if c.isNumber || c.text != "" {
			values[k] = b.cell(c)
		}
	}
	first := "A" + strconv.Itoa(row)
	if len(line) == 0 || line[0].style != proseStyle && line[0].style != warningStyle {
		return out.SetRow(first, values)
	}
	// No spreadsheet fits the height of merged cells by itself.
	lines := math.Ceil(float64(utf8.RuneCountInString(line[0].text)+1) / proseWidth)
	return errors.Join(
		out.SetRow(first, values, excelize.RowOpts{Height: min(lines*proseLine, excelize.MaxRowHeight)}),
		out.MergeCell(first, string(rune('A'+proseColumns-1))+strconv.Itoa(row)))
}

// cell stores text as a string, which no spreadsheet takes for a formula.
func (b workbook) cell(c cell) excelize.Cell {
	if c.style == dateStyle {
		// Spreadsheets agree on dates only from March 1900.
		if date, err := time.Parse(time.DateOnly, c.text); err == nil && date.Year() > 1900 {
			return excelize.Cell{StyleID: b.styles[c.style], Value: date}
		}
	}
	if c.isNumber {
		return excelize.Cell{StyleID: b.styles[c.style], Value: c.number}
	}
	return excelize.Cell{StyleID: b.styles[c.style], Value: c.text}
}

// width, in characters, shows the column's name and the text of its first rows.
func (c column) width(rows int) float64 {
	longest := utf8.RuneCountInString(c.name)
	for row := range min(rows, 100) {
		longest = max(longest, utf8.RuneCountInString(c.at(row).text))
	}
	return float64(min(max(longest+3, 14), 70))
}
