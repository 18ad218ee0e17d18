package addition

import (
	"cmp"
	"math"
	"slices"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
)

// firstInfection is the contact transition by which the healthy first catch the disease.
func firstInfection(s solver.Scenario) (first solver.Transition) {
	infectious := edit.InfectiousStates(s)
	for _, t := range slices.Backward(s.Transitions) {
		if len(t.ContactWith) > 0 && (first.From == "" || !slices.Contains(infectious, t.From)) {
			first = t
		}
	}
	return first
}

// waysOut lists the rows of the transitions that leave a state: by contact, or else without.
func waysOut(s solver.Scenario, state string, byContact bool) (rows []int) {
	for k, t := range s.Transitions {
		if t.From == state && (len(t.ContactWith) > 0) == byContact {
			rows = append(rows, k)
		}
	}
	return rows
}

func deceased(s solver.Scenario, state string) bool {
	row := edit.StateRow(s, state)
	return row >= 0 && s.States[row].Deceased
}

// immune lists the living states in which the illness has ended, and from which nobody is infected.
func immune(s solver.Scenario) []string {
	susceptible, infectious := firstInfection(s).From, edit.InfectiousStates(s)
	return slices.DeleteFunc(edit.LivingStates(s), func(state string) bool {
		goesOn := func(k int) bool { return s.Transitions[k].To != susceptible }
		isEnd := func(t solver.Transition) bool { return t.To == state && len(t.ContactWith) == 0 }
		return state == susceptible || slices.Contains(infectious, state) || waysOut(s, state, true) != nil ||
			slices.ContainsFunc(waysOut(s, state, false), goesOn) || !slices.ContainsFunc(s.Transitions, isEnd)
	})
}

// lastInfectious is the infectious state furthest down the list, outside hospital if there is one.
func lastInfectious(s solver.Scenario) string {
	states := spreaders(s)
	if states == nil {
		states = edit.InfectiousStates(s)
	}
	if states == nil {
		return ""
	}
	return states[len(states)-1]
}

// spreaders lists the infectious states that are neither in hospital nor isolated, and that people leave.
func spreaders(s solver.Scenario) (states []string) {
	for _, state := range edit.InfectiousStates(s) {
		if !slices.Contains(edit.Hospitals(s), state) && !isolated(s, state) && waysOut(s, state, false) != nil {
			states = append(states, state)
		}
	}
	return states
}

// infectionCost is roughly what a person expects an infection to cost, over all groups and at day 0's
// values. A state without a way out is paid for over half the horizon.
func infectionCost(s solver.Scenario) (mean float64) {
	first := firstInfection(s)
	for g, size := range edit.GroupShares(s) {
		value := func(n solver.Number) float64 {
			values, err := s.Evaluate(n)
			if err != nil {
				return 0
			}
			return values[min(g, len(values)-1)]
		}
		known := map[string]float64{first.From: 0}
		var costFrom func(state string) float64
		costFrom = func(state string) float64 {
			row := edit.StateRow(s, state)
			if cost, ok := known[state]; ok || row < 0 {
				return cost
			}
			known[state] = 0
			daily, flow, rate := value(s.States[row].DailyCost), 0.0, 0.0
			for _, k := range waysOut(s, state, false) {
				t := s.Transitions[k]
				flow, rate = flow+value(t.Rate)*(value(t.Cost)+costFrom(t.To)), rate+value(t.Rate)
			}
			if known[state] = daily*horizon(s)/2 + value(s.States[row].FinalCost); rate > 0 {
				known[state] = (daily + flow) / rate
			}
			return known[state]
		}
		mean += size * (value(first.Cost) + costFrom(first.To))
	}
	return math.Max(0, mean)
}

// twin adds a state with the costs and payments of another, after it in the list, and returns its name. The
// two are alike, so that every level for the one holds for the other and costs the regulator no more.
func (d *draft) twin(of, name, label string) string {
	row := edit.StateRow(d.Scenario, of)
	state := d.States[row]
	state.Name, state.Label, state.Initial = name, label, ""
	last := edit.AddState(&d.Scenario, state)
	name = d.States[last].Name
	edit.Move(d.States, last, row+1)
	edit.SetAlike(&d.Scenario, of, append(edit.AlikeWith(d.Scenario, of), name))
	for _, table := range []*solver.ByState{&d.Policy.Payment, &d.Policy.DailyPayment} {
		edit.Set(table, name, edit.Get(*table, of))
	}
	return name
}

// copyOf returns a transition that shares no memory with the one in a row.
func (d *draft) copyOf(row int) solver.Transition {
	t := d.Transitions[row]
	t.ContactWith, t.Order = slices.Clone(t.ContactWith), slices.Clone(t.Order)
	return t
}

func stateOptions(s solver.Scenario, states []string) (options []Option) {
	for _, state := range states {
		options = append(options, Option{state, cmp.Or(edit.StateLabel(s, state), state)})
	}
	return options
}
