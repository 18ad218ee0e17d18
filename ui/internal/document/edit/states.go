package edit

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"cordon/solver"
)

// AddState appends a state, numbering its name if that is taken, and returns its row.
func AddState(s *solver.Scenario, state solver.State) int {
	state.Name = freeName(cmp.Or(state.Name, "X"), "", StateNames(*s))
	if len(s.States) == 0 {
		state.Initial = "1"
	}
	s.States = append(s.States, state)
	return len(s.States) - 1
}

// RenameState renames a state wherever it is named.
func RenameState(s *solver.Scenario, row int, name string) error {
	name, names := strings.TrimSpace(name), StateNames(*s)
	if err := checkRename("state", names, row, name); err != nil {
		return err
	}
	s.States[row].Name = name
	if !ownsName(names, row) {
		return nil
	}
	follow := func(reference *string) {
		if *reference == names[row] {
			*reference = name
		}
	}
	for k := range s.Transitions {
		follow(&s.Transitions[k].From)
		follow(&s.Transitions[k].To)
	}
	eachTable(s, func(_ Place, table *solver.ByState) {
		for i := range *table {
			follow(&(*table)[i].State)
		}
	})
	for _, cost := range s.Regulator.Costs {
		replaceName(cost.States, names[row], name)
	}
	for _, o := range s.Observed {
		replaceName(o.States, names[row], name)
	}
	return nil
}

// RemoveState removes a state with its transitions, and any infection, cost term or observation
// that concerned it alone. Those who started in it start in the first state instead.
func RemoveState(s *solver.Scenario, row int) error {
	if row < 0 || row >= len(s.States) {
		return errors.New("this state no longer exists")
	}
	if len(s.States) == 1 {
		return errors.New("a model needs at least one state; add another before removing this one")
	}
	gone := s.States[row]
	Remove(&s.States, row)
	s.States[0].Initial = sum(s.States[0].Initial, gone.Initial)
	if StateRow(*s, gone.Name) >= 0 {
		return nil
	}
	s.Transitions = without(s.Transitions, func(t solver.Transition) bool {
		return t.From == gone.Name || t.To == gone.Name || len(t.ContactWith) == 1 && t.ContactWith[0].State == gone.Name
	})
	eachTable(s, func(_ Place, table *solver.ByState) { Set(table, gone.Name, "") })
	prune(&s.Regulator.Costs, func(c *solver.Cost) bool { return dropName(&c.States, gone.Name) })
	prune(&s.Observed, func(o *solver.Observation) bool { return dropName(&o.States, gone.Name) })
	return nil
}

// SetDeceased marks a state as counting deaths, and drops the levels that it then cannot have.
func SetDeceased(s *solver.Scenario, row int, deceased bool) error {
	name := s.States[row].Name
	if deceased {
		for _, t := range s.Transitions {
			if t.From == name {
				return fmt.Errorf("nobody leaves a deceased state; remove the transition %s first", Arrow(t))
			}
			if entryOf(t.ContactWith, name) >= 0 {
				return fmt.Errorf("the deceased infect nobody; take %s off the transition %s first", name, Arrow(t))
			}
		}
		eachTable(s, func(at Place, table *solver.ByState) {
			if at.Field != "payment" {
				Set(table, name, "")
			}
		})
	}
	s.States[row].Deceased = deceased
	return nil
}

// Starting rates for a new transition. Together they give an R0 of 3.
const (
	infectionRate solver.Number = "0.3"
	plainRate     solver.Number = "0.1"
)

// AddTransition joins two states and returns the new row. A model's first way out of its first
// state is taken to be infection.
func AddTransition(s *solver.Scenario, from, to string) (int, error) {
	start := StateRow(*s, from)
	switch {
	case start < 0 || StateRow(*s, to) < 0:
		return 0, errors.New("choose the state that people leave and the one that they enter")
	case from == to:
		return 0, errors.New("a transition joins two different states; choose another")
	case s.States[start].Deceased:
		return 0, fmt.Errorf("nobody leaves %s, since it counts deaths; start from another state", StateLabel(*s, from))
	}
	s.Transitions = append(s.Transitions, solver.Transition{From: from, To: to, Rate: plainRate})
	row := len(s.Transitions) - 1
	if start == 0 && len(InfectiousStates(*s)) == 0 && !s.States[StateRow(*s, to)].Deceased {
		s.Transitions[row].Rate = infectionRate
		SetInfection(s, row, true)
	}
	return row, nil
}

// SetInfection makes a transition depend on contact with the likeliest infectious states, or on
// nobody.
func SetInfection(s *solver.Scenario, row int, infection bool) {
	t := &s.Transitions[row]
	if !infection {
		t.ContactWith = nil
		return
	}
	if len(t.ContactWith) > 0 {
		return
	}
	sources := InfectiousStates(*s)
	if len(sources) == 0 {
		living := LivingStates(*s)
		for _, name := range []string{"I", t.To, t.From} {
			if slices.Contains(living, name) {
				sources = []string{name}
				break
			}
		}
	}
	for _, name := range sources {
		Set(&t.ContactWith, name, "1")
	}
}

// Burdens names the states that a briefing asks about besides the infectious, latest first: the
// deceased, and the costly ones such as a hospital.
func Burdens(s solver.Scenario) []string {
	var names []string
	infectious := InfectiousStates(s)
	for _, state := range slices.Backward(s.States) {
		costs, err := s.Evaluate(state.DailyCost)
		costly := err == nil && slices.ContainsFunc(costs, func(cost float64) bool { return cost > 0 })
		if state.Deceased || costly && !slices.Equal(infectious, []string{state.Name}) {
			names = append(names, state.Name)
		}
	}
	return names
}
