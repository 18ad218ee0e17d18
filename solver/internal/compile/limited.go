package compile

import (
	"slices"

	"cordon/solver/internal/formula"
	"cordon/solver/spec"
)

// limited returns the rates of a transition that serves at most so many people a day. The groups form tiers:
// each of Order on its own, and then all the others together. A tier whose demand is Σ rate·p is served in the
// share min(1, supply left / demand).
//
// Written as formulas, the rates get their derivatives and their checks like any other that varies.
func (c *compiler) limited(at place, t *spec.Transition, rates []formula.Term, firstCell int) []formula.Term {
	limit := c.single(at.at("limit"), t.Limit, positiveAmount.mayVary())
	order := c.findAll(at.at("order"), "group", t.Order, c.groupNames)
	if c.out.Population == 0 {
		c.fault(at.at("limit"), "a limit counts people a day, and the scenario has no population; set population")
	}
	if c.problems != nil {
		return rates
	}
	c.check(limit, at.at("limit"), positiveAmount)
	tiers := make([][]int, len(order)+1)
	for g, rate := range rates {
		c.check(rate, at.at("rate"), rateBounds)
		tier := slices.Index(order, g)
		if tier < 0 {
			tier = len(order)
		}
		tiers[tier] = append(tiers[tier], g)
	}
	served, supply := make([]formula.Term, len(rates)), c.apply(formula.Divide, limit, formula.Constant(c.out.Population))
	for _, tier := range tiers {
		demand := formula.Constant(0)
		for _, g := range tier {
			demand = c.apply(formula.Add, demand, c.apply(formula.Multiply, rates[g], c.scope.Tape.Shares(firstCell+g, firstCell+g+1)))
		}
		for _, g := range tier {
			served[g] = c.apply(formula.Multiply, rates[g], c.apply(formula.Fraction, supply, demand))
		}
		supply = c.apply(formula.Subtract, supply, demand)
	}
	return served
}
