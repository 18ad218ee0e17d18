package compile

import (
	"fmt"
	"math"
	"slices"

	"cordon/solver/internal/formula"
	"cordon/solver/internal/model"
	"cordon/solver/spec"
)

func (c *compiler) readRegulator() {
	m, given, at := c.model, c.scenario.Regulator, place{table: "regulator"}
	r := &m.Regulator
	c.store(&r.Reservation, c.optional(at.at("reservation_cost"), given.ReservationCost, anyAmount, 0))
	r.ReviewEvery = c.fixed(c.optional(at.at("review_every"), given.ReviewEvery, positiveAmount, 0))
	r.SameForAllGroups = given.SameForAllGroups
	if r.ReviewEvery > 0 && m.Days/r.ReviewEvery > maxReviews {
		c.fault(at.at("review_every"), fmt.Sprintf("this makes more than %d reviews; review less often, or give 0 for any time", maxReviews))
	}
	if !blank(given.From) {
		r.From = c.fixed(c.day(at.at("from"), given.From, anyAmount))
		if c.problems == nil && (r.From < 0 || r.From > m.Days-minDays) {
			c.fault(at.at("from"), fmt.Sprintf("the plan would start on %s; give a day from %s and before %s",
				c.out.When(r.From), c.out.When(0), c.out.When(m.Days)))
		}
	}
	advised, weight := c.living(1), c.living(0)
	c.byState(advised, at.at("advised"), given.Advised, levelBounds, false)
	c.byState(weight, at.at("advice_weight"), given.AdviceWeight, positiveAmount, false)
	for i := range weight {
		weight[i] = c.apply(formula.Multiply, weight[i], formula.Constant(m.Size[i%c.groups]))
	}
	r.Advised, r.AdviceWeight = c.storeAll(advised), c.storeAll(weight)
	c.readBounds(at)
	r.Terms, r.Limits = make([]model.Term, len(given.Costs)), make([]model.Limit, len(given.Limits))
	for k, cost := range given.Costs {
		c.readCost(&r.Terms[k], place{table: "regulator.cost", row: k + 1}, cost)
	}
	for k, limit := range given.Limits {
		at := place{table: "regulator.limit", row: k + 1}
		r.Limits[k].InTotal = limit.InTotal
		r.Limits[k].Slot = c.aims.add(c.single(at.at("formula"), limit.Formula, anyAmount.mayVary()), at.at("formula"), anyAmount)
		c.store(&r.Limits[k].AtMost, c.single(at.at("at_most"), limit.AtMost, anyAmount))
	}
}

// readBounds intersects the bounds of the cells that must share a level.
func (c *compiler) readBounds(at place) {
	given, n := c.scenario.Regulator, c.groups
	lowest, highest := c.living(0), c.living(1)
	c.byState(lowest, at.at("lowest"), given.Lowest, levelBounds, false)
	c.byState(highest, at.at("highest"), given.Highest, levelBounds, false)
	c.join(formula.Max, lowest, nil)
	c.join(formula.Min, highest, nil)
	for first := 0; given.SameForAllGroups && first < len(lowest); first += n {
		low, high := lowest[first], highest[first]
		for i := first; i < first+n; i++ {
			low, high = c.apply(formula.Max, low, lowest[i]), c.apply(formula.Min, high, highest[i])
		}
		for i := first; i < first+n; i++ {
			lowest[i], highest[i] = low, high
		}
	}
	for i, low := range lowest {
		if !c.holds(c.apply(formula.Subtract, highest[i], low), 0, math.Inf(1)) {
			c.fault(at.at("lowest").of(c.stateNames[i/n]), fmt.Sprintf(
				"the lowest level, %.6g, is above the highest, %.6g; change one of the two", low.Value, highest[i].Value))
			break
		}
	}
	var leastLever, mostLever []formula.Term
	for _, b := range c.leverBounds {
		leastLever, mostLever = append(leastLever, formula.Constant(b.low)), append(mostLever, formula.Constant(b.high))
	}
	r := &c.model.Regulator
	r.Lowest, r.Highest = c.storeAll(slices.Concat(leastLever, lowest)), c.storeAll(slices.Concat(mostLever, highest))
}

func (c *compiler) readCost(term *model.Term, at place, cost spec.Cost) {
	if cost.Kind == spec.CostFormula {
		const remedy = "a cost of kind formula has only its formula, so remove it"
		c.idle(len(cost.States) > 0, at.at("states"), remedy)
		c.idle(!blank(cost.Weight), at.at("weight"), remedy)
		c.idle(!blank(cost.Above), at.at("above"), remedy)
		term.Weight = 1
		term.Slot = c.aims.add(c.mean(c.values(at.at("formula"), cost.Formula, anyAmount.mayVary())), at.at("formula"), anyAmount)
		return
	}
	c.store(&term.Weight, c.single(at.at("weight"), cost.Weight, anyAmount))
	c.store(&term.Above, c.optional(at.at("above"), cost.Above, within(0, 1), 0))
	term.Squared, term.Final = cost.Kind == spec.CostSquared, cost.Kind == spec.CostFinal
	if !term.Squared && !term.Final && cost.Kind != spec.CostLinear {
		c.fault(at.at("kind"), fmt.Sprintf("%q is not a kind of cost; use linear, squared, final or formula",
			formula.Shorten(string(cost.Kind))))
	}
	c.idle(!blank(cost.Formula), at.at("formula"), "make the kind formula, or remove it")
	if len(cost.States) == 0 {
		c.fault(at.at("states"), "no state is named; say which states this cost counts")
	}
	for _, state := range c.findAll(at.at("states"), "state", cost.States, c.stateNames) {
		for g := range c.groups {
			term.Cells = append(term.Cells, state*c.groups+g)
		}
	}
}
