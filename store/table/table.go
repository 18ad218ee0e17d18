// Package table reads contact matrices, group sizes and observed series from tables as people
// save them: CSV, TSV, space-separated, XLSX or ODS, from a file or from the clipboard.
//
// A file is parsed once into a [Table]. Each shape in which data are published is then a few steps on
// that table: filter the rows, unpivot what runs along the header, add up rows, and reband ages.
//
// Whatever is left out or assumed is said in the notes of a result. Where a table can be read in
// two ways, the error is a [*Question]: pass the answer to [Options.Answer] and read again.
package table

import (
	"bytes"
	"context"
	"errors"
	"slices"

	"cordon/store/internal/cancel"
	"cordon/store/internal/textfile"
	"cordon/store/internal/workbook"
)

const (
	maxFileSize = workbook.MaxSize
	maxRows     = workbook.MaxRows
	maxColumns  = workbook.MaxColumns
	maxCells    = workbook.MaxCells
	maxSeries   = 100_000 // as in a scenario
)

var errTooManyCells = workbook.ErrTooManyCells

// A Table is the body of a file, apart from its titles, comments and footnotes.
type Table struct {
	// Columns has the header's names, and "column 3" or the like where there is none.
	Columns []string
	// Notes say what was left out or assumed so far. The notes of a result include them.
	Notes []string

	ctx       context.Context
	options   Options
	separator Separator
	// headers holds all rows of the header, the one with the names first.
	headers []row
	rows    []row
	kinds   []kind
	// reshaped marks a table that a step has made from another.
	reshaped bool
}

// Read reads a table from a regular file.
func Read(path string, options Options) (*Table, error) {
	return ReadContext(context.Background(), path, options)
}

// ReadContext is [Read] with a context, which also governs the table's Series, Sizes and Matrix. Once it
// is done, all of them return its error at once.
func ReadContext(ctx context.Context, path string, options Options) (*Table, error) {
	return cancel.Run(ctx, func() (*Table, error) {
		data, err := textfile.Read(ctx, path, maxFileSize)
		if err != nil {
			return nil, err
		}
		return parse(ctx, data, options)
	})
}

// Parse reads a table from the bytes of a file, or from pasted text.
func Parse(data []byte, options Options) (*Table, error) {
	return ParseContext(context.Background(), data, options)
}

// ParseContext is [Parse] with a context, as in [ReadContext]. After a cancel, data may still be read for a moment.
func ParseContext(ctx context.Context, data []byte, options Options) (*Table, error) {
	return cancel.Run(ctx, func() (*Table, error) { return parse(ctx, data, options) })
}

func parse(ctx context.Context, data []byte, options Options) (*Table, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	switch {
	case len(data) > maxFileSize:
		return nil, textfile.TooLarge(maxFileSize)
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return parseWorkbook(ctx, data, options)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return nil, errors.New("this is an old .xls workbook, or one with a password; save it as .xlsx without one, or as CSV")
	}
	return parseText(ctx, data, options)
}

// poll belongs in every loop that does more with a row than copy it.
func (t *Table) poll() { cancel.Poll(t.ctx) }

// Len is the number of rows below the header.
func (t *Table) Len() int { return len(t.rows) }

// Preview returns the text of the first rows, with one entry for each of Columns.
func (t *Table) Preview(rows int) [][]string {
	preview := make([][]string, min(max(0, rows), len(t.rows)))
	for i := range preview {
		for column := range t.Columns {
			preview[i] = append(preview[i], t.rows[i].at(column).text)
		}
	}
	return preview
}

func (t *Table) columnsOf(k kind) []int {
	var columns []int
	for column, found := range t.kinds {
		if found == k {
			columns = append(columns, column)
		}
	}
	return columns
}

func (t *Table) names(columns []int) []string {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = t.Columns[column]
	}
	return names
}

// A reading is one attempt to take a matrix, sizes or a series from a table, which it leaves unchanged.
type reading struct {
	*Table
	// rows are those still in use. A step replaces the slice, and never writes to it.
	rows  []row
	notes notes
	// spent lists the columns that a step has joined into one.
	spent []int
	// filtered says that a filter was applied, perhaps before the table was reshaped.
	filtered bool
	// folded remembers the results of label.
	folded map[string]string
}

func (t *Table) reading() *reading {
	return &reading{Table: t, rows: t.rows, notes: slices.Clone(t.Notes), folded: map[string]string{}}
}

// upright is a reading of the table, transposed if the options say so.
func (t *Table) upright() (*reading, error) {
	if !t.options.Transpose {
		return t.reading(), nil
	}
	turned, err := t.turned()
	if err != nil {
		return nil, err
	}
	return turned.reading(), nil
}

// firstCell returns the first row whose cell in a column matches, or −1.
func (r *reading) firstCell(column int, match func(cell) bool) int {
	return slices.IndexFunc(r.rows, func(w row) bool {
		r.poll()
		return match(w.at(column))
	})
}

// drop removes the rows that match. It copies the others, since the table shares them.
func (r *reading) drop(match func(row) bool) {
	var kept []row
	for i, w := range r.rows {
		r.poll()
		switch matches := match(w); {
		case matches && kept == nil:
			kept = append(make([]row, 0, len(r.rows)), r.rows[:i]...)
		case !matches && kept != nil:
			kept = append(kept, w)
		}
	}
	if kept != nil {
		r.rows = kept
	}
}

// leaveOut drops the rows that match, says so, and returns them.
func (r *reading) leaveOut(why string, match func(row) bool) (dropped []row) {
	r.drop(func(w row) bool {
		if !match(w) {
			return false
		}
		dropped = append(dropped, w)
		return true
	})
	r.notes.leftOut(why, dropped)
	return dropped
}
