package historytab

import (
	"image/color"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/store"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/present/findings"
	"cordon/ui/internal/widget/fields"
)

// newList makes rows only for the runs in view.
func (t *Tab) newList() *widget.List {
	list := widget.NewList(func() int { return len(t.entries) }, func() fyne.CanvasObject { return newRow(t) }, func(i int, o fyne.CanvasObject) {
		o.(*row).set(t.entries[i], slices.Contains(t.chosen, t.entries[i].ID))
	})
	// The rows show the selection themselves, as a list can hold only one.
	list.OnSelected = func(i int) {
		list.UnselectAll()
		t.choose([]int64{t.entries[i].ID})
	}
	return list
}

type row struct {
	widget.BaseWidget
	entry store.Entry
	tick  *widget.Check
}

func newRow(t *Tab) *row {
	r := &row{}
	r.tick = widget.NewCheck("", func(bool) { t.toggle(r.entry.ID) })
	r.ExtendBaseWidget(r)
	return r
}

func (r *row) set(entry store.Entry, chosen bool) {
	r.entry, r.tick.Checked = entry, chosen
	r.Refresh()
}

func (r *row) CreateRenderer() fyne.WidgetRenderer {
	return &rowRenderer{row: r, tint: &canvas.Rectangle{}, lines: [3]*canvas.Text{{TextStyle: fyne.TextStyle{Bold: true}}, {}, {}}}
}

type rowRenderer struct {
	*row
	tint  *canvas.Rectangle
	lines [3]*canvas.Text
}

const rowHeight, textLeft = 60, 38

func (r *rowRenderer) Destroy()           {}
func (r *rowRenderer) MinSize() fyne.Size { return fyne.NewSize(200, rowHeight) }
func (r *rowRenderer) Layout(fyne.Size)   { r.Refresh() }

func (r *rowRenderer) Objects() []fyne.CanvasObject {
	return []fyne.CanvasObject{r.tint, r.tick, r.lines[0], r.lines[1], r.lines[2]}
}

func (r *rowRenderer) Refresh() {
	e, size := r.entry, r.Size()
	if r.tint.FillColor = color.Transparent; r.tick.Checked {
		r.tint.FillColor = theme.ColorForWidget(theme.ColorNameSelection, r.row)
	}
	r.tint.Resize(size)
	r.tick.Resize(r.tick.MinSize())
	r.tick.Move(fyne.NewPos(6, (rowHeight-r.tick.MinSize().Height)/2))
	r.tick.Refresh()
	units := format.Units{Population: e.Population}
	figures := []string{"Infections " + units.Share(e.Infections), "peak " + units.Share(e.PeakInfectious), "cost " + format.Number(e.CompensatedCost)}
	colours := [3]fyne.ThemeColorName{theme.ColorNameForeground, theme.ColorNamePlaceHolder, theme.ColorNamePlaceHolder}
	if !e.Converged {
		figures, colours[2] = append([]string{"Not converged"}, figures[:2]...), theme.ColorNameError
	}
	kind := findings.Kind(e.Kind, e.Regime, e.Method) + " · " + e.Created.Local().Format("2 Jan 2006, 15:04")
	for i, text := range []string{format.Line(e.Name), kind, strings.Join(figures, " · ")} {
		line := r.lines[i]
		line.TextSize, line.Color = []float32{13, 11, 11}[i], theme.ColorForWidget(colours[i], r.row)
		line.Text = fields.Elide(text, max(size.Width-textLeft-fields.Gap, 100), line.TextSize, line.TextStyle)
		line.Move(fyne.NewPos(textLeft, []float32{4, 23, 39}[i]))
		line.Resize(line.MinSize())
	}
	canvas.Refresh(r.row)
}
