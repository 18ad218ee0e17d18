package edit

import (
	"slices"

	"cordon/solver"
)

// LevelSets divides the living states by the level that they get: alike states share one.
func LevelSets(s solver.Scenario) [][]string {
	var sets [][]string
	left := LivingStates(s)
	for len(left) > 0 {
		set := []string{left[0]}
		if k := slices.IndexFunc(s.Alike, func(alike []string) bool { return slices.Contains(alike, left[0]) }); k >= 0 {
			set = without(slices.Clone(left), func(state string) bool { return !slices.Contains(s.Alike[k], state) })
		}
		sets, left = append(sets, set), without(left, func(state string) bool { return slices.Contains(set, state) })
	}
	return sets
}

// AdviceSets is LevelSets, but for sets with advice for more than one state. Their terms add up, so that no
// single entry could stand for them.
func AdviceSets(s solver.Scenario) [][]string {
	var sets [][]string
	for _, set := range LevelSets(s) {
		advised := without(slices.Clone(set), func(state string) bool {
			return Get(s.Regulator.Advised, state) == "" && Get(s.Regulator.AdviceWeight, state) == ""
		})
		switch len(advised) {
		case 0:
			sets = append(sets, set)
		case 1:
			sets = append(sets, append(advised, without(slices.Clone(set), func(state string) bool { return state == advised[0] })...))
		default:
			sets = slices.AppendSeq(sets, slices.Chunk(set, 1))
		}
	}
	return sets
}

// Binding is the state whose entry holds for a set: that with the lowest value, or else the highest. An
// entry that cannot be computed comes first, so that it can be mended.
func Binding(s solver.Scenario, table solver.ByState, set []string, highest bool) string {
	given := without(slices.Clone(set), func(state string) bool { return Get(table, state) == "" })
	if len(given) < 2 {
		return append(given, set[0])[0]
	}
	var binding string
	var bound float64
	for _, state := range given {
		values, err := s.Evaluate(Get(table, state))
		if err != nil {
			return state
		}
		value := slices.Min(values)
		if highest {
			value = -slices.Max(values)
		}
		if binding == "" || value < bound {
			binding, bound = state, value
		}
	}
	return binding
}
