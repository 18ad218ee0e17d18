package edit

import "cordon/solver"

// Enact makes the plan of an optimum for another version of s the fixed policy of s, in dates where it has them.
func Enact(s *solver.Scenario, solved solver.Scenario, optimum *solver.Result) {
	s.Policy = solver.PolicyFrom(solved, optimum)
	for row := range s.Policy.Periods {
		DatePeriod(s, row)
	}
}

// EnactingCaveats says where an enacted plan differs from the optimum, or what it replaces besides periods.
func EnactingCaveats(s solver.Scenario, optimum *solver.Result) (sentences []string) {
	if !optimum.Converged {
		sentences = append(sentences, "It is only the best attempt of a search that did not converge.")
	}
	if optimum.Regime == solver.FullContract {
		sentences = append(sentences, "The payments of perfect incentives do not carry over, so people behave differently.")
	}
	if len(s.Policy.Rules) > 0 {
		sentences = append(sentences, "It replaces the rules too.")
	}
	return sentences
}
