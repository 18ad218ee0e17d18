package contract

import (
	"slices"

	"cordon/solver/internal/formula"
	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/mesh"
)

// A tracer integrates probes back to the first day, and so finds their gradients in the controls.
type tracer struct {
	planner *planner
	single  *mesh.Integrator
	costate model.Costate
	bar     []float64
	// While a panel is crossed: the probe at hand, and whether the panel holds its source.
	panel, step int
	probe       *probe
	sourced     bool

	// In the middle of that panel, these hold the derivatives of each cell's drift in the shares and in the controls.
	inShares, inControls []float64
	slopes               []float64
}

func newTracer(p *planner) *tracer {
	t := &tracer{planner: p, bar: make([]float64, p.width)}
	t.single = mesh.NewIntegrator(p.Cells(), mesh.Equation{
		Backward: true,
		Rate: func(dx, y, row []float64) {
			t.differentiate(y, row, model.InShares|model.InActions)
			copy(dx, p.Share.Of(t.bar))
		},
		Visit: func(y []float64, _ *mesh.Panel, index int) {
			at := p.pointAt(t.panel, index, t.step)
			t.differentiate(y, at.row, model.InControls)
			t.slopes = t.controlSlopes(t.slopes[:0])
			t.add(t.probe.row, t.slopes, at)
		},
	})
	return t
}

// One probe takes 13 derivatives to cross a panel, and the matrices take one for each cell and some products. So
// they pay where there is a probe for about every so many cells.
const cellsForProbe = 6

func (t *tracer) trace(probes []probe) {
	if len(probes) == 0 {
		return
	}
	p, n := t.planner, t.planner.Cells()
	costates, before := make([]float64, len(probes)*n), make([]float64, len(probes)*n)
	var passing []int
	together := t.newTogether(probes)
	for t.panel = len(p.Mesh.Panels) - 1; t.panel >= 0 && p.Ctx.Err() == nil; t.panel-- {
		panel := &p.Mesh.Panels[t.panel]
		t.step, passing = p.plan.Step(panel.Time(2)), passing[:0]
		for j := range probes {
			if probes[j].first > t.panel && probes[j].aim.depends&formula.OnShares != 0 {
				passing = append(passing, j)
			}
		}
		copy(before, costates)
		dense := len(passing)*cellsForProbe >= n
		if dense {
			t.linearise(panel.Row(2))
			together.cross(panel, costates, passing)
		}
		for j := range probes {
			pr, y := &probes[j], costates[j*n:(j+1)*n]
			t.probe, t.sourced = pr, pr.first <= t.panel && t.panel < pr.end
			for index := 0; t.sourced && index < mesh.Points; index++ {
				panel.Row(index)[p.sourceColumn] = pr.weights[(t.panel-pr.first)*mesh.Points+index]
			}
			if t.sourced || !dense && slices.Contains(passing, j) {
				copy(y, before[j*n:])
				t.single.Cross(panel, y)
			}
		}
	}
	p.work.budget.ChargeTimes(p.Mesh, min(len(probes), n/cellsForProbe)/2)
}

// linearise sets the matrices at a row.
func (t *tracer) linearise(row []float64) {
	p, unit := t.planner, t.planner.Share.Of(t.planner.below)
	t.inShares, t.inControls, t.sourced = t.inShares[:0], t.inControls[:0], false
	clear(unit)
	for i := range unit {
		unit[i] = 1
		t.differentiate(unit, row, model.InShares|model.InControls)
		t.inShares, t.inControls, unit[i] = append(t.inShares, p.Share.Of(t.bar)...), t.controlSlopes(t.inControls), 0
	}
}

func (t *tracer) differentiate(y, row []float64, extent model.Extent) {
	p := t.planner
	t.costate.Share = y
	p.Load(row)
	if p.Hamiltonian(t.bar, row, &t.costate, extent); t.sourced {
		p.Aims.Weigh(t.bar, t.probe.aim.gauge, row[p.sourceColumn])
		p.Aims.Flush(t.bar, row, extent)
	}
	p.objective.behaviourVJP(t.bar, row)
	p.FormulaVJP(t.bar)
}

// controlSlopes appends the last derivatives in the pointwise controls, and then in those of the plan.
func (t *tracer) controlSlopes(dst []float64) []float64 {
	for j := range t.planner.pointwise {
		dst = append(dst, t.planner.pointwise[j].Sum(t.bar))
	}
	for j := range t.planner.plan.Controls {
		dst = append(dst, t.planner.plan.Controls[j].Sum(t.bar))
	}
	return dst
}

// add adds such derivatives at a point to a gradient in x.
func (t *tracer) add(gradient, slopes []float64, at point) {
	p, n := t.planner, len(t.planner.pointwise)
	for j, slope := range slopes[:n] {
		gradient[at.pointwise+j] += at.days * slope
	}
	p.plan.Spread(p.planned(gradient), at.step, at.time, func(j int) float64 { return at.days * slopes[n+j] })
}
