// Package edit changes a [solver.Scenario] so that it stays whole: a rename follows through every
// formula and reference, and a removal leaves nothing dangling.
//
// Edits work in place, so give them a [solver.Scenario.Clone] if the old scenario is still needed.
// An edit that returns an error has changed nothing. Rows count from 0.
package edit

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"cordon/solver"
	"cordon/solver/spec/keys"
)

// A Table is a part of a scenario, named as in a scenario file.
type Table string

// The tables.
const (
	Basics      Table = ""
	Parameters  Table = "parameters"
	Groups      Table = "groups"
	Settings    Table = "groups.setting"
	States      Table = "state"
	Transitions Table = "transition"
	Policy      Table = "policy"
	Periods     Table = "policy.period"
	Rules       Table = "policy.rule"
	Regulator   Table = "regulator"
	Costs       Table = "regulator.cost"
	Limits      Table = "regulator.limit"
	Observed    Table = "observed"
)

// A Place is a [solver.Problem]'s key, taken apart.
type Place struct {
	Table Table
	// Row is −1 in a table that is not a list.
	Row int
	// Field is the key within the table or row: "rate", or a parameter's name.
	Field string
	// State is the entry of a value by state or by lever, or a parameter's key other than its value.
	State string
}

var keyParts = regexp.MustCompile(`(?s)^(?:(parameters|groups(?:\.setting)?|state|transition|policy(?:\.period|\.rule)?|` +
	`regulator(?:\.cost|\.limit)?|observed)(?:\[(\d+)\])?(?:\.|$))?([^.]*)\.?(.*)$`)

// PlaceOf reads a key such as "policy.period[1].levels.S".
func PlaceOf(key string) Place {
	m := keyParts.FindStringSubmatch(key)
	row, _ := strconv.Atoi(m[2])
	return Place{Table: Table(m[1]), Row: row - 1, Field: m[3], State: m[4]}
}

// Key is the inverse of [PlaceOf].
func (p Place) Key() string {
	key := string(p.Table)
	if p.Row >= 0 {
		key += "[" + strconv.Itoa(p.Row+1) + "]"
	}
	for _, part := range []string{p.Field, p.State} {
		if part != "" {
			key += "." + part
		}
	}
	return strings.TrimPrefix(key, ".")
}

// Words names the place for a reader: "Transition S → I, rate".
func (p Place) Words(s solver.Scenario) string {
	field := p.FieldWords()
	switch owner := p.Owner(s); {
	case field == "":
		return owner
	case owner == "":
		first, size := utf8.DecodeRuneInString(field)
		return strings.ToUpper(string(first)) + field[size:]
	default:
		return owner + ", " + field
	}
}

// symbol matches the end of a label such as "Cost of cutting contacts, w".
var symbol = regexp.MustCompile(`, \pL$`)

// FieldWords names the place within its table or row, in small letters: "rate".
func (p Place) FieldWords() string {
	field, entry := p.Field, p.State
	if p.Table == Parameters {
		field, entry = p.State, ""
	}
	if key := keys.Of(p.Key()); key.Name == field && key.Label != "" {
		field = strings.ToLower(key.Label[:1]) + symbol.ReplaceAllString(key.Label[1:], "")
	}
	if entry != "" {
		return field + " (" + entry + ")"
	}
	return field
}

// Owner names the place's table or row: "Transition S → I". It is empty for the basics.
func (p Place) Owner(s solver.Scenario) string {
	noun := keys.Of(string(p.Table)).Label
	switch {
	case p.Table == Parameters:
		return strings.TrimSpace(noun + " " + p.Field)
	case p.Row >= 0:
		return noun + " " + cmp.Or(p.rowName(s), strconv.Itoa(p.Row+1))
	case keys.Of(string(p.Table)).Kind == keys.Rows && p.Table != Observed:
		return noun + "s"
	}
	return noun
}

func (p Place) rowName(s solver.Scenario) (name string) {
	if p.Table == Transitions && p.Row < len(s.Transitions) {
		return Arrow(s.Transitions[p.Row])
	}
	if p.Table == States && p.Row < len(s.States) {
		return s.States[p.Row].Name
	}
	keys.Walk(&s, func(f keys.Field) {
		if text, ok := f.Value.(*string); ok && f.Name == "name" && f.Row == p.Row && Table(f.Table) == p.Table {
			name = *text
		}
	})
	return name
}

// Arrow names a transition: "S → I".
func Arrow(t solver.Transition) string { return t.From + " → " + t.To }

// PeriodName is a period's name, or its number if it has none.
func PeriodName(s solver.Scenario, row int) string {
	if name := s.Policy.Periods[row].Name; name != "" {
		return name
	}
	return fmt.Sprintf("Period %d", row+1)
}

// StateLabel is a state's long name, or else its short one.
func StateLabel(s solver.Scenario, name string) string {
	if row := StateRow(s, name); row >= 0 && s.States[row].Label != "" {
		return s.States[row].Label
	}
	return name
}

// StateTitle is a state's long name with its short one second: "Infected, I".
func StateTitle(state solver.State) string {
	if state.Label == "" {
		return state.Name
	}
	return state.Label + ", " + state.Name
}
