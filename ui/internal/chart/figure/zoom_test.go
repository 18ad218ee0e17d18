package figure

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"cordon/ui/internal/chart/palette"
)

// looks is a surface that notes the colour and dashes of each stroke.
type looks struct {
	colour, dashes string
	seen           map[string]bool
}

func (l *looks) SetColor(c color.Color)                       { l.colour = fmt.Sprint(c) }
func (l *looks) SetLineDash(pattern []vg.Length, _ vg.Length) { l.dashes = fmt.Sprint(pattern) }
func (l *looks) Stroke(vg.Path)                               { l.seen[l.colour+l.dashes] = true }
func (*looks) SetLineWidth(vg.Length)                         {}
func (*looks) Fill(vg.Path)                                   {}
func (*looks) FillString(font.Face, vg.Point, string)         {}

func recorded(f Figure) (*Drawing, map[string]bool) {
	surface := &looks{seen: map[string]bool{}}
	return Draw(surface, f, Look{Width: 700, Height: 400, Scheme: &palette.Light}), surface.seen
}

func TestNoTwoNamedLinesLookAlike(t *testing.T) {
	var f Figure
	for i := range 30 {
		f.Series = append(f.Series, Series{Name: fmt.Sprint(i), Ink: palette.Nth(i), X: []float64{0, 1}, Y: []float64{0, float64(i)}})
	}
	if _, seen := recorded(f); len(seen) != len(f.Series) {
		t.Errorf("%d lines have %d looks", len(f.Series), len(seen))
	}
}

func TestAZoomRefitsBothAxes(t *testing.T) {
	f := Figure{Series: []Series{{X: []float64{0, 10, 20, 30}, Y: []float64{0, 1, 2, 1000}}}}
	f.X.Zoom = Range{5, 15}
	d, _ := recorded(f)
	if got := d.Between(d.Plot.Right, d.Plot.Left); got != f.X.Zoom || d.y.high > 2 || !slices.Equal(d.figure.Series[0].Y, []float64{0.5, 1, 1.5}) {
		t.Errorf("the chart shows %v up to %v: %v", got, d.y.high, d.figure.Series[0].Y)
	}
	f.X.Zoom = Range{40, 50}
	if d, _ := recorded(f); d.Zoomed() {
		t.Error("the chart is zoomed in on nothing")
	}
}

func TestADwarfingBackdropLeavesThePlotAndSaysHowFar(t *testing.T) {
	x := []float64{0, 1, 2}
	backdrop := Series{Name: "No policy", X: x, Y: []float64{0, 100, 0}, Backdrop: true}
	d, _ := recorded(Figure{Series: []Series{backdrop, {Name: "Plan", X: x, Y: []float64{0, 1, 0}}}})
	if d.y.high > 2 || d.Legend[0].label != "No policy (up to 100)" {
		t.Errorf("the axis ends at %v, and the legend says %q", d.y.high, d.Legend[0].label)
	}
	if cut := backdrop.below(50); cut.X[1] != 0.5 || !math.IsNaN(cut.Y[2]) {
		t.Errorf("the line is cut to %v, %v", cut.X, cut.Y)
	}
}
