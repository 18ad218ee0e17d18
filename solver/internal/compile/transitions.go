package compile

import (
	"fmt"
	"math"
	"slices"

	"cordon/solver/internal/formula"
	"cordon/solver/internal/model"
	"cordon/solver/spec"
)

// The kinds of transition, in the order of the model's edges.
const (
	contactKind = iota
	chosenKind
	plainKind
)

func kindOf(t *spec.Transition) int {
	switch {
	case len(t.ContactWith) > 0:
		return contactKind
	case !blank(t.EffortWeight):
		return chosenKind
	}
	return plainKind
}

// layOutEdges makes the edges and the sources, and with them the room for the coefficients.
func (c *compiler) layOutEdges() {
	m, n := c.model, c.groups
	m.FirstEdge = make([]int, len(c.scenario.Transitions))
	m.Edges = make([]model.Edge, 0, len(m.FirstEdge)*n)
	for kind := range plainKind + 1 {
		m.Contacts, m.Acting = m.Acting, len(m.Edges)
		for k := range c.scenario.Transitions {
			if t := &c.scenario.Transitions[k]; kindOf(t) == kind {
				m.FirstEdge[k] = len(m.Edges)
				c.addEdges(place{table: "transition", row: k + 1}, t)
			}
		}
	}
	m.Slots = model.NewSlots(m, len(c.scenario.Groups.Settings))
	c.coefficients.terms = make([]formula.Term, m.Slots.Scales.To)
}

func (c *compiler) addEdges(at place, t *spec.Transition) {
	m, n := c.model, c.groups
	from := c.find(at.at("from"), "state", t.From, c.stateNames)
	to := c.find(at.at("to"), "state", t.To, c.stateNames)
	if from >= 0 && c.deceased[from] {
		c.fault(at.at("from"), fmt.Sprintf("%q is a deceased state and has no way out; start from another state", formula.Shorten(t.From)))
	} else if from >= 0 && from == to {
		c.fault(at.at("to"), "the transition leads back to its own state; choose another")
	}
	for g := range n {
		for i, name := range c.stateNames {
			if slices.ContainsFunc(t.ContactWith, func(entry spec.StateValue) bool { return entry.State == name }) {
				m.Sources = append(m.Sources, model.Source{Edge: len(m.Edges), Cell: i*n + g})
			}
		}
		m.Edges = append(m.Edges, model.Edge{From: from*n + g, To: to*n + g})
	}
}

func (c *compiler) readTransitions() {
	for k := range c.scenario.Transitions {
		c.readTransition(place{table: "transition", row: k + 1}, &c.scenario.Transitions[k], c.model.FirstEdge[k])
	}
	c.model.Weight = c.storeAll(c.weights)
}

func (c *compiler) readTransition(at place, t *spec.Transition, first int) {
	m, n := c.model, c.groups
	terms := make([]formula.Term, n)
	c.required(terms, at.at("rate"), t.Rate, rateBounds)
	c.idle(len(t.Order) > 0 && blank(t.Limit), at.at("order"), "give a limit, or remove it")
	switch kind := kindOf(t); {
	case kind == contactKind && !blank(t.EffortWeight):
		c.fault(at.at("effort_weight"), "people choose an infection only through their contacts; remove either this or contact_with")
	case kind != plainKind && !blank(t.Limit):
		c.fault(at.at("limit"), "only a plain transition can be limited; remove the limit, or else contact_with and effort_weight")
	case kind == contactKind:
		c.readInfectivity(at.at("contact_with"), t.ContactWith, first)
	case kind == chosenKind:
		action := m.Cells() + first - m.Contacts
		c.required(c.weights[action:action+n], at.at("effort_weight"), t.EffortWeight, within(minWeight, MaxAmount))
	case !blank(t.Limit):
		terms = c.limited(at, t, terms, m.Edges[first].From)
	}
	c.coefficients.set(m.Slots.RateOf(first), terms, at.at("rate"), rateBounds)
	c.readPrices(m.Slots.Cost.From+first, at.at("cost"), t.Cost)
	c.readPrices(m.Slots.Reward.From+first, at.at("reward"), t.Reward)
	for g := 0; g < n && (!blank(t.Cost) || !blank(t.Reward)); g++ {
		m.PricedEdges = append(m.PricedEdges, first+g)
	}
	c.refuseWithAversion(!blank(t.Reward), at.at("reward"), "rewards along the way")
}

func (c *compiler) readPrices(slot int, at place, n spec.Number) {
	if !blank(n) {
		terms := make([]formula.Term, c.groups)
		c.required(terms, at, n, anyAmount.mayVary())
		c.coefficients.set(slot, terms, at, anyAmount)
		c.model.Priced = true
	}
}

func (c *compiler) readInfectivity(at place, table spec.ByState, first int) {
	m, n := c.model, c.groups
	weight := make([]formula.Term, m.Cells())
	c.byState(weight, at, table, rateBounds, false)
	for _, entry := range table {
		if blank(entry.Value) {
			c.fault(at.of(entry.State), "a value is missing; give 1 for full strength")
		}
	}
	for j, s := range m.Sources {
		if size := m.Size[s.Cell%n]; s.Edge >= first && s.Edge < first+n && size > 0 {
			at := at.of(c.stateNames[s.Cell/n])
			c.check(weight[s.Cell], at, rateBounds)
			term := c.apply(formula.Divide, weight[s.Cell], formula.Constant(size))
			c.coefficients.set(m.Slots.Infectivity.From+j, []formula.Term{term}, at, within(0, math.MaxFloat64))
		}
	}
}

// check has a term that varies looked at in every solve, though it enters the model only through another.
func (c *compiler) check(term formula.Term, at place, b bounds) {
	covers := func(o formula.Output) bool { return o.Same(term) && o.High <= b.high && o.Low >= b.low }
	if term.Varies() && !slices.ContainsFunc(c.coefficients.varying, covers) {
		c.coefficients.add(term, at, b)
	}
}
