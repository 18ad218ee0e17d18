package edit

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/solver/spec/keys"
)

// A scale is the kind of range that suits a value.
type scale int

const (
	amount   scale = iota // from 0 up
	positive              // above 0
	signed                // either side of 0
	share                 // at most 1
	level                 // all of 0 to 1
	day                   // within the horizon
)

// A role is what a parameter does in the model.
type role struct {
	label, unit, hint string
	scale             scale
	typical           solver.Number
}

// roleOf prefers a place whose whole value is the parameter to one where it is part of a formula.
func roleOf(s solver.Scenario, name string) role {
	var whole, within []Place
	var formulas []string
	eachNumber(&s, func(at Place, n *solver.Number) {
		switch {
		case at.Table == Parameters && at.Field == name || !n.Uses(name):
		case strings.TrimSpace(string(*n)) == name && at.Table != Parameters:
			whole = append(whole, at)
		default:
			within, formulas = append(within, at), append(formulas, strings.ReplaceAll(string(*n), " ", ""))
		}
	})
	// A rate says most about a parameter.
	slices.SortStableFunc(whole, func(a, b Place) int { return rank(a) - rank(b) })
	switch {
	case calledR0(name):
		return role{"Basic reproduction number", "", "People infected by one case while everyone is susceptible and nobody takes care.", amount, "2.5"}
	case len(whole) > 0:
		return roleAt(s, whole)
	case len(within) == 0:
		return role{hint: "No formula uses this parameter yet.", typical: "1"}
	}
	if r, ok := roleInRates(s, name, within, formulas); ok {
		return r
	}
	return role{hint: "Used in: " + ListPlaces(s, slices.Compact(within)) + ".", scale: positive, typical: "1"}
}

func rank(at Place) int {
	return -slices.Index([]string{"initial", "deviation_weight", "daily_cost", "rate"}, at.Field)
}

// roleInRates recognises the usual ways of writing a rate: 1 / days, and rate × share.
func roleInRates(s solver.Scenario, name string, places []Place, formulas []string) (role, bool) {
	symbol := regexp.QuoteMeta(name)
	rest := regexp.MustCompile(`\(1-` + symbol + `\)`)
	divisor := regexp.MustCompile(`/` + symbol + `$`)
	factor := regexp.MustCompile(`^` + symbol + `[*/]|\*` + symbol + `$`)
	isShare := slices.ContainsFunc(formulas, rest.MatchString)
	for i, at := range places {
		if at.Field != "rate" || at.Table != Transitions || len(s.Transitions[at.Row].ContactWith) > 0 {
			continue
		}
		from, to := StateLabel(s, s.Transitions[at.Row].From), StateLabel(s, s.Transitions[at.Row].To)
		switch {
		case divisor.MatchString(formulas[i]):
			return role{"Time spent " + from, "days", "The average stay before moving on.", positive, "5"}, true
		case isShare && !rest.MatchString(formulas[i]):
			return role{fmt.Sprintf("Share of %s who become %s", from, to), "", "From 0, nobody, to 1, everyone.", share, "0.1"}, true
		case !isShare && factor.MatchString(formulas[i]) && strings.Contains(formulas[i], "(1-"):
			return role{"Rate of leaving " + from, "per day", "One over the average stay in days.", positive, plainRate}, true
		}
	}
	return role{}, false
}

// roleAt describes the value at the first place, naming the states of all places like it.
func roleAt(s solver.Scenario, places []Place) role {
	at := places[0]
	var states []string
	for _, other := range places {
		state := other.State
		if other.Table == States {
			state = s.States[other.Row].Name
		}
		if other.Table == at.Table && other.Field == at.Field && !slices.Contains(states, state) {
			states = append(states, state)
		}
	}
	who := statesInWords(s, states)
	key := keys.Of(at.Key())
	r, known := plainRoles[at.Field]
	switch {
	case key.Format > 1:
		return role{label: widerLabel(s, at, who), unit: key.Unit, hint: key.Hint, typical: "1"}
	case at.Table == Transitions:
		return transitionRole(s, at, who)
	case at.Table == Periods:
		return periodRole(PeriodName(s, at.Row), at.Field, who)
	case at.Table == Costs:
		return costRole(s, at)
	case !known:
		return role{hint: "Used in: " + at.Words(s) + ".", typical: "1"}
	}
	return role{strings.Replace(r.label, "%s", who, 1), key.Unit, key.Hint, r.scale, r.typical}
}

// widerLabel names the value at a key of format 2.
func widerLabel(s solver.Scenario, at Place, who string) string {
	what := keys.Of(at.Key()).Label
	switch {
	case at.Table == Transitions:
		t := s.Transitions[at.Row]
		what = cmp.Or(map[string]string{"limit": "Most people a day", "effort_weight": "Effort"}[at.Field], what)
		return fmt.Sprintf("%s from %s to %s", what, StateLabel(s, t.From), StateLabel(s, t.To))
	case at.Table == States:
		return what + ": " + who
	case at.Table == Settings && at.Field == "scale":
		return "Openness of " + s.Groups.Settings[at.Row].Name
	}
	return at.Words(s)
}

const levelHint = "1 is normal life. A level of 0.5 on both sides of a contact cuts transmission by three quarters."

// plainRoles has %s for the states concerned. Units and hints are those of the keys.
var plainRoles = map[string]struct {
	label   string
	scale   scale
	typical solver.Number
}{
	"daily_cost":       {"Cost of a day %s", amount, "1"},
	"deviation_weight": {"Cost of cutting contacts for %s", positive, "1"},
	"initial":          {"%s at the start", share, "0.001"},
	"levels":           {"Standing level for %s", level, "1"},
	"payment":          {"Payment for ending %s", signed, "0"},
	"advised":          {"Level that costs nothing for %s", level, "1"},
	"advice_weight":    {"Cost of restricting %s", amount, "1"},
	"lowest":           {"Lowest level for %s", level, "0"},
	"highest":          {"Highest level for %s", level, "1"},
	"reservation_cost": {"Highest cost that people accept", signed, "0"},
	"review_every":     {"Time between reviews", day, "7"},
	"days":             {"Horizon", positive, "180"},
	"population":       {"Population", positive, "1000000"},
	"risk_aversion":    {"Risk aversion", amount, "0"},
}

func transitionRole(s solver.Scenario, at Place, who string) role {
	t := s.Transitions[at.Row]
	from, to := StateLabel(s, t.From), StateLabel(s, t.To)
	infections := 0
	for _, other := range s.Transitions {
		infections += min(1, len(other.ContactWith))
	}
	const infectionHint = "Infections caused by one case in a day, at full contact with the susceptible."
	switch {
	case at.Field == "contact_with":
		return role{"Infectiousness of " + who, "", "1 is full strength.", amount, "1"}
	case len(t.ContactWith) == 0:
		return role{fmt.Sprintf("Rate from %s to %s", from, to), "per day", "One over the average wait in days.", amount, plainRate}
	case infections == 1:
		return role{"Transmission rate", "per day", infectionHint, amount, infectionRate}
	}
	return role{fmt.Sprintf("Transmission from %s to %s", from, to), "per day", infectionHint, amount, infectionRate}
}

func periodRole(period, field, who string) role {
	switch field {
	case "from":
		return role{"Start of " + period, "day", "The first day of the period.", day, "0"}
	case "to":
		return role{"End of " + period, "day", "The day on which the period is lifted.", day, "30"}
	}
	return role{fmt.Sprintf("Level for %s in %s", who, period), "", levelHint, level, "0.7"}
}

func costRole(s solver.Scenario, at Place) role {
	cost := s.Regulator.Costs[at.Row]
	who := statesInWords(s, cost.States)
	if at.Field == "above" {
		return role{"Ceiling on " + who, "share", "The regulator's cost counts only what lies above this share of everyone.", share, "0.1"}
	}
	return role{"Regulator's weight on " + who, "", "How much the regulator minds people being in this state.", amount, "1"}
}

func statesInWords(s solver.Scenario, states []string) string {
	if len(states) == 1 {
		return StateLabel(s, states[0])
	}
	return strings.Join(states, ", ")
}
