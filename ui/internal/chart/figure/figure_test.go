package figure

import (
	"fmt"
	"image"
	"math"
	"slices"
	"testing"
	"time"

	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/chart/raster"
)

func paint(f Figure, width, height int, scale float64) (*image.RGBA, *Drawing) {
	img := image.NewRGBA(image.Rect(0, 0, int(float64(width)*scale), int(float64(height)*scale)))
	var canvas raster.Canvas
	canvas.Reset(img, scale)
	return img, Draw(&canvas, f, Look{Width: float64(width), Height: float64(height), Scheme: &palette.Light})
}

func TestTicks(t *testing.T) {
	start := time.Date(2020, 2, 24, 0, 0, 0, 0, time.UTC)
	dates := Axis{Quantity: Time, Units: format.Units{Start: &start}}
	for _, c := range []struct {
		axis   Axis
		values []float64
		want   []string
	}{
		{Axis{Quantity: Share}, []float64{0, 0.68}, []string{"0%", "20%", "40%", "60%", "80%"}},
		{Axis{Quantity: Share, Units: format.Units{Population: 6e7}}, []float64{0, 1}, []string{"0", "20M", "40M", "60M"}},
		{Axis{Quantity: Share, Log: true}, []float64{0, 0.002, 0.9}, []string{"0%", "0.1%", "1%", "10%", "100%"}},
		{Axis{Log: true}, []float64{1, 1}, []string{"0.1", "1"}},
		{dates, []float64{0, 120}, []string{"Mar 2020", "Apr 2020", "May 2020", "Jun 2020"}},
		{dates, []float64{0, 21}, []string{"24 Feb", "2 Mar", "9 Mar", "16 Mar"}},
	} {
		e := newExtent(c.axis)
		e.add(c.values...)
		var got []string
		for _, tick := range newScale(c.axis, e, 4, c.axis.Quantity != Time).ticks {
			got = append(got, tick.label)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%v: got %q, want %q", c.values, got, c.want)
		}
	}
}

func TestLinesLieWhereTheirValuesSayAtAnyResolution(t *testing.T) {
	f := Figure{Series: []Series{{Name: "Rising", Ink: palette.Red, X: []float64{0, 10}, Y: []float64{0, 1}}}}
	for _, scale := range []float64{1, 2.5} {
		img, d := paint(f, 400, 200, scale)
		x, y := 0.75*d.Plot.Left+0.25*d.Plot.Right, 0.75*d.Plot.Bottom+0.25*d.Plot.Top
		r, g, b, _ := img.At(int(x*scale), int(y*scale)).RGBA()
		if want := palette.Light.Colour(palette.Red); [3]uint8{uint8(r), uint8(g), uint8(b)} != [3]uint8{want.R, want.G, want.B} {
			t.Errorf("scale %v: the line is not at a quarter of both axes", scale)
		}
	}
}

func TestThinningKeepsASpikeAndLegendsCoverNoLine(t *testing.T) {
	const n = 100_000
	f := Figure{Title: "A title", Caption: "and a caption"}
	spiky := Series{X: make([]float64, n), Y: make([]float64, n)}
	for i := range n {
		spiky.X[i] = float64(i)
	}
	spiky.Y[54_321] = 1
	for i := range 30 {
		spiky.Name = fmt.Sprint("A state with a long name ", i)
		f.Series = append(f.Series, spiky)
	}
	_, d := paint(f, 500, 300, 1)
	line := d.trace(spiky.X, spiky.Y)[0]
	if len(line) > 3000 || !slices.ContainsFunc(line, func(p point) bool { return p.y == d.Plot.Top }) {
		t.Errorf("%d points are left, or the spike is gone", len(line))
	}
	if last := d.Legend[len(d.Legend)-1]; last.Box.Bottom > d.Plot.Top || d.Plot.Bottom-d.Plot.Top < 100 {
		t.Errorf("the legend ends at %v, and the plot is %+v", last.Box.Bottom, d.Plot)
	}
}

func TestOddValuesStillGiveAnAxis(t *testing.T) {
	for _, values := range [][]float64{{0, 0}, {math.NaN(), math.Inf(1)}, {-1e300, 1e300}, {5e-324, 1e-320}, {1, 1 + 1e-15}, {-3, 0}} {
		for _, log := range []bool{false, true} {
			f := Figure{Y: Axis{Log: log, Quantity: Share}, Series: []Series{{X: []float64{2, 2}, Y: values}}}
			if _, d := paint(f, 300, 200, 1); len(d.y.ticks) < 2 || len(d.y.ticks) > 20 {
				t.Errorf("%v, log %v: %d ticks", values, log, len(d.y.ticks))
			}
		}
	}
}

func TestLegendsShowNamesOfOneLetter(t *testing.T) {
	draw := func(name string) []byte {
		line := Series{Name: name, Ink: palette.Red, X: []float64{0, 1}, Y: []float64{0, 1}}
		img, _ := paint(Figure{Series: []Series{{Name: "Other", Ink: palette.Red, X: line.X, Y: line.Y}, line}}, 400, 200, 1)
		return img.Pix
	}
	// The two letters are equally wide.
	if slices.Equal(draw("b"), draw("d")) {
		t.Error("the name is not drawn")
	}
}
