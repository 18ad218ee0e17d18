// Package figure describes a chart, and draws it alike on the screen and into files.
package figure

import (
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/chart/palette"
)

// A Figure is one chart. It has Series, or Heat, or Bars.
type Figure struct {
	Title string
	// Caption follows the title, and says what the vertical axis or the colour shows.
	Caption string
	// Warning stands out above the plot, and Source below it.
	Warning, Source string
	// Notes stand below the plot, where a figure is seen without the warnings of its run.
	Notes []string
	X, Y  Axis
	// Scatter says that the marks are read one by one, and not all at one X.
	Scatter bool

	Series []Series
	// Spans shade stretches of X.
	Spans []Span
	Heat  *Heat
	Bars  *Bars
}

// Logarithmic reports whether the figure asks for a log scale, upwards or in its colours.
func (f Figure) Logarithmic() bool { return f.Y.Log || f.Heat != nil && f.Heat.Scale.Log }

// A Quantity says how an axis writes its values.
type Quantity int

// The quantities.
const (
	Plain Quantity = iota
	Count          // whole numbers
	Share          // per cent, or people
	Time           // days, or dates
	Money          // a cost, in the currency if there is one
	Sum            // a cost for each head, shown for the whole population where that is known
	Total          // anything else for each head, shown like Sum
)

// An Axis is a direction of a figure. Its range comes from the data.
type Axis struct {
	Label    string
	Quantity Quantity
	Units    format.Units
	// Log has a place for 0 below its lowest decade.
	Log bool
	// Include lists values that the range must take in.
	Include []float64
	// Zoom narrows the horizontal axis.
	Zoom Range
}

// A Style is the way a series is drawn.
type Style int

// The styles.
const (
	Solid Style = iota
	Dashed
	Dotted
	Dots
	Crosses
	Band    // from Y to Upper
	Columns // a histogram: X holds the edges, one more than Y
	Rule    // level at Y[0]
	Spots   // large dots, for a few points that matter
)

// marks reports whether the points stand by themselves.
func (s Style) marks() bool { return s == Dots || s == Crosses || s == Spots }

// A Series is a line or a set of marks, with X ascending. NaN in Y leaves a gap.
type Series struct {
	// Name is the entry in the legend, which series may share. Detail tells those apart on hover.
	Name, Detail string
	Ink          palette.Ink
	Style        Style
	X, Y, Upper  []float64
	// Keys, if set, has an entry for each mark.
	Keys []Key
	// Backdrop lets a line leave the plot where it would dwarf the others.
	Backdrop bool
}

// A Span is a named stretch.
type Span struct {
	Name     string
	From, To float64
	// Tinted sets it off from the plain ones.
	Tinted bool
}

// Heat is a grid of values. Values[row][column] lies at Y[row] or Rows[row], and at X[column]; the
// first row is the lowest. NaN leaves a cell empty.
type Heat struct {
	X, Y   []float64
	Rows   []string
	Values [][]float64
	// Flagged, if set, crosses out cells.
	Flagged [][]bool
	Scale   Axis
}

// Bars lie along X, the first at the top.
type Bars struct {
	Rows []BarRow
	// Origin is where a line is drawn across them.
	Origin float64
}

// A BarRow is a label with some pieces, and a note at their end.
type BarRow struct {
	Label, Note string
	Pieces      []Piece
}

// A Piece is one stretch of a bar. Its Name is the entry in the legend, and Value shows on hover.
type Piece struct {
	Name            string
	Ink             palette.Ink
	From, To, Value float64
}
