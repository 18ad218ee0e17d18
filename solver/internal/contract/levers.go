package contract

import (
	"math"
	"slices"
)

// idle returns the entries of the plan that have next to no slope at x, with the gradient.
func (p *planner) idle(x []float64, negligible float64) (entries []int, gradient []float64) {
	gradient = make([]float64, len(x))
	if p.costAt(x) < math.Inf(1) {
		p.gradient(gradient, make([]float64, len(x)))
	}
	for i, slope := range p.planned(gradient) {
		if c := p.plan.Control(i); math.Abs(slope)*(c.High-c.Low) <= negligible {
			entries = append(entries, i)
		}
	}
	return entries, p.planned(gradient)
}

// wakeLevers looks beyond the stretch in which a lever does nothing, as a bonus does while it is too small for anyone
// to take up. It finds by bisection where each such number begins to act, moves there those that then lead
// downhill, and reports whether there were any.
func (p *planner) wakeLevers(tolerance float64) bool {
	const halvings = 8
	before := p.costAt(p.x)
	negligible := 1e-3 * tolerance * max(1, math.Abs(before))
	asleep, _ := p.idle(p.x, negligible)
	asleep = slices.DeleteFunc(asleep, func(i int) bool { return p.plan.Control(i).Columns[0] >= p.Lever.To })
	if len(asleep) == 0 {
		return false
	}
	trial, woken := slices.Clone(p.x), slices.Clone(p.x)
	near, far := slices.Clone(p.planned(p.x)), make([]float64, p.plan.Len())
	for _, i := range asleep {
		if c := p.plan.Control(i); near[i]-c.Low > c.High-near[i] {
			far[i] = c.Low
		} else {
			far[i] = c.High
		}
	}
	for range halvings {
		for _, i := range asleep {
			p.planned(trial)[i] = (near[i] + far[i]) / 2
		}
		still, gradient := p.idle(trial, negligible)
		for _, i := range asleep {
			value, from := p.planned(trial)[i], p.planned(p.x)[i]
			switch downhill := gradient[i]*(value-from) < 0; {
			case slices.Contains(still, i):
				near[i] = value
			case downhill:
				near[i], far[i], p.planned(woken)[i] = value, value, value
			default:
				far[i] = value
			}
		}
	}
	if !slices.Equal(woken, p.x) && p.costAt(woken) < before {
		p.secondOrder.Forget()
		return true
	}
	p.costAt(p.x)
	return false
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
