package spec

import (
	"slices"

	"cordon/solver/internal/formula"
)

// A Number is the text of a constant ("0.25"), of a formula over the parameters
// ("R0 * gamma"), or of a list with one of these for each group ("[0.1, 2 * x]").
// The empty Number stands for the field's default.
//
// Formulas have + - * / ^, brackets, and exp, log, sqrt, abs, min and max.
type Number string

// Items returns the entries of a list, or nil if n is not one.
func (n Number) Items() []Number {
	var items []Number
	for _, item := range formula.Split(string(n)) {
		items = append(items, Number(item))
	}
	return items
}

// Uses reports whether n mentions the parameter.
func (n Number) Uses(parameter string) bool {
	return slices.Contains(formula.Names(string(n)), parameter)
}

// Rename returns n with one parameter's name replaced by another.
func (n Number) Rename(from, to string) Number {
	return Number(formula.Rename(string(n), from, to))
}
