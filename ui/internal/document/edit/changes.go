package edit

import (
	"regexp"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/document/entrytext"
)

// PlainEntries gives the values of a list, if it has some and all are plain numbers.
func PlainEntries(list solver.Number) (values []float64, plain bool) {
	for _, item := range Entries(list) {
		value, ok := entrytext.Constant(item)
		if !ok {
			return nil, false
		}
		values = append(values, value)
	}
	return values, values != nil
}

var movingName = regexp.MustCompile(`\bday\b|\b(?:people|share)\s*\(`)

// IsFormula reports whether n depends on anything, so that a plain number could not stand for it.
func IsFormula(n solver.Number) bool {
	return len(n.Names()) > 0 || movingName.MatchString(string(n)) || strings.Contains(string(n), "population")
}

// Varies reports whether n may change in the course of a run.
func Varies(s solver.Scenario, n solver.Number) bool {
	moves := func(n solver.Number) bool {
		return CountedStates(n) != nil || ParameterRow(s, "day") < 0 && movingName.MatchString(string(n))
	}
	return dependsOn(s, n, moves, func(p solver.Parameter) bool { return p.Lever || p.On != "" })
}

// dependsOn reports whether a test holds for n, or for any parameter or value that it rests on.
func dependsOn(s solver.Scenario, n solver.Number, formula func(solver.Number) bool, parameter func(solver.Parameter) bool) bool {
	seen := map[string]bool{}
	for pending := []solver.Number{n}; len(pending) > 0; pending = pending[1:] {
		if formula(pending[0]) {
			return true
		}
		for _, name := range pending[0].Names() {
			if row := ParameterRow(s, name); row >= 0 && !seen[name] {
				if parameter(s.Parameters[row]) {
					return true
				}
				seen[name], pending = true, append(pending, s.Parameters[row].Value)
			}
		}
	}
	return false
}

// SpanOverTime widens the span of a parameter's slider to suit the values that it takes later.
func SpanOverTime(s solver.Scenario, p solver.Parameter, d Description) Description {
	values, plain := PlainEntries(p.Becomes)
	if !plain {
		return d
	}
	for _, value := range []float64{slices.Min(values), slices.Max(values)} {
		p.Value, p.On, p.Becomes = entrytext.Exact(value), "", ""
		later := Describe(s, p)
		if d.Lowest = min(d.Lowest, later.Lowest); value != 0 && later.Highest > d.Highest {
			d.Highest, d.Step = later.Highest, later.Step
		}
	}
	return d
}
