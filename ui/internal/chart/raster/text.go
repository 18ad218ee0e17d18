package raster

import (
	"image"
	"math"
	"sync"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"cordon/ui/internal/chart/lettering"
)

// phases is the number of places within a pixel at which a glyph may start.
const phases = 4

type maskKey struct {
	glyph  *lettering.Glyph
	pixels float64
	phase  int
}

var masks = struct {
	sync.Mutex
	kept map[maskKey]*image.Alpha
}{kept: map[maskKey]*image.Alpha{}}

// FillString draws a line of text from the start of its baseline.
func (c *Canvas) FillString(face font.Face, at vg.Point, text string) {
	p, pixels := c.place(at), float64(face.Font.Size)*c.scale
	for _, character := range text {
		glyph, x := lettering.Lookup(face, character), math.Floor(p.x)
		c.stamp(c.mask(maskKey{glyph, pixels, int((p.x - x) * phases)}), image.Pt(int(x), int(math.Round(p.y))))
		p.x += float64(glyph.Advance) * pixels
	}
}

func (c *Canvas) mask(key maskKey) *image.Alpha {
	masks.Lock()
	defer masks.Unlock()
	if masks.kept[key] == nil {
		// Each export at a new resolution brings new sizes.
		const most = 4000
		if len(masks.kept) == most {
			clear(masks.kept)
		}
		masks.kept[key] = rasterise(&c.shapes, key.glyph.Outline, func(p vg.Point) pixel {
			return pixel{float64(p.X)*key.pixels + float64(key.phase)/phases, -float64(p.Y) * key.pixels}
		})
	}
	return masks.kept[key]
}
