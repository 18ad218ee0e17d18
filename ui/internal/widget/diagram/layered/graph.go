// Package layered lays out a flow diagram in layers, after Sugiyama, Tagawa and Toda (1981).
//
// Every arrow's label has a slot of its own in a layer between two layers of boxes, and lines bend
// only in the gutters between layers, so nothing covers a box or a label. Arrows that lead back, and
// links from a box to an arrow, go around the outside in lanes.
package layered

// A Graph is what to lay out.
type Graph struct {
	Boxes   int
	BoxSize Point
	Arrows  []Arrow
	Links   []Link
	// Snug, if given, has the least width of each box. [Across] then makes each layer only as wide as
	// its boxes need, and narrows the gutters.
	Snug []float64
}

// An Arrow joins two different boxes.
type Arrow struct {
	From, To  int
	LabelSize Point
}

// A Link leads from a box to an arrow's valve.
type Link struct {
	Box, Arrow int
	LabelSize  Point
}

// A Layout has one entry for each box, arrow and link of its graph, all within (0, 0) to Size.
type Layout struct {
	Size   Point
	Boxes  []Rect
	Arrows []Route
	Links  []Route
}

// A Route is the course of an arrow or a link.
type Route struct {
	Path []Point
	// Valve lies on an arrow's path, beside its label.
	Valve Point
	// Label is empty for a link that has no room for one.
	Label Rect
}

// ValveRadius is the room kept around a valve.
const ValveRadius = 8

const margin = 8

// Across lays a graph out from left to right.
func Across(g Graph) Layout {
	a := arranger{Graph: g}
	a.Layout = Layout{Boxes: make([]Rect, g.Boxes), Arrows: make([]Route, len(g.Arrows)), Links: make([]Route, len(g.Links))}
	a.rankBoxes()
	a.fillLayers()
	a.orderLayers()
	a.placeRows()
	a.placeColumns()
	a.routeForward()
	a.routeLanes()
	a.placeLooseBoxes()
	a.Layout.normalise()
	return a.Layout
}

// Down lays a graph out from top to bottom.
func Down(g Graph) Layout {
	turned := Graph{Boxes: g.Boxes, BoxSize: g.BoxSize.transposed()}
	for _, a := range g.Arrows {
		turned.Arrows = append(turned.Arrows, Arrow{a.From, a.To, a.LabelSize.transposed()})
	}
	for _, l := range g.Links {
		turned.Links = append(turned.Links, Link{l.Box, l.Arrow, l.LabelSize.transposed()})
	}
	l := Across(turned)
	l.Size = l.Size.transposed()
	l.eachPoint(func(p *Point) { *p = p.transposed() })
	return l
}

// An arranger holds a left-to-right layout in the making.
type arranger struct {
	Graph  Graph
	Layout Layout
	// rank is each box's layer, an even number, or −1 for a box without arrows or links.
	rank []int
	// returns marks the arrows that lead to an earlier layer.
	returns []bool
	layers  []layer
	// chains lists, for each forward arrow, its cells from box to box.
	chains    [][]*cell
	obstacles []obstacle
}

func (l *Layout) eachPoint(visit func(*Point)) {
	rect := func(r *Rect) {
		if !r.Empty() {
			visit(&r.Min)
			visit(&r.Max)
		}
	}
	for i := range l.Boxes {
		rect(&l.Boxes[i])
	}
	for i := range l.Arrows {
		visit(&l.Arrows[i].Valve)
	}
	for _, routes := range [][]Route{l.Arrows, l.Links} {
		for i := range routes {
			rect(&routes[i].Label)
			for k := range routes[i].Path {
				visit(&routes[i].Path[k])
			}
		}
	}
}

func (l *Layout) normalise() {
	var points []Point
	l.eachPoint(func(p *Point) { points = append(points, *p) })
	all := bounds(points).Grown(margin)
	l.eachPoint(func(p *Point) { *p = p.Minus(all.Min) })
	l.Size = all.Size()
}
