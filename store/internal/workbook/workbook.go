// Package workbook reads the cells of .xlsx and .ods files in memory, as a spreadsheet shows them.
//
// It reads the XML itself, since excelize stops at broken XML without an error, refuses sheets that
// Excel accepts, and does not read .ods.
package workbook

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"cordon/store/internal/cancel"
)

// The limits on a workbook. MaxCells is for all sheets that are read, with the gaps between cells.
const (
	MaxSize    = 32 << 20 // unpacked
	MaxEntries = 10_000
	MaxRows    = 500_000
	MaxColumns = 2000
	MaxCells   = 3_000_000
)

// ErrTooManyCells is the error for a table beyond the limits.
var ErrTooManyCells = fmt.Errorf("the table has more than %d rows, %d columns or %d cells; "+
	"copy the part you need to a new file", MaxRows, MaxColumns, MaxCells)

var errNotAWorkbook = errors.New("this is a damaged workbook, or another kind of archive; " +
	"save the table again as .xlsx, .ods or CSV")

// A Sheet is one sheet of cells. Sheets that hold only a chart are not listed.
type Sheet struct {
	Name   string
	Hidden bool
	Read   func() (Grid, error)
}

// Open lists the sheets of a workbook. It and their Read poll ctx as [cancel.Poll] does.
func Open(ctx context.Context, data []byte) ([]Sheet, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, errNotAWorkbook
	}
	if len(archive.File) > MaxEntries {
		return nil, fmt.Errorf("the workbook has more than %d parts; copy the table to a new one", MaxEntries)
	}
	b := &book{ctx: ctx, parts: map[string]*zip.File{}, cellsLeft: MaxCells, bytesLeft: 2 * MaxSize}
	var size uint64
	for _, part := range archive.File {
		// The archive's reader fails on a part that is longer than it claims.
		if size += min(part.UncompressedSize64, MaxSize+1); size > MaxSize {
			return nil, errTooLarge
		}
		b.parts[partKey(part.Name)] = part
	}
	if b.parts["content.xml"] != nil {
		return b.odsSheets()
	}
	return b.xlsxSheets()
}

var errTooLarge = fmt.Errorf("the workbook is larger than %d MB when unpacked; "+
	"copy the part you need to a new one", MaxSize>>20)

type book struct {
	ctx   context.Context
	parts map[string]*zip.File
	// bytesLeft stops many sheets that all point to one large part.
	cellsLeft, bytesLeft int
}

func partKey(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

// walk calls visit at each opening tag of a part. What visit does not consume is walked into.
func (b *book) walk(name string, visit func(*xml.Decoder, xml.StartElement) error) error {
	part := b.parts[partKey(name)]
	if part == nil {
		return errNotAWorkbook
	}
	if b.bytesLeft -= int(part.UncompressedSize64); b.bytesLeft < 0 {
		return errTooLarge
	}
	content, err := part.Open()
	if err != nil {
		return errNotAWorkbook
	}
	defer func() { _ = content.Close() }()
	decoder := xml.NewDecoder(cancel.Reader(b.ctx, content))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if start, ok := token.(xml.StartElement); ok {
			err = visit(decoder, start)
		}
		if errors.Is(err, ErrTooManyCells) {
			return err
		} else if err != nil {
			return errNotAWorkbook
		}
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func isTrue(text string) bool { return text == "1" || text == "true" }

// damagedAfter says how far a sheet could be read.
func damagedAfter(line int, err error) error {
	if errors.Is(err, errNotAWorkbook) {
		return fmt.Errorf("the workbook is damaged after row %d; "+
			"open it in a spreadsheet, check the rows from there on, and save it again", line)
	}
	return err
}

// number reads an attribute that counts from 1.
func number(e xml.StartElement, name string, otherwise int) int {
	if n, err := strconv.ParseInt(attribute(e, name), 10, 32); err == nil && n > 0 {
		return int(n)
	}
	return otherwise
}
