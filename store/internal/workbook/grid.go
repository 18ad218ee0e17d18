package workbook

import (
	"cmp"
	"slices"

	"cordon/store/internal/cancel"
)

// A Cell holds text, a date as YYYY-MM-DD with any time, or a number with a decimal point.
type Cell struct {
	Text string
	// Number marks a true number, and Percent one that is shown times 100.
	Number, Percent bool
	// Uncomputed marks a formula that was saved without its value. Text is then the formula.
	Uncomputed bool
	// Computed marks a number that a formula gave.
	Computed bool
	// Merged marks a copy of the cell above, with which this one is merged.
	Merged bool
}

// A Row has at least one cell that is not empty.
type Row struct {
	// Line counts from 1.
	Line   int
	Cells  []Cell
	Hidden bool
}

// A Grid is the content of a sheet.
type Grid struct {
	Rows []Row
	// HiddenColumns count from 0.
	HiddenColumns map[int]bool
}

// A merge is a cell that reaches down to another line.
type merge struct{ column, first, last int }

// put sets a cell of a row, within the limits.
func (b *book) put(w *Row, column int, c Cell) error {
	cancel.Poll(b.ctx)
	if c.Text == "" {
		return nil
	}
	gap := max(0, column+1-len(w.Cells))
	if b.cellsLeft -= max(1, gap); b.cellsLeft < 0 || column >= MaxColumns {
		return ErrTooManyCells
	}
	w.Cells = append(w.Cells, make([]Cell, gap)...)
	w.Cells[column] = c
	return nil
}

func (g *Grid) add(w Row) error {
	if len(w.Cells) > 0 {
		g.Rows = append(g.Rows, w)
	}
	if len(g.Rows) > MaxRows {
		return ErrTooManyCells
	}
	return nil
}

func (g *Grid) hide(first, last int) {
	if g.HiddenColumns == nil {
		g.HiddenColumns = map[int]bool{}
	}
	for column := max(0, first); column <= min(last, MaxColumns); column++ {
		g.HiddenColumns[column] = true
	}
}

// fillMerges copies each merged cell down its rows. It is not copied across, where it is a title
// more often than not.
func (b *book) fillMerges(g *Grid, merges []merge) error {
	for _, m := range merges {
		top, found := slices.BinarySearchFunc(g.Rows, m.first, func(w Row, line int) int { return cmp.Compare(w.Line, line) })
		if !found || m.column >= len(g.Rows[top].Cells) || g.Rows[top].Cells[m.column].Text == "" {
			continue
		}
		c := g.Rows[top].Cells[m.column]
		c.Merged = true
		for i := top + 1; i < len(g.Rows) && g.Rows[i].Line <= m.last; i++ {
			if err := b.put(&g.Rows[i], m.column, c); err != nil {
				return err
			}
		}
	}
	return nil
}
