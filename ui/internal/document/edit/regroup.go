package edit

import (
	"fmt"
	"slices"

	"cordon/solver"
	"cordon/solver/spec/keys"
	"cordon/ui/internal/document/entrytext"
)

// Regroup gives the scenario other groups, or none, and returns a sentence for everything else
// that this changes.
//
// The same names in another order reorder the groups. As many names as before rename them in
// order. Otherwise sizes and contacts are dropped, and values that differed by group become their
// average over the population.
func Regroup(s *solver.Scenario, names []string) (changes []string) {
	old := slices.Clone(s.Groups.Names)
	switch {
	case slices.Equal(old, names):
		return nil
	case slices.Equal(slices.Sorted(slices.Values(old)), slices.Sorted(slices.Values(names))):
		order := make([]int, len(names))
		for g, name := range names {
			order[g] = slices.Index(old, name)
		}
		arrangeGroups(s, order)
		return []string{"The groups are put in the table's order."}
	case len(old) == len(names):
		renameGroups(s, names)
		return []string{"The groups take the table's names, in order."}
	}
	releaseInitial(s)
	addUpInitial(s)
	if len(names) > 0 {
		changes = append(changes, fmt.Sprintf("The scenario gets %d groups instead of %d.", len(names), max(1, len(old))))
	}
	changes = append(changes, averageLists(s)...)
	for k, t := range s.Transitions {
		if t.Order != nil {
			s.Transitions[k].Order = nil
			changes = append(changes, "The transition "+Arrow(t)+" now serves everyone in proportion.")
		}
	}
	if len(old) == 1 {
		// What named the only group concerned everyone.
		follow(s, keys.Group, old[0], "")
	}
	for _, name := range old {
		if !slices.Contains(names, name) {
			changes = append(changes, forgetGroup(s, name)...)
		}
	}
	if len(s.Groups.Settings) > 0 {
		changes = append(changes, "The contact settings are removed, so levers no longer open or close them.")
	}
	s.Groups = solver.Groups{Names: slices.Clone(names)}
	return changes
}

// renameGroups renames all groups at once, since a new name may be another group's old one.
func renameGroups(s *solver.Scenario, names []string) {
	mapNames(s, keys.Group, func(name string) string {
		if g := slices.Index(s.Groups.Names, name); g >= 0 {
			return names[g]
		}
		return name
	})
	s.Groups.Names = slices.Clone(names)
}

func averageLists(s *solver.Scenario) (changes []string) {
	before, shares := s.Clone(), GroupShares(*s)
	eachNumber(s, func(at Place, n *solver.Number) {
		items := n.Items()
		if items == nil {
			return
		}
		if *n = ListOrOne(items); n.Items() == nil {
			return
		}
		values, err := before.Evaluate(*n)
		if err != nil {
			return
		}
		mean := 0.0
		for g, x := range values {
			mean += shares[g] * x
		}
		*n = entrytext.FromFloat(mean)
		changes = append(changes, fmt.Sprintf("%s differed by group, and becomes its average, %.4g.", at.Words(before), mean))
	})
	return changes
}
