package spec

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"cordon/solver/internal/formula"
)

// A Number is the text of a constant ("0.25"), of a formula over the parameters
// ("R0 * gamma"), or of a list with one of these for each group ("[0.1, 2 * x]").
// The empty Number stands for the field's default.
//
// Formulas have + - * / ^, brackets, exp, log, sqrt, abs, min, max, sin and cos, the names day,
// population and pi, and people and share, which count the states that they are given.
type Number string

// Items returns the entries of a list, or nil if n is not one.
func (n Number) Items() []Number {
	var items []Number
	for _, item := range formula.Split(string(n)) {
		items = append(items, Number(item))
	}
	return items
}

// call matches the functions whose names a parameter may have too, with the arguments of people and
// share, which are states.
var call = regexp.MustCompile(`\b(?:(?:sin|cos)\s*\(|(?:people|share)\s*\(((?:"(?:[^"\\]|\\.)*"|[^()"])*))`)

// rewrite changes the arithmetic of a formula, and apart from that the lists of states within it.
func (n Number) rewrite(arithmetic, states func(string) string) Number {
	var out strings.Builder
	text, done := string(n), 0
	for _, m := range call.FindAllStringSubmatchIndex(text, -1) {
		out.WriteString(arithmetic(text[done:m[0]]))
		if done = m[1]; m[2] < 0 {
			out.WriteString(text[m[0]:done])
		} else {
			out.WriteString(text[m[0]:m[2]] + states(text[m[2]:done]))
		}
	}
	return Number(out.String() + arithmetic(text[done:]))
}

func unchanged(text string) string { return text }

// Names lists the parameters that n mentions, whether they exist or not.
func (n Number) Names() (names []string) {
	n.rewrite(func(text string) string {
		names = append(names, formula.Names(text)...)
		return ""
	}, unchanged)
	return names
}

// Uses reports whether n mentions the parameter.
func (n Number) Uses(parameter string) bool {
	return strings.Contains(string(n), parameter) && slices.Contains(n.Names(), parameter)
}

// Rename returns n with one parameter's name replaced by another.
func (n Number) Rename(from, to string) Number {
	return n.rewrite(func(text string) string { return formula.Rename(text, from, to) }, unchanged)
}

var argument = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|[^,\s][^,]*`)

// MapStates returns n with each list of states that people or share counts replaced by what change
// makes of it.
func (n Number) MapStates(change func(states []string) []string) Number {
	return n.rewrite(unchanged, func(list string) string {
		states := argument.FindAllString(list, -1)
		for i, written := range states {
			states[i] = strings.TrimSpace(written)
			if unquoted, err := strconv.Unquote(states[i]); err == nil {
				states[i] = unquoted
			}
		}
		if changed := change(slices.Clone(states)); !slices.Equal(changed, states) {
			return stateList(changed)
		}
		return list
	})
}

// People is the formula for the number of people in some states.
func People(states ...string) Number { return Number("people(" + stateList(states) + ")") }

// stateList puts in quotes the names that a formula could not hold otherwise.
func stateList(states []string) string {
	states = slices.Clone(states)
	for i, state := range states {
		if !formula.ValidName(state) {
			states[i] = strconv.Quote(state)
		}
	}
	return strings.Join(states, ", ")
}
