package contract

import (
	"math"

	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/boxmin"
	"cordon/solver/internal/numeric/mesh"
)

// A linearisation turns the ceilings and limits into hinges for the second-order search. A site makes one
// hinge, and so do the rows of a few neighbouring panels. Its gradient is an adjoint with the agents' stakes held fixed, which
// leaves out how they anticipate: that only makes the steps a little less good.
type linearisation struct {
	// memory has an entry for each site or run of panels.
	memory []remembered
	probes []probe

	tracer *tracer
}

type remembered struct {
	// force is the total π at the last point.
	force float64
	// row is the gradient, and age the number of points since it was traced.
	row []float64
	age int
}

// A probe is one hinge on its way back in time.
type probe struct {
	aim *aim
	// The probe's source lies on these panels. Weights holds its density at each of their rows.
	first, end int
	weights    []float64
	row        []float64
}

// nearBound is the excess above which a bound that does not bind yet is shown to the search.
const nearBound = -0.25

// In a model of at least manyCells, tracing takes most of the time of a step, so a row serves for a few.
const manyCells, oldestRow = 16, 3

// A candidate is a hinge whose row is yet to be traced.
type candidate struct {
	// index is its place in the memory.
	index int
	probe probe
	hinge boxmin.Hinge
}

// urgency is about the excess, with what the multiplier adds to it.
func (c *candidate) urgency() float64 { return c.hinge.Offset / c.hinge.Stiffness }

func (p *planner) linearise(fresh bool) []boxmin.Hinge { return p.trace(p.candidates(), fresh) }

// candidates lists the hinges that bind, or did at the last point, or are near to it.
func (p *planner) candidates() (candidates []candidate) {
	l, index := &p.constraints, 0
	offer := func(pr probe, hinge boxmin.Hinge, force float64) {
		if index == len(l.memory) {
			l.memory = append(l.memory, remembered{})
		}
		last := &l.memory[index]
		if c := (candidate{index, pr, hinge}); force > 0 || last.force > 0 || c.urgency() > nearBound {
			c.hinge.Change = force - last.force
			candidates = append(candidates, c)
		}
		if last.force, last.age, index = force, last.age+1, index+1; last.age > oldestRow {
			last.row = nil
		}
	}
	// More hinges would make better steps, at the cube of their number.
	const mostRuns = 100
	panels := len(p.Mesh.Panels)
	for k := range p.penalties.aims {
		switch a, run := &p.penalties.aims[k], 1+panels/mostRuns; {
		case !a.bounded:
		case p.penalties.sited(a):
			for j := range a.sites {
				offer(p.siteProbe(a, &a.sites[j]))
			}
		default:
			for first := 0; first < panels; first += run {
				offer(p.probe(a, first, min(first+run, panels)))
			}
		}
	}
	return candidates
}

// trace gives some candidates their rows.
func (p *planner) trace(candidates []candidate, fresh bool) (hinges []boxmin.Hinge) {
	l := &p.constraints
	l.probes = l.probes[:0]
	var untraced []probe
	for _, c := range candidates {
		last := &l.memory[c.index]
		if fresh || p.Cells() < manyCells || len(last.row) != len(p.x) {
			last.row, last.age = make([]float64, len(p.x)), 0
			c.probe.row = last.row
			untraced = append(untraced, c.probe)
		}
		c.hinge.Row = last.row
		l.probes, hinges = append(l.probes, c.probe), append(hinges, c.hinge)
	}
	if l.tracer == nil {
		l.tracer = newTracer(p)
	}
	l.tracer.trace(untraced)
	return hinges
}

// probe sums the rows of some panels on which ψ is curved, or takes the nearest to that. It also returns their
// total π.
func (p *planner) probe(a *aim, first, end int) (pr probe, hinge boxmin.Hinge, force float64) {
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

func (p *planner) siteProbe(a *aim, at *site) (pr probe, hinge boxmin.Hinge, force float64) {
	row := p.penalties.row(at)
	c, slope := a.excess(at.reading, row)
	pr = probe{aim: a, first: at.first, end: at.end, weights: make([]float64, (at.end-at.first)*mesh.Points)}
	if p.penalties.spread(a, at, func(index int, _ []float64, density float64) { pr.weights[index] = slope * density }); !a.total() {
		pr.first, pr.end, pr.weights = at.panel, at.panel+1, pr.weights[(at.panel-at.first)*mesh.Points:]
	}
	hinge = boxmin.Hinge{Offset: at.weight * a.pressure(c, row), Stiffness: at.weight * a.stiffness, Cap: at.weight * a.cap}
	return pr, hinge, model.Clip(hinge.Offset, 0, hinge.Cap)
}
