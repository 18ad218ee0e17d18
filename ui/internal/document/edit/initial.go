package edit

import (
	"errors"
	"math"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/document/entrytext"
)

// RestState is the row of the state that takes everyone whom the others leave, or −1.
func RestState(s solver.Scenario) int {
	if ParameterRow(s, string(solver.Rest)) >= 0 {
		return -1
	}
	return slices.IndexFunc(s.States, func(state solver.State) bool {
		return strings.TrimSpace(string(state.Initial)) == string(solver.Rest)
	})
}

// StartsInPeople reports whether the starting values count people, and not shares. A list then has the
// people of each group, and a single number those of all groups.
func StartsInPeople(s solver.Scenario) bool {
	sums, ok := initialSums(s)
	if !ok || s.Population == "" {
		return false
	}
	if RestState(s) >= 0 {
		return slices.Max(sums) >= 1
	}
	return slices.Max(sums) > 1.5
}

// SetInitial sets who starts in a state. The fullest state takes the rest, unless it has a formula of its
// own. Since all states must be counted in one way, a number of people turns the others' shares into people,
// and a share among people becomes people itself.
func SetInitial(s *solver.Scenario, row int, value solver.Number) {
	if value == solver.Rest {
		TakeRest(s, row)
		return
	}
	if fullest := fullestState(*s); fullest != row && s.States[fullest].Initial.Names() == nil {
		TakeRest(s, fullest)
	}
	s.States[row].Initial = ""
	othersInPeople := StartsInPeople(*s)
	if values, err := s.Evaluate(value); err == nil && s.Population != "" && RestState(*s) >= 0 {
		switch most := slices.Max(values); {
		case most >= 1 && !othersInPeople:
			for i, state := range s.States {
				if i != RestState(*s) {
					s.States[i].Initial = sharesAsPeople(*s, state.Initial)
				}
			}
		case most < 1 && othersInPeople:
			value = sharesAsPeople(*s, value)
		}
	}
	s.States[row].Initial = value
}

// TakeRest makes a state the one that takes everyone whom the others leave. A state that did so before
// starts empty.
func TakeRest(s *solver.Scenario, row int) {
	if ParameterRow(*s, string(solver.Rest)) >= 0 {
		return
	}
	if old := RestState(*s); old >= 0 {
		s.States[old].Initial = ""
	} else if countsEachGroup(*s) {
		for i, state := range s.States {
			if state.Initial != "" && !differsByGroup(*s, state.Initial) {
				s.States[i].Initial = entrytext.List(slices.Repeat([]solver.Number{state.Initial}, len(s.Groups.Names)))
			}
		}
	}
	s.States[row].Initial = solver.Rest
}

// BalanceInitial lets the fullest state take the rest.
func BalanceInitial(s *solver.Scenario) error {
	if len(s.States) == 0 || ParameterRow(*s, string(solver.Rest)) >= 0 {
		return errors.New("no state can take the rest while a parameter is called rest; rename it")
	}
	TakeRest(s, fullestState(*s))
	return nil
}

// SetPopulation changes the population. If people were counted into the states, the fullest takes the
// difference or, without a population, they become shares.
func SetPopulation(s *solver.Scenario, population solver.Number) {
	if StartsInPeople(*s) {
		if fullest := fullestState(*s); s.States[fullest].Initial.Names() == nil || population == "" {
			TakeRest(s, fullest)
		}
		for i, state := range s.States {
			if population == "" && state.Initial != "" && i != RestState(*s) {
				s.States[i].Initial = combine(state.Initial, "/", peopleFor(*s, state.Initial))
			}
		}
	}
	s.Population = population
}

// InitialByGroup returns a state's starting value in each group: people if there is a population, and
// otherwise shares of the group.
func InitialByGroup(s solver.Scenario, row int) []solver.Number {
	n, groups := s.States[row].Initial, len(s.Groups.Names)
	if n == "" {
		n = "0"
	}
	if s.Population != "" && !StartsInPeople(s) {
		n = sharesAsPeople(s, n)
	}
	if s.Population != "" && !differsByGroup(s, n) && !countsEachGroup(s) {
		if people, plain := entrytext.Constant(n); plain {
			n = listOf(GroupShares(s), people)
		} else {
			n = Times(n, listOf(GroupShares(s), 1))
		}
	}
	items := Entries(n)
	return append(items, slices.Repeat(items[len(items)-1:], groups)...)[:groups]
}

func fullestState(s solver.Scenario) int {
	fullest, most := max(0, RestState(s)), 0.0
	for i, state := range s.States {
		if values, err := s.Evaluate(state.Initial); err == nil && RestState(s) < 0 && slices.Max(values) > most {
			fullest, most = i, slices.Max(values)
		}
	}
	return fullest
}

func differsByGroup(s solver.Scenario, n solver.Number) bool {
	values, err := s.Evaluate(n)
	return n.Items() != nil || err == nil && slices.Min(values) != slices.Max(values)
}

func listOf(values []float64, factor float64) solver.Number {
	items := make([]solver.Number, len(values))
	for g, x := range values {
		items[g] = entrytext.FromFloat(x * factor)
	}
	return entrytext.List(items)
}

// peopleFor is the number of people that a starting value is out of: each group's, or everyone.
func peopleFor(s solver.Scenario, n solver.Number) solver.Number {
	if people, err := s.Evaluate(s.Population); err == nil && differsByGroup(s, n) {
		return listOf(GroupShares(s), people[0])
	}
	return s.Population
}

func sharesAsPeople(s solver.Scenario, n solver.Number) solver.Number {
	if n == "" {
		return ""
	}
	return Times(n, peopleFor(s, n))
}

// initialSums adds up, for each group, the starting values of all states but the rest.
func initialSums(s solver.Scenario) (sums []float64, ok bool) {
	sums = make([]float64, max(1, len(s.Groups.Names)))
	for i, state := range s.States {
		if state.Initial == "" || i == RestState(s) {
			continue
		}
		values, err := s.Evaluate(state.Initial)
		if err != nil {
			return nil, false
		}
		for g := range sums {
			sums[g] += values[min(g, len(values)-1)]
		}
	}
	return sums, true
}

// countsEachGroup reports whether the states add up to each group's own people, with none taking the rest.
func countsEachGroup(s solver.Scenario) bool {
	sums, ok := initialSums(s)
	people, err := s.Evaluate(s.Population)
	if !ok || err != nil || len(sums) == 1 || RestState(s) >= 0 || !StartsInPeople(s) {
		return false
	}
	for g, share := range GroupShares(s) {
		if math.Abs(sums[g]-share*people[0]) > 1+1e-5*sums[g] {
			return false
		}
	}
	return true
}

// releaseInitial frees people who are counted by group from the groups' sizes, before those change.
func releaseInitial(s *solver.Scenario) {
	byGroup := func(state solver.State) bool { return differsByGroup(*s, state.Initial) }
	if RestState(*s) < 0 && StartsInPeople(*s) && (countsEachGroup(*s) || slices.ContainsFunc(s.States, byGroup)) {
		TakeRest(s, fullestState(*s))
	}
}

// addUpInitial keeps the number of people in each state, before the groups are replaced.
func addUpInitial(s *solver.Scenario) {
	if !StartsInPeople(*s) {
		return
	}
	for i, state := range s.States {
		if values, err := s.Evaluate(state.Initial); err == nil && differsByGroup(*s, state.Initial) {
			total := 0.0
			for _, x := range values {
				total += x
			}
			s.States[i].Initial = entrytext.FromFloat(total)
		}
	}
}
