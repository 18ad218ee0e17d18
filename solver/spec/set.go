package spec

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"cordon/solver/internal/formula"
)

// A Variable is something that [Scenario.Set] can set, with its present value.
type Variable struct {
	Name string
	// Value is the mean, where groups or states differ.
	Value float64
}

// settablePeriods bounds the work on a scenario that has more periods than the solver accepts.
const settablePeriods = 1000

// A setter is a variable with the means to read and change it.
type setter struct {
	name string
	// alias is another name for it.
	alias string
	get   func() []Number
	set   func(Number) error
}

// Set changes one variable. That is a parameter; one of days, risk_aversion, reservation_cost and
// review_every; or a period's start, length, level or level for one state, written as in
// "Lockdown.start" and "Lockdown.level.S". A period also goes by its place, as in "period1.length".
// Moving a start keeps the length. Any error is an [*InputError].
func (s *Scenario) Set(name string, value Number) error {
	v, err := s.setter(name)
	if err != nil {
		return err
	}
	return v.set(value)
}

// Variables lists what [Scenario.Set] can set, parameters first, but for any whose value is faulty.
func (s Scenario) Variables() []Variable {
	var variables []Variable
	scope := s.scope()
	for _, v := range s.setters() {
		if value, ok := v.mean(scope); ok {
			variables = append(variables, Variable{Name: v.name, Value: value})
		}
	}
	return variables
}

func (v setter) mean(scope *formula.Scope) (mean float64, ok bool) {
	count := 0.0
	for _, n := range v.get() {
		values, err := scope.Evaluate(string(n))
		if err != nil {
			return 0, false
		}
		for _, x := range values {
			count++
			mean += (x - mean) / count
		}
	}
	return mean, count > 0
}

// Variable finds what [Scenario.Set] would set under a name. Any error is an [*InputError].
func (s Scenario) Variable(name string) (Variable, error) {
	v, err := s.setter(name)
	if err != nil {
		return Variable{}, err
	}
	mean, _ := v.mean(s.scope())
	return Variable{Name: v.name, Value: mean}, nil
}

func (s *Scenario) setter(name string) (setter, error) {
	var names []string
	for _, v := range s.setters() {
		if name != "" && (name == v.name || name == v.alias) {
			return v, nil
		}
		names = append(names, v.name)
	}
	return setter{}, badInput(formula.Shorten(name), "there is no such parameter; "+formula.Suggest(name, names))
}

func (s *Scenario) setters() []setter {
	var all []setter
	field := func(name string, n *Number, fallback Number) {
		if !slices.ContainsFunc(all, func(v setter) bool { return v.name == name }) {
			all = append(all, setter{
				name: name,
				get:  func() []Number { return []Number{orDefault(*n, fallback)} },
				set:  func(value Number) error { *n = value; return nil },
			})
		}
	}
	for i := range s.Parameters[:min(len(s.Parameters), formula.MaxParameters)] {
		field(s.Parameters[i].Name, &s.Parameters[i].Value, "")
	}
	field("days", &s.Days, "")
	field("risk_aversion", &s.RiskAversion, "0")
	field("reservation_cost", &s.Regulator.ReservationCost, "0")
	field("review_every", &s.Regulator.ReviewEvery, "0")
	for k := range s.Policy.Periods[:min(len(s.Policy.Periods), settablePeriods)] {
		all = append(all, s.periodSetters(k)...)
	}
	return all
}

func orDefault(n, fallback Number) Number {
	if strings.TrimSpace(string(n)) == "" {
		return fallback
	}
	return n
}

func (s *Scenario) periodSetters(k int) []setter {
	p, position := &s.Policy.Periods[k], "period"+strconv.Itoa(k+1)
	name := p.Name
	if strings.TrimSpace(name) == "" || slices.ContainsFunc(s.Policy.Periods[:k], func(q Period) bool { return q.Name == name }) {
		name = position
	}
	length := func() Number { return "(" + p.To + ") - (" + p.From + ")" }
	// span stores the end as a plain number, lest formulas grow with each change, unless the value given
	// is itself a formula of parameters.
	span := func(from, days, given Number) error {
		end := "(" + from + ") + (" + days + ")"
		to, err := s.Evaluate(end)
		if err = cmp.Or(s.scope().CheckDay(string(from)), err); err != nil {
			return badInput(fmt.Sprintf("policy.period[%d]", k+1), err.Error())
		}
		if p.From, p.To = from, end; len(formula.Names(string(given))) == 0 {
			p.To = exact(to[0])
		}
		return nil
	}
	levels := func(name string, entries ByState) setter {
		return setter{
			name: name,
			get: func() (values []Number) {
				for _, entry := range entries {
					values = append(values, entry.Value)
				}
				return values
			},
			set: func(value Number) error {
				for i := range entries {
					entries[i].Value = value
				}
				return nil
			},
		}
	}
	all := []setter{
		{name: ".start", get: func() []Number { return []Number{p.From} }, set: func(from Number) error { return span(from, length(), from) }},
		{name: ".length", get: func() []Number { return []Number{length()} }, set: func(days Number) error { return span(p.From, days, days) }},
	}
	if len(p.Levels) > 0 {
		all = append(all, levels(".level", p.Levels))
	}
	for i, entry := range p.Levels {
		all = append(all, levels(".level."+entry.State, p.Levels[i:i+1]))
	}
	for i, v := range all {
		all[i].name, all[i].alias = name+v.name, position+v.name
	}
	return all
}
