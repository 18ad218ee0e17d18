package solver

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/formula"
	"cordon/solver/internal/model"
	"cordon/solver/internal/vec"
)

func (c *compiler) readGroups() {
	groups, at, n := c.scenario.Groups, place{table: "groups"}, c.groups
	for g, name := range groups.Names {
		c.checkName(at.at("names"), name, groups.Names[:g])
	}
	size := slices.Repeat([]float64{1}, n)
	if groups.Sizes != nil && len(groups.Sizes) != len(groups.Names) {
		c.fault(at.at("sizes"), fmt.Sprintf("there are %d sizes and %d names; give one size for each group", len(groups.Sizes), len(groups.Names)))
	} else {
		for g, text := range groups.Sizes {
			if values := c.values(at.at("sizes"), text, bounds{1e-12, maxAmount}); values != nil {
				size[g] = formula.At(values, g)
			}
		}
	}
	floats.Scale(1/floats.Sum(size), size)
	c.model.Size = size

	contacts := slices.Repeat(size, n)
	if len(groups.Contacts) > 0 && c.readContacts(contacts) {
		if radius := model.SpectralRadius(n, contacts); radius > 1e-9*slices.Max(contacts) {
			floats.Scale(1/radius, contacts)
		} else {
			c.fault(at.at("contacts"), "with these contacts no infection can be passed on; give some group contacts with itself")
		}
	}
	c.model.Mixing = vec.NewMatrix(n, contacts)
}

func (c *compiler) readContacts(dst []float64) (ok bool) {
	rows, at, n := c.scenario.Groups.Contacts, place{table: "groups", field: "contacts"}, len(c.groupNames)
	if len(rows) != n {
		c.fault(at, fmt.Sprintf("there are %d rows and %d names; give one row for each group", len(rows), n))
		return false
	}
	for g, row := range rows {
		if len(row) != n {
			c.fault(at, fmt.Sprintf("row %d has %d entries; give one for each group (%d)", g+1, len(row), n))
			return false
		}
		for h, text := range row {
			known := len(c.problems)
			values := c.values(at, text, positiveAmount)
			if values == nil {
				for k := range c.problems[known:] {
					p := &c.problems[known+k]
					p.Message = fmt.Sprintf("row %d, column %d: %s", g+1, h+1, p.Message)
				}
				return false
			}
			dst[g*n+h] = formula.At(values, g)
		}
	}
	return true
}

func (c *compiler) readStates() {
	m, n := c.model, c.groups
	m.Initial, m.DailyCost = make([]float64, m.Cells()), make([]float64, m.Cells())
	m.Weight = slices.Repeat([]float64{1}, m.Cells())
	for i, s := range c.scenario.States {
		at := place{table: "state", row: i + 1}
		c.checkName(at.at("name"), s.Name, c.stateNames)
		c.stateNames, c.deceased = append(c.stateNames, s.Name), append(c.deceased, s.Deceased)
		c.perGroup(m.Initial[i*n:(i+1)*n], at.at("initial"), s.Initial, positiveAmount)
		c.perGroup(m.Weight[i*n:(i+1)*n], at.at("deviation_weight"), s.DeviationWeight, bounds{minWeight, maxAmount})
		c.perGroup(m.DailyCost[i*n:(i+1)*n], at.at("daily_cost"), s.DailyCost, anyAmount)
	}
	m.Deceased = c.deceased
	// A faulty value, parameter or size would only make the sums wrong as well.
	if c.problems == nil {
		c.scaleInitial()
	}
}

// scaleInitial turns the initial values into shares of the whole population. Each group's values
// may sum to 1, to the population (people spread over the groups by size), or to its own people.
func (c *compiler) scaleInitial() {
	m := c.model
	for g, size := range m.Size {
		sum := 0.0
		for i := g; i < m.Cells(); i += m.Groups {
			sum += m.Initial[i]
		}
		// Allow for rounding: of shares to six digits, and of a group to whole people.
		near := func(target, slack float64) bool { return sum > 0 && math.Abs(sum-target) <= 2e-6*target+slack }
		people := c.population * size
		if !near(1, 0) && !near(c.population, 0) && (m.Groups == 1 || people < 100 || !near(people, 1)) {
			c.fault(place{table: "state", row: 1, field: "initial"}, c.initialRemedy(g, sum))
			return
		}
		for i := g; i < m.Cells(); i += m.Groups {
			m.Initial[i] = m.Initial[i] / sum * size
		}
	}
}

func (c *compiler) initialRemedy(group int, sum float64) string {
	where := ""
	if c.groups > 1 {
		where = fmt.Sprintf(" in group %q", formula.Shorten(c.groupNames[group]))
	}
	people := "set population and give people"
	if c.population > 0 {
		people = fmt.Sprintf("people that sum to %.10g", c.population*c.model.Size[group])
	}
	return fmt.Sprintf("the initial values of all states sum to %.10g%s; give shares that sum to 1, or %s", sum, where, people)
}

func (c *compiler) readTransitions() {
	m := c.model
	m.FirstEdge = make([]int, len(c.scenario.Transitions))
	m.Edges = make([]model.Edge, 0, len(m.FirstEdge)*c.groups)
	for _, contact := range []bool{true, false} {
		m.Contacts = len(m.Edges)
		for k, t := range c.scenario.Transitions {
			if contact == (len(t.ContactWith) > 0) {
				m.FirstEdge[k] = len(m.Edges)
				c.readTransition(place{table: "transition", row: k + 1}, t)
			}
		}
	}
}

func (c *compiler) readTransition(at place, t Transition) {
	m, n := c.model, c.groups
	from := c.find(at.at("from"), "state", t.From, c.stateNames)
	to := c.find(at.at("to"), "state", t.To, c.stateNames)
	if from >= 0 && c.deceased[from] {
		c.fault(at.at("from"), fmt.Sprintf("%q is a deceased state and has no way out; start from another state", formula.Shorten(t.From)))
	} else if from >= 0 && from == to {
		c.fault(at.at("to"), "the transition leads back to its own state; choose another")
	}
	rate := make([]float64, n)
	c.required(rate, at.at("rate"), t.Rate, bounds{0, maxRate})
	if len(t.ContactWith) > 0 {
		// NaN tells the states that are not named from those named with weight 0.
		weight := slices.Repeat([]float64{math.NaN()}, m.Cells())
		c.byState(weight, at.at("contact_with"), t.ContactWith, bounds{0, maxRate}, false)
		for cell, w := range weight {
			if g := cell % n; !math.IsNaN(w) {
				m.Sources = append(m.Sources, model.Source{Edge: len(m.Edges) + g, Cell: cell, Weight: w / m.Size[g]})
			}
		}
		for _, entry := range t.ContactWith {
			if blank(entry.Value) {
				c.fault(place{at.table, at.row, "contact_with", entry.State}, "a value is missing; give 1 for full strength")
			}
		}
	}
	for g := range n {
		m.Edges = append(m.Edges, model.Edge{From: from*n + g, To: to*n + g, Rate: rate[g]})
	}
}
