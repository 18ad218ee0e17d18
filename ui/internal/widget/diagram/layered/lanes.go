package layered

import (
	"cmp"
	"math"
	"slices"
)

// A side is the direction in which a lane leaves the layers.
type side float64

const (
	above side = -1
	below side = 1
)

const (
	laneGap    = 26
	laneRadius = 22
	legGap     = 12
)

// An obstacle is something that lanes go around. Their legs may cross those that are not solid.
type obstacle struct {
	area  Rect
	solid bool
}

// A terminal is where a lane starts or ends.
type terminal struct {
	area  Rect
	layer int
	// valve is set where the lane ends at an arrow rather than at a box.
	valve *Point
}

func (s side) edge(r Rect) float64 {
	if s == above {
		return r.Min.Y
	}
	return r.Max.Y
}

// routeLanes takes the shortest first, so that longer lanes go around them.
func (a *arranger) routeLanes() {
	box := func(i int) terminal { return terminal{area: a.Layout.Boxes[i], layer: a.rank[i]} }
	used := map[port]int{}
	arrows := byLength(len(a.Graph.Arrows), func(k int) int { return a.rank[a.Graph.Arrows[k].From] - a.rank[a.Graph.Arrows[k].To] })
	for _, k := range arrows {
		if arrow := a.Graph.Arrows[k]; a.returns[k] {
			path, y, s := a.lane(box(arrow.From), box(arrow.To), below, 0, used)
			a.Layout.Arrows[k].Path = path
			a.placeValve(k, Point{a.layers[a.labelLayer(k)].middle(), y}, s)
		}
	}
	links := byLength(len(a.Graph.Links), func(k int) int { return a.rank[a.Graph.Links[k].Box] - a.labelLayer(a.Graph.Links[k].Arrow) })
	heights := make([]float64, len(links))
	for _, k := range links {
		link := a.Graph.Links[k]
		arrow := &a.Layout.Arrows[link.Arrow]
		to := terminal{area: arrow.Slot(), layer: a.labelLayer(link.Arrow), valve: &arrow.Valve}
		a.Layout.Links[k].Path, heights[k], _ = a.lane(box(link.Box), to, above, link.LabelSize.Y/2, used)
	}
	for k := range links {
		a.labelLink(k, heights[k])
	}
}

func byLength(count int, span func(int) int) []int {
	order := make([]int, count)
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(k, l int) int { return cmp.Compare(max(span(k), -span(k)), max(span(l), -span(l))) })
	return order
}

// lane joins two terminals around the outside, keeping a clearance on both sides of its long stretch.
func (a *arranger) lane(from, to terminal, preferred side, clearance float64, used map[port]int) (path []Point, y float64, s side) {
	s = preferred
	if a.hindrance(from, -s)+a.hindrance(to, -s) < a.hindrance(from, s)+a.hindrance(to, s) {
		s = -s
	}
	heading := math.Copysign(1, to.area.Centre().X-from.area.Centre().X)
	out, in := a.leg(from, s, heading, used), a.leg(to, s, -heading, used)
	x0, x1 := out[len(out)-1].X, in[len(in)-1].X
	span := bounds([]Point{out[0], in[0], {X: x0}, {X: x1}}).Grown(legGap / 2)
	y = a.skyline(span.Min.X, span.Max.X, s) + float64(s)*max(laneGap, clearance+legGap)
	slices.Reverse(in)
	corners := slices.Concat(out, []Point{{x0, y}, {x1, y}}, in)
	radii := slices.Repeat([]float64{4}, len(corners))
	radii[len(out)], radii[len(out)+1] = laneRadius, laneRadius
	reach := max(1, clearance-legGap)
	a.obstacles = append(a.obstacles, obstacle{Rect{Point{min(x0, x1), y - reach}, Point{max(x0, x1), y + reach}}, false})
	return rounded(corners, radii), y, s
}

// solidHindrance outweighs any number of crossed lines.
const solidHindrance = 1000

// hindrance weighs what lies between a terminal and the outside.
func (a *arranger) hindrance(t terminal, s side) int {
	l, edge := a.layers[t.layer], s.edge(t.area)
	way, weight := bounds([]Point{{l.left, edge + float64(s)}, {l.right, math.Inf(int(s))}}), 0
	for _, o := range a.obstacles {
		switch {
		case o.solid && o.area.Overlaps(way):
			weight += solidHindrance
		case o.area.Overlaps(way) && o.area.Min.X < l.middle() && l.middle() < o.area.Max.X:
			weight++
		}
	}
	return weight
}

// A port is where legs leave a terminal, side by side.
type port struct {
	area    Rect
	s       side
	heading float64
}

// leg leads from a terminal to where it can go straight out: at once if the way is free, and else
// into the gutter on the side towards which the lane is heading.
func (a *arranger) leg(t terminal, s side, heading float64, used map[port]int) []Point {
	earlier := float64(used[port{t.area, s, heading}])
	used[port{t.area, s, heading}]++
	centre, size, edge := t.area.Centre(), t.area.Size(), s.edge(t.area)
	start := Point{centre.X + heading*max(2, size.X/4-legGap*earlier), edge}
	if t.valve != nil {
		start.X = t.valve.X
	}
	if a.hindrance(t, s) < solidHindrance {
		return []Point{start}
	}
	l := a.layers[t.layer]
	gutter := l.middle() + heading*((l.right-l.left)/2+max(3, straightGutter*0.7-3*earlier))
	aside := edge + float64(s)*(rowGap/2-3)
	return []Point{start, {start.X, aside}, {gutter, aside}}
}

// skyline is the outermost edge of everything between two verticals.
func (a *arranger) skyline(left, right float64, s side) float64 {
	outermost := math.Inf(-1)
	for _, o := range a.obstacles {
		if o.area.Min.X < right && left < o.area.Max.X {
			outermost = max(outermost, float64(s)*s.edge(o.area))
		}
	}
	return float64(s) * outermost
}

// labelLink puts a link's label on its lane or, if that is too short, beside it, where it covers
// nothing else.
func (a *arranger) labelLink(k int, y float64) {
	links, size := a.Layout.Links, a.Graph.Links[k].LabelSize
	span := bounds(links[k].Path)
	var places []Point
	if spare := span.Size().X - size.X - 2*laneRadius; spare > 0 {
		for _, shift := range []float64{0, -0.25, 0.25, -0.5, 0.5} {
			places = append(places, Point{span.Centre().X + shift*spare, y})
		}
	}
	outside := Point{span.Centre().X, y + math.Copysign(size.Y/2+2, y-span.Centre().Y)}
	others := slices.Concat(a.Layout.Arrows, links[:k], links[k+1:])
	for _, place := range append(places, outside) {
		label := around(place, size)
		covers := func(r Route) bool { return r.Touches(label) || !r.Label.Empty() && r.Label.Overlaps(label) }
		if !slices.ContainsFunc(others, covers) && !slices.ContainsFunc(a.Layout.Boxes, label.Overlaps) {
			links[k].Label = label
			return
		}
	}
}
