package edit

import (
	"slices"

	"cordon/solver"
	"cordon/solver/spec/keys"
	"cordon/ui/internal/document/entrytext"
)

// PlaceOfField says where a field of s is.
func PlaceOfField(s *solver.Scenario, f keys.Field) Place {
	if Table(f.Table) != Parameters {
		return Place{Table: Table(f.Table), Row: f.Row, Field: f.Name}
	}
	at := Place{Table: Parameters, Row: -1, Field: s.Parameters[f.Row].Name}
	if f.Name != "value" {
		at.State = f.Name
	}
	return at
}

// eachTable visits every by-state value.
func eachTable(s *solver.Scenario, visit func(Place, *solver.ByState)) {
	keys.Walk(s, func(f keys.Field) {
		if table, ok := f.Value.(*solver.ByState); ok {
			visit(PlaceOfField(s, f), table)
		}
	})
}

// eachNumber visits every value that is given: a constant, a formula, or a list by group. Other
// lists, such as a parameter's dated values, are visited entry by entry.
func eachNumber(s *solver.Scenario, visit func(Place, *solver.Number)) {
	keys.Walk(s, func(f keys.Field) {
		place := PlaceOfField(s, f)
		f.Numbers(func(entry string, n *solver.Number) {
			if *n == "" {
				return
			}
			at := place
			if entry != "" {
				at.State = entry
			}
			if f.Kind != keys.List && f.Kind != keys.Days {
				visit(at, n)
				return
			}
			items := Entries(*n)
			before := slices.Clone(items)
			for i := range items {
				visit(at, &items[i])
			}
			if !slices.Equal(items, before) {
				*n = entrytext.List(items)
			}
		})
	})
}

// Entries returns the entries of a list. A lone value is a list of one.
func Entries(n solver.Number) []solver.Number {
	if items := n.Items(); items != nil || n == "" {
		return items
	}
	return []solver.Number{n}
}

// mapNames replaces each reference to a state, a group or a lever by what change returns for it. The
// empty name takes a reference out of its list, table or formula.
func mapNames(s *solver.Scenario, kind keys.Referent, change func(name string) string) {
	inList := func(names []string) []string {
		mapEach(&names, change, func(name *string) *string { return name })
		return names
	}
	keys.Walk(s, func(f keys.Field) {
		if kind == keys.State {
			f.Numbers(func(_ string, n *solver.Number) { *n = n.MapStates(inList) })
		}
		if f.Refers != kind {
			return
		}
		switch v := f.Value.(type) {
		case *string:
			*v = change(*v)
		case *[]string:
			*v = inList(*v)
		case *[][]string:
			for i := range *v {
				(*v)[i] = inList((*v)[i])
			}
		case *solver.ByState:
			mapEach(v, change, func(e *solver.StateValue) *string { return &e.State })
		case *solver.ByLever:
			mapEach(v, change, func(e *solver.LeverValue) *string { return &e.Lever })
		}
	})
}

func mapEach[S ~[]T, T any](items *S, change func(string) string, nameOf func(*T) *string) {
	prune(items, func(item *T) bool {
		name := nameOf(item)
		old := *name
		*name = change(old)
		return *name == "" && old != ""
	})
}

// follow renames one state, group or lever wherever it is named, or for "" takes it out.
func follow(s *solver.Scenario, kind keys.Referent, from, to string) {
	mapNames(s, kind, func(name string) string {
		if name == from {
			return to
		}
		return name
	})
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
func Remove[S ~[]T, T any](items *S, row int) {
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

// only reports whether a list names nothing but this.
func only(names []string, name string) bool {
	return len(names) > 0 && !slices.ContainsFunc(names, func(other string) bool { return other != name })
}

// prune lets change edit each item, and deletes those for which it returns true.
func prune[S ~[]T, T any](items *S, change func(*T) (drop bool)) {
	for row := len(*items) - 1; row >= 0; row-- {
		if change(&(*items)[row]) {
			Remove(items, row)
		}
	}
}
