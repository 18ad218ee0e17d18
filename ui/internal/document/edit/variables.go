package edit

import (
	"maps"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/document/entrytext"
)

// An Estimable is a variable that data can tell something about.
type Estimable struct {
	solver.Variable
	// Title is in plain words.
	Title string
	// OfPeriod is true for a part of a period or a rule.
	OfPeriod bool
}

// Estimables lists the parameters, the first cases, the shares reported, and the parts of periods and rules.
func Estimables(s solver.Scenario) []Estimable {
	var all []Estimable
	for _, v := range s.Variables() {
		if row := ParameterRow(s, v.Name); row >= 0 {
			all = append(all, Estimable{v, Describe(s, s.Parameters[row]).Title(), false})
		} else if name, starts := strings.CutSuffix(v.Name, ".start"); starts {
			all = append(all, Estimable{v, "Start of " + name, true})
		} else if name, lasts := strings.CutSuffix(v.Name, ".length"); lasts {
			all = append(all, Estimable{v, "Length of " + name, true})
		} else if name, state, ofState := strings.Cut(v.Name, ".level."); ofState {
			all = append(all, Estimable{v, "Level for " + StateLabel(s, state) + " in " + name, true})
		} else if name, level := strings.CutSuffix(v.Name, ".level"); level {
			all = append(all, Estimable{v, "One level for all in " + name, true})
		} else if name, lever, sets := strings.Cut(v.Name, ".set."); sets && ParameterRow(s, lever) >= 0 {
			all = append(all, Estimable{v, Describe(s, s.Parameters[ParameterRow(s, lever)]).Title() + " in " + name, true})
		} else if name, starts := strings.CutSuffix(v.Name, ".start_above"); starts {
			all = append(all, Estimable{v, "Threshold that starts " + name, true})
		} else if name, stops := strings.CutSuffix(v.Name, ".stop_below"); stops {
			all = append(all, Estimable{v, "Threshold that ends " + name, true})
		} else if state, initial := strings.CutSuffix(v.Name, ".initial"); initial {
			all = append(all, Estimable{v, StateLabel(s, state) + " on day 0", false})
		} else if name, reported := strings.CutSuffix(v.Name, ".reported"); reported {
			all = append(all, Estimable{v, "Share reported of " + name, false})
		}
	}
	return all
}

// SetAll gives variables their fitted values, to the six digits that a fit can vouch for.
func SetAll(s *solver.Scenario, values map[string]float64) error {
	next, order := s.Clone(), s.Variables()
	place := func(name string) int {
		return slices.IndexFunc(order, func(v solver.Variable) bool { return v.Name == name })
	}
	for _, name := range slices.SortedFunc(maps.Keys(values), func(a, b string) int { return place(a) - place(b) }) {
		if err := next.Set(name, entrytext.Rounded(values[name], 6)); err != nil {
			return err
		}
	}
	*s = next
	return nil
}
