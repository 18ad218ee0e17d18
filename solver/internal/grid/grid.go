// Package grid holds functions of time on an adaptive mesh, and integrates differential equations
// along it in either direction.
//
// Time is cut into panels. Each has five evenly spaced points, its ends included, and one row of
// numbers at each. Neighbours do not share a row, so anything may jump between panels. A forward
// and a backward equation keep their unknowns in different columns and read each other's.
package grid

import (
	"math"
	"sort"

	"cordon/solver/internal/vec"
)

// Points is the number of rows in a panel.
const Points = 5

// A grid holds at most 400 MB. It may grow to eight times its first panels and some more: what needs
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

// Time is the time of one of the panel's points.
func (p *Panel) Time(point int) float64 { return p.at(float64(point) / (Points - 1)) }

func (p *Panel) at(fraction float64) float64 {
	if fraction == 1 {
		return p.To
	}
	return p.From + fraction*(p.To-p.From)
}

// A Grid is a run of panels.
type Grid struct {
	Panels []Panel
	Width  int
	// Limit, if set, brings an interpolated row back within its bounds.
	Limit func(row []float64)

	scratch    *Scratch
	mostPanels int
}

// New returns a grid of zeros that has an edge at each cut, and no panel longer than longest.
func New(width int, cuts []float64, longest float64, scratch *Scratch) *Grid {
	edges := []float64{cuts[0]}
	for k, to := range cuts[1:] {
		span := Panel{From: cuts[k], To: to}
		parts := math.Max(1, math.Ceil((to-span.From)/longest-1e-9))
		for part := 1.0; part <= parts; part++ {
			edges = append(edges, span.at(part/parts))
		}
	}
	g := &Grid{Width: width, Panels: scratch.panels(len(edges)-1, width), scratch: scratch, mostPanels: maxGrowth*len(edges) + sparePanels}
	for k := range g.Panels {
		g.Panels[k].From, g.Panels[k].To = edges[k], edges[k+1]
	}
	return g
}

func (s *Scratch) panels(count, width int) []Panel {
	panels, size := make([]Panel, count), Points*width
	values := s.Take(count * size)
	for k := range panels {
		panels[k] = Panel{values: values[k*size : (k+1)*size], width: width}
	}
	return panels
}

// sibling returns a grid that shares g's memory and its limit on size, with panels that have no times yet.
func (g *Grid) sibling(panels, width int) *Grid {
	return &Grid{Width: width, Panels: g.scratch.panels(panels, width), scratch: g.scratch, mostPanels: g.mostPanels}
}

// Like returns a grid of zeros with the same panels and another width.
func (g *Grid) Like(width int) *Grid {
	like := g.sibling(len(g.Panels), width)
	for k, p := range g.Panels {
		like.Panels[k].From, like.Panels[k].To = p.From, p.To
	}
	return like
}

// Clone returns a copy.
func (g *Grid) Clone() *Grid {
	clone := g.Like(g.Width)
	clone.Limit = g.Limit
	for k, p := range g.Panels {
		copy(clone.Panels[k].values, p.values)
	}
	return clone
}

// Extract returns a copy of some columns that does not depend on any Scratch.
func (g *Grid) Extract(c Columns) *Grid {
	part := (&Grid{Panels: g.Panels}).Like(c.Len())
	for k := range g.Panels {
		for point := range Points {
			copy(part.Panels[k].Row(point), c.Of(g.Panels[k].Row(point)))
		}
	}
	return part
}

// Halve returns a copy with every panel cut in two.
func (g *Grid) Halve() *Grid {
	fine := g.sibling(2*len(g.Panels), g.Width)
	fine.Limit = g.Limit
	for k := range g.Panels {
		g.divide(fine.Panels[2*k:2*k+2], &g.Panels[k])
	}
	return fine
}

// divide fills parts with equal pieces of p.
func (g *Grid) divide(parts []Panel, p *Panel) {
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
func (g *Grid) Size() int { return len(g.Panels) * Points * g.Width }

// Full reports whether the grid is too large to be halved.
func (g *Grid) Full() bool { return !g.holds(2 * len(g.Panels)) }

func (g *Grid) holds(panels int) bool {
	return panels <= g.mostPanels && panels*Points*g.Width <= maxValues
}

// First is the row at the start of time.
func (g *Grid) First() []float64 { return g.Panels[0].Row(0) }

// Last is the row at the end of time.
func (g *Grid) Last() []float64 { return g.Panels[len(g.Panels)-1].Row(Points - 1) }

// Find returns the panel that holds t: the later one, if t is an edge.
func (g *Grid) Find(t float64) *Panel {
	return &g.Panels[sort.Search(len(g.Panels)-1, func(k int) bool { return t < g.Panels[k].To })]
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

// Gather returns some columns of every row, in dst's memory if that is large enough.
func (g *Grid) Gather(dst []float64, c Columns) []float64 {
	if n := len(g.Panels) * Points * c.Len(); n > cap(dst) {
		dst = g.scratch.Take(n)
	}
	dst = dst[:0]
	for k := range g.Panels {
		for point := range Points {
			dst = append(dst, c.Of(g.Panels[k].Row(point))...)
		}
	}
	return dst
}

// Scatter is the reverse of Gather.
func (g *Grid) Scatter(c Columns, values []float64) {
	for k := range g.Panels {
		for point := range Points {
			values = values[copy(c.Of(g.Panels[k].Row(point)), values):]
		}
	}
}

// Fill sets some columns, panel by panel, to what constant returns for the panel's middle.
func (g *Grid) Fill(c Columns, constant func(t float64) []float64) {
	for k := range g.Panels {
		p := &g.Panels[k]
		values := constant(p.Time(2))
		for point := range Points {
			copy(c.Of(p.Row(point)), values)
		}
	}
}

// Sample sets some columns to all those of another grid, whose last values hold beyond its end.
func (g *Grid) Sample(c Columns, from *Grid) {
	for k := range g.Panels {
		p := &g.Panels[k]
		for point := range Points {
			source := from.Find(p.Time(point))
			source.At(c.Of(p.Row(point)), Columns{To: from.Width}, min(p.Time(point), source.To))
		}
	}
}

// Rows yields every row in the order of time, with its weight in Simpson's rule.
func (g *Grid) Rows(yield func(row []float64, weight float64) bool) {
	for k := range g.Panels {
		p := &g.Panels[k]
		for point, weight := range &Simpson {
			if !yield(p.Row(point), weight*(p.To-p.From)) {
				return
			}
		}
	}
}
