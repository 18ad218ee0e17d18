package layered

import (
	"math"
	"slices"
)

const (
	rowGap = 22
	// A gutter is the room between two layers. It is wider where lines bend in it.
	straightGutter, snugGutter, bentGutter = 14, 26, 40
	// slimRow is the pitch of bare lines in a graph with more than crowded arrows.
	slimRow, crowded = 14, 12
	looseGap         = 28
)

// placeRows keeps each cell as level with those that feed it as the order of its layer allows.
func (a *arranger) placeRows() {
	pitch := a.Graph.BoxSize.Y + rowGap
	for k, arrow := range a.Graph.Arrows {
		if !a.returns[k] {
			pitch = max(pitch, arrow.LabelSize.Y+2*ValveRadius+rowGap/2)
		}
	}
	for _, l := range a.layers {
		wish, weight, offset := make([]float64, len(l.cells)), make([]float64, len(l.cells)), make([]float64, len(l.cells))
		for i, c := range l.cells {
			if i > 0 {
				offset[i] = offset[i-1] + a.rowPitch(l.cells[i-1], c, pitch)
			}
			wish[i], weight[i] = meanY(c.before, offset[i])-offset[i], stiffness(c)
		}
		for i, y := range rising(wish, weight) {
			l.cells[i].y = math.Round(y + offset[i])
		}
	}
}

func (a *arranger) rowPitch(upper, lower *cell, pitch float64) float64 {
	if len(a.Graph.Arrows) > crowded && max(upper.box, upper.label, lower.box, lower.label) < 0 {
		return slimRow
	}
	return pitch
}

// stiffness makes long arrows run straight, and boxes that nothing feeds give way.
func stiffness(c *cell) float64 {
	switch {
	case len(c.before) == 0:
		return 1e-4
	case c.box < 0 && c.before[0].box < 0:
		return 1e4
	}
	return 1
}

// rising is the non-decreasing sequence nearest to wish in weighted squares, by pooling adjacent violators.
func rising(wish, weight []float64) []float64 {
	type pool struct {
		mean, weight float64
		count        int
	}
	var pools []pool
	for i := range wish {
		p := pool{wish[i], weight[i], 1}
		for len(pools) > 0 && pools[len(pools)-1].mean > p.mean {
			last := pools[len(pools)-1]
			total := last.weight + p.weight
			p, pools = pool{(last.mean*last.weight + p.mean*p.weight) / total, total, last.count + p.count}, pools[:len(pools)-1]
		}
		pools = append(pools, p)
	}
	var fitted []float64
	for _, p := range pools {
		fitted = append(fitted, slices.Repeat([]float64{p.mean}, p.count)...)
	}
	return fitted
}

func (a *arranger) placeColumns() {
	widths, bent := make([]float64, len(a.layers)), float64(bentGutter)
	for box, at := range a.rank {
		switch {
		case at < 0:
		case a.Graph.Snug != nil:
			widths[at], bent = max(widths[at], a.Graph.Snug[box]), snugGutter
		default:
			widths[at] = a.Graph.BoxSize.X
		}
	}
	for k, arrow := range a.Graph.Arrows {
		at := a.labelLayer(k)
		widths[at] = max(widths[at], arrow.LabelSize.X, 3*ValveRadius)
	}
	x := 0.0
	for at := range a.layers {
		l := &a.layers[at]
		gutter := float64(straightGutter)
		for _, c := range l.cells {
			if slices.ContainsFunc(c.before, func(b *cell) bool { return b.y != c.y }) {
				gutter = bent
			}
		}
		l.left, l.right = x+gutter, x+gutter+widths[at]
		x = l.right
		for _, c := range l.cells {
			if c.box >= 0 {
				a.Layout.Boxes[c.box] = around(Point{l.middle(), c.y}, Point{widths[at], a.Graph.BoxSize.Y})
				a.obstacles = append(a.obstacles, obstacle{a.Layout.Boxes[c.box], true})
			}
		}
	}
}

func (l layer) middle() float64 { return (l.left + l.right) / 2 }

func (a *arranger) routeForward() {
	for k, chain := range a.chains {
		route := &a.Layout.Arrows[k]
		for i := 1; i < len(chain); i++ {
			from := Point{a.layers[chain[i-1].layer].right, a.portY(chain[i-1], chain[i])}
			to := Point{a.layers[chain[i].layer].left, a.portY(chain[i], chain[i-1])}
			route.Path = append(route.Path, bend(from, to, chain[i].box >= 0)...)
			if c, l := chain[i], a.layers[chain[i].layer]; c.box < 0 {
				a.obstacles = append(a.obstacles, obstacle{Rect{to, Point{l.right, c.y}}.Grown(1), false})
				if c.label >= 0 {
					a.placeValve(k, Point{l.middle(), c.y}, below)
				}
			}
		}
	}
}

// portY fans out the arrows at a box's side.
func (a *arranger) portY(c, other *cell) float64 {
	if c.box < 0 {
		return c.y
	}
	return c.y + 0.4*a.Graph.BoxSize.Y*math.Tanh((other.y-c.y)/(1.5*a.Graph.BoxSize.Y))
}

// bend crosses a gutter. Before a box it straightens early, to leave room for the arrowhead.
func bend(from, to Point, atBox bool) []Point {
	if from.Y == to.Y {
		return []Point{from, to}
	}
	end := to
	if atBox {
		end.X -= 10
	}
	middle := (from.X + end.X) / 2
	return append(append([]Point{from}, cubic(from, Point{middle, from.Y}, Point{middle, end.Y}, end)...), to)
}

func (a *arranger) placeValve(k int, valve Point, s side) {
	route, size := &a.Layout.Arrows[k], a.Graph.Arrows[k].LabelSize
	route.Valve = valve
	route.Label = around(Point{valve.X, valve.Y + float64(s)*(ValveRadius+1+size.Y/2)}, size)
	a.obstacles = append(a.obstacles, obstacle{route.Slot(), true})
}

// Slot holds an arrow's valve and label.
func (r Route) Slot() Rect {
	valve := Rect{r.Valve, r.Valve}.Grown(ValveRadius)
	return bounds([]Point{valve.Min, valve.Max, r.Label.Min, r.Label.Max})
}

// placeLooseBoxes lines up the boxes without arrows, under everything else.
func (a *arranger) placeLooseBoxes() {
	size, origin, width := a.Graph.BoxSize, Point{}, 0.0
	if len(a.layers) > 0 {
		origin = Point{a.layers[0].left, a.skyline(math.Inf(-1), math.Inf(1), below) + looseGap}
		width = a.layers[len(a.layers)-1].right - origin.X
	}
	perRow, placed := max(5, int(width/(size.X+looseGap))), 0
	for box, rank := range a.rank {
		if rank < 0 {
			corner := origin.Plus(Point{float64(placed%perRow) * (size.X + looseGap), float64(placed/perRow) * (size.Y + looseGap)})
			a.Layout.Boxes[box] = Rect{corner, corner.Plus(size)}
			placed++
		}
	}
}
