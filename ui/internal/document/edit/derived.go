package edit

import (
	"cmp"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/solver/spec"
)

// CaseStates are those that infection leads to. A case counts as new when it leaves them.
func CaseStates(s solver.Scenario) (states []string) {
	for _, t := range s.Transitions {
		if len(t.ContactWith) > 0 && !slices.Contains(states, t.To) {
			states = append(states, t.To)
		}
	}
	return states
}

// newCases is empty if a way out of the [CaseStates] is an infection, or is limited or chosen.
func newCases(s solver.Scenario) (flow solver.Number) {
	states := CaseStates(s)
	for _, state := range states {
		var rate solver.Number
		for _, t := range s.Transitions {
			if t.From != state || slices.Contains(states, t.To) {
				continue
			}
			if len(t.ContactWith) > 0 || t.Limit != "" || t.EffortWeight != "" {
				return ""
			}
			// A rate is empty for a moment while it is typed again.
			rate = Sum(rate, cmp.Or(t.Rate, "0"))
		}
		if rate != "" {
			flow = Sum(flow, Times(rate, spec.People(state)))
		}
	}
	return flow
}

// leverSpending is what the regulator's costs of a lever come to in a day, for everyone.
func leverSpending(s solver.Scenario, lever string) solver.Number {
	var each solver.Number
	for _, term := range s.Regulator.Costs {
		if cost, ok := LeverCostOf(s, term.Formula); ok && cost.Lever == lever {
			each = Sum(each, term.Formula)
		}
	}
	if each == "" {
		return ""
	}
	return Times("population", each)
}

// dailyPayments is what they come to in a day, for everyone.
func dailyPayments(s solver.Scenario) (paid solver.Number) {
	for _, entry := range s.Policy.DailyPayment {
		paid = Sum(paid, Times(entry.Value, spec.People(entry.State)))
	}
	return paid
}

// derived lists the quantities whose formulas are put together from other parts of the scenario.
func derived(s solver.Scenario) []Quantity {
	all := []Quantity{{Counting: NewCases}, {Counting: Payments}}
	for _, p := range Levers(s) {
		all = append(all, Quantity{Counting: Spending, Lever: p.Name})
	}
	return all
}

// Derivable lists those of them that a rule or a limit can use: there is such a thing, and groups do not differ in it.
func Derivable(s solver.Scenario) []Quantity {
	return without(derived(s), func(q Quantity) bool { return !q.usable(s) })
}

func (q Quantity) usable(s solver.Scenario) bool {
	n := q.Formula(s)
	return s.Population != "" && n != "" && !restsOnAList(s, n)
}

func restsOnAList(s solver.Scenario, n solver.Number) bool {
	return dependsOn(s, n, func(n solver.Number) bool { return n.Items() != nil }, func(p solver.Parameter) bool {
		return slices.ContainsFunc(Entries(p.Becomes), func(value solver.Number) bool { return value.Items() != nil })
	})
}

// KeepInStep follows an edit, from before to s. A rule or a limit on new cases or on money copies rates and prices,
// so it is written again when those have changed. One that was itself edited is left alone. A limit that was named
// after what it counts takes the name of what it counts now.
func KeepInStep(before solver.Scenario, s *solver.Scenario) {
	rewrite := func(old solver.Number, now *solver.Number) {
		if q := QuantityOf(before, old); *now == old && q.Counting >= NewCases {
			// Where nothing is left to count, an empty formula is a fault that shows. The old one would mislead.
			*now = q.Formula(*s)
		}
	}
	if rules := s.Policy.Rules; len(rules) == len(before.Policy.Rules) {
		for k := range rules {
			rewrite(before.Policy.Rules[k].Watch, &rules[k].Watch)
		}
	}
	if limits := s.Regulator.Limits; len(limits) == len(before.Regulator.Limits) {
		for k := range limits {
			old := before.Regulator.Limits[k]
			rewrite(old.Formula, &limits[k].Formula)
			if limits[k].Formula != old.Formula && limits[k].Name == old.Name &&
				strings.TrimRight(old.Name, " 0123456789") == QuantityOf(before, old.Formula).Title(before) {
				limits[k].Name = ""
				limits[k].Name = freeName(QuantityOf(*s, limits[k].Formula).Title(*s), " ", limitNames(*s))
			}
		}
	}
}
