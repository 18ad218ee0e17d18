package findings

import (
	"cmp"
	"slices"

	"cordon/solver"
)

// Arrow names a transition.
func (r Run) Arrow(k int) string {
	t := r.Scenario.Transitions[k]
	return r.State(t.From) + " → " + r.State(t.To)
}

// Varying returns the levers and parameters that do move in the result, levers first.
func (r Run) Varying() []solver.ParameterCurve {
	curves := slices.DeleteFunc(slices.Clone(r.Result.Varying), func(c solver.ParameterCurve) bool {
		return len(c.Values) != len(r.Result.Time) ||
			slices.Min(c.Values) == slices.Max(c.Values) && (!c.Lever || c.Values[0] == r.normal(c.Name))
	})
	rank := map[bool]int{true: 0, false: 1}
	slices.SortStableFunc(curves, func(a, b solver.ParameterCurve) int { return cmp.Compare(rank[a.Lever], rank[b.Lever]) })
	return curves
}

// Uptake is the part of a transition's rate that people choose, or nil if it is no choice.
func (r Run) Uptake(transition, group int) []float64 {
	flows := r.Result.Flows[transition*r.Groups():]
	if len(flows[0].Uptake) != len(r.Result.Time) {
		return nil
	}
	return r.Mean(r.Result, r.origin(transition), group, func(g int) []float64 { return flows[g].Uptake })
}

// origin is the index of the state that a transition leaves.
func (r Run) origin(transition int) int {
	from := r.Scenario.Transitions[transition].From
	return slices.IndexFunc(r.Scenario.States, func(s solver.State) bool { return s.Name == from })
}

// Offered reports whether a transition is limited or chosen, as a vaccine or a test is.
func (r Run) Offered(k int) bool {
	transitions := r.Scenario.Transitions
	return len(r.Result.Flows) == len(transitions)*r.Groups() && (transitions[k].Limit != "" || transitions[k].EffortWeight != "")
}

// Taken is the running total of an offered transition, over all groups.
func (r Run) Taken(transition int) []float64 {
	total := make([]float64, len(r.Result.Time))
	for _, flow := range r.Result.Flows[transition*r.Groups() : (transition+1)*r.Groups()] {
		addTo(total, flow.Total)
	}
	return total
}

// Behaviour returns one state's contacts and level, in one group or for Everyone.
func (r Run) Behaviour(result *solver.Result, state, group int) (contact, level []float64) {
	series := result.Series[state*r.Groups():]
	return r.Mean(result, state, group, func(g int) []float64 { return series[g].Contact }),
		r.Mean(result, state, group, func(g int) []float64 { return series[g].Level })
}

// FirstAtRisk is the Behaviour of the first state that can be infected, over all groups, if there is one.
func (r Run) FirstAtRisk() (contact, level []float64) {
	for i, state := range r.Scenario.States {
		if r.AtRisk(state.Name) {
			return r.Behaviour(r.Result, i, Everyone)
		}
	}
	return nil, nil
}
