package brief

import (
	"cmp"
	"slices"
	"strings"

	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/chart/lettering"
	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/present/findings"
)

// A grid is a table with its widths settled.
type grid struct {
	Widths []float64
	Rows   []gridRow
}

type gridRow struct {
	Cells  []gridCell
	Header bool
	height float64
}

type gridCell struct {
	Text   string
	Style  style
	Right  bool
	Indent float64
	Width  float64
	lines  []string
}

func newGrid(t findings.Table, body style) *grid {
	const longestCell, indent = 2.5 * textWidth, 9
	g := &grid{}
	for i, texts := range t.Lines() {
		row, s := gridRow{Header: i == 0 && t.Header != nil}, body
		part := strings.HasPrefix(texts[0], partIndent)
		if s.Bold = row.Header || !t.Prose && strings.HasPrefix(texts[0], "Total cost"); part {
			s.ink = palette.Light.Quiet
		}
		for k, text := range texts {
			c := gridCell{Text: lettering.Fit(s.face(), strings.TrimSpace(format.Line(text)), longestCell), Style: s, Right: k > 0 && !t.Prose}
			if part && k == 0 {
				c.Indent = indent
			}
			if k == len(g.Widths) {
				g.Widths = append(g.Widths, 0)
			}
			// The point to spare is for a typeface whose letters are a little wider.
			g.Widths[k] = max(g.Widths[k], lettering.Width(s.face(), c.Text)+c.Indent+2*cellMargin+1)
			row.Cells = append(row.Cells, c)
		}
		g.Rows = append(g.Rows, row)
	}
	shareOut(g.Widths, textWidth)
	for i := range g.Rows {
		row := &g.Rows[i]
		for k := range row.Cells {
			c := &row.Cells[k]
			c.Width = g.Widths[k]
			c.lines = lettering.Wrap(c.Style.face(), c.Text, c.Width-c.Indent-2*cellMargin)
			row.height = max(row.height, float64(max(len(c.lines), 1))*body.Leading()+2*rowMargin)
		}
	}
	return g
}

// shareOut turns the widths that columns want into ones that fill the room. Narrow columns get what they
// want before wide ones must wrap.
func shareOut(widths []float64, room float64) {
	order := make([]int, len(widths))
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(widths[a], widths[b]) })
	for i, k := range order {
		widths[k] = min(widths[k], room/float64(len(order)-i))
		room -= widths[k]
	}
	for k := range widths {
		widths[k] += room / float64(len(widths))
	}
}

func (g *grid) height() (total float64) {
	for _, row := range g.Rows {
		total += row.height
	}
	return total
}
