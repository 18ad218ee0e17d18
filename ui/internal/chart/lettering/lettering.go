// Package lettering gives charts the window's typeface, as widths and as outlines.
package lettering

import (
	_ "embed"
	"strings"
	"sync"

	"codeberg.org/go-fonts/dejavu/dejavusans"
	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// em is the size at which glyphs are loaded: large, since outlines come in 64ths of a pixel.
const em = 1024

// A Glyph is one character at size 1, with y upwards.
type Glyph struct {
	Advance vg.Length
	Outline vg.Path
}

type glyphKey struct {
	character rune
	bold      bool
}

// These are the files that the toolkit uses for the window's own text.
var (
	//go:embed fonts/NotoSans-Regular.ttf
	regularFile []byte
	//go:embed fonts/NotoSans-Bold.ttf
	boldFile []byte
)

type fontSet struct{ regular, bold, symbols *sfnt.Font }

var (
	fonts = sync.OnceValue(func() fontSet {
		parse := func(data []byte) *sfnt.Font {
			f, err := sfnt.Parse(data)
			if err != nil {
				panic("a built-in font is damaged: " + err.Error())
			}
			return f
		}
		return fontSet{
			regular: parse(regularFile),
			bold:    parse(boldFile),
			// The text font has no arrows and few mathematical signs.
			symbols: parse(dejavusans.TTF),
		}
	})

	guard  sync.Mutex
	glyphs = map[glyphKey]*Glyph{}
)

// Face is the typeface at one size.
func Face(size float64, bold bool) font.Face {
	f := font.Face{Font: font.Font{Typeface: "Noto Sans", Size: font.Length(size)}, Face: fonts().regular}
	if bold {
		f.Font.Weight, f.Face = xfont.WeightBold, fonts().bold
	}
	return f
}

// Lookup returns a character's glyph, which is the same value at each call.
func Lookup(f font.Face, character rune) *Glyph {
	key := glyphKey{character, f.Font.Weight == xfont.WeightBold}
	guard.Lock()
	defer guard.Unlock()
	if glyphs[key] == nil {
		glyphs[key] = load(f.Face, character)
	}
	return glyphs[key]
}

// load gives an empty glyph for one that cannot be read, and the font's box for one that is missing.
func load(f *sfnt.Font, character rune) *Glyph {
	var buffer sfnt.Buffer
	index, _ := f.GlyphIndex(&buffer, character)
	if other, _ := fonts().symbols.GlyphIndex(&buffer, character); index == 0 && other != 0 {
		f, index = fonts().symbols, other
	}
	advance, _ := f.GlyphAdvance(&buffer, index, fixed.I(em), xfont.HintingNone)
	segments, _ := f.LoadGlyph(&buffer, index, fixed.I(em), nil)
	g := &Glyph{Advance: vg.Length(advance) / 64 / em}
	for _, s := range segments {
		point := func(i int) vg.Point {
			return vg.Point{X: vg.Length(s.Args[i].X) / 64 / em, Y: -vg.Length(s.Args[i].Y) / 64 / em}
		}
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			g.Outline.Move(point(0))
		case sfnt.SegmentOpLineTo:
			g.Outline.Line(point(0))
		case sfnt.SegmentOpQuadTo:
			// Only cubic curves are drawn alike in every format.
			from := g.Outline[len(g.Outline)-1].Pos
			g.Outline.CubeTo(from.Scale(1.0/3).Add(point(0).Scale(2.0/3)), point(1).Scale(1.0/3).Add(point(0).Scale(2.0/3)), point(1))
		case sfnt.SegmentOpCubeTo:
			g.Outline.CubeTo(point(0), point(1), point(2))
		}
	}
	return g
}

// Width is the length of a line of text.
func Width(f font.Face, text string) float64 {
	var width vg.Length
	for _, character := range text {
		width += Lookup(f, character).Advance
	}
	return float64(width * f.Font.Size)
}

// Fit cuts text short, with an ellipsis, to a width.
func Fit(f font.Face, text string, width float64) string {
	room, cut := vg.Length(width+0.01)/f.Font.Size, 0
	ellipsis := Lookup(f, '…').Advance
	for at, character := range text {
		if room >= ellipsis {
			cut = at
		}
		if room -= Lookup(f, character).Advance; room < 0 {
			return strings.TrimSpace(text[:cut]) + "…"
		}
	}
	return text
}

// Outline returns a line of text as shapes to fill.
func Outline(f font.Face, at vg.Point, text string) vg.Path {
	var path vg.Path
	for _, character := range text {
		glyph := Lookup(f, character)
		for _, part := range glyph.Outline {
			placed := vg.PathComp{Type: part.Type, Pos: at.Add(part.Pos.Scale(f.Font.Size))}
			for _, control := range part.Control {
				placed.Control = append(placed.Control, at.Add(control.Scale(f.Font.Size)))
			}
			path = append(path, placed)
		}
		at.X += glyph.Advance * f.Font.Size
	}
	return path
}
