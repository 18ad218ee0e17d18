package figure

import "cordon/ui/internal/chart/lettering"

func (d *Drawing) rowMiddle(row int) float64 {
	return d.Plot.Top + (float64(row)+0.5)*(d.Plot.Bottom-d.Plot.Top)/float64(len(d.figure.Bars.Rows))
}

func (d *Drawing) drawBars() {
	bars, x, notes := d.figure.Bars, newExtent(d.figure.X), 0.0
	if len(bars.Rows) == 0 {
		return
	}
	x.add(bars.Origin)
	var names []string
	for _, row := range bars.Rows {
		names, notes = append(names, row.Label), max(notes, lettering.Width(d.small, row.Note))
		for _, piece := range row.Pieces {
			x.add(piece.From, piece.To)
		}
	}
	d.nameRows(names, d.rowMiddle)
	notes = min(notes, d.width()/2)
	d.Plot.Right -= notes
	d.setX(x, true)
	for _, t := range d.x.ticks {
		d.down(d.look.Scheme.Grid, d.placeX(t.value), d.Plot.Top, d.Plot.Bottom)
	}
	half := min(0.34*(d.Plot.Bottom-d.Plot.Top)/float64(len(names)), 13)
	for i, row := range bars.Rows {
		y, end := d.rowMiddle(i), d.placeX(bars.Origin)
		for _, piece := range row.Pieces {
			left, right := d.placeX(min(piece.From, piece.To)), d.placeX(max(piece.From, piece.To))
			if end = max(end, right); right-left > 0.2 && !d.hidden(piece.Name) {
				d.box(d.colour(piece.Name, piece.Ink, Columns), Box{left, y - half, right, y + half})
			}
		}
		d.text(d.small, d.look.Scheme.Text, point{end + 6, y}, starting, d.look.Width-end-8, row.Note)
	}
	d.down(d.look.Scheme.Quiet, d.placeX(bars.Origin), d.Plot.Top, d.Plot.Bottom)
}
