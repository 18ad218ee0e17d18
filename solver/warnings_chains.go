package solver

import (
	"fmt"
	"slices"
)

// worldPopulation stands in where a scenario has none: a share below one in this many is nobody anywhere.
const worldPopulation = 1e10

// belowOnePerson finds a wave that grows out of a fraction of a person. Each strain is looked at by itself.
func (v review) belowOnePerson() string {
	if v.Simulation != nil || len(v.Flows) != len(v.scenario.Transitions)*v.groups {
		return ""
	}
	population, one := worldPopulation, "one person in ten billion"
	if v.scenario.Population != "" {
		if values, err := v.scenario.Evaluate(v.scenario.Population); err == nil && values[0] > 0 {
			population, one = values[0], "one person"
		}
	}
	var seen [][]bool
	for _, t := range v.scenario.Transitions {
		if len(t.ContactWith) == 0 {
			continue
		}
		carriers := v.carriers(t)
		if slices.ContainsFunc(seen, func(other []bool) bool { return slices.Equal(other, carriers) }) {
			continue
		}
		seen = append(seen, carriers)
		if k := v.bottleneck(carriers, (1-1e-6)/population); k >= 0 {
			return fmt.Sprintf("On %s less than %s is infected, yet the figures after that rest on this fraction. "+
				"A real outbreak would have ended, unless cases came from outside. Simulate it, or add imported cases.",
				v.day(v.Time[k]), one)
		}
	}
	return ""
}

// carriers marks the states of those who have caught an infection and may yet pass it on.
func (v review) carriers(t Transition) []bool {
	transitions := v.scenario.Transitions
	atRisk := v.statesWhere(func(name string) bool {
		return slices.ContainsFunc(transitions, func(t Transition) bool { return t.From == name && len(t.ContactWith) > 0 })
	})
	// The course of an illness ends where one can be infected again.
	course := func(k int) bool { return len(transitions[k].ContactWith) == 0 && !atRisk[v.state(transitions[k].From)] }
	infectious := v.statesWhere(func(name string) bool { return infects(t, name) })
	caught := v.spread(v.statesWhere(func(name string) bool { return name == t.To }), downstream, course)
	carriers := v.spread(infectious, upstream, course)
	for i := range carriers {
		carriers[i] = infectious[i] || carriers[i] && caught[i]
	}
	return carriers
}

// bottleneck returns the index of a time at which the carriers are fewer than one person although later
// figures depend on them, or −1. Of several, it is that with the fewest.
func (v review) bottleneck(carriers []bool, person float64) int {
	last := len(v.Time) - 1
	found, fewest, mostLater := -1, person, 0.0
	growing := v.share(carriers, last) > v.share(carriers, last-1) && v.growsAtEnd()
	for k := last; k >= 0; k-- {
		share := v.share(carriers, k)
		matters := mostLater >= person || growing || k == 0
		if share > 0 && share < fewest && matters && v.imported(carriers, last)-v.imported(carriers, k) < person/2 {
			found, fewest = k, share
		}
		mostLater = max(mostLater, share)
	}
	return found
}

// imported is the share that has become a carrier by the kth time without having been infected by one.
func (v review) imported(carriers []bool, k int) float64 {
	total := 0.0
	for e, t := range v.scenario.Transitions {
		own := slices.ContainsFunc(t.ContactWith, func(w StateValue) bool { return carriers[v.state(w.State)] })
		if !own && carriers[v.state(t.To)] && !carriers[v.state(t.From)] {
			total += v.passed(e, k)
		}
	}
	return total
}

func infects(t Transition, state string) bool {
	return slices.ContainsFunc(t.ContactWith, func(w StateValue) bool { return w.State == state })
}

// state is the index of a state that the scenario is known to have.
func (v review) state(name string) int {
	for i := range v.scenario.States {
		if v.scenario.States[i].Name == name {
			return i
		}
	}
	return 0
}

func (v review) statesWhere(holds func(name string) bool) []bool {
	marked := make([]bool, len(v.scenario.States))
	for i := range marked {
		marked[i] = holds(v.scenario.States[i].Name)
	}
	return marked
}

type direction bool

const downstream, upstream direction = true, false

// spread adds to the marked states all that are linked to them by the open transitions.
func (v review) spread(marked []bool, way direction, open func(transition int) bool) []bool {
	marked = slices.Clone(marked)
	for grown := true; grown; {
		grown = false
		for k, t := range v.scenario.Transitions {
			from, to := v.state(t.From), v.state(t.To)
			if way == upstream {
				from, to = to, from
			}
			if marked[from] && !marked[to] && open(k) {
				marked[to], grown = true, true
			}
		}
	}
	return marked
}

// share is that of the marked states, over all groups, at the kth time.
func (v review) share(states []bool, k int) float64 {
	total := 0.0
	for i, marked := range states {
		for g := 0; marked && g < v.groups; g++ {
			total += v.Series[i*v.groups+g].Share[k]
		}
	}
	return total
}

// passed is the share that has taken a transition by the kth time.
func (v review) passed(transition, k int) float64 {
	total := 0.0
	for e := transition * v.groups; e < min((transition+1)*v.groups, len(v.Flows)); e++ {
		total += v.Flows[e].Total[k]
	}
	return total
}
