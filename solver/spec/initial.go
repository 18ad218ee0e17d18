package spec

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"cordon/solver/internal/formula"
)

// A start is a scenario's initial values, read as the solver reads them.
type start struct {
	// everyone is the population, or 1 without one. Sizes are the groups' parts of it.
	everyone float64
	sizes    []float64
	// By state. Written are the values by group, and ofGroup says that they count people in each group, and not in all.
	written  [][]float64
	ofGroup  []bool
	inPeople bool
	// rest is the state that takes the rest, or else the largest.
	rest int
}

// readStart reports false if some value is faulty.
func (s *Scenario) readStart(scope *formula.Scope) (start, bool) {
	groups := max(1, len(s.Groups.Names))
	st := start{everyone: 1, sizes: slices.Repeat([]float64{1}, groups), rest: -1}
	if people, err := scope.Evaluate(string(s.Population)); err == nil && people[0] >= 1 {
		st.everyone = people[0]
	}
	total, sums := 0.0, make([]float64, groups)
	for g := range st.sizes {
		if len(s.Groups.Sizes) == groups {
			size, err := scope.Evaluate(string(s.Groups.Sizes[g]))
			if err != nil {
				return st, false
			}
			st.sizes[g] = formula.At(size, g)
		}
		total += st.sizes[g]
	}
	for i, state := range s.States {
		values, err := scope.Evaluate(string(orDefault(state.Initial, "0")))
		if strings.TrimSpace(string(state.Initial)) == string(Rest) && !scope.Defines(string(Rest)) {
			st.rest, values, err = i, []float64{0}, nil
		}
		if err != nil || !(total > 0) {
			return st, false
		}
		listed := groups > 1 && (state.Initial.Items() != nil || slices.Min(values) != slices.Max(values))
		st.written, st.ofGroup = append(st.written, values), append(st.ofGroup, listed)
		for g := range sums {
			sums[g] += formula.At(values, g)
		}
	}
	ownPeople := groups > 1 && st.rest < 0
	for g, sum := range sums {
		st.sizes[g] *= st.everyone / total
		ownPeople = ownPeople && (st.sizes[g] == 0 || math.Abs(sum-st.sizes[g]) <= 1+2e-6*sum)
		st.inPeople = st.inPeople || st.everyone > 1 && (sum > 1.001 || sum >= 1 && st.rest >= 0)
	}
	largest := 0
	for i := range st.written {
		if st.ofGroup[i] = st.inPeople && (st.ofGroup[i] || ownPeople); st.total(i) > st.total(largest) {
			largest = i
		}
	}
	if st.rest < 0 {
		st.rest = largest
	}
	return st, true
}

// inGroup is the part of everyone who starts in a state and a group.
func (st *start) inGroup(state, group int) float64 {
	switch x := formula.At(st.written[state], group); {
	case st.ofGroup[state]:
		return x
	case st.inPeople:
		return x * st.sizes[group] / st.everyone
	default:
		return x * st.sizes[group]
	}
}

func (st *start) total(state int) (total float64) {
	for g := range st.sizes {
		total += st.inGroup(state, g)
	}
	return total
}

// room is the number in a state at which, in its present pattern, it leaves no rest in some group.
func (st *start) room(state int) float64 {
	room, total := st.everyone, st.total(state)
	if st.everyone == 1 {
		// The solver then refuses too many. Only with a population would it take their shares for people.
		return room
	}
	for g, size := range st.sizes {
		if size == 0 {
			continue
		}
		left, part := size, size/st.everyone
		for i := range st.written {
			if i != state && i != st.rest {
				left -= st.inGroup(i, g)
			}
		}
		if total > 0 {
			part = st.inGroup(state, g) / total
		}
		if left <= 0 {
			return 0
		}
		room = min(room, left/part)
	}
	return room
}

// initialSetters offers each state but the one that takes the rest.
func (s *Scenario) initialSetters(scope *formula.Scope) (all []setter) {
	st, ok := s.readStart(scope)
	for i := 0; ok && i < len(s.States); i++ {
		if i == st.rest {
			continue
		}
		name := s.States[i].Name
		infected := slices.ContainsFunc(s.Transitions, func(t Transition) bool {
			infects := slices.ContainsFunc(t.ContactWith, func(v StateValue) bool { return v.State == name })
			return infects || len(t.ContactWith) > 0 && t.To == name
		})
		all = append(all, setter{
			name: name + ".initial", unlisted: !infected && st.total(i) == 0,
			get: func() []Number { return []Number{exact(st.total(i))} },
			set: func(value Number) error { return s.setInitial(&st, scope, i, value) },
		})
	}
	return all
}

// setInitial keeps the state's pattern over the groups. Beside "rest", values below 1 are read as shares; so
// unless the value is plainly some people, every state is written as a share.
func (s *Scenario) setInitial(st *start, scope *formula.Scope, state int, value Number) error {
	key := fmt.Sprintf("state[%d].initial", state+1)
	values, err := scope.Evaluate(string(value))
	switch {
	case err != nil:
		return badInput(key, err.Error())
	case slices.Min(values) != slices.Max(values) || value.Items() != nil:
		return badInput(key, "give one number for all groups together, or write the list in the scenario")
	case values[0] >= st.room(state):
		return badInput(key, fmt.Sprintf("the value is %.6g, which leaves nobody for %s; give less than %.10g",
			values[0], formula.Shorten(s.States[st.rest].Name), st.room(state)))
	}
	total := st.total(state)
	patterned := total > 0 && (st.ofGroup[state] || slices.Min(st.written[state]) != slices.Max(st.written[state]))
	plain := len(value.Names()) == 0 && values[0] >= 1 && st.inPeople && !patterned
	for i := range s.States {
		plain = plain && (!st.ofGroup[i] || i == st.rest || len(st.written[i]) > 1 || st.total(i) == 0)
	}
	s.States = slices.Clone(s.States)
	if s.States[st.rest].Initial = Rest; plain {
		s.States[state].Initial = value
		return nil
	}
	everyone := "(" + s.Population + ")"
	if len(s.Population.Names()) == 0 {
		everyone = exact(st.everyone)
	}
	for i := range s.States {
		switch n := &s.States[i].Initial; {
		case i == state && patterned:
			*n = st.list(func(g int) Number { return bracket(value) + " * " + exact(st.inGroup(i, g)/total/st.sizes[g]) })
		case i == state && st.everyone == 1:
			*n = value
		case i == state:
			*n = bracket(value) + " / " + everyone
		case i == st.rest || !st.inPeople || len(n.Names()) == 0 && st.total(i) == 0:
		case st.ofGroup[i]:
			items := append(n.Items(), slices.Repeat([]Number{*n}, len(st.sizes))...)
			*n = st.list(func(g int) Number { return bracket(items[g]) + " / " + exact(st.sizes[g]) })
		default:
			*n = bracket(*n) + " / " + everyone
		}
	}
	return nil
}

// list has 0 for an empty group.
func (st *start) list(item func(group int) Number) Number {
	items := slices.Repeat([]string{"0"}, len(st.sizes))
	for g, size := range st.sizes {
		if size > 0 {
			items[g] = string(item(g))
		}
	}
	return Number("[" + strings.Join(items, ", ") + "]")
}

func bracket(n Number) Number {
	if strings.ContainsAny(string(n), " +-*/^") {
		return "(" + n + ")"
	}
	return n
}
