// Package study builds a scenario from what an analyst knows: a disease, a place, today's state and some
// values. Every weight is a formula over those answers, so that it can be seen and changed afterwards.
package study

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"cordon/solver"
	"cordon/ui/internal/document/addition"
	"cordon/ui/internal/document/entrytext"
)

// A Study is what a form leads to.
type Study struct {
	// Scenario is complete only if there is no fault. Until then, defaults stand for the faulty answers.
	Scenario solver.Scenario
	// Faults has the first fault of each page.
	Faults [Pages]*Fault
	// Sources says for each page where its figures come from.
	Sources [Pages]string
}

// Fault is the first fault, or nil.
func (s Study) Fault() *Fault { return cmp.Or(s.Faults[:]...) }

var currencyCode = regexp.MustCompile(`^[A-Z]{3}$`)

// Build makes the study.
func (f Form) Build() Study {
	a := f.read()
	d, life := a.disease(f.disease()), lifeTable{a.number("expectancy")}
	z, err := f.society(a, life)
	if err != nil {
		a.refuse(PlaceID, err.Error())
		return Study{Faults: a.faults, Sources: [Pages]string{DiseasePage: d.source}}
	}
	if !currencyCode.MatchString(f.currency()) {
		a.refuse("currency", "give its three letters, such as EUR")
	}
	sources := [Pages]string{d.source + aboutSeverity, z.source, aboutToday, aboutValues}
	s := solver.Scenario{
		Name: d.name + " in " + z.name + z.caveat, Notes: strings.Join(sources[:], "\n\n"),
		Days: a.texts["days"], StartDate: a.text("date"), Currency: f.currency(),
		Population: entrytext.FromFloat(math.Round(floats.Sum(z.sizes))),
		Alike:      [][]string{{"S", "E", "I", "R"}}, Groups: z.groups(),
		Parameters: parameters(a, d, z, life, f.currency()), States: states(), Transitions: transitions(),
		Regulator: regulator(a, z),
	}
	if a.text("vaccine") != "" {
		s = vaccinate(s, a)
	}
	if _, err := solver.Inspect(s); err != nil {
		a.refuse("cases", "the study cannot be solved: "+err.Error())
	}
	return Study{Scenario: s, Faults: a.faults, Sources: sources}
}

const (
	aboutSeverity = " Severity is averaged into the age bands over the people in them, and has an illustrative range. " +
		"The 2.4 days from the end of infectiousness to admission are squire's."
	aboutToday = "Those incubating and in hospital on day 0 follow from the infectious, as in an epidemic that has grown unchecked. " +
		"People cannot tell whether they are susceptible, infected or immune, so one level holds for all. " +
		"Immunity lasts, and deaths do not rise when beds run out."
	aboutValues = "A death is valued at the years of life left, and a lost school year at 8% of 45 years' income, discounted at 3%, " +
		"of which remote teaching recovers a third; both follow DAEDALUS. Years left come from Gompertz's law for the life expectancy. " +
		"Anyone still ill on the last day bears the expected cost of their death. These are choices of value: change them as you see fit."
)

func states() []solver.State {
	const careful = "contact_worth"
	// Each state is fed by the one before, and both grow at the same rate.
	infectious := solver.Number("cases / population")
	waiting := infectious + " * grave / infectious / (growth + 1 / delay)"
	return []solver.State{
		{Name: "S", Label: "Susceptible", Initial: solver.Rest, DeviationWeight: careful},
		{
			Name: "E", Label: "Incubating", DeviationWeight: careful, FinalCost: "grave * admission",
			Initial: infectious + " * (growth + 1 / infectious) * latent",
		},
		{Name: "I", Label: "Infectious", Initial: infectious, DeviationWeight: careful, FinalCost: "grave * admission"},
		{Name: "X", Label: "Gravely ill at home", Initial: waiting, FinalCost: "admission"},
		{
			Name: "W", Label: "On a ward", FinalCost: "ward_fatality * life",
			Initial: waiting + " * (1 - critical) / delay / (growth + 1 / ward_stay)",
		},
		{
			Name: "C", Label: "In intensive care", FinalCost: "critical_fatality * life",
			Initial: waiting + " * critical / delay / (growth + 1 / critical_stay)",
		},
		{Name: "R", Label: "Recovered", Initial: "immune", DeviationWeight: careful},
		{Name: "D", Label: "Deceased", Deceased: true, YearsLost: "years_left"},
	}
}

func transitions() []solver.Transition {
	return []solver.Transition{
		{From: "S", To: "E", Rate: "R0 / infectious", ContactWith: solver.ByState{{State: "I", Value: "1"}}, Cost: "illness"},
		{From: "S", To: "E", Rate: "arrivals / population", Cost: "illness"},
		{From: "E", To: "I", Rate: "1 / latent"},
		{From: "I", To: "R", Rate: "(1 - grave) / infectious"},
		{From: "I", To: "X", Rate: "grave / infectious"},
		{From: "X", To: "W", Rate: "(1 - critical) / delay"},
		{From: "X", To: "C", Rate: "critical / delay"},
		{From: "W", To: "R", Rate: "(1 - ward_fatality) / ward_stay"},
		{From: "W", To: "D", Rate: "ward_fatality / ward_stay", Cost: "life"},
		{From: "C", To: "R", Rate: "(1 - critical_fatality) / critical_stay"},
		{From: "C", To: "D", Rate: "critical_fatality / critical_stay", Cost: "life"},
	}
}

func regulator(a *answers, z society) solver.Regulator {
	r := solver.Regulator{
		AdviceWeight: solver.ByState{{State: "S", Value: "contact_worth"}}, ReviewEvery: a.texts["review"], SameForAllGroups: true,
	}
	if slices.ContainsFunc(z.settings, isSchool) {
		r.Costs = []solver.Cost{{Name: "Lost schooling", Kind: solver.CostFormula, Formula: "schooling * (1 - schools)"}}
	}
	for _, beds := range []struct{ id, name, state string }{{"beds", "Intensive care", "C"}, {"ward_beds", "Hospital wards", "W"}} {
		if a.text(beds.id) != "" {
			r.Limits = append(r.Limits, solver.Limit{
				Name: beds.name, Formula: solver.Number(fmt.Sprintf("people(%s)", beds.state)), AtMost: a.texts[beds.id],
			})
		}
	}
	return r
}

func vaccinate(s solver.Scenario, a *answers) solver.Scenario {
	with, _, err := addition.VaccineRollout(s).Apply(addition.Answers{
		"from": a.text("vaccine"), "doses": a.text("doses"), "efficacy": a.text("efficacy"),
	})
	if err != nil {
		a.refuse("vaccine", err.Error())
	}
	return with
}
