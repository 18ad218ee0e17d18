// Package mesh holds functions of time on an adaptive mesh, and integrates differential equations
// along it in either direction.
//
// Time is cut into panels. Each has five evenly spaced points, its ends included, and one row of
// numbers at each. Neighbours do not share a row, so anything may jump between panels. A forward
// and a backward equation keep their unknowns in different columns and read each other's.
package mesh

import (
	"math"
	"sort"

	"cordon/solver/internal/numeric/vec"
)

// Points is the number of rows in a panel.
const Points = 5

// A mesh holds at most 400 MB. It may grow to eight times its first panels and some more: what needs
// more than that will not be resolved at all.
const (
	maxValues   = 50_000_000
	maxGrowth   = 8
	sparePanels = 60_000
)

// Columns is a run of neighbouring columns.
type Columns struct{ From, To int }

// Of returns those columns of a row.
func (c Columns) Of(row []float64) []float64 { return row[c.From:c.To] }

// Len is the number of columns.
func (c Columns) Len() int { return c.To - c.From }

// Holds reports whether a column is among them.
func (c Columns) Holds(column int) bool { return column >= c.From && column < c.To }

// Then returns the n columns that follow c.
func (c Columns) Then(n int) Columns { return Columns{c.To, c.To + n} }

// A Panel is one stretch of time.
type Panel struct {
	From, To float64
	values   []float64
	width    int
}

// Row returns the numbers at one of the panel's points.
func (p *Panel) Row(point int) []float64 { return p.values[point*p.width : (point+1)*p.width] }

// Length is the panel's length of time.
func (p *Panel) Length() float64 { return p.To - p.From }

// Time is the time of one of the panel's points.
func (p *Panel) Time(point int) float64 { return p.at(float64(point) / (Points - 1)) }

func (p *Panel) at(fraction float64) float64 {
	if fraction == 1 {
		return p.To
	}
	return p.From + fraction*(p.To-p.From)
}

// A Mesh is a run of panels.
type Mesh struct {
	Panels []Panel
	Width  int
	// Limit, if set, brings an interpolated row back within its bounds.
	Limit func(row []float64)

	arena      *Arena
	mostPanels int
}

// New returns a mesh of zeros that has an edge at each cut, and no panel longer than longest.
func New(width int, cuts []float64, longest float64, arena *Arena) *Mesh {
	parts := func(k int) int { return int(math.Max(1, math.Ceil((cuts[k+1]-cuts[k])/longest-1e-9))) }
	count := 0
	for k := range cuts[1:] {
		count += parts(k)
	}
	g := arena.newMesh(count, width, maxGrowth*count+sparePanels)
	panels := g.Panels
	for k, to := range cuts[1:] {
		span, n := Panel{From: cuts[k], To: to}, parts(k)
		for part := range n {
			panels[part].From, panels[part].To = span.at(float64(part)/float64(n)), span.at(float64(part+1)/float64(n))
		}
		panels = panels[n:]
	}
	return g.zeroed()
}

func (g *Mesh) zeroed() *Mesh {
	for k := 0; k < len(g.Panels) && g.arena != nil; k++ {
		clear(g.Panels[k].values)
	}
	return g
}

// sibling returns a mesh that shares g's memory and its limit on size, with stale panels.
func (g *Mesh) sibling(panels, width int) *Mesh { return g.arena.newMesh(panels, width, g.mostPanels) }

// Edges appends the times at which panels meet, and both ends.
func (g *Mesh) Edges(dst []float64) []float64 {
	dst = append(dst, g.Panels[0].From)
	for k := range g.Panels {
		dst = append(dst, g.Panels[k].To)
	}
	return dst
}

// Like returns a mesh of zeros with the same panels and another width.
func (g *Mesh) Like(width int) *Mesh { return g.StaleLike(width).zeroed() }

// StaleLike is Like for values that are about to be overwritten.
func (g *Mesh) StaleLike(width int) *Mesh {
	like := g.sibling(len(g.Panels), width)
	for k, p := range g.Panels {
		like.Panels[k].From, like.Panels[k].To = p.From, p.To
	}
	return like
}

// Clone returns a copy.
func (g *Mesh) Clone() *Mesh {
	clone := g.StaleLike(g.Width)
	clone.Limit = g.Limit
	for k, p := range g.Panels {
		copy(clone.Panels[k].values, p.values)
	}
	return clone
}

// Extract returns a copy of some columns, one run after another, that does not depend on any Arena.
func (g *Mesh) Extract(runs ...Columns) *Mesh {
	width := 0
	for _, c := range runs {
		width += c.Len()
	}
	part := (&Mesh{Panels: g.Panels}).Like(width)
	for k := range g.Panels {
		rest := part.Panels[k].values
		for point := range Points {
			for _, c := range runs {
				rest = rest[copy(rest, c.Of(g.Panels[k].Row(point))):]
			}
		}
	}
	return part
}

// Halve returns a copy with every panel cut in two.
func (g *Mesh) Halve() *Mesh {
	fine := g.sibling(2*len(g.Panels), g.Width)
	fine.Limit = g.Limit
	for k := range g.Panels {
		g.divide(fine.Panels[2*k:2*k+2], &g.Panels[k])
	}
	return fine
}

// CutAt gives the mesh an edge at each of some rising times.
func (g *Mesh) CutAt(times []float64) {
	panels := make([]Panel, 0, len(g.Panels)+len(times))
	for _, p := range g.Panels {
		for margin := 1e-9 * p.Length(); len(times) > 0 && times[0] < p.To-margin; times = times[1:] {
			if t := times[0]; t > p.From+margin {
				parts := g.arena.newPanels(2, g.Width)
				g.carve(&parts[0], &p, p.From, t)
				g.carve(&parts[1], &p, t, p.To)
				panels, p = append(panels, parts[0]), parts[1]
			}
		}
		panels = append(panels, p)
	}
	g.Panels = panels
}

func (g *Mesh) carve(part, p *Panel, from, to float64) {
	part.From, part.To = from, to
	for point := range Points {
		if p.At(part.Row(point), Columns{To: g.Width}, part.Time(point)); g.Limit != nil {
			g.Limit(part.Row(point))
		}
	}
}

// divide fills parts with equal pieces of p.
func (g *Mesh) divide(parts []Panel, p *Panel) {
	n := float64(len(parts))
	for k := range parts {
		parts[k].From, parts[k].To = p.at(float64(k)/n), p.at(float64(k+1)/n)
		for point := range Points {
			row := parts[k].Row(point)
			p.interpolate(row, Columns{0, g.Width}, float64(k*(Points-1)+point)/n)
			if g.Limit != nil {
				g.Limit(row)
			}
		}
	}
}

// Size is the number of values held.
func (g *Mesh) Size() int { return len(g.Panels) * Points * g.Width }

// Full reports whether the mesh is too large to be halved.
func (g *Mesh) Full() bool { return !g.holds(2 * len(g.Panels)) }

func (g *Mesh) holds(panels int) bool {
	return panels <= g.mostPanels && panels*Points*g.Width <= maxValues
}

// First is the row at the start of time.
func (g *Mesh) First() []float64 { return g.Panels[0].Row(0) }

// Last is the row at the end of time.
func (g *Mesh) Last() []float64 { return g.Panels[len(g.Panels)-1].Row(Points - 1) }

// Find returns the panel that holds t: the later one, if t is an edge.
func (g *Mesh) Find(t float64) *Panel { return &g.Panels[g.index(t)] }

func (g *Mesh) index(t float64) int {
	return sort.Search(len(g.Panels)-1, func(k int) bool { return t < g.Panels[k].To })
}

// At sets dst to some columns at time t, by the quartic through the panel's points.
func (p *Panel) At(dst []float64, c Columns, t float64) {
	p.interpolate(dst, c, (t-p.From)/(p.To-p.From)*(Points-1))
}

// interpolate takes s from 0 to 4. A constant column stays exactly constant.
func (p *Panel) interpolate(dst []float64, c Columns, s float64) {
	dst = dst[:c.Len()]
	if point := int(s); float64(point) == s && point >= 0 && point < Points {
		copy(dst, c.Of(p.Row(point)))
		return
	}
	weights := lagrange(s)
	vec.AddFourGaps(dst, c.Of(p.Row(2)), &weights, c.Of(p.Row(0)), c.Of(p.Row(1)), c.Of(p.Row(3)), c.Of(p.Row(4)))
}

// Rows yields every row in the order of time, with its weight in Simpson's rule.
func (g *Mesh) Rows(yield func(row []float64, weight float64) bool) {
	for k := range g.Panels {
		p := &g.Panels[k]
		for point, weight := range &Simpson {
			if !yield(p.Row(point), weight*(p.To-p.From)) {
				return
			}
		}
	}
}
