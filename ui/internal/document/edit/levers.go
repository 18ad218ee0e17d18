package edit

import (
	"cmp"
	"slices"

	"cordon/solver"
	"cordon/solver/spec/keys"
	"cordon/ui/internal/document/entrytext"
)

// Levers lists the parameters that periods, rules and the regulator may set.
func Levers(s solver.Scenario) []solver.Parameter {
	return without(slices.Clone(s.Parameters), func(p solver.Parameter) bool { return !p.Lever })
}

// LeverValue returns a lever's entry, which is empty if the table has none.
func LeverValue(table solver.ByLever, lever string) solver.Number {
	if i := slices.IndexFunc(table, func(e solver.LeverValue) bool { return e.Lever == lever }); i >= 0 {
		return table[i].Value
	}
	return ""
}

// SetLever changes or adds a lever's entry. The empty Number removes it.
func SetLever(table *solver.ByLever, lever string, value solver.Number) {
	switch i := slices.IndexFunc(*table, func(e solver.LeverValue) bool { return e.Lever == lever }); {
	case value == "":
		Remove(table, i)
	case i >= 0:
		(*table)[i].Value = value
	default:
		*table = append(*table, solver.LeverValue{Lever: lever, Value: value})
	}
}

// MakeLever lets policy set a parameter, between the ends of its slider unless it has bounds. A few dated
// steps become periods. Turning that off removes its settings, and the periods and rules that did nothing else.
func MakeLever(s *solver.Scenario, row int, lever bool) {
	p := &s.Parameters[row]
	if p.Lever = lever; !lever {
		forgetLever(s, p.Name)
		return
	}
	d := SpanOverTime(*s, *p, Describe(*s, *p))
	const mostPeriods = 12
	if on, becomes := Entries(p.On), Entries(p.Becomes); !p.Gradually && len(on) == len(becomes) && len(on) <= mostPeriods {
		for k, until := range append(slices.Clone(on), s.Days)[1:] {
			s.Policy.Periods = append(s.Policy.Periods, solver.Period{
				Name: LeverTitle(*p), From: on[k], To: until, Set: solver.ByLever{{Lever: p.Name, Value: becomes[k]}},
			})
		}
		p.On, p.Becomes = "", ""
	}
	p.Lowest, p.Highest = cmp.Or(p.Lowest, entrytext.FromFloat(d.Lowest)), cmp.Or(p.Highest, entrytext.FromFloat(d.Highest))
}

func forgetLever(s *solver.Scenario, name string) {
	alone := func(levels solver.ByState, set solver.ByLever) bool {
		return len(levels) == 0 && len(set) == 1 && set[0].Lever == name
	}
	s.Policy.Periods = without(s.Policy.Periods, func(p solver.Period) bool { return alone(p.Levels, p.Set) })
	s.Policy.Rules = without(s.Policy.Rules, func(r solver.Rule) bool { return alone(r.Levels, r.Set) })
	follow(s, keys.Lever, name, "")
}
