package tableimport

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/store/table"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/widget/fields"
)

const (
	previewRows = 200
	tableHeight = 124
	notesHeight = 84
)

// An outcome shows the table as it was found and, below, what would come of it.
type outcome struct {
	content        fyne.CanvasObject
	caption        *fields.Text
	cells          *grid
	summary        *fields.Text
	notes, picture *fyne.Container
	notesScroll    *container.Scroll
}

func newOutcome() *outcome {
	o := &outcome{caption: fields.NewHint(""), cells: newGrid(), summary: fields.NewHeading(""), notes: fields.Tight(), picture: container.NewStack()}
	height := &canvas.Rectangle{}
	height.SetMinSize(fyne.NewSize(0, tableHeight))
	o.notesScroll = fields.NewScroll(o.notes)
	top := fields.Column(fields.Tight(o.caption, container.NewStack(height, o.cells)), fields.Tight(o.summary, o.notesScroll))
	o.content = fields.Inset(fields.Gap, fields.Margin, container.NewBorder(top, nil, nil, nil, o.picture))
	return o
}

// showTable takes nil for a table that could not be cut into cells.
func (o *outcome) showTable(t *table.Table) {
	if t == nil {
		o.caption.SetText("The table is not read yet.")
		o.cells.set(nil, nil)
		return
	}
	caption := fmt.Sprintf("The table as found. Rows: %d. Columns: %d.", t.Len(), len(t.Columns))
	if t.Len() > previewRows {
		caption += fmt.Sprintf(" The first %d rows are shown.", previewRows)
	}
	o.caption.SetText(caption)
	o.cells.set(t.Columns, t.Preview(previewRows))
}

func (o *outcome) say(summary string, colour fyne.ThemeColorName, notes []string, picture fyne.CanvasObject) {
	o.summary.Set(summary, colour)
	o.notes.Objects, o.picture.Objects = nil, nil
	for _, note := range notes {
		o.notes.Objects = append(o.notes.Objects, fields.NewText("• "+note))
	}
	o.notes.Resize(fyne.NewSize(o.summary.Size().Width, 0))
	o.notes.Refresh()
	o.notesScroll.SetMinSize(fyne.NewSize(0, min(notesHeight, o.notes.MinSize().Height)))
	fields.SetVisible(o.notesScroll, notes != nil)
	if picture != nil {
		o.picture.Objects = []fyne.CanvasObject{picture}
	}
}

// A grid is a compact, read-only table under a header.
type grid struct {
	widget.Table
	header []string
	rows   [][]string
}

const widestCell = 190

func newGrid() *grid {
	g := &grid{}
	g.ExtendBaseWidget(g)
	g.ShowHeaderRow = true
	g.Length = func() (rows, columns int) { return len(g.rows), len(g.header) }
	g.CreateCell = func() fyne.CanvasObject { return &canvas.Text{Text: "0", TextSize: theme.CaptionTextSize()} }
	g.CreateHeader = g.CreateCell
	g.UpdateCell = func(at widget.TableCellID, cell fyne.CanvasObject) {
		g.fill(cell, g.rows[at.Row][at.Col], fyne.TextStyle{})
	}
	g.UpdateHeader = func(at widget.TableCellID, cell fyne.CanvasObject) {
		if at.Col >= 0 && at.Col < len(g.header) {
			g.fill(cell, g.header[at.Col], fyne.TextStyle{Bold: true})
		}
	}
	g.OnSelected = func(widget.TableCellID) { g.UnselectAll() }
	return g
}

// AccessibilityLabel implements fyne.Accessible.
func (g *grid) AccessibilityLabel() string {
	return "A table of " + format.Count(len(g.rows), "row") + ", headed " + strings.Join(g.header, ", ")
}

// AccessibilityRole implements fyne.Accessible.
func (g *grid) AccessibilityRole() fyne.AccessibleRole { return fyne.AccessibleRoleText }

func cellText(text string, style fyne.TextStyle) string {
	runes := []rune(text)
	return " " + fields.Elide(string(runes[:min(len(runes), 100)]), widestCell, theme.CaptionTextSize(), style)
}

func (g *grid) fill(cell fyne.CanvasObject, words string, style fyne.TextStyle) {
	text := cell.(*canvas.Text)
	text.Text, text.TextStyle, text.Color = cellText(words, style), style, theme.ColorForWidget(theme.ColorNameForeground, g)
	text.Refresh()
}

func (g *grid) set(header []string, rows [][]string) {
	// With no rows, setting a width redraws nothing.
	g.header, g.rows = header, nil
	for column, name := range header[:min(len(header), 250)] {
		longest := ""
		for _, row := range rows {
			if len(row[column]) > len(longest) {
				longest = row[column]
			}
		}
		bold, width := fyne.TextStyle{Bold: true}, float32(0)
		for _, text := range []string{name, longest} {
			width = max(width, fyne.MeasureText(cellText(text, bold), theme.CaptionTextSize(), bold).Width)
		}
		g.SetColumnWidth(column, width+fields.Gap)
	}
	g.rows = rows
	g.Refresh()
}
