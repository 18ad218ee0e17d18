package edit

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/solver/spec/keys"
	"cordon/ui/internal/document/entrytext"
)

// AddGroup appends a copy of the last group, and returns its row. A scenario without groups gets two.
func AddGroup(s *solver.Scenario) int {
	if len(s.Groups.Names) == 0 {
		s.Groups = solver.Groups{Names: []string{"Group 1"}}
	}
	last := len(s.Groups.Names) - 1
	name := freeName(fmt.Sprintf("Group %d", last+2), " ", s.Groups.Names)
	arrangeGroups(s, append(rows(last+1), last))
	s.Groups.Names[last+1] = name
	for k, t := range s.Transitions {
		if t.Order != nil {
			s.Transitions[k].Order = append(t.Order, name)
		}
	}
	return last + 1
}

// RenameGroup renames a group wherever it is named.
func RenameGroup(s *solver.Scenario, row int, name string) error {
	name, names := strings.TrimSpace(name), s.Groups.Names
	if err := checkRename("group", names, row, name); err != nil {
		return err
	}
	if ownsName(names, row) {
		follow(s, keys.Group, names[row], name)
	}
	names[row] = name
	return nil
}

// RemoveGroup removes a group from every list and from the contact matrix, with the periods and
// observations that concerned it alone. If one group is left, the scenario has no groups.
func RemoveGroup(s *solver.Scenario, row int) error {
	if row < 0 || row >= len(s.Groups.Names) {
		return errors.New("this group no longer exists")
	}
	name, keep := s.Groups.Names[row], rows(len(s.Groups.Names))
	if len(keep) > 1 {
		arrangeGroups(s, slices.Delete(keep, row, row+1))
		if !slices.Contains(s.Groups.Names, name) {
			forgetGroup(s, name)
		}
	}
	if len(s.Groups.Names) == 1 {
		Regroup(s, nil)
	}
	return nil
}

// MoveGroup takes a group to another row, with its entries in every list and in the contact matrix.
func MoveGroup(s *solver.Scenario, from, to int) {
	order := rows(len(s.Groups.Names))
	Move(order, from, to)
	arrangeGroups(s, order)
}

// SetGroupSize sets one size. If there were none, each other group keeps its equal part of the
// population, or gets 1.
func SetGroupSize(s *solver.Scenario, row int, size solver.Number) {
	releaseInitial(s)
	if n := len(s.Groups.Names); len(s.Groups.Sizes) != n {
		equal := solver.Number("1")
		if people, err := s.Evaluate(s.Population); err == nil {
			equal = entrytext.FromFloat(max(1, math.Round(people[0]/float64(n))))
		}
		s.Groups.Sizes = append(s.Groups.Sizes, slices.Repeat([]solver.Number{equal}, n)...)[:n]
	}
	s.Groups.Sizes[row] = size
}

// SetSizes replaces all sizes.
func SetSizes(s *solver.Scenario, sizes []solver.Number) {
	releaseInitial(s)
	s.Groups.Sizes = sizes
}

// GroupShares returns each group's share of everyone. They are equal if the sizes are absent or faulty.
func GroupShares(s solver.Scenario) []float64 {
	n := max(1, len(s.Groups.Names))
	shares, total := make([]float64, n), 0.0
	sizes, err := s.Evaluate(entrytext.List(s.Groups.Sizes))
	if err != nil || slices.Min(sizes) < 0 || slices.Max(sizes) == 0 {
		sizes = slices.Repeat([]float64{1}, n)
	}
	for _, size := range sizes {
		total += size
	}
	for g := range shares {
		shares[g] = sizes[g] / total
	}
	return shares
}

func rows(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// arrangeGroups makes each group g what group order[g] was. Lists of the wrong length, which the
// solver reports, are left as they are.
func arrangeGroups(s *solver.Scenario, order []int) {
	n := len(s.Groups.Names)
	if len(order) != n {
		releaseInitial(s)
	}
	eachNumber(s, func(_ Place, value *solver.Number) {
		if items := value.Items(); items != nil && len(items) == n {
			*value = entrytext.List(pick(items, n, order))
		}
	})
	g := &s.Groups
	g.Names, g.Sizes = pick(g.Names, n, order), pick(g.Sizes, n, order)
	for _, matrix := range matrices(s) {
		*matrix = pick(*matrix, n, order)
		for i, row := range *matrix {
			(*matrix)[i] = pick(row, n, order)
		}
	}
}

func pick[T any](items []T, n int, order []int) []T {
	if len(items) != n {
		return items
	}
	picked := make([]T, len(order))
	for i, from := range order {
		picked[i] = items[from]
	}
	return picked
}

// forgetGroup removes the references to a group, and says what had to go with them.
func forgetGroup(s *solver.Scenario, name string) (lost []string) {
	// Levers are for all groups, so a period or rule that sets one only loses its levels.
	gone := func(noun, title string, groups []string, levels *solver.ByState, set solver.ByLever) bool {
		if !only(groups, name) {
			return false
		}
		if *levels = nil; set == nil {
			lost = append(lost, fmt.Sprintf("The %s %q is removed, since none of its groups is left.", noun, title))
		} else {
			lost = append(lost, fmt.Sprintf("The %s %q now only sets levers, since none of its groups is left.", noun, title))
		}
		return set == nil
	}
	prune(&s.Policy.Periods, func(p *solver.Period) bool { return gone("period", p.Name, p.Groups, &p.Levels, p.Set) })
	prune(&s.Policy.Rules, func(r *solver.Rule) bool { return gone("rule", r.Name, r.Groups, &r.Levels, r.Set) })
	prune(&s.Observed, func(o *solver.Observation) bool {
		return gone("observed series", o.Name, o.Groups, new(solver.ByState), nil)
	})
	follow(s, keys.Group, name, "")
	return lost
}

// SetOrder says which groups a limited transition serves first. Those already queued keep their places.
func SetOrder(s *solver.Scenario, row int, groups []string) {
	t := &s.Transitions[row]
	t.Order = without(t.Order, func(name string) bool { return !slices.Contains(groups, name) })
	for _, name := range groups {
		if !slices.Contains(t.Order, name) {
			t.Order = append(t.Order, name)
		}
	}
}
