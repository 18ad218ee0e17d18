package spec

import (
	"strconv"

	"cordon/solver/internal/formula"
)

// Evaluate computes n from the scenario's parameters: one value, or one for each group. A formula that
// varies is taken on day 0, with parameters at their plain values and nobody in any state.
func (s Scenario) Evaluate(n Number) ([]float64, error) {
	return s.scope().Evaluate(string(n))
}

// Resolved returns an observation with plain numbers for its Every and Reported, as solver.Result.Expected needs.
func (s Scenario) Resolved(o Observation) Observation {
	for _, n := range []*Number{&o.Every, &o.Reported} {
		if values, err := s.Evaluate(*n); err == nil {
			*n = exact(values[0])
		}
	}
	return o
}

// bareScope has no parameters.
func (s Scenario) bareScope() *formula.Scope {
	scope := formula.NewScope(max(1, len(s.Groups.Names)))
	scope.StartDate, scope.Population = s.StartDate, string(s.Population)
	for _, state := range s.States {
		scope.States = append(scope.States, state.Name)
	}
	return scope
}

func (s Scenario) scope() *formula.Scope {
	scope := s.bareScope()
	for _, p := range s.Parameters[:min(len(s.Parameters), formula.MaxParameters)] {
		scope.Define(p.Name, string(p.Value), nil)
	}
	return scope
}

func exact(x float64) Number { return Number(strconv.FormatFloat(x, 'g', -1, 64)) }
