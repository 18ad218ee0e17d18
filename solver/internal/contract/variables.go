package contract

import (
	"cordon/solver/internal/numeric/mesh"
)

// A point is one row of the mesh, with its place among the controls.
type point struct {
	row []float64
	// days is its discounted weight in an integral over time.
	time, days float64
	// pointwise is where its pointwise controls begin in x, and step is its step of the plan.
	pointwise, step int
}

func (p *planner) pointAt(panel, index, step int) point {
	at := &p.Mesh.Panels[panel]
	t := at.Time(index)
	return point{
		row: at.Row(index), time: t, days: mesh.Simpson[index] * at.Length() * p.PresentValue(t),
		pointwise: (panel*mesh.Points + index) * len(p.pointwise), step: step,
	}
}

// points yields every row in the order of time.
func (p *planner) points(yield func(point) bool) {
	panels, at := p.Mesh.Panels, point{}
	for k := range panels {
		panel := &panels[k]
		length := panel.Length()
		for panel.From+length/2 > p.plan.Knots[at.step+1] {
			at.step++
		}
		for index, weight := range &mesh.Simpson {
			at.row, at.time, at.days = panel.Row(index), panel.Time(index), weight*length
			if p.Discount != 0 {
				at.days *= p.PresentValue(at.time)
			}
			if !yield(at) {
				return
			}
			at.pointwise += len(p.pointwise)
		}
	}
}

// planned returns the plan's part of x, or of any vector like it.
func (p *planner) planned(x []float64) []float64 { return x[len(x)-p.plan.Len():] }

// gather reads the controls and their bounds off the mesh. A step of the plan gets the mean of its rows, and a
// ramp the straight line that is closest to them.
func (p *planner) gather() {
	search := &p.firstOrder
	if n := len(p.Mesh.Panels)*mesh.Points*len(p.pointwise) + p.plan.Len(); len(p.x) != n {
		p.x, search.Low, search.High = search.Zeros(n), search.Zeros(n), search.Zeros(n)
	}
	plan := p.planned(p.x)
	clear(plan)
	for at := range p.points {
		for j := range p.pointwise {
			c, i := &p.pointwise[j], at.pointwise+j
			p.x[i], search.Low[i], search.High[i] = at.row[c.Columns[0]], c.Low, c.High
		}
		if len(plan) > 0 {
			part := at.days / p.PresentValue(at.time) / (p.plan.Knots[at.step+1] - p.plan.Knots[at.step])
			p.plan.Spread(plan, at.step, at.time, func(j int) float64 { return part * at.row[p.plan.Controls[j].Columns[0]] })
		}
	}
	for step := 0; p.plan.Ramps && step < len(p.plan.Knots)-1; step++ {
		ends, n := p.plan.Of(plan, step), len(p.plan.Controls)
		for j := range n {
			ends[j], ends[n+j] = 4*ends[j]-2*ends[n+j], 4*ends[n+j]-2*ends[j]
		}
	}
	for i, x := range plan {
		c := p.plan.Control(i)
		plan[i], p.planned(search.Low)[i], p.planned(search.High)[i] = snap(x, c.Low, c.High), c.Low, c.High
	}
}

// snap keeps a value within bounds, and puts one that rounding has moved off a bound back on it.
func snap(x, low, high float64) float64 {
	switch rounding := 1e-12 * (high - low); {
	case x < low+rounding:
		return low
	case x > high-rounding:
		return high
	}
	return x
}

func (p *planner) scatter(x []float64) {
	plan := p.planned(x)
	for at := range p.points {
		for j := range p.pointwise {
			p.pointwise[j].Set(at.row, x[at.pointwise+j])
		}
		if len(plan) > 0 {
			p.plan.Apply(at.row, plan, at.step, at.time)
		}
	}
}
