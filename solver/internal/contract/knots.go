package contract

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/policy"
)

// maxKnots bounds a plan of ramps, since each step of the search costs the cube of its size.
const maxKnots = 160

// refinePlan descends, and halves the steps of a plan of ramps where that promises most, until what more could be
// gained is within the tolerance. It returns an estimate of that, relative to the cost.
func (p *planner) refinePlan(tolerance, local float64) (out outcome, left float64) {
	out = p.descend(tolerance, local)
	// Trust is the part of the promised gain that the last halving delivered.
	for trust, delivered := 1.0, 0.0; p.plan.Ramps && !math.IsInf(out.Cost, 1); {
		gains, size := p.halvingGains(), max(1, math.Abs(out.Cost))
		promised := floats.Sum(gains) / size
		left = max(trust*promised, min(delivered/4, promised))
		if left <= p.work.options.Tolerance/2 || len(gains) >= maxKnots || p.work.spent() || out.hopeless {
			break
		}
		worthwhile, taken := max(promised*size/float64(2*len(gains)), slices.Max(gains)/30), 0.0
		p.plan.Knots = halved(p.plan.Knots, func(step int) bool {
			if gains[step] >= worthwhile {
				taken += gains[step] / size
			}
			return gains[step] >= worthwhile
		})
		p.Mesh.CutAt(p.cuts())
		before := out.Cost
		out = p.descend(tolerance, local)
		delivered = math.Abs(before-out.Cost) / size
		trust = min(max(2*delivered/taken, trust/4), 2)
	}
	return out, left
}

// halvingGains estimates, for each step, what cutting it in two would save, from the gradient in the new numbers.
func (p *planner) halvingGains() []float64 {
	plan, x := p.plan, p.x
	defer func() { p.plan = plan; p.gather() }()
	p.costAt(x)
	p.plan = policy.Plan{Controls: plan.Controls, Knots: p.cuts(), Ramps: true}
	p.gather()
	gradient, curvature, unit := make([]float64, len(p.x)), make([]float64, len(p.x)), p.planned(p.unitCurvature())
	p.gradient(gradient, curvature)
	gains, stride := make([]float64, len(plan.Knots)-1), 4*len(plan.Controls)
	for i, value := range p.planned(p.x) {
		slope, c := p.planned(gradient)[i], p.plan.Control(i)
		// Where the cost is linear, a control is taken to be held back by a small curvature.
		const linear = 0.1
		stiffness := p.planned(curvature)[i] + linear*unit[i]
		move := min(max(value-slope/stiffness, c.Low), c.High) - value
		gains[i/stride] -= move * (slope + stiffness*move/2)
	}
	return gains
}

// preferNormalLife puts back to normal those numbers of the plan that change next to nothing, such as a bonus for a
// vaccine that has not come yet. Otherwise they would keep whatever value the search started from.
func (p *planner) preferNormalLife(tolerance float64) {
	if !hasLevers(p.Model) {
		return
	}
	before := p.costAt(p.x)
	gradient, tidy := make([]float64, len(p.x)), slices.Clone(p.x)
	p.gradient(gradient, make([]float64, len(p.x)))
	negligible := tolerance * max(1, math.Abs(before))
	for _, allowed := range []float64{negligible / 10, negligible / 1000} {
		copy(tidy, p.x)
		for i, value := range p.planned(p.x) {
			normal := p.work.normal[p.plan.Control(i).Columns[0]-p.Announced.From]
			if math.Abs(p.planned(gradient)[i]*(normal-value)) <= allowed {
				p.planned(tidy)[i] = normal
			}
		}
		if slices.Equal(tidy, p.x) {
			break
		}
		if p.costAt(tidy) <= before+negligible {
			copy(p.x, tidy)
			break
		}
	}
	p.costAt(p.x)
	p.objective.adjoint(0)
}
