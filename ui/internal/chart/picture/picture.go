// Package picture draws a figure into a PNG, SVG or PDF file, in the light colours.
package picture

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"html/template"
	"image"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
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
	canvas := &measuring{Canvas: vgsvg.New(vg.Length(s.Width), vg.Length(s.Height))}
	figure.Draw(canvas, f, s.look())
	var encoded bytes.Buffer
	if _, err := canvas.WriteTo(&encoded); err != nil {
		return err
	}
	// A viewer that lacks the font gets a sans-serif, and holds each text to its room, so that none runs into
	// the next. Quotes and brackets in text are escaped, so only markup can match.
	const font = `"font-family:Noto Sans`
	parts := strings.Split(strings.ReplaceAll(encoded.String(), font+";", font+",Arial,Helvetica,sans-serif;"), "<text ")
	for i, width := range canvas.widths {
		parts[i+1] = fmt.Sprintf(`textLength="%.1f" lengthAdjust="spacingAndGlyphs" %s`, width, parts[i+1])
	}
	_, err := io.WriteString(w, strings.Join(parts, "<text "))
	return err
}

// measuring notes the width of each text.
type measuring struct {
	*vgsvg.Canvas
	widths []float64
}

func (m *measuring) FillString(face font.Face, at vg.Point, text string) {
	m.widths = append(m.widths, lettering.Width(face, text))
	m.Canvas.FillString(face, at, text)
}

// Inline returns an SVG element for an HTML page.
func Inline(f figure.Figure, s Sheet) (template.HTML, error) {
	var svg strings.Builder
	if err := SVG(&svg, f, s); err != nil {
		return "", err
	}
	// The SVG writer has escaped all text. Its XML prologue has no place in HTML.
	return template.HTML(svg.String()[strings.Index(svg.String(), "<svg"):]), nil
}

// PDF writes vectors, with text that can be searched.
func PDF(w io.Writer, f figure.Figure, s Sheet) error {
	paper := NewPaper(f.Title, s.Width, s.Height)
	paper.Draw(f, s, 0, 0, 1)
	return paper.Write(w)
}
