package mesh

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/numeric/vec"
)

// An Equation is a system of differential equations whose inputs are columns of a mesh.
type Equation struct {
	// Unknown is where the solution is stored. If it is empty, only the end value is kept.
	Unknown  Columns
	Backward bool
	// Rate sets dx, the derivative of x in the direction of travel. It may write by-products to row.
	Rate func(dx, x, row []float64)
	// Observe, if set, writes the same by-products for the solution stored in row.
	Observe func(row []float64)
	// Visit, if set, sees the solution at every point of every panel.
	Visit func(x []float64, p *Panel, point int)
	// Norm measures the error e of a solution x. If x itself is impossible, it is positive even for e = 0.
	Norm func(e, x []float64) float64
	// Stiffness, if set, bounds the fastest decay rate at an observed row.
	Stiffness func(row []float64) float64
	// Kinked, if set, says whether the equation has a kink within an observed panel.
	Kinked func(p *Panel) bool
}

// A panel takes two steps, and the classical Runge–Kutta method is stable up to a step of
// 2.78/rate. The margin leaves room for rates to grow before the mesh is next adapted.
const stablePanel = 4.5

// kinkedPanel is the longest panel with a kink, in days, over the root of the tolerance. Halving it costs about
// two more panels for each kink.
const kinkedPanel = 4

// An Integrator integrates one equation by the classical Runge–Kutta method.
type Integrator struct {
	Equation
	x, k1, k2, k3, k4, stage, rough, start []float64
}

// NewIntegrator returns an Integrator for an equation with n unknowns.
func NewIntegrator(n int, e Equation) *Integrator {
	m := &Integrator{Equation: e}
	space := make([]float64, 8*n)
	for k, v := range []*[]float64{&m.x, &m.k1, &m.k2, &m.k3, &m.k4, &m.stage, &m.rough, &m.start} {
		*v = space[k*n : (k+1)*n]
	}
	return m
}

// Integrate integrates from start across the mesh, and returns the end value. That is valid until the
// next call, and meaningless if the context is done.
func (m *Integrator) Integrate(ctx context.Context, g *Mesh, start []float64) []float64 {
	copy(m.x, start)
	last := len(g.Panels) - 1
	for k := range g.Panels {
		if cancelled(ctx, k) {
			break
		}
		if m.Backward {
			k = last - k
		}
		m.cross(&g.Panels[k])
	}
	return m.x
}

func cancelled(ctx context.Context, panels int) bool { return panels%64 == 63 && ctx.Err() != nil }

// Cross integrates across one panel, and leaves the end value in x.
func (m *Integrator) Cross(p *Panel, x []float64) {
	copy(m.x, x)
	m.cross(p)
	copy(x, m.x)
}

// Refine is Integrate, but first splits each panel until one long step across it agrees with the two
// short ones to within the tolerance.
func (m *Integrator) Refine(ctx context.Context, g *Mesh, start []float64, tolerance float64) []float64 {
	copy(m.x, start)
	shortest := 1e-10 * (g.Panels[len(g.Panels)-1].To - g.Panels[0].From)
	// The next panel to cross is the last of waiting.
	waiting, done := g.Panels, g.arena.panelList(2*len(g.Panels) + 16)[:0]
	if !m.Backward {
		slices.Reverse(waiting)
	}
	for tries := 0; len(waiting) > 0 && !cancelled(ctx, tries); tries++ {
		p := &waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		parts := m.attempt(p, tolerance)
		crowded := !g.holds(2*(len(done)+len(waiting)+parts) - 4)
		if parts == 1 || p.To-p.From < shortest || crowded || !(floats.Norm(m.start, 1) < 1e100) {
			done = g.arena.appendPanels(done, *p)
			continue
		}
		copy(m.x, m.start)
		pieces := g.arena.newPanels(parts, g.Width)
		g.divide(pieces, p)
		if !m.Backward {
			slices.Reverse(pieces)
		}
		waiting = g.arena.appendPanels(waiting, pieces...)
	}
	slices.Reverse(waiting)
	g.Panels = append(done, waiting...)
	if m.Backward {
		slices.Reverse(g.Panels)
	}
	return m.x
}

// attempt crosses a panel and returns the number of parts that it needs.
func (m *Integrator) attempt(p *Panel, tolerance float64) int {
	copy(m.start, m.x)
	h := p.To - p.From
	m.Rate(m.k1, m.x, m.row(p, 0))
	m.stages(h, m.row(p, 2), m.row(p, 4))
	vec.AddFour(m.rough, m.x, &[4]float64{h / 6, h / 3, h / 3, h / 6}, m.k1, m.k2, m.k3, m.k4)
	m.crossFromRate(p)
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
	// At a kink the two steps can agree by chance, and the error falls only with the square of the length.
	if m.Kinked != nil && h > kinkedPanel*math.Sqrt(tolerance) && m.Kinked(p) {
		need = max(need, 3)
	}
	if !(need < most) {
		return most
	}
	return max(1, int(math.Ceil(need)))
}

// row counts a panel's points in the direction of travel.
func (m *Integrator) row(p *Panel, k int) []float64 {
	if m.Backward {
		k = Points - 1 - k
	}
	return p.Row(k)
}

func (m *Integrator) cross(p *Panel) {
	m.Rate(m.k1, m.x, m.row(p, 0))
	m.crossFromRate(p)
}

// crossFromRate crosses a panel whose first rate is in k1.
func (m *Integrator) crossFromRate(p *Panel) {
	h, point, next := (p.To-p.From)/2, 0, 1
	if m.Backward {
		point, next = Points-1, -1
	}
	row := p.Row(point)
	copy(m.Unknown.Of(row), m.x)
	for step := range 2 {
		if step > 0 {
			m.Rate(m.k1, m.x, row)
		}
		middle, last := p.Row(point+next), p.Row(point+2*next)
		if m.stages(h, middle, last); m.Visit != nil {
			m.Visit(m.x, p, point)
		}
		between := m.advance(h, middle, last)
		m.arrive(between, p, point+next)
		row, point = last, point+2*next
	}
	m.arrive(m.x, p, point)
}

// arrive reports the solution at a point where no step begins, so that Rate does not observe it.
func (m *Integrator) arrive(x []float64, p *Panel, point int) {
	if m.Observe != nil {
		m.Observe(p.Row(point))
	}
	if m.Visit != nil {
		m.Visit(x, p, point)
	}
}

// stages goes on from k1. Here and in advance, short vectors have loops of their own, since calling a kernel would
// take longer than the work.
func (m *Integrator) stages(h float64, middle, last []float64) {
	if len(m.x) >= vec.Shortest {
		vec.AddScaled(m.stage, m.x, h/2, m.k1)
		m.Rate(m.k2, m.stage, middle)
		vec.AddScaled(m.stage, m.x, h/2, m.k2)
		m.Rate(m.k3, m.stage, middle)
		vec.AddScaled(m.stage, m.x, h, m.k3)
		m.Rate(m.k4, m.stage, last)
		return
	}
	m.shortStage(h/2, m.k1)
	m.Rate(m.k2, m.stage, middle)
	m.shortStage(h/2, m.k2)
	m.Rate(m.k3, m.stage, middle)
	m.shortStage(h, m.k3)
	m.Rate(m.k4, m.stage, last)
}

func (m *Integrator) shortStage(h float64, k []float64) {
	stage, k := m.stage[:len(m.x)], k[:len(m.x)]
	for i, x := range m.x {
		stage[i] = x + h*k[i]
	}
}

// advance ends a step, and stores its middle and its end. It returns the middle, which the method's continuous
// extension gives to the same global order.
func (m *Integrator) advance(h float64, middle, last []float64) []float64 {
	x, between, end := m.x, m.stage, m.x
	if m.Unknown.Len() > 0 {
		between, end = m.Unknown.Of(middle), m.Unknown.Of(last)
	}
	sixth, part := h*(1.0/6), h*(1.0/24)
	if len(x) >= vec.Shortest {
		vec.AddFour(between, x, &[4]float64{5 * part, sixth, sixth, -part}, m.k1, m.k2, m.k3, m.k4)
		vec.AddFour(x, x, &[4]float64{sixth, 2 * sixth, 2 * sixth, sixth}, m.k1, m.k2, m.k3, m.k4)
		copy(end, x)
		return between
	}
	k1, k2, k3, k4, between, end := m.k1[:len(x)], m.k2[:len(x)], m.k3[:len(x)], m.k4[:len(x)], between[:len(x)], end[:len(x)]
	for i, start := range x {
		inner := sixth * (k2[i] + k3[i])
		between[i] = start + inner + part*(5*k1[i]-k4[i])
		x[i] = start + 2*inner + sixth*(k1[i]+k4[i])
		end[i] = x[i]
	}
	return between
}
