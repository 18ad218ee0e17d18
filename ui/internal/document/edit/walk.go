package edit

import (
	"slices"

	"cordon/solver"
)

// eachTable visits every by-state value.
func eachTable(s *solver.Scenario, visit func(Place, *solver.ByState)) {
	for k := range s.Transitions {
		visit(Place{Table: Transitions, Row: k, Field: "contact_with"}, &s.Transitions[k].ContactWith)
	}
	visit(Place{Table: Policy, Row: -1, Field: "levels"}, &s.Policy.Levels)
	visit(Place{Table: Policy, Row: -1, Field: "payment"}, &s.Policy.Payment)
	for k := range s.Policy.Periods {
		visit(Place{Table: Periods, Row: k, Field: "levels"}, &s.Policy.Periods[k].Levels)
	}
	r := &s.Regulator
	visit(Place{Table: Regulator, Row: -1, Field: "advised"}, &r.Advised)
	visit(Place{Table: Regulator, Row: -1, Field: "advice_weight"}, &r.AdviceWeight)
	visit(Place{Table: Regulator, Row: -1, Field: "lowest"}, &r.Lowest)
	visit(Place{Table: Regulator, Row: -1, Field: "highest"}, &r.Highest)
}

// eachNumber visits everything that can hold a formula or a list. The uses that say most about a
// parameter come first.
func eachNumber(s *solver.Scenario, visit func(Place, *solver.Number)) {
	field := func(table Table, row int, name string, n *solver.Number) {
		visit(Place{Table: table, Row: row, Field: name}, n)
	}
	for k := range s.Transitions {
		field(Transitions, k, "rate", &s.Transitions[k].Rate)
	}
	for k := range s.States {
		field(States, k, "daily_cost", &s.States[k].DailyCost)
		field(States, k, "deviation_weight", &s.States[k].DeviationWeight)
		field(States, k, "initial", &s.States[k].Initial)
	}
	eachTable(s, func(at Place, table *solver.ByState) {
		for i := range *table {
			at.State = (*table)[i].State
			visit(at, &(*table)[i].Value)
		}
	})
	for k := range s.Policy.Periods {
		field(Periods, k, "from", &s.Policy.Periods[k].From)
		field(Periods, k, "to", &s.Policy.Periods[k].To)
	}
	for k := range s.Regulator.Costs {
		field(Costs, k, "weight", &s.Regulator.Costs[k].Weight)
		field(Costs, k, "above", &s.Regulator.Costs[k].Above)
	}
	field(Regulator, -1, "reservation_cost", &s.Regulator.ReservationCost)
	field(Regulator, -1, "review_every", &s.Regulator.ReviewEvery)
	field(Basics, -1, "days", &s.Days)
	field(Basics, -1, "population", &s.Population)
	field(Basics, -1, "risk_aversion", &s.RiskAversion)
	for k := range s.Parameters {
		p := &s.Parameters[k]
		field(Parameters, -1, p.Name, &p.Value)
		field(Parameters, -1, p.Name, &p.Lowest)
		field(Parameters, -1, p.Name, &p.Highest)
	}
	for g := range s.Groups.Sizes {
		field(Groups, -1, "sizes", &s.Groups.Sizes[g])
	}
	for _, row := range s.Groups.Contacts {
		for h := range row {
			field(Groups, -1, "contacts", &row[h])
		}
	}
}

// Get returns a state's entry, which is empty if the table has none.
func Get(table solver.ByState, state string) solver.Number {
	if i := entryOf(table, state); i >= 0 {
		return table[i].Value
	}
	return ""
}

// Set changes or adds a state's entry. The empty Number removes it.
func Set(table *solver.ByState, state string, value solver.Number) {
	switch i := entryOf(*table, state); {
	case value == "":
		*table = without(*table, func(e solver.StateValue) bool { return e.State == state })
	case i >= 0:
		(*table)[i].Value = value
	default:
		*table = append(*table, solver.StateValue{State: state, Value: value})
	}
}

func entryOf(table solver.ByState, state string) int {
	return slices.IndexFunc(table, func(e solver.StateValue) bool { return e.State == state })
}

// Move takes an item to another row, for any list whose order is only for the eye: states,
// transitions, parameters, periods, cost terms and observations. For groups, use [MoveGroup].
func Move[T any](items []T, from, to int) {
	if min(from, to) < 0 || max(from, to) >= len(items) {
		return
	}
	item := items[from]
	if from < to {
		copy(items[from:to], items[from+1:])
	} else {
		copy(items[to+1:], items[to:from])
	}
	items[to] = item
}

// Remove deletes a row that nothing refers to: a transition, period, cost term or observation.
func Remove[T any](items *[]T, row int) {
	if row < 0 || row >= len(*items) {
		return
	}
	if *items = slices.Delete(*items, row, row+1); len(*items) == 0 {
		*items = nil
	}
}

// without deletes items, and returns nil rather than an empty list, as a scenario read from a file has.
func without[S ~[]T, T any](items S, drop func(T) bool) S {
	if items = slices.DeleteFunc(items, drop); len(items) == 0 {
		return nil
	}
	return items
}

// dropName takes a name off a list, and reports whether that emptied it.
func dropName(names *[]string, name string) (emptied bool) {
	had := len(*names) > 0
	*names = without(*names, func(n string) bool { return n == name })
	return had && len(*names) == 0
}

// prune lets change edit each item, and deletes those for which it returns true.
func prune[T any](items *[]T, change func(*T) (drop bool)) {
	for row := len(*items) - 1; row >= 0; row-- {
		if change(&(*items)[row]) {
			Remove(items, row)
		}
	}
}
