package compile

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"cordon/solver/internal/formula"
	"cordon/solver/internal/policy"
	"cordon/solver/spec"
)

func (c *compiler) readPolicy() {
	m, given, at := c.model, c.scenario.Policy, place{table: "policy"}
	c.readLevers()
	standing, usual := c.readLevels(at, given.Levels, nil), c.living(1)
	for i, level := range standing {
		if !isSet(level) {
			standing[i] = usual[i]
		}
	}
	m.Policy = policy.Fixed{
		Levers: len(c.normal), Standing: c.storeAll(slices.Concat(c.normal, standing)),
		Periods: make([]policy.Period, len(given.Periods)), Rules: make([]policy.Rule, len(given.Rules)),
	}
	c.readPayments(at)
	for k, p := range given.Periods {
		c.readPeriod(&m.Policy.Periods[k], place{table: "policy.period", row: k + 1}, p)
	}
	for k, r := range given.Rules {
		c.readRule(&m.Policy.Rules[k], place{table: "policy.rule", row: k + 1}, r)
	}
}

func (c *compiler) readPayments(at place) {
	m, given := c.model, c.scenario.Policy
	payment := repeated(0, m.Cells())
	c.byState(payment, at.at("payment"), given.Payment, anyAmount, true)
	m.Payment = c.storeAll(payment)
	unbearable := func(x formula.Term) bool { return !c.holds(x, math.Nextafter(-1/m.RiskAversion, 0), MaxAmount) }
	if i := slices.IndexFunc(payment, unbearable); i >= 0 {
		c.fault(at.at("payment").of(c.stateNames[i/c.groups]), fmt.Sprintf(
			"with this risk aversion nobody can bear a fine of %.6g or more; lower the fine or risk_aversion", 1/m.RiskAversion))
	}
	if len(given.DailyPayment) == 0 {
		return
	}
	daily := repeated(0, m.Cells())
	c.byState(daily, at.at("daily_payment"), given.DailyPayment, anyAmount.mayVary(), true)
	for i, name := range c.stateNames {
		c.coefficients.set(m.Slots.DailyPayment.From+i*c.groups, daily[i*c.groups:(i+1)*c.groups], at.at("daily_payment").of(name), anyAmount)
	}
	m.Priced = true
	c.refuseWithAversion(true, at.at("daily_payment"), "payments along the way")
}

// readLevers reads the bounds of the levers, whose normal values the parameters have given.
func (c *compiler) readLevers() {
	for _, p := range c.scenario.Parameters {
		if !p.Lever {
			continue
		}
		at := place{table: "parameters", field: formula.Shorten(p.Name)}
		b, normal := anyAmount, c.normal[len(c.leverBounds)]
		if blank(p.Lowest) || blank(p.Highest) {
			c.fault(place{table: "parameters", entry: p.Name}, "a lever needs lowest and highest; give the values between which it may be set")
		} else {
			b = within(c.fixed(c.single(at.of("lowest"), p.Lowest, anyAmount)), c.fixed(c.single(at.of("highest"), p.Highest, anyAmount)))
		}
		if c.problems == nil && !c.holds(normal, b.low, b.high) {
			c.fault(place{table: "parameters", entry: p.Name}, fmt.Sprintf(
				"the lever's normal value, %.6g, is not between its lowest, %.6g, and its highest, %.6g; change one of the three", normal.Value, b.low, b.high))
		}
		c.leverBounds = append(c.leverBounds, b)
	}
}

func isSet(x formula.Term) bool { return !math.IsNaN(x.Value) }

// readLevels returns levels by cell, with NaN where none is set. Alike states get the lowest given for any.
func (c *compiler) readLevels(at place, levels spec.ByState, groups []string) []formula.Term {
	level := repeated(math.NaN(), c.model.Cells())
	c.byState(level, at.at("levels"), levels, levelBounds, false)
	for _, x := range level {
		if x.Depends != 0 {
			c.levels = append(c.levels, x)
		}
	}
	c.join(formula.Min, level, isSet)
	if concerned := c.findAll(at.at("groups"), "group", groups, c.groupNames); len(groups) > 0 {
		for i := range level {
			if !slices.Contains(concerned, i%c.groups) {
				level[i] = formula.Constant(math.NaN())
			}
		}
	}
	return level
}

// readMeasure returns the announcement of a period or a rule.
func (c *compiler) readMeasure(at place, levels spec.ByState, groups []string, set spec.ByLever) []float64 {
	levers := repeated(math.NaN(), len(c.normal))
	for _, entry := range set {
		at := at.at("set").of(entry.Lever)
		if !slices.Contains(c.out.Levers, entry.Lever) && c.scope.Defines(entry.Lever) {
			c.fault(at, "this parameter is not a lever; make it one, with lowest and highest")
		} else if k := c.find(at, "lever", entry.Lever, c.out.Levers); k >= 0 && isSet(levers[k]) {
			c.fault(at, "this lever is listed twice; remove one")
		} else if k >= 0 {
			levers[k] = c.single(at, entry.Value, c.leverBounds[k])
		}
	}
	c.idle(len(groups) > 0 && len(levels) == 0 && len(set) > 0, at.at("groups"),
		"a lever is one number for all groups, so give levels too, or remove it")
	return c.storeAll(slices.Concat(levers, c.readLevels(at, levels, groups)))
}

func (c *compiler) readPeriod(dst *policy.Period, at place, p spec.Period) {
	known := len(c.problems)
	from, to := c.day(at.at("from"), p.From, anyAmount), c.day(at.at("to"), p.To, anyAmount)
	if !c.holds(c.apply(formula.Subtract, to, from), 0, math.Inf(1)) && len(c.problems) == known {
		c.fault(at.at("to"), fmt.Sprintf("the period ends on day %.6g, before it starts on day %.6g; move one of the two",
			to.Value, from.Value))
	}
	c.store(&dst.From, from)
	c.store(&dst.To, to)
	dst.Values = c.readMeasure(at, p.Levels, p.Groups, p.Set)
	if days := c.model.Days; dst.To <= 0 && dst.From < 0 || dst.From >= days {
		when := c.out.When
		c.warn("period-outside-horizon", fmt.Sprintf(
			"%s runs from %s to %s, outside the time that is modelled (%s to %s), so it has no effect.",
			cmp.Or(formula.Shorten(p.Name), fmt.Sprint("Period ", at.row)), when(dst.From), when(dst.To), when(0), when(days)))
	}
}

func (c *compiler) readRule(dst *policy.Rule, at place, r spec.Rule) {
	known := len(c.problems)
	c.watches.add(c.single(at.at("watch"), r.Watch, anyAmount.mayVary()), at.at("watch"), anyAmount)
	start, stop := c.single(at.at("start_above"), r.StartAbove, anyAmount), c.single(at.at("stop_below"), r.StopBelow, anyAmount)
	if !c.holds(c.apply(formula.Subtract, start, stop), math.SmallestNonzeroFloat64, math.Inf(1)) && len(c.problems) == known {
		c.fault(at.at("stop_below"), fmt.Sprintf(
			"the rule stops at %.6g, which is not below its start at %.6g, so it would switch without end; lower it",
			stop.Value, start.Value))
	}
	c.store(&dst.StartAbove, start)
	c.store(&dst.StopBelow, stop)
	dst.Values = c.readMeasure(at, r.Levels, r.Groups, r.Set)
}
