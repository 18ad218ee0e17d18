package solver

import (
	"cordon/solver/internal/compile"
	"cordon/solver/internal/model"
)

// An Overview holds the numbers of a scenario that need no solve.
type Overview struct {
	Days float64
	// Population is 0 if the scenario has none.
	Population float64
	// R0 is the spectral radius of the next-generation matrix, on day 0, with levers at normal,
	// full contact and nobody immune. It is +Inf if some infection never ends.
	R0 float64
	// Parameters holds the plain value of each parameter, or one for each group.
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
	program, err := compile.Compile(s)
	if err != nil {
		return Overview{}, err
	}
	m := program.Model
	o := Overview{
		Days: m.Days, Population: program.Population, R0: model.NewNextGeneration(m).Basic(),
		Parameters: program.Parameters(), GroupShares: m.Size, Warnings: warningsOf(program),
	}
	for _, period := range m.Policy.Periods {
		o.Periods = append(o.Periods, Span{From: period.From, To: period.To})
	}
	for _, term := range m.Regulator.Terms {
		o.Ceilings = append(o.Ceilings, term.Above)
	}
	return o, nil
}

func warningsOf(program *compile.Program) (warnings []Warning) {
	for _, w := range program.Warnings {
		warnings = append(warnings, Warning(w))
	}
	return warnings
}
