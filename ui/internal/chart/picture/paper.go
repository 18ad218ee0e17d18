package picture

import (
	"bytes"
	"fmt"
	"image/color"
	"io"
	"unicode/utf16"

	"codeberg.org/go-pdf/fpdf"
	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/chart/lettering"
)

// A Paper is a PDF file of one page, whose text can be searched and copied. It is a figure.Surface.
// gonum's own PDF canvas garbles every letter beyond ASCII.
type Paper struct {
	pdf *fpdf.Fpdf
	// What is drawn is scaled, and has its origin at left and bottom, in points from the page's top left.
	left, bottom, scale float64
}

const family = "noto"

// NewPaper returns an empty page of a size in points.
func NewPaper(title string, width, height float64) *Paper {
	pdf := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width, Ht: height}})
	pdf.SetTitle(title, true)
	pdf.SetLang("en")
	pdf.SetAutoPageBreak(false, 0)
	// fpdf writes into the bytes that it is given.
	pdf.AddUTF8FontFromBytes(family, "", bytes.Clone(lettering.File(false)))
	pdf.AddUTF8FontFromBytes(family, "B", bytes.Clone(lettering.File(true)))
	pdf.AddPage()
	pdf.SetLineJoinStyle("round")
	return &Paper{pdf: pdf, bottom: height, scale: 1}
}

// Draw draws a figure at a scale, with its top left corner so far from the page's.
func (p *Paper) Draw(f figure.Figure, s Sheet, left, top, scale float64) {
	figure.Draw(&Paper{p.pdf, left, top + s.Height*scale, scale}, f, s.look())
}

// Write ends the page and writes the file.
func (p *Paper) Write(w io.Writer) error { return p.pdf.Output(w) }

// SetColor implements figure.Surface.
func (p *Paper) SetColor(c color.Color) {
	plain := color.NRGBAModel.Convert(c).(color.NRGBA)
	r, g, b := int(plain.R), int(plain.G), int(plain.B)
	p.pdf.SetDrawColor(r, g, b)
	p.pdf.SetFillColor(r, g, b)
	p.pdf.SetTextColor(r, g, b)
	p.pdf.SetAlpha(float64(plain.A)/255, "Normal")
}

// SetLineWidth implements figure.Surface.
func (p *Paper) SetLineWidth(width vg.Length) { p.pdf.SetLineWidth(float64(width) * p.scale) }

// SetLineDash implements figure.Surface.
func (p *Paper) SetLineDash(pattern []vg.Length, offset vg.Length) {
	lengths := make([]float64, len(pattern))
	for i, length := range pattern {
		lengths[i] = float64(length) * p.scale
	}
	p.pdf.SetDashPattern(lengths, float64(offset)*p.scale)
}

// Stroke implements figure.Surface.
func (p *Paper) Stroke(path vg.Path) { p.trace(path, "D") }

// Fill implements figure.Surface.
func (p *Paper) Fill(path vg.Path) { p.trace(path, "F") }

func (p *Paper) place(at vg.Point) (x, y float64) {
	return p.left + float64(at.X)*p.scale, p.bottom - float64(at.Y)*p.scale
}

func (p *Paper) trace(path vg.Path, style string) {
	for _, part := range path {
		switch x, y := p.place(part.Pos); part.Type {
		case vg.MoveComp:
			p.pdf.MoveTo(x, y)
		case vg.LineComp:
			p.pdf.LineTo(x, y)
		case vg.CurveComp:
			x0, y0 := p.place(part.Control[0])
			x1, y1 := p.place(part.Control[1])
			p.pdf.CurveBezierCubicTo(x0, y0, x1, y1, x, y)
		case vg.CloseComp:
			p.pdf.ClosePath()
		}
	}
	if len(path) > 0 {
		p.pdf.DrawPath(style)
	}
}

// FillString implements figure.Surface.
func (p *Paper) FillString(face font.Face, at vg.Point, text string) {
	style := ""
	if face.Font.Weight == xfont.WeightBold {
		style = "B"
	}
	p.pdf.SetFont(family, style, float64(face.Font.Size)*p.scale)
	borrowed := func(character rune) bool { return lettering.Lookup(face, character).Borrowed }
	for rest := []rune(text); len(rest) > 0; {
		end := 1
		for end < len(rest) && borrowed(rest[end]) == borrowed(rest[0]) {
			end++
		}
		part := string(rest[:end])
		if borrowed(rest[0]) {
			p.fillBorrowed(face, at, part)
		} else {
			x, y := p.place(at)
			p.pdf.Text(x, y, part)
		}
		at.X, rest = at.X+vg.Length(lettering.Width(face, part)), rest[end:]
	}
}

// fillBorrowed draws text that the embedded font lacks as shapes, since fpdf cannot embed most system fonts.
// An invisible letter of the same width stands for the text in a search.
func (p *Paper) fillBorrowed(face font.Face, at vg.Point, text string) {
	const standIn = "x"
	p.Fill(lettering.Outline(face, at, text))
	var actual []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		actual = fmt.Appendf(actual, "%04X", unit)
	}
	stretch := 100 * lettering.Width(face, text) / lettering.Width(face, standIn)
	p.pdf.RawWriteStr(fmt.Sprintf("q 3 Tr %.1f Tz /Span <</ActualText <FEFF%s>>> BDC", stretch, actual))
	x, y := p.place(at)
	p.pdf.Text(x, y, standIn)
	p.pdf.RawWriteStr("EMC Q")
}
