package figure

import (
	"fmt"
	"image/color"
	"slices"

	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/chart/lettering"
	"cordon/ui/internal/chart/palette"
)

const (
	swatch   = 27.0
	entryGap = 12.0
)

// drawLegend ends the line that stops at x if it fits there, and otherwise takes lines of its own. It
// returns the middle of its last line.
func (d *Drawing) drawLegend(entries []Entry, x, y float64) float64 {
	total := -entryGap
	widths := make([]float64, len(entries))
	for i, e := range entries {
		widths[i] = swatch + min(lettering.Width(d.small, format.Line(e.label)), d.width()-swatch, 260)
		total += widths[i] + entryGap
	}
	if len(entries) == 0 {
		return y
	}
	if x+2*entryGap+total <= d.Plot.Right {
		x = d.Plot.Right - total
	} else {
		x, y = margin, y+lineHeight
	}
	for i, e := range entries {
		if x+widths[i] > d.Plot.Right+0.5 {
			if x, y = margin, y+lineHeight; y > 0.4*d.look.Height {
				d.text(d.small, d.look.Scheme.Quiet, point{x, y}, starting, d.width(), fmt.Sprintf("and %d more", len(entries)-i))
				break
			}
		}
		e.Box = Box{x, y - lineHeight/2, x + widths[i], y + lineHeight/2}
		ink, words := d.colour(e.Name, e.ink, e.style), d.look.Scheme.Text
		if d.hidden(e.Name) {
			ink, words = d.look.Scheme.Line, palette.Mix(d.look.Scheme.Quiet, d.look.Scheme.Background, 0.4)
		}
		d.drawSwatch(ink, e.style, d.repeats[e.Name], point{x, y})
		d.text(d.small, words, point{x + swatch, y}, starting, widths[i]-swatch, e.label)
		d.Legend, x = append(d.Legend, e), x+widths[i]+entryGap
	}
	return y
}

func (d *Drawing) drawSwatch(colour color.NRGBA, style Style, repeat int, left point) {
	const length = swatch - 5
	switch middle := (point{left.x + length/2, left.y}); style {
	case Dots:
		d.dot(colour, middle, 3)
	case Spots:
		d.dot(colour, middle, spotRadius)
	case Crosses:
		d.cross(colour, middle, 3.5)
	case Band, Columns:
		d.box(colour, Box{left.x + 5, left.y - 5, left.x + length - 1, left.y + 5})
	default:
		d.line(colour, style, repeat, left, point{left.x + length, left.y})
	}
}

// names lists all that a figure's legend can hold.
func names(f Figure) []Entry {
	var entries []Entry
	add := func(name string, ink palette.Ink, style Style) {
		at := slices.IndexFunc(entries, func(e Entry) bool { return e.Name == name })
		if at >= 0 && style == Solid {
			entries[at].style = style
		} else if at < 0 && name != "" {
			entries = append(entries, Entry{Name: name, label: name, ink: ink, style: style})
		}
	}
	for _, s := range f.Series {
		add(s.Name, s.Ink, s.Style)
	}
	if f.Bars != nil {
		for _, row := range f.Bars.Rows {
			for _, piece := range row.Pieces {
				add(piece.Name, piece.Ink, Columns)
			}
		}
	}
	return entries
}

// entries is the legend of the whole figure. A line that leaves the plot says how high it goes.
func (d *Drawing) entries(whole Figure) []Entry {
	entries := slices.DeleteFunc(names(whole), func(e Entry) bool { return d.hidden(e.Name) && !d.look.ShowHidden })
	top := d.figure.upwards().high
	for _, s := range d.figure.Series {
		if at := slices.IndexFunc(entries, func(e Entry) bool { return e.Name == s.Name }); s.Backdrop && at >= 0 {
			reach := newExtent(Axis{})
			if reach.add(slices.Concat(s.Y, s.Upper)...); reach.high > top {
				entries[at].label = s.Name + " (up to " + whole.Y.write(format.Significant(reach.high*whole.Y.factor(), 3)/whole.Y.factor()) + ")"
			}
		}
	}
	return entries
}

func repeats(f Figure) map[string]int {
	counts, entries := map[string]int{}, names(f)
	for i, e := range entries {
		for _, earlier := range entries[:i] {
			if earlier.ink == e.ink && earlier.style == e.style {
				counts[e.Name]++
			}
		}
	}
	return counts
}

// colour pales a band, and a bar whose ink is taken, as bars have no dashes.
func (d *Drawing) colour(name string, ink palette.Ink, style Style) color.NRGBA {
	colour := d.look.Scheme.Colour(ink)
	if style == Band {
		return palette.Mix(colour, d.look.Scheme.Background, 0.65)
	}
	if repeat := d.repeats[name]; style == Columns && repeat > 0 {
		return palette.Mix(colour, d.look.Scheme.Background, 1-1/float64(repeat+1))
	}
	return colour
}
