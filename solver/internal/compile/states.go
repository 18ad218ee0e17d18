package compile

import (
	"fmt"
	"slices"

	"cordon/solver/internal/formula"
)

func (c *compiler) readStates() {
	m := c.model
	m.Deceased = make([]bool, m.Cells())
	c.stateNames, c.deceased = c.scope.States, make([]bool, m.States)
	for i, s := range c.scenario.States {
		c.checkName(place{table: "state", row: i + 1, field: "name"}, s.Name, c.stateNames[:i])
		c.deceased[i] = s.Deceased
		for g := range c.groups {
			m.Deceased[i*c.groups+g] = s.Deceased
		}
	}
}

func (c *compiler) readAlike() {
	at := place{field: "alike"}
	var taken []int
	for _, names := range c.scenario.Alike {
		if len(names) < 2 {
			c.fault(at, "a set of alike states needs at least two; add one, or remove the set")
		}
		states := c.findAll(at, "state", names, c.stateNames)
		for _, i := range states {
			if name := formula.Shorten(c.stateNames[i]); c.deceased[i] {
				c.fault(at, fmt.Sprintf("%q is a deceased state and has no contacts; take it out of the set", name))
			} else if slices.Contains(taken, i) {
				c.fault(at, fmt.Sprintf("%q is in two sets; join them into one", name))
			}
		}
		taken, c.model.Alike = append(taken, states...), append(c.model.Alike, states)
	}
}

// join gives all the cells of each alike set what op makes of their values. A cell for which given is false
// has no say. Without given, all have.
func (c *compiler) join(op formula.Op, cells []formula.Term, given func(formula.Term) bool) {
	for _, states := range c.model.Alike {
		for g := range c.groups {
			var joined *formula.Term
			for _, i := range states {
				if x := cells[i*c.groups+g]; given != nil && !given(x) {
					continue
				} else if joined == nil {
					joined = &x
				} else {
					*joined = c.apply(op, *joined, x)
				}
			}
			for k := 0; joined != nil && k < len(states); k++ {
				cells[states[k]*c.groups+g] = *joined
			}
		}
	}
}

func (c *compiler) readStateNumbers() {
	m, n := c.model, c.groups
	c.weights = repeated(1, m.Cells()+m.Acting-m.Contacts)
	final, years, daily := repeated(0, m.Cells()), repeated(0, m.Cells()), make([]formula.Term, n)
	for i, s := range c.scenario.States {
		at := place{table: "state", row: i + 1}
		c.perGroup(c.weights[i*n:(i+1)*n], at.at("deviation_weight"), s.DeviationWeight, within(minWeight, MaxAmount))
		clear(daily)
		c.perGroup(daily, at.at("daily_cost"), s.DailyCost, anyAmount.mayVary())
		c.coefficients.set(m.Slots.DailyCost.From+i*n, daily, at.at("daily_cost"), anyAmount)
		c.perGroup(final[i*n:(i+1)*n], at.at("final_cost"), s.FinalCost, anyAmount)
		c.perGroup(years[i*n:(i+1)*n], at.at("years_lost"), s.YearsLost, within(0, maxYears))
		c.idle(!s.Deceased && !blank(s.YearsLost), at.at("years_lost"), "mark the state as deceased, or remove it")
	}
	m.FinalCost, m.YearsLost = c.storeAll(final), c.storeAll(years)
	c.readInitial()
}
