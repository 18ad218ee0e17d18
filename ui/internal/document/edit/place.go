// Package edit changes a [solver.Scenario] so that it stays whole: a rename follows through every
// formula and reference, and a removal leaves nothing dangling.
//
// Edits work in place, so give them a [solver.Scenario.Clone] if the old scenario is still needed.
// An edit that returns an error has changed nothing. Rows count from 0.
package edit

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"cordon/solver"
)

// A Table is a part of a scenario, named as in a scenario file.
type Table string

// The tables.
const (
	Basics      Table = ""
	Parameters  Table = "parameters"
	Groups      Table = "groups"
	States      Table = "state"
	Transitions Table = "transition"
	Policy      Table = "policy"
	Periods     Table = "policy.period"
	Regulator   Table = "regulator"
	Costs       Table = "regulator.cost"
	Observed    Table = "observed"
)

// A Place is a [solver.Problem]'s key, taken apart.
type Place struct {
	Table Table
	// Row is −1 in a table that is not a list.
	Row int
	// Field is the key within the table or row: "rate", or a parameter's name.
	Field string
	// State is the entry of a by-state value.
	State string
}

var keyParts = regexp.MustCompile(`(?s)^(?:(parameters|groups|state|transition|policy\.period|policy|regulator\.cost|regulator|observed)(?:\[(\d+)\])?(?:\.|$))?([^.]*)\.?(.*)$`)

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

var fieldWords = map[string]string{
	"days": "days", "start_date": "start date", "risk_aversion": "risk aversion",
	"initial": "at the start", "deviation_weight": "cost of straying", "daily_cost": "cost of a day",
	"contact_with": "infection by", "levels": "level", "reservation_cost": "reservation cost",
	"advised": "advised level", "advice_weight": "weight on the advice", "review_every": "days between reviews",
	"lowest": "lowest level", "highest": "highest level", "above": "ceiling",
}

// Words names the place for a reader: "Transition S → I, rate".
func (p Place) Words(s solver.Scenario) string {
	if p.Table == Parameters {
		return strings.TrimSpace("Parameter " + p.Field)
	}
	field := p.Field
	if words, ok := fieldWords[field]; ok {
		field = words
	}
	field = strings.TrimSpace(field + " " + p.State)
	switch owner := p.owner(s); {
	case field == "":
		return owner
	case owner == "":
		return strings.ToUpper(field[:1]) + field[1:]
	default:
		return owner + ", " + field
	}
}

func (p Place) owner(s solver.Scenario) string {
	has := func(rows int) bool { return p.Row >= 0 && p.Row < rows }
	switch {
	case p.Table == States && has(len(s.States)):
		return "State " + s.States[p.Row].Name
	case p.Table == Transitions && has(len(s.Transitions)):
		return "Transition " + Arrow(s.Transitions[p.Row])
	case p.Table == Periods && has(len(s.Policy.Periods)):
		return PeriodName(s, p.Row)
	case p.Table == Costs && p.Row >= 0:
		return fmt.Sprintf("Regulator's cost %d", p.Row+1)
	case p.Table == Observed && has(len(s.Observed)) && s.Observed[p.Row].Name != "":
		return "Observed " + s.Observed[p.Row].Name
	}
	return map[Table]string{
		Groups: "Groups", States: "States", Transitions: "Transitions", Policy: "Policy", Periods: "Periods",
		Regulator: "Regulator", Costs: "Regulator's costs", Observed: "Observed data",
	}[p.Table]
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
