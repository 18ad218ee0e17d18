package lettering

import (
	"io"
	"log"
	"os"
	"path/filepath"
	"sync"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/fontscan"
	"github.com/go-text/typesetting/language"
	"gonum.org/v1/plot/vg"
)

// systemFonts is made only when a character needs it, since the first listing of the fonts takes a while.
var systemFonts = sync.OnceValue(func() *fontscan.FontMap {
	index := os.TempDir()
	if folder, err := os.UserCacheDir(); err == nil && os.MkdirAll(filepath.Join(folder, "cordon"), 0o700) == nil {
		index = filepath.Join(folder, "cordon")
	}
	all := fontscan.NewFontMap(log.New(io.Discard, "", 0))
	if all.UseSystemFonts(index) != nil {
		return nil
	}
	return all
})

// fromSystem finds a character in the system's fonts, or returns nil. The caller holds the guard.
func fromSystem(character rune, bold bool) *Glyph {
	all := systemFonts()
	if all == nil {
		return nil
	}
	query := fontscan.Query{Families: []string{fontscan.SansSerif}}
	if bold {
		query.Aspect.Weight = font.WeightBold
	}
	all.SetQuery(query)
	all.SetScript(language.LookupScript(character))
	face := all.ResolveFace(character)
	if face == nil {
		return nil
	}
	index, found := face.NominalGlyph(character)
	outline, drawable := face.GlyphData(index).(font.GlyphOutline)
	if !found || !drawable {
		return nil
	}
	unit := 1 / vg.Length(face.Upem())
	g := &Glyph{Advance: vg.Length(face.HorizontalAdvance(index)) * unit, Borrowed: true}
	for _, s := range outline.Segments {
		var points []vg.Point
		for _, p := range s.ArgsSlice() {
			points = append(points, vg.Point{X: vg.Length(p.X) * unit, Y: vg.Length(p.Y) * unit})
		}
		g.extend(s.Op == opentype.SegmentOpMoveTo, points)
	}
	return g
}
