package solver

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"
	"time"
)

// A Warning says why a result, though computed rightly, may mislead.
type Warning struct {
	// Code is for programs, such as "still-growing". Text is for people.
	Code string `json:"code"`
	Text string `json:"text"`
}

// Review returns r's warnings together with all that follow from its curves and from s, the scenario that
// was solved. Solve has done this already; results stored by the first release have no warnings until then.
// The list is never nil.
func (r *Result) Review(s Scenario) []Warning {
	warnings := append([]Warning{}, r.Warnings...)
	add := func(code, text string) {
		if text != "" && !slices.ContainsFunc(warnings, func(w Warning) bool { return w.Text == text }) {
			warnings = append(warnings, Warning{Code: code, Text: text})
		}
	}
	if r.Forecast != nil {
		for _, w := range r.Forecast.Warnings {
			add(w.Code, w.Text)
		}
	}
	if r.Fit != nil {
		for _, text := range r.Fit.Warnings {
			add("doubtful-fit", text)
		}
		if fitted, err := with(s, r.Fitted); err == nil {
			s = fitted
		}
	}
	v := review{r, s, max(1, len(s.Groups.Names))}
	if len(r.Time) < 2 || len(r.Series) != len(s.States)*v.groups {
		return warnings
	}
	add("still-growing", v.stillGrowing())
	add("below-one-person", v.belowOnePerson())
	add("costly-state-without-exit", v.costlyTrap())
	add("level-above-one", v.levelAboveOne())
	add("free-lockdown", v.freeLockdown())
	return warnings
}

// A review reads a finished result. Each check returns the text of its warning, or "".
type review struct {
	*Result
	scenario Scenario
	groups   int
}

// An endemic state hovers about R = 1 and no growth; these margins keep it from counting as a wave.
const (
	growingReproduction = 1.01
	growingPerDay       = 1e-3
)

func (v review) stillGrowing() string {
	if !v.growsAtEnd() {
		return ""
	}
	last := len(v.Time) - 1
	text := "The epidemic is still growing on the last day"
	if v.Summary.PeakDay < v.Time[last-1] {
		text = "The epidemic is growing again on the last day"
	}
	if len(v.Reproduction) > last && v.Reproduction[last] > growingReproduction {
		text += fmt.Sprintf(" (R is %.3g)", v.Reproduction[last])
	}
	return text + ", and what follows is not counted. Try a longer horizon."
}

func (v review) growsAtEnd() bool {
	last := len(v.Time) - 1
	infectious := v.statesWhere(func(name string) bool {
		return slices.ContainsFunc(v.scenario.Transitions, func(t Transition) bool { return infects(t, name) })
	})
	now := v.share(infectious, last)
	switch {
	case now <= 0:
		return false
	case len(v.Reproduction) > last && v.Reproduction[last] > growingReproduction:
		return true
	case v.Simulation != nil:
		// The last steps of a mean over a few repeats rise and fall by chance.
		return v.Summary.PeakDay >= v.Time[last]
	}
	// Imported cases, or a long latency, make cases rise although R is below 1.
	before := min(sort.SearchFloat64s(v.Time, v.Time[last]-min(1, v.Time[last]/50)), last-1)
	return now > 1e-12 && now > v.share(infectious, before)*math.Exp(growingPerDay*(v.Time[last]-v.Time[before]))
}

// costlyTrap finds a state with a daily cost from which no path leads to one without.
func (v review) costlyTrap() string {
	s := v.scenario
	open := func(k int) bool { return v.passed(k, len(v.Time)-1) > 0 || v.positive(s.Transitions[k].Rate) }
	// Mostly everyone can reach a state that names no cost, and then no formula need be worked out.
	escapes := v.spread(v.statesWhere(func(name string) bool { return s.States[v.state(name)].DailyCost == "" }), upstream, open)
	if slices.Contains(escapes, false) {
		escapes = v.spread(v.statesWhere(func(name string) bool { return !v.positive(s.States[v.state(name)].DailyCost) }), upstream, open)
	}
	var living []string
	var dead string
	for i, state := range s.States {
		switch {
		case escapes[i] || v.Summary.Final[state.Name] <= 0:
		case state.Deceased:
			dead = v.label(i)
		default:
			living = append(living, v.label(i))
		}
	}
	switch {
	case living != nil:
		return fmt.Sprintf("People can never get out of %s, and pay its daily cost until the last day, so costs grow "+
			"with the horizon. Add a way out, or put a one-off cost on the way in.", strings.Join(living, " and "))
	case dead != "":
		return fmt.Sprintf("Nobody leaves %s, and its cost is counted by the day, so a late death counts for less than "+
			"an early one. To count each death once, put the cost on the transition.", dead)
	}
	return ""
}

func (v review) levelAboveOne() string {
	for i, series := range v.Series {
		if highest := slices.Max(series.Level); highest > 1+1e-9 {
			return fmt.Sprintf("The level for %s reaches %.3g, but nobody can mix more than normal, which is 1. "+
				"The excess can only offset people's caution, and falling short of it counts as a cost to them.",
				v.label(i/v.groups), highest)
		}
	}
	return ""
}

func (v review) freeLockdown() string {
	if v.Regime.kind() != KindOptimise || len(v.scenario.Regulator.AdviceWeight) > 0 {
		return ""
	}
	for i, series := range v.Series {
		if !v.scenario.States[i/v.groups].Deceased && slices.Min(series.Level) < 0.999 {
			return "No cost of restricting is given, so a total lockdown costs the regulator nothing. " +
				"Give one (advice_weight) for a useful answer."
		}
	}
	return ""
}

// positive reports whether a number is above 0 in some group. One that varies is taken to be.
func (v review) positive(n Number) bool {
	if n == "" || n == "0" {
		return false
	}
	if x, err := strconv.ParseFloat(string(n), 64); err == nil {
		return x > 0
	}
	values, err := v.scenario.Evaluate(n)
	return err != nil || slices.Max(values) > 0
}

func (v review) label(state int) string {
	return cmp.Or(v.scenario.States[state].Label, v.scenario.States[state].Name)
}

// day names the whole day nearest to a time.
func (v review) day(t float64) string {
	if start, err := time.Parse(time.DateOnly, v.scenario.StartDate); err == nil {
		return start.AddDate(0, 0, int(math.Round(t))).Format("2 January 2006")
	}
	return fmt.Sprintf("day %d", int(math.Round(t)))
}
