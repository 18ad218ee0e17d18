package edit

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/solver/spec/keys"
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
	if ownsName(names, row) {
		follow(s, keys.State, names[row], name)
	}
	return nil
}

// RemoveState removes a state with its transitions, and any infection, rule, limit, cost term or
// observation that concerned it alone. Those who started in it join the rest, or else the first state.
func RemoveState(s *solver.Scenario, row int) error {
	if row < 0 || row >= len(s.States) {
		return errors.New("this state no longer exists")
	}
	if len(s.States) == 1 {
		return errors.New("a model needs at least one state; add another before removing this one")
	}
	gone := s.States[row]
	if gone.Initial != "" {
		releaseInitial(s)
	}
	rest := RestState(*s)
	Remove(&s.States, row)
	switch first := &s.States[0].Initial; {
	case rest == row:
		*first = solver.Rest
	case rest < 0:
		*first = Sum(*first, gone.Initial)
	}
	if StateRow(*s, gone.Name) >= 0 {
		return nil
	}
	s.Transitions = without(s.Transitions, func(t solver.Transition) bool {
		return t.From == gone.Name || t.To == gone.Name || len(t.ContactWith) == 1 && t.ContactWith[0].State == gone.Name
	})
	forgetState(s, gone.Name)
	return nil
}

// countsNobody matches a count whose states have all been removed.
var countsNobody = regexp.MustCompile(`\b(?:people|share)\s*\(\)`)

func forgetState(s *solver.Scenario, name string) {
	countsOnly := func(n solver.Number) bool { return only(CountedStates(n), name) }
	r := &s.Regulator
	r.Costs = without(r.Costs, func(c solver.Cost) bool { return only(c.States, name) || countsOnly(c.Formula) })
	r.Limits = without(r.Limits, func(l solver.Limit) bool { return countsOnly(l.Formula) })
	s.Policy.Rules = without(s.Policy.Rules, func(r solver.Rule) bool { return countsOnly(r.Watch) })
	s.Observed = without(s.Observed, func(o solver.Observation) bool { return only(o.States, name) })
	forgetLevels(s, name)
	follow(s, keys.State, name, "")
	eachNumber(s, func(_ Place, n *solver.Number) { *n = solver.Number(countsNobody.ReplaceAllString(string(*n), "0")) })
}

// forgetLevels takes a state out of all that concerns contacts. What it held for its alike states passes to
// one of them.
func forgetLevels(s *solver.Scenario, name string) {
	heirs := AlikeWith(*s, name)
	eachTable(s, func(at Place, table *solver.ByState) {
		if at.Table == Transitions || at.Field == "payment" || at.Field == "daily_payment" {
			return
		}
		if heirs != nil && !slices.ContainsFunc(heirs, func(heir string) bool { return Get(*table, heir) != "" }) {
			Set(table, heirs[0], Get(*table, name))
		}
		Set(table, name, "")
	})
	SetAlike(s, name, nil)
	// Groups concern levels alone.
	for k, p := range s.Policy.Periods {
		if p.Levels == nil {
			s.Policy.Periods[k].Groups = nil
		}
	}
	for k, r := range s.Policy.Rules {
		if r.Levels == nil {
			s.Policy.Rules[k].Groups = nil
		}
	}
}

// CountedStates lists the states that a formula counts with people or share.
func CountedStates(n solver.Number) (states []string) {
	n.MapStates(func(counted []string) []string {
		states = append(states, counted...)
		return counted
	})
	return states
}

// CountWith has every formula, cost term and observation that counts a state count a second one too.
func CountWith(s *solver.Scenario, state, second string) {
	extend := func(states []string) []string {
		if slices.Contains(states, state) && !slices.Contains(states, second) {
			return append(states, second)
		}
		return states
	}
	eachNumber(s, func(_ Place, n *solver.Number) { *n = n.MapStates(extend) })
	for k, cost := range s.Regulator.Costs {
		s.Regulator.Costs[k].States = extend(cost.States)
	}
	for k, o := range s.Observed {
		s.Observed[k].States = extend(o.States)
	}
}

// AlikeWith lists the states that nobody can tell from this one.
func AlikeWith(s solver.Scenario, state string) []string {
	for _, set := range s.Alike {
		if slices.Contains(set, state) {
			return without(slices.Clone(set), func(name string) bool { return name == state })
		}
	}
	return nil
}

// SetAlike makes a state alike with the others, and with no more. They leave any other set.
func SetAlike(s *solver.Scenario, state string, others []string) {
	set := without(StateNames(*s), func(name string) bool { return name != state && !slices.Contains(others, name) })
	for i, old := range s.Alike {
		own := others != nil && slices.Contains(old, state)
		s.Alike[i] = without(old, func(name string) bool { return own || name == state || slices.Contains(set, name) })
	}
	s.Alike = without(append(s.Alike, set), func(set []string) bool { return len(set) < 2 })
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
		forgetLevels(s, name)
	} else {
		s.States[row].YearsLost = ""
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
// nobody. An infection is neither limited nor chosen.
func SetInfection(s *solver.Scenario, row int, infection bool) {
	t := &s.Transitions[row]
	if !infection {
		t.ContactWith = nil
		return
	}
	if len(t.ContactWith) > 0 {
		return
	}
	t.Limit, t.Order, t.EffortWeight = "", nil, ""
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

var hospitalWords = regexp.MustCompile(`(?i)hospital|\bward|intensive|critical|\bICU\b|\bbeds?\b|^H$`)

// Hospitals lists the living states whose names suggest a bed in hospital, and that people leave.
func Hospitals(s solver.Scenario) []string {
	return without(LivingStates(s), func(name string) bool {
		return !hospitalWords.MatchString(StateLabel(s, name)) ||
			!slices.ContainsFunc(s.Transitions, func(t solver.Transition) bool { return t.From == name })
	})
}
