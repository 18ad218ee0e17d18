package contract

import (
	"slices"

	"cordon/solver/internal/model"
	"cordon/solver/internal/policy"
)

func hasLevers(m *model.Model) bool {
	return !slices.Equal(m.Regulator.Lowest[:m.Policy.Levers], m.Regulator.Highest[:m.Policy.Levers])
}

// isAbrupt reports whether the optimum is likely to switch abruptly or to ride on a bound: with levers, whose costs
// are often linear, with limits, or under a ceiling that is linear or steep. That takes a second-order search.
func (w *work) isAbrupt() bool {
	// Beyond this ratio of a ceiling's curvature to the epidemic's cost, first-order steps take thousands.
	const steep = 30
	m := w.model
	return hasLevers(m) || len(m.Regulator.Limits) > 0 || slices.ContainsFunc(m.Regulator.Terms, func(t model.Term) bool {
		return isCeiling(&t) && !t.Final && (!t.Squared || 2*t.Weight*t.Above*t.Above*(m.Days-m.Begin) > steep*w.costScale())
	})
}

// normalLife returns the announcement that the regulator would make if there were no epidemic. It also returns,
// by cell, the level that the advice for the cell's set comes to, which may lie beyond the bounds.
func normalLife(m *model.Model, sets [][]int) (normal, advised []float64) {
	r, levers := &m.Regulator, m.Policy.Levers
	normal, advised = make([]float64, m.Announced.Len()), make([]float64, m.Cells())
	copy(normal, m.Policy.Standing[:levers])
	for _, cells := range sets {
		mean, weight := r.Advised[cells[0]], 0.0
		for _, i := range cells {
			if weight += r.AdviceWeight[i]; r.AdviceWeight[i] > 0 {
				mean += r.AdviceWeight[i] / weight * (r.Advised[i] - mean)
			}
		}
		for _, i := range cells {
			advised[i], normal[levers+i] = mean, model.Clip(mean, r.Lowest[levers+i], r.Highest[levers+i])
		}
	}
	return normal, advised
}

func anyOf(marks []bool, cells []int) bool {
	return slices.ContainsFunc(cells, func(i int) bool { return marks[i] })
}

// levelControl returns the control of a set's level, unless that can only ever be best at its normal value.
func (p *planner) levelControl(cells []int) (c policy.Control, ok bool) {
	entry := p.Policy.Levers + cells[0]
	normal, atRisk := p.work.normal[entry], anyOf(p.AtRisk, cells)
	c = policy.Control{Low: p.Regulator.Lowest[entry], High: p.Regulator.Highest[entry]}
	if !atRisk {
		// Beyond 1 a level changes nobody's contacts, and only adds to the cost of deviating.
		c.High = min(c.High, max(1, normal))
	}
	if c.Low == c.High || !atRisk && !anyOf(p.Infectious, cells) && normal <= 1 {
		return c, false
	}
	for _, i := range cells {
		c.Columns = append(c.Columns, p.Level.From+i)
	}
	return c, true
}

// firstKnots is the number of steps that a plan without review dates starts with. More would find narrower
// minima, at the price of a slower search from each start.
const firstKnots = 10

// chooseControls makes controls of the levers and of the levels that are not left out. With reviews they form a
// plan of steps. Otherwise levers form one of ramps, since a value in every row would chatter where a cost is
// linear; levels join them if asked, and else are pointwise.
func (p *planner) chooseControls(reviewed, plannedLevels bool, leftOut func(cells []int) bool) {
	p.pointwise, p.hinged, p.plan = nil, nil, policy.Plan{Knots: p.ReviewDates()}
	for k := range p.Policy.Levers {
		if low, high := p.Regulator.Lowest[k], p.Regulator.Highest[k]; low < high {
			p.plan.Controls = append(p.plan.Controls, policy.Control{Columns: []int{p.Lever.From + k}, Low: low, High: high})
		}
	}
	for _, cells := range p.work.sets {
		switch c, ok := p.levelControl(cells); {
		case !ok || leftOut != nil && leftOut(cells):
		case reviewed || plannedLevels:
			p.plan.Controls = append(p.plan.Controls, c)
		default:
			p.addPointwise(c, false)
		}
	}
	if p.plan.Ramps = p.Regulator.ReviewEvery == 0 && len(p.plan.Controls) > 0; p.plan.Ramps {
		p.plan.Knots = p.evenKnots()
	}
}

func (p *planner) addPointwise(c policy.Control, hinged bool) {
	p.pointwise, p.hinged = append(p.pointwise, c), append(p.hinged, hinged)
}

// evenKnots has more steps where the horizon holds many generations of infection, and a knot at each of the first
// few dates on which a parameter changes.
func (p *planner) evenKnots() []float64 {
	const generationsInStep, mostKnots = 8, 40
	days := p.Days - p.Begin
	steps := model.Clip(float64(int(days*p.FastestSpread/generationsInStep)), firstKnots, mostKnots)
	knots := p.AppendBreaks(nil)
	if knots = policy.TidyCuts(knots, p.Begin, p.Days); len(knots) > firstKnots {
		knots = nil
	}
	for k := 1.0; k < steps; k++ {
		knots = append(knots, p.Begin+days*k/steps)
	}
	return policy.TidyCuts(knots, p.Begin, p.Days)
}

// cuts lists the edges that a mesh must have for the plan, and makes them the bins of the limits if the plan is all
// that there is to choose. A ramp has two numbers, so it gets at least two panels.
func (p *planner) cuts() []float64 {
	const fewestBins = 32
	cuts, binned := p.plan.Knots, p.secondOrder != nil && len(p.pointwise) == 0
	if p.plan.Ramps || binned {
		cuts = halved(cuts, always)
	}
	for binned && len(cuts) <= fewestBins {
		cuts = halved(cuts, always)
	}
	if p.penalties.bins = nil; binned {
		p.penalties.bins, p.penalties.ramps = cuts, p.plan.Ramps
	}
	return cuts
}

func always(int) bool { return true }

// halved adds the middles of some steps to their knots.
func halved(knots []float64, split func(step int) bool) []float64 {
	finer := []float64{knots[0]}
	for step, end := range knots[1:] {
		if split(step) {
			finer = append(finer, (knots[step]+end)/2)
		}
		finer = append(finer, end)
	}
	return finer
}
