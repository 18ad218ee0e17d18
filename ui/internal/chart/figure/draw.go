package figure

import (
	"slices"
	"strings"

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
	// repeats counts, for each name, the earlier ones in the legend that look the same.
	repeats map[string]int
}

// An Entry is a name in the legend, with the place where it can be clicked.
type Entry struct {
	Name  string
	Box   Box
	label string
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
		pen: pen{surface, look.Height}, look: look, figure: f.zoomed(), repeats: repeats(f),
		small: lettering.Face(11, false), bold: lettering.Face(13, true),
	}
	d.box(look.Scheme.Background, Box{0, 0, look.Width, look.Height})
	d.Plot = Box{Left: margin, Top: 6, Right: look.Width - margin - 4, Bottom: look.Height - 24}
	d.figure.Series = slices.DeleteFunc(slices.Clone(d.figure.Series), func(s Series) bool { return d.hidden(s.Name) })
	d.drawHeading(d.entries(f))
	if f.Source != "" {
		d.text(lettering.Face(9.5, false), look.Scheme.Quiet, point{margin, look.Height - 11}, starting, look.Width-2*margin, f.Source)
		d.Plot.Bottom -= lineHeight + 5
	}
	d.drawNotes()
	if f.X.Label != "" {
		middle := (d.Plot.Left + leastGutter + d.Plot.Right) / 2
		d.text(d.small, look.Scheme.Quiet, point{middle, d.Plot.Bottom + 13}, centred, d.width(), f.X.Label)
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
func (d *Drawing) drawHeading(entries []Entry) {
	f, colours, y := d.figure, d.look.Scheme, d.Plot.Top+10
	if d.Zoomed() && d.look.ShowHidden {
		f.Caption = strings.TrimPrefix(f.Caption+"; zoomed in, click to see all", "; ")
	}
	x := margin + d.text(d.bold, colours.Text, point{margin, y}, starting, d.width(), f.Title) + 8
	if x+lettering.Width(d.small, f.Caption) > d.Plot.Right && f.Caption != "" {
		x, y = margin, y+lineHeight
	}
	x += d.text(d.small, colours.Quiet, point{x, y + 0.7}, starting, d.Plot.Right-x, f.Caption)
	if f.Warning != "" {
		y += lineHeight
		x = margin + d.text(lettering.Face(11, true), colours.Trouble, point{margin, y}, starting, d.width(), f.Warning)
	}
	d.Plot.Top = d.drawLegend(entries, x, y+0.7) + lineHeight
	if len(f.Spans) > 0 {
		d.Plot.Top += 3
	}
}

// drawNotes writes the notes at the foot, in as many lines as leave room for the plot.
func (d *Drawing) drawNotes() {
	const noteHeight = 12.5
	face := lettering.Face(9.5, false)
	var lines []string
	for _, note := range d.figure.Notes {
		lines = append(lines, lettering.Wrap(face, format.Line(note), d.width())...)
	}
	if most := max(1, int(0.25*d.look.Height/noteHeight)); len(lines) > most {
		lines = append(lines[:most-1], "There are warnings that do not fit here; see the report.")
	}
	for i, line := range slices.Backward(lines) {
		d.text(face, d.look.Scheme.Warning, point{margin, d.Plot.Bottom + 18}, starting, d.width(), line)
		if d.Plot.Bottom -= noteHeight; i == 0 {
			d.Plot.Bottom -= 4
		}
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
