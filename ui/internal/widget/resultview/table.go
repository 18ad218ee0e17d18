package resultview

import (
	"math"
	"reflect"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/present/findings"
)

// tables shows some tables, one below the other, cutting cells short only where they cannot fit.
type tables struct {
	widget.BaseWidget
	shown []findings.Table
	// width is what the widest of them needs.
	width float32
}

func newTables() *tables {
	t := &tables{}
	t.ExtendBaseWidget(t)
	return t
}

func (t *tables) set(shown []findings.Table) {
	if !reflect.DeepEqual(shown, t.shown) {
		t.shown, t.width = shown, 0
		for _, table := range shown {
			_, width := columnWidths(table, math.MaxFloat32)
			t.width = max(t.width, width)
		}
		t.Refresh()
	}
}

func (t *tables) CreateRenderer() fyne.WidgetRenderer { return &tablesRenderer{owner: t} }

type tablesRenderer struct {
	owner *tables
	pool
}

const (
	rowHeight, tableGap = 23, 10
	cellSize, cellGap   = 12, 22
)

func (r *tablesRenderer) Layout(fyne.Size) { r.Refresh() }

func (r *tablesRenderer) MinSize() fyne.Size {
	height := 0
	for _, t := range r.owner.shown {
		height += (len(t.Lines())+1)*rowHeight + tableGap
	}
	return fyne.NewSize(200, float32(height))
}

func (r *tablesRenderer) Refresh() {
	colours, y := schemeOf(r.owner), float32(0)
	r.begin()
	for _, t := range r.owner.shown {
		widths, total := columnWidths(t, r.owner.Size().Width)
		r.text(t.Title, colours.Text, 13, true, r.owner.Size().Width).Move(fyne.NewPos(0, y+2))
		for i, line := range t.Lines() {
			y += rowHeight
			header, rule, ink := i == 0 && t.Header != nil, colours.Grid, colours.Text
			if header {
				rule = colours.Line
			} else if strings.HasPrefix(line[0], " ") {
				ink = colours.Quiet
			}
			r.box(rule, fyne.NewPos(0, y+rowHeight-1), fyne.NewSize(total, 1))
			x := float32(0)
			for k, cell := range line {
				text := r.text(format.Line(cell), ink, cellSize, header, widths[k]-cellGap+1)
				if text.Move(fyne.NewPos(x, y+3)); k > 0 && !t.Prose {
					text.Move(fyne.NewPos(x+widths[k]-text.Size().Width, y+3))
				}
				x += widths[k]
			}
		}
		y += rowHeight + tableGap
	}
	canvas.Refresh(r.owner)
}

// columnWidths gives each column what it needs, and takes from the widest what does not fit.
func columnWidths(t findings.Table, room float32) (widths []float32, total float32) {
	for i, line := range t.Lines() {
		widths = append(widths, make([]float32, max(0, len(line)-len(widths)))...)
		for k, cell := range line {
			need := fyne.MeasureText(format.Line(cell), cellSize, fyne.TextStyle{Bold: i == 0 && t.Header != nil}).Width + cellGap
			widths[k] = max(widths[k], min(need, room))
		}
	}
	for widest := room; ; widest *= 0.95 {
		total = 0
		for k := range widths {
			widths[k] = min(widths[k], widest)
			total += widths[k]
		}
		if total <= room || widest < cellGap {
			return widths, total
		}
	}
}
