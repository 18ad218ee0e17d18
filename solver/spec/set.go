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
	// ByGroup says that the value differs between groups, and Varies that it is a formula of the day, of the
	// epidemic or of a lever. One number that is set in its place loses that.
	ByGroup, Varies bool
}

// settableRows bounds the work on a scenario that has more rows in some table than the solver accepts.
const settableRows = 1000

// A setter is a variable with the means to read and change it.
type setter struct {
	name string
	// alias is another name for it.
	alias string
	get   func() []Number
	set   func(Number) error
	// unlisted variables can be set, but are of little interest.
	unlisted bool
}

// Set changes one variable. Any error is an [*InputError]. A variable is
//   - a parameter, or one of days, risk_aversion, discount_rate, reservation_cost and review_every;
//   - a period's "Lockdown.start", which keeps its length, or "Lockdown.length";
//   - a rule's "Brake.start_above" or "Brake.stop_below";
//   - what either sets: "Lockdown.level", "Lockdown.level.S" or "Lockdown.set.schools";
//   - a limit's "Beds.at_most", or an observed series' "Cases.reported";
//   - "I.initial", the people who start in a state, or their share if there is no population. They keep their
//     pattern over the groups, and the largest state then takes the [Rest].
//
// Each of these rows also goes by its place: period1, rule1, limit1, observed1.
func (s *Scenario) Set(name string, value Number) error {
	v, err := s.setter(name)
	if err != nil {
		return err
	}
	return v.set(value)
}

// Variables lists what [Scenario.Set] can set, parameters first, but for any whose value is faulty and the
// initial value of a state that is empty and carries no infection.
func (s Scenario) Variables() []Variable {
	var variables []Variable
	scope := s.scope()
	varying := s.varyingParameters()
	for _, v := range s.setters(scope) {
		if variable, ok := v.read(scope, varying); ok && !v.unlisted {
			variables = append(variables, variable)
		}
	}
	return variables
}

func (v setter) read(scope *formula.Scope, varying func(Number) bool) (Variable, bool) {
	variable, count := Variable{Name: v.name}, 0.0
	for _, n := range v.get() {
		variable.Varies = variable.Varies || varying(n)
		values, err := scope.Evaluate(string(n))
		if err != nil {
			return variable, false
		}
		for _, x := range values {
			count++
			variable.Value += (x - variable.Value) / count
			variable.ByGroup = variable.ByGroup || x != values[0]
		}
	}
	return variable, count > 0
}

// varyingParameters returns a test of whether a formula can change in the course of an epidemic.
func (s *Scenario) varyingParameters() func(Number) bool {
	scope := s.bareScope()
	scope.Day = func() formula.Term { return scope.Tape.Clock(0, 0) }
	for _, p := range s.Parameters[:min(len(s.Parameters), formula.MaxParameters)] {
		var adapt formula.Adapter
		if p.Lever || orDefault(p.On, "") != "" {
			adapt = func([]formula.Term) ([]formula.Term, error) { return []formula.Term{scope.Tape.Clock(1, 1)}, nil }
		}
		scope.Define(p.Name, string(p.Value), adapt)
	}
	return func(n Number) bool {
		terms, _ := scope.Terms(string(n))
		return slices.ContainsFunc(terms, formula.Term.Varies)
	}
}

// Variable finds what [Scenario.Set] would set under a name. Any error is an [*InputError].
func (s Scenario) Variable(name string) (Variable, error) {
	v, err := s.setter(name)
	if err != nil {
		return Variable{}, err
	}
	variable, _ := v.read(s.scope(), s.varyingParameters())
	return variable, nil
}

func (s *Scenario) setter(name string) (setter, error) {
	var names []string
	for _, v := range s.setters(s.scope()) {
		if name != "" && (name == v.name || name == v.alias) {
			return v, nil
		}
		names = append(names, v.name)
	}
	if slices.ContainsFunc(s.States, func(state State) bool { return state.Name+".initial" == name }) {
		return setter{}, badInput(formula.Shorten(name), "this state takes the rest, or some initial value is faulty; set that of a smaller state")
	}
	return setter{}, badInput(formula.Shorten(name), "there is no such parameter; "+formula.Suggest(name, names))
}

func field(name string, n *Number, fallback Number) setter {
	return setter{
		name: name,
		get:  func() []Number { return []Number{orDefault(*n, fallback)} },
		set:  func(value Number) error { *n = value; return nil },
	}
}

func (s *Scenario) setters(scope *formula.Scope) []setter {
	var all []setter
	add := func(name string, n *Number, fallback Number) {
		if !slices.ContainsFunc(all, func(v setter) bool { return v.name == name }) {
			all = append(all, field(name, n, fallback))
		}
	}
	for i := range s.Parameters[:min(len(s.Parameters), formula.MaxParameters)] {
		add(s.Parameters[i].Name, &s.Parameters[i].Value, "")
	}
	add("days", &s.Days, "")
	add("risk_aversion", &s.RiskAversion, "0")
	add("reservation_cost", &s.Regulator.ReservationCost, "0")
	add("review_every", &s.Regulator.ReviewEvery, "0")
	add("discount_rate", &s.DiscountRate, "0")
	all = append(all, rowSetters("period", s.Policy.Periods, func(p *Period, k int) (string, []setter) {
		return p.Name, append(s.spanSetters(p, k), measureSetters(p.Levels, p.Set)...)
	})...)
	all = append(all, rowSetters("rule", s.Policy.Rules, func(r *Rule, _ int) (string, []setter) {
		thresholds := []setter{field(".start_above", &r.StartAbove, ""), field(".stop_below", &r.StopBelow, "")}
		return r.Name, append(thresholds, measureSetters(r.Levels, r.Set)...)
	})...)
	all = append(all, rowSetters("limit", s.Regulator.Limits, func(l *Limit, _ int) (string, []setter) {
		return l.Name, []setter{field(".at_most", &l.AtMost, "")}
	})...)
	all = append(all, rowSetters("observed", s.Observed, func(o *Observation, _ int) (string, []setter) {
		return o.Name, []setter{field(".reported", &o.Reported, "1")}
	})...)
	if len(s.States) <= settableRows {
		all = append(all, s.initialSetters(scope)...)
	}
	// A rule may have the name of a period.
	taken := make(map[string]bool, len(all))
	for i, v := range all {
		if taken[v.name] && v.alias != "" {
			all[i].name = v.alias
		}
		taken[all[i].name] = true
	}
	return all
}

// rowSetters puts each row's name, or else its place, before the names of its setters.
func rowSetters[Row any](table string, rows []Row, of func(row *Row, k int) (string, []setter)) (all []setter) {
	var names []string
	for k := range rows[:min(len(rows), settableRows)] {
		name, setters := of(&rows[k], k)
		position := table + strconv.Itoa(k+1)
		if strings.TrimSpace(name) == "" || slices.Contains(names, name) {
			name = position
		}
		for _, v := range setters {
			v.name, v.alias = name+v.name, position+v.name
			all = append(all, v)
		}
		names = append(names, name)
	}
	return all
}

func orDefault(n, fallback Number) Number {
	if strings.TrimSpace(string(n)) == "" {
		return fallback
	}
	return n
}

func (s *Scenario) spanSetters(p *Period, k int) []setter {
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
	return []setter{
		{name: ".start", get: func() []Number { return []Number{p.From} }, set: func(from Number) error { return span(from, length(), from) }},
		{name: ".length", get: func() []Number { return []Number{length()} }, set: func(days Number) error { return span(p.From, days, days) }},
	}
}

// measureSetters are those of what a period or a rule announces.
func measureSetters(given ByState, set ByLever) (all []setter) {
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
	if len(given) > 0 {
		all = append(all, levels(".level", given))
	}
	for i, entry := range given {
		all = append(all, levels(".level."+entry.State, given[i:i+1]))
	}
	for i, entry := range set {
		all = append(all, field(".set."+entry.Lever, &set[i].Value, ""))
	}
	return all
}
