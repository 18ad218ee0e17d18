package contract

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// maxKnots bounds a plan of ramps, since each step of the search costs the cube of its size.
const maxKnots = 160

// refinePlan descends, and halves the steps of a plan of ramps where that promises most, until what more could be
// gained is within the tolerance. It returns an estimate of that, relative to the cost.
func (p *planner) refinePlan(tolerance, local float64) (out outcome, left float64) {
	out = p.descend(tolerance, local)
	// Trust is the part of the promised gain that the last halving delivered.
	for trust, delivered := 1.0, 0.0; p.plan.Ramps && !math.IsInf(out.Cost, 1); {
		size := max(1, math.Abs(out.Cost))
		gains := p.halvingGains(tolerance * size)
		promised := floats.Sum(gains) / size
		left = max(trust*promised, min(delivered/4, promised))
		passed := p.overshoots()
		exact := left <= p.work.options.Tolerance/2
		if exact && !slices.Contains(passed, true) || len(gains) >= maxKnots || p.work.spent() || out.hopeless {
			break
		}
		worthwhile, taken := max(promised*size/float64(len(gains)), slices.Max(gains)/30), 0.0
		p.plan.Knots = halved(p.plan.Knots, func(step int) bool {
			split := passed[step] || !exact && gains[step] >= worthwhile
			if split {
				taken += gains[step] / size
			}
			return split
		})
		p.Mesh.CutAt(p.cuts())
		before := out.Cost
		out = p.descend(tolerance, local)
		delivered = math.Abs(before-out.Cost) / size
		trust = min(max(2*delivered/(taken+1e-300), trust/4), 2)
	}
	return out, left
}

// overshoots marks the steps in which a limit is passed between the instants at which it is read.
func (p *planner) overshoots() []bool {
	passed := make([]bool, len(p.plan.Knots)-1)
	p.cost(0)
	for k := range p.penalties.aims {
		a := &p.penalties.aims[k]
		for j := 0; j < len(a.sites) && a.limit != nil && !a.total(); j++ {
			at := &a.sites[j]
			highest, _ := a.excess(at.highest, p.penalties.row(at))
			if highest > 2*keptTo+p.worstExcess(a, j) {
				passed[p.plan.Step(p.Mesh.Panels[at.first].Time(2))] = true
			}
		}
	}
	return passed
}

// worstExcess is the larger excess that is read at a site and at the one before it, or 0.
func (p *planner) worstExcess(a *aim, site int) (worst float64) {
	for j := max(0, site-1); j <= site; j++ {
		c, _ := a.excess(a.sites[j].reading, p.penalties.row(&a.sites[j]))
		worst = max(worst, c)
	}
	return worst
}

// halvingGains estimates what halving every step would save, by one step of the search on that plan, step by step.
func (p *planner) halvingGains(negligible float64) []float64 {
	knots, coarse := p.plan.Knots, p.Mesh
	defer func() {
		p.plan.Knots, p.Mesh = knots, coarse
		p.cuts()
		p.gather()
	}()
	p.plan.Knots, p.Mesh = halved(knots, always), coarse.Clone()
	p.Mesh.CutAt(p.cuts())
	p.gather()
	p.cost(0)
	defer p.penalties.harden()()
	byVariable, byHinge := p.prepareSecondOrder().Glimpse(p.x, negligible)
	gains, stride := make([]float64, len(knots)-1), 4*len(p.plan.Controls)
	for i, gain := range p.planned(byVariable) {
		gains[i/stride] += gain
	}
	for k, gain := range byHinge {
		if pr := &p.constraints.probes[k]; !pr.aim.total() {
			gains[p.plan.Step(p.Mesh.Panels[pr.first].Time(2))/2] += gain
		}
	}
	return gains
}
