package grid

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/vec"
)

// An Equation is a system of differential equations whose inputs are columns of a grid.
type Equation struct {
	// Unknown is where the solution is stored. If it is empty, only the end value is kept.
	Unknown  Columns
	Backward bool
	// Rate sets dx, the derivative of x in the direction of travel. It may write by-products to row.
	Rate func(dx, x, row []float64)
	// Observe, if set, writes the same by-products for the solution stored in row.
	Observe func(row []float64)
	// Visit, if set, sees the solution at every point, with the point's weight in Simpson's rule.
	Visit func(x, row []float64, weight float64)
	// Norm measures the error e of a solution x. If x itself is impossible, it is positive even for e = 0.
	Norm func(e, x []float64) float64
	// Stiffness, if set, bounds the fastest decay rate at an observed row.
	Stiffness func(row []float64) float64
}

// A panel takes two steps, and the classical Runge–Kutta method is stable up to a step of
// 2.78/rate. The margin leaves room for rates to grow before the mesh is next adapted.
const stablePanel = 4.5

// A Marcher integrates one equation by the classical Runge–Kutta method.
type Marcher struct {
	Equation
	ctx                                    context.Context
	x, k1, k2, k3, k4, stage, rough, start []float64
}

// NewMarcher returns a Marcher for an equation with n unknowns.
func NewMarcher(ctx context.Context, n int, e Equation) *Marcher {
	m := &Marcher{Equation: e, ctx: ctx}
	space := make([]float64, 8*n)
	for k, v := range []*[]float64{&m.x, &m.k1, &m.k2, &m.k3, &m.k4, &m.stage, &m.rough, &m.start} {
		*v = space[k*n : (k+1)*n]
	}
	return m
}

// March integrates from start across the grid, and returns the end value. That is valid until the
// next call, and meaningless if the context is done.
func (m *Marcher) March(g *Grid, start []float64) []float64 {
	copy(m.x, start)
	last := len(g.Panels) - 1
	for k := range g.Panels {
		if m.cancelled(k) {
			break
		}
		if m.Backward {
			k = last - k
		}
		m.cross(&g.Panels[k])
	}
	return m.x
}

func (m *Marcher) cancelled(panels int) bool { return panels%64 == 63 && m.ctx.Err() != nil }

// Refine is March, but first splits each panel until one long step across it agrees with the two
// short ones to within the tolerance.
func (m *Marcher) Refine(g *Grid, start []float64, tolerance float64) []float64 {
	copy(m.x, start)
	shortest := 1e-10 * (g.Panels[len(g.Panels)-1].To - g.Panels[0].From)
	// The next panel to cross is the last of waiting.
	waiting, done := g.Panels, make([]Panel, 0, 2*len(g.Panels))
	if !m.Backward {
		slices.Reverse(waiting)
	}
	for tries := 0; len(waiting) > 0 && !m.cancelled(tries); tries++ {
		p := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		parts := m.attempt(&p, tolerance)
		crowded := !g.holds(2*(len(done)+len(waiting)+parts) - 4)
		if parts == 1 || p.To-p.From < shortest || crowded || !(floats.Norm(m.start, 1) < 1e100) {
			done = append(done, p)
			continue
		}
		copy(m.x, m.start)
		pieces := g.scratch.panels(parts, g.Width)
		g.divide(pieces, &p)
		if !m.Backward {
			slices.Reverse(pieces)
		}
		waiting = append(waiting, pieces...)
	}
	slices.Reverse(waiting)
	g.Panels = append(done, waiting...)
	if m.Backward {
		slices.Reverse(g.Panels)
	}
	return m.x
}

// attempt crosses a panel and returns the number of parts that it needs.
func (m *Marcher) attempt(p *Panel, tolerance float64) int {
	copy(m.start, m.x)
	h := p.To - p.From
	m.stages(h, m.row(p, 0), m.row(p, 2), m.row(p, 4))
	vec.AddFour(m.rough, m.x, &[4]float64{h / 6, h / 3, h / 3, h / 6}, m.k1, m.k2, m.k3, m.k4)
	m.cross(p)
	vec.AddScaled(m.rough, m.rough, -1, m.x)
	need := m.Norm(m.rough, m.x) / tolerance
	if !(need <= 1) {
		need = math.Pow(need, 0.2)
		// A fault in the value that the panel starts from would be split for ever.
		if clear(m.rough); m.Norm(m.rough, m.start) > 0 {
			need = 1
		}
	}
	if m.Stiffness != nil {
		need = max(need, h*max(m.Stiffness(p.Row(0)), m.Stiffness(p.Row(2)), m.Stiffness(p.Row(4)))/stablePanel)
	}
	const most = 6
	if !(need < most) {
		return most
	}
	return max(1, int(math.Ceil(need)))
}

// row counts a panel's points in the direction of travel.
func (m *Marcher) row(p *Panel, k int) []float64 {
	if m.Backward {
		k = Points - 1 - k
	}
	return p.Row(k)
}

func (m *Marcher) cross(p *Panel) {
	h := (p.To - p.From) / 2
	// The method's continuous extension gives the midpoint, to the same global order.
	toMiddle := [4]float64{h * 5 / 24, h / 6, h / 6, -h / 24}
	toEnd := [4]float64{h / 6, h / 3, h / 3, h / 6}
	for k := 0; k < Points-1; k += 2 {
		first, middle := m.row(p, k), m.row(p, k+1)
		m.stages(h, first, middle, m.row(p, k+2))
		vec.AddFour(m.stage, m.x, &toMiddle, m.k1, m.k2, m.k3, m.k4)
		m.arrive(m.x, first, 2*h*Simpson[k], nil)
		m.arrive(m.stage, middle, 2*h*Simpson[k+1], m.Observe)
		vec.AddFour(m.x, m.x, &toEnd, m.k1, m.k2, m.k3, m.k4)
	}
	m.arrive(m.x, m.row(p, Points-1), 2*h*Simpson[Points-1], m.Observe)
}

// arrive records the solution at a point. Where a step began, Rate has already observed it.
func (m *Marcher) arrive(x, row []float64, weight float64, observe func(row []float64)) {
	copy(m.Unknown.Of(row), x)
	if observe != nil {
		observe(row)
	}
	if m.Visit != nil {
		m.Visit(x, row, weight)
	}
}

func (m *Marcher) stages(h float64, first, middle, last []float64) {
	m.Rate(m.k1, m.x, first)
	vec.AddScaled(m.stage, m.x, h/2, m.k1)
	m.Rate(m.k2, m.stage, middle)
	vec.AddScaled(m.stage, m.x, h/2, m.k2)
	m.Rate(m.k3, m.stage, middle)
	vec.AddScaled(m.stage, m.x, h, m.k3)
	m.Rate(m.k4, m.stage, last)
}
