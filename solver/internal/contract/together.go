package contract

import (
	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/internal/numeric/vec"
)

// A together takes all the probes' costates across a panel at once, under the matrices of its middle.
type together struct {
	*tracer
	probes     []probe
	integrator *mesh.Integrator
	// The equation is linear. So where probes far outnumber cells, the identity crosses in their place, and
	// they are multiplied by what it becomes. Otherwise basis is nil.
	basis []float64
	// from is the first value of the integrator's that is under way.
	from int
	// middle holds the derivatives in the controls at the panel's middle, for each row that crosses.
	middle, product []float64
	controls        int
}

func (t *tracer) newTogether(probes []probe) *together {
	p, n, rows := t.planner, t.planner.Cells(), len(probes)
	all := &together{tracer: t, probes: probes, controls: len(p.pointwise) + len(p.plan.Controls)}
	if rows > 3*n {
		all.basis, all.product, rows = make([]float64, n*n), make([]float64, rows*max(n, all.controls)), n
	}
	all.middle = make([]float64, rows*all.controls)
	all.integrator = mesh.NewIntegrator(rows*n, mesh.Equation{
		Backward: true,
		Rate: func(dx, y, _ []float64) {
			clear(dx[:all.from])
			all.multiply(dx[all.from:], y[all.from:], t.inShares, n)
		},
		Visit: func(y []float64, _ *mesh.Panel, index int) {
			if index == mesh.Points/2 {
				all.multiply(all.middle, y, t.inControls, all.controls)
			}
		},
	})
	return all
}

// multiply sets dst to some rows, each with a value for each cell, times a matrix of so many columns.
func (t *together) multiply(dst, rows, matrix []float64, columns int) {
	if clear(dst); columns > 0 {
		vec.AddProduct(dst, vec.View{Values: rows, Down: t.planner.Cells(), Right: 1}, matrix, columns)
	}
}

// cross adds to the gradients of the passing probes. They are mostly in the order of time, so those that have not
// begun come first.
func (t *together) cross(panel *mesh.Panel, costates []float64, passing []int) {
	n, first := t.planner.Cells(), passing[0]
	if t.basis == nil {
		t.from = first * n
		t.integrator.Cross(panel, costates)
		t.addAll(t.middle, passing)
		return
	}
	clear(t.basis)
	for i := range n {
		t.basis[i*n+i] = 1
	}
	t.integrator.Cross(panel, t.basis)
	begun := costates[first*n:]
	t.multiply(t.product[first*t.controls:len(t.probes)*t.controls], begun, t.middle, t.controls)
	t.addAll(t.product, passing)
	t.multiply(t.product[:len(begun)], begun, t.basis, n)
	copy(begun, t.product)
}

func (t *together) addAll(slopes []float64, passing []int) {
	p, points := t.planner, mesh.Points
	if len(p.pointwise) == 0 && !p.plan.Ramps {
		// The controls are the same all over the panel, so one point can stand for all.
		points = 1
	}
	for index := range points {
		at := p.pointAt(t.panel, index, t.step)
		for other := points; other < mesh.Points; other++ {
			at.days += p.pointAt(t.panel, other, t.step).days
		}
		for _, j := range passing {
			t.add(t.probes[j].row, slopes[j*t.controls:], at)
		}
	}
}
