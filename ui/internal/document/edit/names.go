package edit

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"cordon/solver"
)

// StateNames lists the states in order.
func StateNames(s solver.Scenario) []string {
	names := make([]string, len(s.States))
	for i, state := range s.States {
		names[i] = state.Name
	}
	return names
}

// LivingStates lists the states that have a level and a way out.
func LivingStates(s solver.Scenario) []string {
	var names []string
	for _, state := range s.States {
		if !state.Deceased {
			names = append(names, state.Name)
		}
	}
	return names
}

// InfectiousStates lists, in order, the states that some transition names as infecting.
func InfectiousStates(s solver.Scenario) []string {
	return without(StateNames(s), func(name string) bool {
		return !slices.ContainsFunc(s.Transitions, func(t solver.Transition) bool { return entryOf(t.ContactWith, name) >= 0 })
	})
}

// ParameterNames lists the parameters in order.
func ParameterNames(s solver.Scenario) []string {
	names := make([]string, len(s.Parameters))
	for i, p := range s.Parameters {
		names[i] = p.Name
	}
	return names
}

// StateRow is −1 if there is no such state.
func StateRow(s solver.Scenario, name string) int {
	return slices.IndexFunc(s.States, func(state solver.State) bool { return state.Name == name })
}

// ParameterRow is −1 if there is no such parameter.
func ParameterRow(s solver.Scenario, name string) int {
	return slices.IndexFunc(s.Parameters, func(p solver.Parameter) bool { return p.Name == name })
}

// freeName numbers a name until it is not among those taken.
func freeName(name, gap string, taken []string) string {
	free := name
	for n := 2; slices.Contains(taken, free); n++ {
		free = name + gap + strconv.Itoa(n)
	}
	return free
}

// checkRename says why the row cannot take the name.
func checkRename(kind string, names []string, row int, name string) error {
	switch other := slices.Index(names, name); {
	case row < 0 || row >= len(names):
		return fmt.Errorf("this %s no longer exists", kind)
	case strings.TrimSpace(name) == "":
		return errors.New("a name is missing; give one")
	case other >= 0 && other != row:
		return fmt.Errorf("another %s is called %s; choose a different name", kind, name)
	}
	return nil
}

// ownsName reports whether references to a row's name mean that row. Of two rows with one name,
// which a file can have, they mean the first.
func ownsName(names []string, row int) bool { return slices.Index(names, names[row]) == row }
