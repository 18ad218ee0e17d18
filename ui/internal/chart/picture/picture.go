// Package picture draws a figure into a PNG, SVG or PDF file, in the light colours.
package picture

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"slices"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/chart/lettering"
	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/chart/raster"
)

// A Sheet is the size of a picture in points, 72 to the inch, and the series left out of it.
type Sheet struct {
	Width, Height float64
	// DPI is the resolution of a PNG.
	DPI    float64
	Hidden []string
}

// Pixels is the size of a PNG.
func (s Sheet) Pixels() (width, height int) {
	return int(math.Round(s.Width * s.DPI / 72)), int(math.Round(s.Height * s.DPI / 72))
}

func (s Sheet) look() figure.Look {
	return figure.Look{Width: s.Width, Height: s.Height, Scheme: &palette.Light, Hidden: s.Hidden}
}

// PNG writes pixels.
func PNG(w io.Writer, f figure.Figure, s Sheet) error {
	width, height := s.Pixels()
	img := image.NewRGBA(image.Rect(0, 0, width, height))
	var canvas raster.Canvas
	canvas.Reset(img, s.DPI/72)
	figure.Draw(&canvas, f, s.look())
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, img); err != nil {
		return err
	}
	// The resolution goes right after the header, so that a word processor knows the size on paper.
	const headerEnd, inchesInMetre = 33, 39.3701
	density := binary.BigEndian.AppendUint32(nil, uint32(math.Round(s.DPI*inchesInMetre)))
	chunk := slices.Concat([]byte("pHYs"), density, density, []byte{1})
	chunk = binary.BigEndian.AppendUint32(append([]byte{0, 0, 0, 9}, chunk...), crc32.ChecksumIEEE(chunk))
	_, err := w.Write(slices.Insert(encoded.Bytes(), headerEnd, chunk...))
	return err
}

// SVG writes vectors, with text that can still be edited.
func SVG(w io.Writer, f figure.Figure, s Sheet) error {
	canvas := vgsvg.New(vg.Length(s.Width), vg.Length(s.Height))
	figure.Draw(canvas, f, s.look())
	var encoded bytes.Buffer
	if _, err := canvas.WriteTo(&encoded); err != nil {
		return err
	}
	// Without the fallbacks, a viewer that lacks the font would use a serif. Quotes in text are escaped,
	// so only attributes can match.
	_, err := w.Write(bytes.ReplaceAll(encoded.Bytes(), []byte(`"font-family:Noto Sans;`), []byte(`"font-family:Noto Sans,Helvetica,Arial,sans-serif;`)))
	return err
}

// PDF writes vectors.
func PDF(w io.Writer, f figure.Figure, s Sheet) error {
	canvas := vgpdf.New(vg.Length(s.Width), vg.Length(s.Height))
	figure.Draw(outlined{canvas}, f, s.look())
	_, err := canvas.WriteTo(w)
	return err
}

// outlined draws text as shapes, since vgpdf garbles every letter beyond ASCII.
type outlined struct{ *vgpdf.Canvas }

// SetColor undoes the multiplication by alpha, which vgpdf forgets to, so that veils keep their hue.
func (o outlined) SetColor(c color.Color) {
	o.Canvas.SetColor(color.RGBA(color.NRGBAModel.Convert(c).(color.NRGBA)))
}

func (o outlined) FillString(face font.Face, at vg.Point, text string) {
	if path := lettering.Outline(face, at, text); len(path) > 0 {
		o.Fill(path)
	}
}
