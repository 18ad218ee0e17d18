// Package lettering gives charts the window's typeface, as widths and as outlines.
package lettering

import (
	"cmp"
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
	// Borrowed says that the typeface lacks the character.
	Borrowed bool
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
			symbols: parse(Signs()),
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

// File is the typeface's TrueType file, which must not be changed.
func File(bold bool) []byte {
	if bold {
		return boldFile
	}
	return regularFile
}

// Signs is the TrueType file that has the arrows and mathematical signs which the typeface lacks.
func Signs() []byte { return dejavusans.TTF }

// Lookup returns a character's glyph, which is the same value at each call.
func Lookup(f font.Face, character rune) *Glyph {
	key := glyphKey{character, f.Font.Weight == xfont.WeightBold}
	guard.Lock()
	defer guard.Unlock()
	if glyphs[key] == nil {
		glyphs[key] = find(f.Face, key)
	}
	return glyphs[key]
}

// find falls back on the font of signs, then on the system's fonts, and at last on the box of a missing glyph.
func find(f *sfnt.Font, key glyphKey) *Glyph {
	own, found := load(f, key.character)
	if found {
		return own
	}
	g, found := load(fonts().symbols, key.character)
	if !found {
		g = cmp.Or(fromSystem(key.character, key.bold), own)
	}
	g.Borrowed = true
	return g
}

// load gives an empty glyph for one that cannot be read.
func load(f *sfnt.Font, character rune) (g *Glyph, found bool) {
	var buffer sfnt.Buffer
	index, _ := f.GlyphIndex(&buffer, character)
	advance, _ := f.GlyphAdvance(&buffer, index, fixed.I(em), xfont.HintingNone)
	segments, _ := f.LoadGlyph(&buffer, index, fixed.I(em), nil)
	g = &Glyph{Advance: vg.Length(advance) / 64 / em}
	for _, s := range segments {
		var points []vg.Point
		// A move and a line have one point, and a curve as many as its degree.
		for _, p := range s.Args[:max(1, s.Op)] {
			points = append(points, vg.Point{X: vg.Length(p.X) / 64 / em, Y: -vg.Length(p.Y) / 64 / em})
		}
		g.extend(s.Op == sfnt.SegmentOpMoveTo, points)
	}
	return g, index != 0
}

// extend adds a move, a line or a curve to the outline.
func (g *Glyph) extend(move bool, p []vg.Point) {
	switch {
	case move:
		g.Outline.Move(p[0])
	case len(p) == 1:
		g.Outline.Line(p[0])
	case len(p) == 2:
		// Only cubic curves are drawn alike in every format.
		from, control := g.Outline[len(g.Outline)-1].Pos, p[0].Scale(2.0/3)
		g.Outline.CubeTo(from.Scale(1.0/3).Add(control), p[1].Scale(1.0/3).Add(control), p[1])
	default:
		g.Outline.CubeTo(p[0], p[1], p[2])
	}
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

// Wrap breaks text into lines of a width: between words, or within one that is longer than a line.
func Wrap(f font.Face, text string, width float64) (lines []string) {
	room := vg.Length(width+0.01) / f.Font.Size
	for text = strings.Trim(text, " "); text != ""; {
		end, used := len(text), vg.Length(0)
		for at, character := range text {
			if used += Lookup(f, character).Advance; used > room && at > 0 {
				if end = strings.LastIndexByte(text[:at+1], ' '); end <= 0 {
					end = at
				}
				break
			}
		}
		lines, text = append(lines, text[:end]), strings.TrimLeft(text[end:], " ")
	}
	return lines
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
