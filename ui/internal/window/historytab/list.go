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

func (t *Tab) newList() *fields.List {
	fill := func(i int, o fyne.CanvasObject) {
		o.(*row).set(t.entries[i], slices.Contains(t.chosen, t.entries[i].ID))
	}
	list := fields.NewList("Stored runs", func() int { return len(t.entries) }, func() fyne.CanvasObject { return newRow(t) }, fill)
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
	tick  *fields.Check
	// order is that of the list, whose figure each row must show.
	order func() store.Order
}

func newRow(t *Tab) *row {
	r := &row{order: func() store.Order { return t.query.Sort }}
	r.tick = fields.NewCheck("", false, func(bool) { t.toggle(r.entry.ID) })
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
	figures := []string{
		"Infections " + units.Share(e.Infections),
		"cost " + format.Money(e.CompensatedCost, e.Currency) + " a head in " + format.Short(e.Days) + " days",
	}
	if e.Deaths > 0 {
		figures[0] = "Deaths " + units.Share(e.Deaths)
	}
	if r.order() == store.ByPeak {
		figures[0] = "Peak " + units.Share(e.PeakInfectious)
	} else if r.order() == store.ByInfections {
		figures[0] = "Infections " + units.Share(e.Infections)
	}
	colours := [3]fyne.ThemeColorName{theme.ColorNameForeground, theme.ColorNamePlaceHolder, theme.ColorNamePlaceHolder}
	if !e.Converged {
		figures, colours[2] = []string{"Not converged", figures[0]}, theme.ColorNameError
	}
	kind := findings.Kind(e.Kind, e.Regime, e.Method) + " · " + e.Created.Local().Format("2 Jan 2006, 15:04")
	if e.Warnings > 0 {
		kind, colours[1] = format.Count(e.Warnings, "warning")+" · "+kind, theme.ColorNameWarning
	}
	texts := []string{format.Line(e.Name), kind, strings.Join(figures, " · ")}
	r.tick.Name = strings.Join(texts, ", ")
	for i, text := range texts {
		line := r.lines[i]
		line.TextSize, line.Color = []float32{13, 11, 11}[i], theme.ColorForWidget(colours[i], r.row)
		line.Text = fields.Elide(text, max(size.Width-textLeft-fields.Gap, 100), line.TextSize, line.TextStyle)
		line.Move(fyne.NewPos(textLeft, []float32{4, 23, 39}[i]))
		line.Resize(line.MinSize())
	}
	canvas.Refresh(r.row)
}
