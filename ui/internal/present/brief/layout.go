package brief

import (
	"fmt"
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot/font"

	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/chart/lettering"
	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/chart/picture"
	"cordon/ui/internal/present/findings"
)

// The page is A4. All lengths are in points.
const (
	pageWidth, pageHeight = 595.28, 841.89
	margin                = 40.0
	textWidth             = pageWidth - 2*margin
	// textHeight leaves a few lines over, for a word processor or a browser that breaks lines elsewhere.
	textHeight = pageHeight - 2*margin - 24
	// cellMargin lies to each side of a cell's text, and rowMargin above and below it.
	cellMargin, rowMargin = 4.0, 1.0
	// chartScale brings a chart's lettering down to the page's.
	chartScale = 0.66
)

// A style is how a paragraph is set. Its fields are exported for the templates, as are a block's.
type style struct {
	Name         string
	Size, Before float64
	Bold         bool
	ink          color.NRGBA
}

func (s style) Leading() float64 { return 1.3 * s.Size }
func (s style) Colour() string   { return fmt.Sprintf("%02X%02X%02X", s.ink.R, s.ink.G, s.ink.B) }
func (s style) face() font.Face  { return lettering.Face(s.Size, s.Bold) }

// A block is a paragraph, a table or a row of charts.
type block struct {
	Style  style
	Text   string
	Table  *grid
	Charts []figure.Figure
	Height float64
}

// A page is a list of blocks, and the styles that they use.
type page struct {
	Title  string
	Blocks []block
	Styles []style
}

// A thrift is one way to save room.
type thrift struct {
	size, chartHeight  float64
	planRows, warnings int
	// costParts splits the total cost, and remedies keeps warnings whole.
	costParts, remedies bool
}

var thrifts = []thrift{
	{9.5, 175, 14, 9, true, true},
	{9, 150, 14, 9, true, true},
	{8.5, 140, 10, 9, true, true},
	{8.5, 130, 8, 9, true, false},
	{8, 125, 8, 9, true, false},
	{8, 115, 6, 9, true, false},
	{8, 125, 8, 9, false, false},
	{8, 115, 5, 6, false, false},
}

// fit sets the brief with the least thrift that keeps it to one page. Beyond the last, the type shrinks.
func (b *Brief) fit() page {
	var figures []figure.Figure
	for _, chart := range b.charts {
		figures = append(figures, chart.Figure())
	}
	for i, shrink := 0, 1.0; ; i++ {
		t := thrifts[min(i, len(thrifts)-1)]
		if i >= len(thrifts) {
			shrink *= 0.94
		}
		t.size *= shrink
		if p := b.set(t, figures); p.height() <= textHeight || t.size < 2 {
			return p
		}
	}
}

func (p page) height() (total float64) {
	for _, b := range p.Blocks {
		total += b.Style.Before + b.Height
	}
	return total
}

func (b *Brief) set(t thrift, figures []figure.Figure) page {
	colours, size := palette.Light, t.size
	var (
		title   = style{"Title", 17, 0, true, colours.Text}
		heading = style{"Heading1", size + 1, size, true, colours.Accent}
		advice  = style{"Advice", size + 1, 2, false, colours.Text}
		warning = style{"Warning", size, 3, false, colours.Trouble}
		body    = style{"TableText", size, 0, false, colours.Text}
		note    = style{"Note", size - 1, 2, false, colours.Quiet}
		footer  = style{"Colophon", size - 1.5, size, false, colours.Quiet}
	)
	p := page{Title: b.title, Styles: []style{title, heading, advice, warning, body, note, footer}}
	say := func(s style, text string, mostLines float64) {
		if text = lettering.Fit(s.face(), format.Line(text), (mostLines-0.4)*textWidth); text != "" {
			lines := lettering.Wrap(s.face(), text, textWidth)
			p.Blocks = append(p.Blocks, block{Style: s, Text: text, Height: float64(len(lines)) * s.Leading()})
		}
	}
	tabulate := func(table findings.Table, below string) {
		say(heading, table.Title, 2)
		if g := newGrid(table, body); len(g.Rows) > 0 {
			p.Blocks = append(p.Blocks, block{Style: body, Table: g, Height: g.height()})
		}
		say(note, below, 4)
	}
	say(title, b.title, 2)
	say(note, b.subtitle, 2)
	say(heading, b.verdict, 2)
	for _, sentence := range b.advice {
		say(advice, sentence, 7)
	}
	for _, text := range t.shorten(b.warnings) {
		say(warning, text, 5)
	}
	if b.plan != nil {
		tabulate(b.plan(t.planRows))
	}
	outcomes := b.outcomes
	outcomes.Rows = slices.DeleteFunc(slices.Clone(outcomes.Rows), func(row []string) bool {
		return !t.costParts && strings.HasPrefix(row[0], partIndent) && !slices.Contains(doubtLabels, row[0])
	})
	tabulate(outcomes, b.outcomeNote)
	if len(figures) > 0 {
		p.Blocks = append(p.Blocks, block{Style: style{Before: size}, Charts: figures, Height: t.chartHeight})
	}
	tabulate(b.assumptions, b.assumptionNote)
	say(footer, b.footer, 3)
	return p
}

func (t thrift) shorten(warnings []string) (shown []string) {
	for i, text := range warnings {
		if i == t.warnings {
			return append(shown, "And "+format.Count(len(warnings)-i, "more warning")+": see the long report.")
		}
		if !t.remedies {
			text = findings.Gist(text)
		}
		shown = append(shown, "Warning: "+text)
	}
	return shown
}

// ChartWidth is that of each of a block's charts.
func (b block) ChartWidth() float64 { return textWidth / float64(len(b.Charts)) }

// sheet is the size at which a block's charts are drawn, before they are scaled down.
func (b block) sheet() picture.Sheet {
	const dpi = 300
	return picture.Sheet{Width: b.ChartWidth() / chartScale, Height: b.Height / chartScale, DPI: dpi * chartScale}
}
