package solver

import (
	"maps"
	"slices"

	"cordon/solver/internal/study"
	"cordon/solver/spec"
)

// A Scenario is everything that describes one problem: the model, a fixed policy, the regulator's aims
// and any observed data. For its fields and methods, see [spec.Scenario].
type Scenario = spec.Scenario

// The parts of a scenario. Package [spec] documents their fields and methods.
type (
	Number         = spec.Number
	Parameter      = spec.Parameter
	Distribution   = spec.Distribution
	Shape          = spec.Shape
	Groups         = spec.Groups
	ContactSetting = spec.ContactSetting
	State          = spec.State
	Transition     = spec.Transition
	ByState        = spec.ByState
	StateValue     = spec.StateValue
	ByLever        = spec.ByLever
	LeverValue     = spec.LeverValue
	Policy         = spec.Policy
	Period         = spec.Period
	Rule           = spec.Rule
	Regulator      = spec.Regulator
	Cost           = spec.Cost
	CostKind       = spec.CostKind
	Limit          = spec.Limit
	Observation    = spec.Observation
	Measure        = spec.Measure
	Variable       = spec.Variable
)

// An InputError lists what is wrong with a scenario or with settings. See [spec.InputError].
type InputError = spec.InputError

// A Problem is one fault in the input, with its place and remedy. See [spec.Problem].
type Problem = spec.Problem

// The values that a scenario's choices can take. Package [spec] explains them.
const (
	CostLinear     = spec.CostLinear
	CostSquared    = spec.CostSquared
	CostFinal      = spec.CostFinal
	CostFormula    = spec.CostFormula
	MeasureCurrent = spec.MeasureCurrent
	MeasureNew     = spec.MeasureNew
	MeasureTotal   = spec.MeasureTotal
	ShapeSquared   = spec.ShapeSquared
	ShapeLog       = spec.ShapeLog
	Uniform        = spec.Uniform
	Normal         = spec.Normal
	LogNormal      = spec.LogNormal
	Rest           = spec.Rest
)

func badInput(key, message string) error {
	return study.BadInput(key, message)
}

// with returns a copy of s with some variables set, in an order that does not depend on the map's.
func with(s Scenario, values map[string]float64) (Scenario, error) {
	s = s.Clone()
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if err := s.Set(name, exactNumber(values[name])); err != nil {
			return s, err
		}
	}
	return s, nil
}
