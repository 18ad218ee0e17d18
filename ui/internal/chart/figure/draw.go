package figure

import (
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot/font"

	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/chart/lettering"
	"cordon/ui/internal/chart/palette"
)

// A Look is how a figure is to be drawn.
type Look struct {
	Width, Height float64
	Scheme        *palette.Scheme
	// Hidden lists entries of the legend whose series are switched off. With ShowHidden they keep their
	// place in it.
	Hidden     []string
	ShowHidden bool
}

// A Drawing says where the parts of a figure went.
type Drawing struct {
	Plot   Box
	Legend []Entry

	pen
	look        Look
	figure      Figure
	x, y        scale
	small, bold font.Face
}

// An Entry is a name in the legend, with the place where it can be clicked.
type Entry struct {
	Name  string
	Box   Box
	ink   palette.Ink
	style Style
}

const (
	margin     = 12.0
	lineHeight = 17.0
	// leastGutter keeps the plot's edge still while a slider changes the ticks.
	leastGutter = 46.0
)

// Draw draws a figure over the whole of a surface.
func Draw(surface Surface, f Figure, look Look) *Drawing {
	d := &Drawing{
		pen: pen{surface, look.Height}, look: look, figure: f,
		small: lettering.Face(11, false), bold: lettering.Face(13, true),
	}
	d.box(look.Scheme.Background, Box{0, 0, look.Width, look.Height})
	d.Plot = Box{Left: margin, Top: 6, Right: look.Width - margin - 4, Bottom: look.Height - 24}
	d.drawHeading()
	d.figure.Series = slices.DeleteFunc(slices.Clone(f.Series), func(s Series) bool { return d.hidden(s.Name) })
	if f.Source != "" {
		d.text(lettering.Face(9.5, false), look.Scheme.Quiet, point{margin, look.Height - 11}, starting, look.Width-2*margin, f.Source)
		d.Plot.Bottom -= lineHeight + 5
	}
	if f.X.Label != "" {
		d.text(d.small, look.Scheme.Quiet, point{(d.Plot.Left + leastGutter + d.Plot.Right) / 2, d.Plot.Bottom + 13}, centred, d.width(), f.X.Label)
		d.Plot.Bottom -= lineHeight - 2
	}
	switch {
	case d.width() < 140 || d.Plot.Bottom-d.Plot.Top < 24:
		d.Plot = Box{}
	case f.Heat != nil:
		d.drawHeat()
	case f.Bars != nil:
		d.drawBars()
	default:
		d.drawSeries()
	}
	// The drawing outlives the surface.
	d.surface = nil
	return d
}

func (d *Drawing) hidden(name string) bool { return slices.Contains(d.look.Hidden, name) }

func (d *Drawing) width() float64 { return d.Plot.Right - d.Plot.Left }

func (d *Drawing) placeX(x float64) float64 {
	return d.Plot.Left + min(max(d.x.fraction(x), 0), 1)*d.width()
}

func (d *Drawing) placeY(y float64) float64 {
	return d.Plot.Bottom - min(max(d.y.fraction(y), 0), 1)*(d.Plot.Bottom-d.Plot.Top)
}

// drawHeading draws all that stands above the plot, and moves the plot's top below it.
func (d *Drawing) drawHeading() {
	f, colours, y := d.figure, d.look.Scheme, d.Plot.Top+10
	x := margin + d.text(d.bold, colours.Text, point{margin, y}, starting, d.width(), f.Title) + 8
	if x+lettering.Width(d.small, f.Caption) > d.Plot.Right && f.Caption != "" {
		x, y = margin, y+lineHeight
	}
	x += d.text(d.small, colours.Quiet, point{x, y + 0.7}, starting, d.Plot.Right-x, f.Caption)
	if f.Warning != "" {
		y += lineHeight
		x = margin + d.text(lettering.Face(11, true), colours.Trouble, point{margin, y}, starting, d.width(), f.Warning)
	}
	d.Plot.Top = d.drawLegend(x, y+0.7) + lineHeight
}

const (
	swatch   = 22.0
	entryGap = 14.0
)

// drawLegend ends the line that stops at x if it fits there, and otherwise takes lines of its own. It
// returns the middle of its last line.
func (d *Drawing) drawLegend(x, y float64) float64 {
	entries, total := d.entries(), -entryGap
	widths := make([]float64, len(entries))
	for i, e := range entries {
		widths[i] = swatch + min(lettering.Width(d.small, format.Line(e.Name)), d.width()-swatch, 260)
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
		ink, words := d.look.Scheme.Colour(e.ink), d.look.Scheme.Text
		if d.hidden(e.Name) {
			ink, words = d.look.Scheme.Line, palette.Mix(d.look.Scheme.Quiet, d.look.Scheme.Background, 0.4)
		}
		d.drawSwatch(ink, e.style, point{x, y})
		d.text(d.small, words, point{x + swatch, y}, starting, widths[i]-swatch, e.Name)
		d.Legend, x = append(d.Legend, e), x+widths[i]+entryGap
	}
	return y
}

func (d *Drawing) entries() []Entry {
	var entries []Entry
	add := func(name string, ink palette.Ink, style Style) {
		at := slices.IndexFunc(entries, func(e Entry) bool { return e.Name == name })
		if at >= 0 && style == Solid {
			entries[at].style = style
		} else if at < 0 && name != "" && (d.look.ShowHidden || !d.hidden(name)) {
			entries = append(entries, Entry{Name: name, ink: ink, style: style})
		}
	}
	for _, s := range d.figure.Series {
		add(s.Name, s.Ink, s.Style)
	}
	if bars := d.figure.Bars; bars != nil {
		for _, row := range bars.Rows {
			for _, piece := range row.Pieces {
				add(piece.Name, piece.Ink, Columns)
			}
		}
	}
	return entries
}

func (d *Drawing) drawSwatch(colour color.NRGBA, style Style, left point) {
	const length = swatch - 5
	switch middle := (point{left.x + length/2, left.y}); style {
	case Dots:
		d.dot(colour, middle, 3)
	case Crosses:
		d.cross(colour, middle, 3.5)
	case Band, Columns:
		d.box(colour, Box{left.x + 5, left.y - 5, left.x + length - 1, left.y + 5})
	default:
		d.line(colour, style, left, point{left.x + length, left.y})
	}
}

// setY makes the vertical scale, and room for its labels.
func (d *Drawing) setY(e extent, round bool) {
	d.y = newScale(d.figure.Y, e, min((d.Plot.Bottom-d.Plot.Top)/34, 7), round)
	gutter := leastGutter
	for _, t := range d.y.ticks {
		gutter = max(gutter, lettering.Width(d.small, t.label)+7)
	}
	d.Plot.Left += min(gutter, d.width()/2)
	for _, t := range d.y.ticks {
		d.text(d.small, d.look.Scheme.Quiet, point{d.Plot.Left - 7, d.placeY(t.value)}, ending, gutter, t.label)
	}
}

// setX makes the horizontal scale and draws its axis.
func (d *Drawing) setX(e extent, round bool) {
	d.x = newScale(d.figure.X, e, d.width()/80, round)
	d.across(d.look.Scheme.Line, d.Plot.Left, d.Plot.Right, d.Plot.Bottom+1)
	for i, t := range d.x.ticks {
		if i == 0 && d.x.Quantity == Time && d.x.Units.Start == nil {
			t.label = "Day " + t.label
		}
		x, half := d.placeX(t.value), lettering.Width(d.small, t.label)/2
		d.down(d.look.Scheme.Line, x, d.Plot.Bottom+1, d.Plot.Bottom+5)
		d.text(d.small, d.look.Scheme.Quiet, point{min(x, d.look.Width-half-2), d.Plot.Bottom + 14}, centred, 90, t.label)
	}
}
