package raster

import (
	"math"

	"gonum.org/v1/plot/vg"
)

// Stroke draws a path of straight lines, with round joins.
func (c *Canvas) Stroke(path vg.Path) {
	// piece is the longest stretch covered at once: a long slanting one would have a vast bounding box.
	const piece = 8
	var from pixel
	dash, left := 0, math.Inf(1)
	if len(c.dashes) > 0 {
		left = float64(c.dashes[0]) * c.scale
	}
	for _, part := range path {
		to := c.place(part.Pos)
		for length := math.Hypot(to.x-from.x, to.y-from.y); part.Type == vg.LineComp && length > 1e-6; {
			step := min(length, left, piece)
			next := pixel{from.x + (to.x-from.x)*step/length, from.y + (to.y-from.y)*step/length}
			if dash%2 == 0 {
				c.coverSegment(from, next)
			}
			if from, length, left = next, length-step, left-step; left <= 0 {
				dash++
				left = float64(c.dashes[dash%len(c.dashes)]) * c.scale
			}
		}
		from = to
	}
	for _, index := range c.touched {
		c.blend(int(index), c.cover[index])
		c.cover[index] = 0
	}
	c.touched = c.touched[:0]
}

// coverSegment raises the cover of each pixel by its distance from a segment.
func (c *Canvas) coverSegment(a, b pixel) {
	reach, columns := c.width*c.scale/2+0.5, c.image.Rect.Dx()
	dx, dy := b.x-a.x, b.y-a.y
	inverse := 1 / (dx*dx + dy*dy + 1e-12)
	left, right := max(0, int(min(a.x, b.x)-reach)), min(columns-1, int(max(a.x, b.x)+reach))
	top, bottom := max(0, int(min(a.y, b.y)-reach)), min(c.image.Rect.Dy()-1, int(max(a.y, b.y)+reach))
	for y := top; y <= bottom; y++ {
		for x := left; x <= right; x++ {
			px, py := float64(x)+0.5-a.x, float64(y)+0.5-a.y
			// The built-in min and max mind NaN, which would double the cost of this loop.
			if along := (px*dx + py*dy) * inverse; along >= 1 {
				px, py = px-dx, py-dy
			} else if along > 0 {
				px, py = px-along*dx, py-along*dy
			}
			if px*px+py*py >= reach*reach {
				continue
			}
			index, cover := y*columns+x, uint8(min(int(255*(reach-math.Sqrt(px*px+py*py))), 255))
			if c.cover[index] == 0 && cover > 0 {
				c.touched = append(c.touched, int32(index))
			}
			c.cover[index] = max(c.cover[index], cover)
		}
	}
}
