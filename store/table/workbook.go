package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"cordon/store/internal/wording"
)

var errNotAWorkbook = errors.New("this is a damaged workbook, or another kind of archive; save the table again as .xlsx or CSV")

func parseWorkbook(data []byte, options Options) (t *Table, err error) {
	if err := checkArchive(data); err != nil {
		return nil, err
	}
	// The library indexes by numbers that it finds in the file.
	defer func() {
		if recover() != nil {
			t, err = nil, errNotAWorkbook
		}
	}()
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{RawCellValue: true, UnzipSizeLimit: maxFileSize, UnzipXMLSizeLimit: maxFileSize})
	if err != nil {
		return nil, errNotAWorkbook
	}
	defer func() { _ = file.Close() }()
	properties, err := file.GetWorkbookProps()
	if err != nil || len(file.GetSheetList()) == 0 {
		return nil, errNotAWorkbook
	}
	b := workbook{File: file, from1904: properties.Date1904 != nil && *properties.Date1904, dateStyles: map[int]bool{}}
	if options.Sheet == "" {
		return b.onlyTable(options)
	}
	i := slices.IndexFunc(file.GetSheetList(), func(name string) bool { return sameText(name) == sameText(options.Sheet) })
	if i < 0 {
		return nil, fmt.Errorf("there is no sheet %s; %s", wording.Quote(options.Sheet), wording.Suggest(options.Sheet, file.GetSheetList()))
	}
	return b.table(file.GetSheetList()[i], options)
}

// checkArchive refuses a workbook that is too large once unpacked, before the library opens it.
func checkArchive(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return errNotAWorkbook
	}
	var size uint64
	for _, part := range archive.File {
		if size += min(part.UncompressedSize64, maxFileSize+1); size > maxFileSize {
			return fmt.Errorf("the workbook is larger than %d MB when unpacked; copy the part you need to a new one", maxFileSize>>20)
		}
	}
	cells := 0
	for _, part := range archive.File {
		var content []byte
		reader, err := part.Open()
		if err == nil {
			content, err = io.ReadAll(reader)
		}
		if err != nil {
			return errNotAWorkbook
		}
		if bytes.Contains(content, []byte("sheetData")) {
			cells += paddedCells(content)
		}
		if cells > maxCells {
			return errTooManyCells
		}
	}
	return nil
}

// paddedCells counts a sheet's rows and cells with the gaps between them, which the library fills:
// one cell at XFD1048576 costs as much as a million.
func paddedCells(sheet []byte) int {
	cells, lastRow, lastColumn, highest := 0, 0, 0, 0
	for piece := range bytes.SplitSeq(sheet, []byte(" r=")) {
		end := bytes.IndexAny(piece[min(1, len(piece)):min(20, len(piece))], `"'`)
		if end < 0 {
			continue
		}
		reference := string(piece[1 : 1+end])
		column, row, err := excelize.CellNameToCoordinates(reference)
		if err != nil {
			column = 0
			row, _ = strconv.Atoi(reference)
		}
		if row != lastRow {
			lastRow, lastColumn = row, 0
		}
		cells, lastColumn, highest = cells+max(0, column-lastColumn), max(lastColumn, column), max(highest, min(row, maxCells))
	}
	return cells + highest
}

type workbook struct {
	*excelize.File
	from1904   bool
	dateStyles map[int]bool
}

// onlyTable reads the one visible sheet with numbers or, if there are several, the one with the
// column asked for.
func (b workbook) onlyTable(options Options) (*Table, error) {
	var tables []*Table
	var names []string
	for _, name := range b.GetSheetList() {
		if visible, err := b.GetSheetVisible(name); err != nil || !visible {
			continue
		}
		t, err := b.table(name, options)
		if errors.Is(err, errNoNumbers) {
			continue
		} else if err != nil {
			return nil, err
		}
		if len(b.GetSheetList()) > 1 {
			t.Notes = append(t.Notes, "The table is that of sheet "+wording.Quote(name)+".")
		}
		tables, names = append(tables, t), append(names, name)
	}
	if len(tables) > 1 && options.Column != "" {
		tables = slices.DeleteFunc(tables, func(t *Table) bool { _, err := t.find(options.Column, TopicColumn); return err != nil })
	}
	switch {
	case len(names) == 0:
		return nil, errNoNumbers
	case len(tables) == 1:
		return tables[0], nil
	}
	return nil, &Question{Topic: TopicSheet, Ask: "Which sheet should be read?", Cause: fmt.Sprintf("%d sheets hold numbers", len(names)), Choices: choices(names)}
}

func (b workbook) table(sheet string, options Options) (*Table, error) {
	grid, err := b.GetRows(sheet, excelize.Options{RawCellValue: true})
	if err != nil {
		return nil, errNotAWorkbook
	}
	var rows []row
	for y, texts := range grid {
		if len(texts) > maxColumns || len(rows) > maxRows {
			return nil, errTooManyCells
		}
		cells := make([]cell, len(texts))
		for x, text := range texts {
			cells[x] = b.cell(sheet, x, y, text)
		}
		if w := newRow(y+1, cells); len(w.cells) > 0 {
			_, w.comment = commentText(w.at(0).text)
			rows = append(rows, w)
		}
	}
	t, err := (&Table{options: options}).arranged(rows)
	if errors.Is(err, errNoNumbers) && !slices.ContainsFunc(grid, func(texts []string) bool { return len(texts) > 1 }) {
		return uncutSheet(grid, options)
	}
	return t, err
}

// uncutSheet reads a CSV file that a spreadsheet has opened as one column. A sheet of prose is none.
func uncutSheet(grid [][]string, options Options) (*Table, error) {
	lines := make([]string, len(grid))
	for y, texts := range grid {
		lines[y] = strings.ReplaceAll(strings.Join(texts, ""), "\n", " ")
	}
	t, err := (&Table{options: options, separator: options.Separator}).fromLines(lines)
	if err != nil || t.separator == Space || t.separator == OneColumn || len(t.rows) < 2 {
		return nil, errNoNumbers
	}
	return t, nil
}

// cell tells true numbers from text, and writes out those that are shown as dates.
func (b workbook) cell(sheet string, x, y int, text string) cell {
	c := newCell(text)
	value, err := strconv.ParseFloat(c.text, 64)
	if err != nil {
		return c
	}
	name, _ := excelize.CoordinatesToCellName(x+1, y+1)
	if kind, err := b.GetCellType(sheet, name); kind == excelize.CellTypeBool {
		return cell{text: strconv.FormatBool(value != 0)}
	} else if err != nil || kind != excelize.CellTypeNumber && kind != excelize.CellTypeUnset {
		return c
	}
	if style, err := b.GetCellStyle(sheet, name); err == nil && b.showsDate(style) {
		if date, err := excelize.ExcelDateToTime(value, b.from1904); err == nil {
			return cell{text: strings.TrimSuffix(date.Round(time.Second).Format(time.DateTime), " 00:00:00")}
		}
	}
	c.typed = true
	return c
}

var literalInFormat = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|\\.`)

func (b workbook) showsDate(id int) bool {
	if known, found := b.dateStyles[id]; found {
		return known
	}
	style, err := b.GetStyle(id)
	switch {
	case err != nil:
		b.dateStyles[id] = false
	case style.CustomNumFmt != nil:
		b.dateStyles[id] = strings.ContainsAny(literalInFormat.ReplaceAllString(*style.CustomNumFmt, ""), "dDyY")
	default:
		// The built-in formats that show a date.
		n := style.NumFmt
		b.dateStyles[id] = n >= 14 && n <= 17 || n == 22 || n >= 27 && n <= 31
	}
	return b.dateStyles[id]
}
