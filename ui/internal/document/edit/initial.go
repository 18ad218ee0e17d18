package edit

import (
	"errors"
	"math"
	"slices"

	"cordon/solver"
	"cordon/ui/internal/document/entrytext"
)

// SetInitial sets who starts in a state. The first state takes the rest, unless it has a formula
// of its own.
func SetInitial(s *solver.Scenario, row int, value solver.Number) {
	s.States[row].Initial = value
	if row > 0 && balanceable(*s) {
		// With too many in the other states, the solver's message says so at the field.
		_ = BalanceInitial(s)
	}
}

// SetPopulation changes the population. If people were counted into the states, the first state
// takes the difference.
func SetPopulation(s *solver.Scenario, population solver.Number) {
	sums, ok := initialSums(*s, 0)
	if ok && !nearOne(sums[0]) && population == "" {
		initialAsShares(s)
	}
	s.Population = population
	if ok && !nearOne(sums[0]) && population != "" && balanceable(*s) {
		_ = BalanceInitial(s) // as in SetInitial
	}
}

// BalanceInitial puts everyone who starts in no other state into the first. The others count as
// people if they come to 1 or more and there is a population, and as shares otherwise.
func BalanceInitial(s *solver.Scenario) error {
	others, ok := initialSums(*s, 1)
	if !ok || len(s.States) == 0 {
		return errors.New("mend the other states' starting values first")
	}
	total, whole := 1.0, solver.Number("1")
	if people, err := s.Evaluate(s.Population); err == nil && slices.Max(others) >= 1 {
		total, whole = people[0], s.Population
	}
	if slices.Max(others) > total {
		return errors.New("the other states already hold more than everyone; lower them, or set the population")
	}
	var rest solver.Number
	for _, state := range s.States[1:] {
		rest = sum(rest, state.Initial)
	}
	s.States[0].Initial = combine(whole, "-", rest)
	return nil
}

// balanceable reports whether the first state's start may be rewritten: it is made of plain numbers.
func balanceable(s solver.Scenario) bool {
	return len(s.States) > 0 && len(s.States[0].Initial.Names()) == 0
}

// initialSums adds up, for each group, the starting values of the states from the given row on.
func initialSums(s solver.Scenario, from int) (sums []float64, ok bool) {
	sums = make([]float64, max(1, len(s.Groups.Names)))
	for _, state := range s.States[min(from, len(s.States)):] {
		if state.Initial == "" {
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

func nearOne(x float64) bool { return math.Abs(x-1) < 1e-5 }

// initialAsShares rewrites starting values as shares of each group.
func initialAsShares(s *solver.Scenario) {
	sums, ok := initialSums(*s, 0)
	if !ok || slices.Min(sums) <= 0 {
		return
	}
	totals := make([]solver.Number, len(sums))
	for g, x := range sums {
		totals[g] = entrytext.FromFloat(x)
	}
	for i, state := range s.States {
		if state.Initial != "" {
			s.States[i].Initial = combine(state.Initial, "/", ListOrOne(totals))
		}
	}
}

// releaseInitial frees starting values that count each group's own people from the groups' sizes,
// before those change.
func releaseInitial(s *solver.Scenario) {
	sums, ok := initialSums(*s, 0)
	people, err := s.Evaluate(s.Population)
	if ok && err == nil && slices.ContainsFunc(sums, func(x float64) bool { return !nearOne(x) && !nearOne(x/people[0]) }) {
		initialAsShares(s)
	}
}
