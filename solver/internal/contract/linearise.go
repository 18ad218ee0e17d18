package contract

import (
	"math"

	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/boxmin"
	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/internal/numeric/vec"
)

// A linearisation turns the ceilings and limits into hinges for the second-order search. The rows of a few
// neighbouring panels, a bin, make one hinge. Its gradient is an adjoint with the agents' stakes held fixed, which
// leaves out how they anticipate: that only makes the steps a little less good.
type linearisation struct {
	// edges lists the first panel of each bin, and then the number of panels.
	edges []int
	// forces holds the total π of each aim in each bin, at the last point.
	forces []float64
	probes []probe

	adjoint *mesh.Integrator
	costate model.Costate
	bar     []float64
	// While a panel is crossed: the probe whose source it holds, if any, and where its gradient goes.
	source      *probe
	panel, step int
	gradient    []float64
}

// A probe is one hinge on its way back in time.
type probe struct {
	aim *aim
	// The probe's source lies on these panels. Weights holds its density at each of their rows.
	first, end int
	weights    []float64
	costate    []float64
	row        []float64
}

// nearBound is the excess above which a bound that does not bind yet is shown to the search.
const nearBound = -0.5

func (p *planner) linearise() []boxmin.Hinge {
	l := &p.constraints
	l.edges, l.probes = p.bins(l.edges[:0]), l.probes[:0]
	bins := len(l.edges) - 1
	if n := len(p.penalties.aims) * bins; len(l.forces) != n {
		l.forces = make([]float64, n)
	}
	var hinges []boxmin.Hinge
	for k := range p.penalties.aims {
		a := &p.penalties.aims[k]
		for bin := 0; a.bounded && bin < bins && (bin == 0 || !a.total() && !a.final()); bin++ {
			probe, hinge, force := p.probe(a, l.edges[bin], l.edges[bin+1])
			before := &l.forces[k*bins+bin]
			if force > 0 || *before > 0 || hinge.Offset > nearBound*hinge.Stiffness {
				probe.row, probe.costate = make([]float64, len(p.x)), make([]float64, p.Cells())
				hinge.Row, hinge.Change = probe.row, force-*before
				l.probes, hinges = append(l.probes, probe), append(hinges, hinge)
			}
			*before = force
		}
	}
	p.traceProbes()
	return hinges
}

// bins groups the panels: into a few for each step of a plan, or else into about a hundred.
func (p *planner) bins(edges []int) []int {
	const binsInAll, mostBins = 100, 240
	panels, steps := p.Mesh.Panels, len(p.plan.Knots)-1
	inStep := 2
	if p.plan.Ramps || steps < firstKnots {
		inStep = 4
	}
	if len(p.pointwise) > 0 || steps*inStep > mostBins {
		for k := 0; k < len(panels); k += 1 + len(panels)/binsInAll {
			edges = append(edges, k)
		}
		return append(edges, len(panels))
	}
	last := -1
	for k := range panels {
		t := panels[k].Time(2)
		step := p.plan.Step(t)
		along := (t - p.plan.Knots[step]) / (p.plan.Knots[step+1] - p.plan.Knots[step])
		if bin := step*inStep + int(along*float64(inStep)); bin != last {
			edges, last = append(edges, k), bin
		}
	}
	return append(edges, len(panels))
}

// probe sums the rows of some panels on which ψ is curved, or takes the nearest to that. It also returns their
// total π.
func (p *planner) probe(a *aim, first, end int) (pr probe, hinge boxmin.Hinge, force float64) {
	if a.total() || a.final() {
		return p.singleProbe(a)
	}
	pr = probe{aim: a, first: first, end: end, weights: make([]float64, (end-first)*mesh.Points)}
	mass, nearest, distance := 0.0, 0, math.Inf(1)
	var near struct{ days, pressure, slope float64 }
	for r := range pr.weights {
		at := p.pointAt(first+r/mesh.Points, r%mesh.Points, 0)
		c, slope := a.excess(p.penalties.read(a, at.row), at.row)
		pressure := a.pressure(c, at.row)
		force += at.days * model.Clip(pressure, 0, a.cap)
		if away := max(-pressure, pressure-a.cap); away < 0 {
			pr.weights[r], mass, hinge.Offset = slope, mass+at.days, hinge.Offset+at.days*pressure
		} else if away < distance {
			nearest, distance, near.days, near.pressure, near.slope = r, away, at.days, pressure, slope
		}
	}
	if mass == 0 {
		pr.weights[nearest], mass, hinge.Offset = near.slope, near.days, near.days*near.pressure
	}
	for r := range pr.weights {
		pr.weights[r] /= mass
	}
	hinge.Stiffness, hinge.Cap = mass*a.stiffness, mass*a.cap
	return pr, hinge, force
}

func (p *planner) singleProbe(a *aim) (pr probe, hinge boxmin.Hinge, force float64) {
	last, panels, mass := p.Mesh.Last(), len(p.Mesh.Panels), 1.0
	c, slope := a.excess(a.reading, last)
	pr = probe{aim: a, end: panels, weights: make([]float64, panels*mesh.Points)}
	if a.final() {
		mass = p.PresentValue(p.Days)
		pr.weights[len(pr.weights)-1] = slope / p.pointAt(panels-1, mesh.Points-1, 0).days
	} else {
		for r := range pr.weights {
			pr.weights[r] = slope / p.PresentValue(p.Mesh.Panels[r/mesh.Points].Time(r%mesh.Points))
		}
	}
	hinge = boxmin.Hinge{Offset: mass * a.pressure(c, last), Stiffness: mass * a.stiffness, Cap: mass * a.cap}
	return pr, hinge, model.Clip(hinge.Offset, 0, hinge.Cap)
}

// traceProbes integrates all the probes back to the first day. Once they outnumber the cells, it is cheaper to
// integrate the unit vectors across a panel, and to combine those.
func (p *planner) traceProbes() {
	l, n := &p.constraints, p.Cells()
	if l.adjoint == nil {
		l.bar = make([]float64, p.width)
		l.adjoint = mesh.NewIntegrator(n, mesh.Equation{Backward: true, Rate: p.probeRate, Visit: p.probeVisit})
	}
	var passing []*probe
	ends, gradients, next := make([]float64, n*n), make([]float64, n*len(p.x)), make([]float64, n)
	for l.panel = len(p.Mesh.Panels) - 1; l.panel >= 0 && p.Ctx.Err() == nil; l.panel-- {
		panel := &p.Mesh.Panels[l.panel]
		l.step, passing = p.plan.Step(panel.Time(2)), passing[:0]
		for j := range l.probes {
			if pr := &l.probes[j]; pr.first > l.panel && p.OfShares(pr.aim.gauge) {
				passing = append(passing, pr)
			} else if pr.first <= l.panel && l.panel < pr.end {
				p.crossPanel(pr, pr.costate, pr.row)
			}
		}
		if len(passing) <= n {
			for _, pr := range passing {
				p.crossPanel(nil, pr.costate, pr.row)
			}
			continue
		}
		parts := p.partsOf(l.panel, l.step)
		for i := range n {
			end, gradient := ends[i*n:(i+1)*n], gradients[i*len(p.x):]
			for _, part := range parts {
				clear(part.Of(gradient))
			}
			clear(end)
			end[i] = 1
			p.crossPanel(nil, end, gradient[:len(p.x)])
		}
		for _, pr := range passing {
			clear(next)
			for i, y := range pr.costate {
				vec.AddScaled(next, next, y, ends[i*n:])
				for _, part := range parts {
					vec.AddScaled(part.Of(pr.row), part.Of(pr.row), y, part.Of(gradients[i*len(p.x):]))
				}
			}
			copy(pr.costate, next)
		}
	}
	p.work.budget.ChargeTimes(p.Mesh, min(len(l.probes), n)/2)
}

// partsOf returns the parts of x that act on a panel.
func (p *planner) partsOf(panel, step int) [2]mesh.Columns {
	each, stride := mesh.Points*len(p.pointwise), len(p.plan.Of(p.planned(p.x), step))
	plan := len(p.x) - p.plan.Len() + step*stride
	return [2]mesh.Columns{{From: panel * each, To: (panel + 1) * each}, {From: plan, To: plan + stride}}
}

// crossPanel takes a costate back across the present panel, and adds to a gradient. The source is a probe's, or none.
func (p *planner) crossPanel(source *probe, costate, gradient []float64) {
	l := &p.constraints
	l.source, l.gradient = source, gradient
	for index := 0; source != nil && index < mesh.Points; index++ {
		p.Mesh.Panels[l.panel].Row(index)[p.sourceColumn] = source.weights[(l.panel-source.first)*mesh.Points+index]
	}
	l.adjoint.Cross(&p.Mesh.Panels[l.panel], costate)
}

func (p *planner) probeRate(dx, y, row []float64) {
	p.probeGradient(y, row, model.InActions)
	copy(dx, p.Share.Of(p.constraints.bar))
}

func (p *planner) probeGradient(y, row []float64, extent model.Extent) {
	l := &p.constraints
	l.costate.Share = y
	p.Load(row)
	p.Hamiltonian(l.bar, row, &l.costate, extent)
	if pr := l.source; pr != nil {
		p.Aims.Weigh(l.bar, pr.aim.gauge, row[p.sourceColumn])
		p.Aims.Flush(l.bar, row, extent)
	}
	p.objective.behaviourVJP(l.bar, row)
	p.FormulaVJP(l.bar)
}

func (p *planner) probeVisit(y []float64, _ *mesh.Panel, index int) {
	l := &p.constraints
	at := p.pointAt(l.panel, index, l.step)
	p.probeGradient(y, at.row, model.InLevers)
	for j := range p.pointwise {
		l.gradient[at.pointwise+j] += at.days * p.pointwise[j].Sum(l.bar)
	}
	p.plan.VJP(p.planned(l.gradient), l.bar, at.step, at.time, at.days)
}
