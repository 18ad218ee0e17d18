package solver_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"

	"cordon/solver"
)

func number(x float64) solver.Number { return solver.Number(strconv.FormatFloat(x, 'g', -1, 64)) }

// A drawer makes random scenarios. Harsh ones span the ranges in docs/model.md; the others are
// quick to solve.
type drawer struct {
	*rand.Rand
	harsh  bool
	groups int
}

func (d drawer) chance(p float64) bool             { return d.Float64() < p }
func (d drawer) uniform(low, high float64) float64 { return low + (high-low)*d.Float64() }

func (d drawer) logUniform(low, high float64) float64 {
	return math.Exp(d.uniform(math.Log(low), math.Log(high)))
}

// draw picks from a mild range or a harsh one.
func (d drawer) draw(low, high, harshLow, harshHigh float64) float64 {
	if d.harsh {
		return d.logUniform(harshLow, harshHigh)
	}
	return d.logUniform(low, high)
}

// varied gives x, or a list of values near it.
func (d drawer) varied(x float64) solver.Number {
	if d.groups == 1 || d.chance(0.5) {
		return number(x)
	}
	var items []string
	for range d.groups {
		items = append(items, string(number(x*d.uniform(0.6, 1))))
	}
	return solver.Number("[" + strings.Join(items, ", ") + "]")
}

func randomScenario(seed uint64, harsh bool) solver.Scenario {
	d := drawer{Rand: rand.New(rand.NewPCG(seed, 0)), harsh: harsh, groups: 1}
	days := d.draw(15, 80, 20, 365)
	var s solver.Scenario
	if d.chance(0.3) {
		d.groups = 2 + d.IntN(3)
		s.Groups = d.mixing()
	}
	waning := d.chance(0.3)
	if waning && harsh {
		days = d.logUniform(365, 1825)
	}
	s.Days = number(days)
	d.disease(&s, waning)
	d.policy(&s, days)
	d.regulator(&s, days)
	return s
}

func (d drawer) mixing() (g solver.Groups) {
	for i := range d.groups {
		g.Names, g.Sizes = append(g.Names, fmt.Sprint("g", i)), append(g.Sizes, number(d.logUniform(1, 10)))
		row := make([]solver.Number, d.groups)
		for h := range row {
			row[h] = number(d.logUniform(0.05, 2))
		}
		row[i] = number(d.uniform(1, 5))
		g.Contacts = append(g.Contacts, row)
	}
	return g
}

func (d drawer) disease(s *solver.Scenario, waning bool) {
	gamma, r0, seed := d.draw(0.07, 0.3, 0.03, 1), d.draw(1.2, 4, 0.8, 18), d.draw(0.005, 0.1, 1e-6, 0.1)
	if d.harsh && d.chance(0.02) {
		seed = 0
	}
	state := func(name string, initial, cost float64) {
		s.States = append(s.States, solver.State{
			Name: name, Initial: number(initial), DailyCost: d.varied(cost), DeviationWeight: d.varied(d.draw(1, 20, 0.1, 20)),
		})
	}
	move := func(from, to string, rate float64, contact ...solver.StateValue) {
		s.Transitions = append(s.Transitions, solver.Transition{From: from, To: to, Rate: d.varied(rate), ContactWith: contact})
	}
	with := func(name string, weight float64) solver.StateValue {
		return solver.StateValue{State: name, Value: number(weight)}
	}
	state("S", 1-seed, 0)
	state("R", 0, 0)
	switch kind := d.IntN(5); kind {
	case 0, 1:
		state("I", seed, d.draw(0.2, 2, 0.1, 5))
		move("S", "I", r0*gamma, with("I", 1))
	case 2, 3:
		state("I", seed, d.draw(0.2, 2, 0.1, 5))
		state("E", 0, 0)
		sources := solver.ByState{with("I", 1)}
		if kind == 3 {
			sources = append(sources, with("E", d.uniform(0, 0.5)))
		}
		move("S", "E", r0*gamma, sources...)
		move("E", "I", d.draw(0.2, 2, 0.1, 50))
	default:
		state("I", seed/4, d.draw(1, 4, 0.5, 5))
		state("A", seed*3/4, d.draw(0.1, 0.5, 0.05, 1))
		move("S", "I", r0*gamma, with("I", 1))
		move("S", "A", r0*gamma*d.uniform(0.5, 1), with("A", 1))
		move("A", "I", r0*gamma*d.uniform(0.3, 1), with("I", 1))
		move("A", "R", gamma*d.uniform(0.7, 1.3))
	}
	move("I", "R", gamma)
	if d.chance(0.4) {
		s.States = append(s.States, solver.State{Name: "D", Deceased: true, DailyCost: number(d.uniform(0, 20))})
		move("I", "D", d.logUniform(1e-4, 0.01))
	}
	if waning {
		move("R", "S", d.logUniform(1e-4, 0.02))
	}
}

func (d drawer) level() solver.Number {
	switch {
	case d.chance(0.1):
		return "0"
	case d.chance(0.1):
		return number(d.uniform(1, 1.5))
	}
	return number(d.uniform(0.3, 1))
}

func (d drawer) policy(s *solver.Scenario, days float64) {
	for range d.IntN(4) {
		from := d.uniform(-0.1, 0.9) * days
		p := solver.Period{
			From: number(from), To: number(from + d.uniform(0.02, 0.4)*days),
			Levels: solver.ByState{{State: "S", Value: d.level()}, {State: "I", Value: d.level()}},
		}
		if d.groups > 1 && d.chance(0.5) {
			p.Groups = s.Groups.Names[:1]
		}
		s.Policy.Periods = append(s.Policy.Periods, p)
	}
	if d.chance(0.2) {
		s.Policy.Payment = solver.ByState{{State: "S", Value: number(d.uniform(-1, 3))}}
	}
}

func (d drawer) regulator(s *solver.Scenario, days float64) {
	r := &s.Regulator
	for _, state := range s.States {
		if !state.Deceased && state.Name != "R" {
			r.Advised = append(r.Advised, solver.StateValue{State: state.Name, Value: number(min(1, d.uniform(0.6, 1.4)))})
			r.AdviceWeight = append(r.AdviceWeight, solver.StateValue{State: state.Name, Value: number(d.logUniform(0.2, 10))})
		}
	}
	r.Costs = []solver.Cost{{Kind: solver.CostSquared, States: []string{"I"}, Weight: number(d.logUniform(0.3, 10))}}
	if d.chance(0.3) {
		r.Costs[0].Above, r.Costs[0].Weight = number(d.uniform(0.02, 0.1)), number(d.logUniform(10, 1000))
	}
	if d.chance(0.3) {
		r.Costs = append(r.Costs, solver.Cost{Kind: solver.CostFinal, States: []string{"R"}, Weight: number(d.uniform(0, 5))})
	}
	if d.chance(0.3) {
		r.Lowest = solver.ByState{{State: "S", Value: number(d.uniform(0, 0.6))}, {State: "I", Value: number(d.uniform(0, 0.5))}}
	}
	if d.chance(0.4) {
		r.ReviewEvery = number(days / d.uniform(2, 9))
	}
}
