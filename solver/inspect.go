package solver

import "cordon/solver/internal/model"

// An Overview holds the numbers of a scenario that need no solve.
type Overview struct {
	Days float64
	// Population is 0 if the scenario has none.
	Population float64
	// R0 is the spectral radius of the next-generation matrix, with nobody infected and full
	// contact. It is +Inf if some infection never ends.
	R0 float64
	// Parameters holds one value for each parameter, or one for each group.
	Parameters map[string][]float64
	// GroupShares sums to 1.
	GroupShares []float64
	// Periods has one entry for each of Policy.Periods, in days.
	Periods []Span
	// Ceilings has the value of Above for each of Regulator.Costs.
	Ceilings []float64
	// Warnings say what is doubtful about the scenario, though it can be solved.
	Warnings []Warning
}

// A Span is a stretch of days.
type Span struct {
	From, To float64
}

// Inspect checks a scenario without solving it. Any error is an [*InputError] that lists the
// problems found.
func Inspect(s Scenario) (Overview, error) {
	c, err := compile(s)
	if err != nil {
		return Overview{}, err
	}
	o := Overview{
		Days:        c.model.Days,
		Population:  c.population,
		R0:          model.NewGenerations(c.model).Basic(),
		Parameters:  c.parameters.Values(),
		GroupShares: c.model.Size,
		Periods:     c.periods,
	}
	for _, term := range c.model.Regulator.Terms {
		o.Ceilings = append(o.Ceilings, term.Above)
	}
	return o, nil
}
