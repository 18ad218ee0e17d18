package compile

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"cordon/solver/internal/formula"
	"cordon/solver/spec"
)

// readInitial turns the initial values into shares of the whole population.
func (c *compiler) readInitial() {
	n, rest := c.groups, -1
	c.initial = repeated(0, c.model.Cells())
	listed := make([]bool, c.model.States)
	for i, s := range c.scenario.States {
		at := place{table: "state", row: i + 1, field: "initial"}
		if strings.TrimSpace(string(s.Initial)) != string(spec.Rest) || c.scope.Defines(string(spec.Rest)) {
			c.perGroup(c.initial[i*n:(i+1)*n], at, s.Initial, positiveAmount)
			listed[i] = n > 1 && (s.Initial.Items() != nil || differ(c.initial[i*n:(i+1)*n]))
		} else if rest >= 0 {
			c.fault(at, "another state already takes the rest; give this one a number")
		} else {
			rest = i
		}
	}
	switch {
	case c.problems != nil:
		// A faulty value, parameter or size would only make the sums wrong as well.
	case rest >= 0:
		c.fillRest(rest, listed)
	default:
		c.scaleInitial(listed)
	}
	c.model.Initial = c.storeAll(c.initial)
}

func (c *compiler) initialSum(group int) formula.Term {
	sum := formula.Constant(0)
	for i := group; i < len(c.initial); i += c.groups {
		sum = c.apply(formula.Add, sum, c.initial[i])
	}
	return sum
}

// near allows for shares that were rounded to six digits, and for some more slack.
func (c *compiler) near(sum formula.Term, target, slack float64) bool {
	slack += 2e-6 * target
	return target > 0 && c.holds(sum, max(target-slack, math.SmallestNonzeroFloat64), target+slack)
}

// scaleInitial takes each group's values as summing to 1, to its own people, or to the whole population. In
// the last case they are spread over the groups by size, unless some are given group by group.
func (c *compiler) scaleInitial(listed []bool) {
	population, byGroup := c.out.Population, false
	for i := range listed {
		byGroup = byGroup || differ(c.initial[i*c.groups:(i+1)*c.groups])
	}
	for g, size := range c.model.Size {
		// A group is rounded to whole people.
		sum, people := c.initialSum(g), population*size
		if size == 0 || c.near(sum, 1, 0) || c.groups > 1 && people >= 100 && c.near(sum, people, 1) ||
			!byGroup && c.near(sum, population, 0) {
			continue
		}
		if largest := c.largestUnlisted(listed); byGroup && largest >= 0 && c.near(c.totalPeople(listed), population, 1) {
			clear(c.initial[largest*c.groups : (largest+1)*c.groups])
			c.takeRest(largest, listed, true)
		} else {
			c.fault(place{table: "state", row: 1, field: "initial"}, c.initialRemedy(g, sum.Value))
		}
		return
	}
	for g, size := range c.model.Size {
		sum := c.initialSum(g)
		for i := g; i < len(c.initial); i += c.groups {
			if c.initial[i] = c.apply(formula.Multiply, c.apply(formula.Divide, c.initial[i], sum), formula.Constant(size)); size == 0 {
				c.initial[i] = formula.Constant(0)
			}
		}
	}
}

func (c *compiler) largestUnlisted(listed []bool) int {
	largest := -1
	for i := range listed {
		if !listed[i] && (largest < 0 || c.initial[i*c.groups].Value > c.initial[largest*c.groups].Value) {
			largest = i
		}
	}
	return largest
}

// totalPeople counts a list as people in each group, and a single number as people in all.
func (c *compiler) totalPeople(listed []bool) formula.Term {
	total := formula.Constant(0)
	for i, x := range c.initial {
		if listed[i/c.groups] || i%c.groups == 0 {
			total = c.apply(formula.Add, total, x)
		}
	}
	return total
}

// A startUnit says what the initial values beside a rest count.
type startUnit int

const (
	// bySum is people if the scenario has a population and, as shares, the values would leave no rest.
	bySum startUnit = iota
	asShares
	asPeople
)

func (c *compiler) fillRest(rest int, listed []bool) {
	inPeople := false
	for g := 0; g < c.groups && c.out.Population > 0; g++ {
		sum := c.initialSum(g)
		c.out.startSums = append(c.out.startSums, sum)
		if c.out.unit == bySum && !inPeople {
			// Bind has to compile anew when the sum passes 1, from either side.
			excess := c.apply(formula.Subtract, sum, formula.Constant(1))
			if inPeople = c.holds(excess, 0, math.Inf(1)); !inPeople {
				c.holds(excess, math.Inf(-1), -math.SmallestNonzeroFloat64)
			}
		}
	}
	c.takeRest(rest, listed, inPeople || c.out.unit == asPeople && c.out.Population > 0)
}

func (p *Program) startsWithPeople() bool {
	return slices.ContainsFunc(p.startSums, func(sum formula.Term) bool { return p.scope.Tape.Value(sum) >= 1 })
}

// BelowOnePerson reports whether the values last bound are first cases so few that, written into the scenario, they
// would be read as shares.
func (p *Program) BelowOnePerson() bool {
	someone := func(sum formula.Term) bool { return p.scope.Tape.Value(sum) > 0 }
	return p.unit == asPeople && !p.startsWithPeople() && slices.ContainsFunc(p.startSums, someone)
}

func (c *compiler) takeRest(rest int, listed []bool, inPeople bool) {
	for i, x := range c.initial {
		unit := c.model.Size[i%c.groups]
		if inPeople && listed[i/c.groups] {
			unit = 1
		}
		if inPeople {
			unit /= c.out.Population
		}
		c.initial[i] = c.apply(formula.Multiply, x, formula.Constant(unit))
	}
	for g, size := range c.model.Size {
		left := c.apply(formula.Subtract, formula.Constant(size), c.initialSum(g))
		if !c.holds(left, -1e-12*size, 1) {
			c.fault(place{table: "state", row: rest + 1, field: "initial"},
				"the other states start with more than everyone"+c.inGroup(g)+", so no rest is left; lower their initial values")
			return
		}
		c.initial[rest*c.groups+g] = c.apply(formula.Max, left, formula.Constant(0))
	}
}

func (c *compiler) initialRemedy(group int, sum float64) string {
	people := "set population and give people"
	if c.out.Population > 0 {
		people = fmt.Sprintf("people that sum to %.10g", c.out.Population*c.model.Size[group])
	}
	return fmt.Sprintf(`the initial values of all states sum to %.10g%s; give shares that sum to 1, or %s, or let one state take "rest"`,
		sum, c.inGroup(group), people)
}
