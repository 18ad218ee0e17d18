package spec

import "slices"

// HasPolicy reports whether s has anything that [Scenario.WithoutPolicy] takes away.
func (s Scenario) HasPolicy() bool {
	p := s.Policy
	return len(p.Levels)+len(p.Periods)+len(p.Rules)+len(p.Payment)+len(p.DailyPayment) > 0 ||
		slices.ContainsFunc(s.Transitions, func(t Transition) bool { return t.Reward != "" })
}

// WithoutPolicy returns s with every level at 1, every lever at normal, and no payment or reward.
func (s Scenario) WithoutPolicy() Scenario {
	s.Policy, s.Transitions = Policy{}, slices.Clone(s.Transitions)
	for i := range s.Transitions {
		s.Transitions[i].Reward = ""
	}
	return s
}
