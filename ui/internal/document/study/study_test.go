package study_test

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"cordon/assets"
	"cordon/solver"
	"cordon/store/scenariofile"
	"cordon/store/table"
	"cordon/ui/internal/document/addition"
	"cordon/ui/internal/document/study"
)

type answers = addition.Answers

func form(a answers) study.Form {
	return study.Form{Answers: a, Now: time.Date(2026, 1, 5, 0, 0, 0, 0, time.UTC)}
}

func built(t *testing.T, f study.Form) solver.Scenario {
	t.Helper()
	s := f.Build()
	if fault := s.Fault(); fault != nil {
		t.Fatal(fault)
	}
	return s.Scenario
}

func values(t *testing.T, s solver.Scenario, formula solver.Number) []float64 {
	t.Helper()
	x, err := s.Evaluate(formula)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

func near(t *testing.T, what string, got, want []float64, share float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(x, y float64) bool { return math.Abs(x-y) <= share*math.Abs(y) }) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func solved(t *testing.T, s solver.Scenario, regime solver.Regime) *solver.Result {
	t.Helper()
	r, err := solver.Solve(t.Context(), s, solver.Settings{Regime: regime, Tolerance: 1e-4})
	if err != nil || !r.Converged {
		t.Fatal(s.Name, " did not converge: ", err)
	}
	return r
}

func TestEveryDiseaseGivesAStudyThatSolvesAndSaves(t *testing.T) {
	for _, disease := range form(nil).Questions(study.DiseasePage)[0].Options {
		s := built(t, form(answers{"disease": disease.Value, "days": "70", "vaccine": "30", "place": "population", "bands": "0, 60"}))
		r := solved(t, s, solver.FixedPolicy)
		near(t, disease.Label+": R0", []float64{r.Summary.R0}, values(t, s, "R0")[:1], 1e-6)
		if len(r.Limits) != 1 || r.Limits[0].AtMost != 1000 || r.Summary.Final["V"] <= 0 {
			t.Errorf("%s has the limits %v and ends in %v", disease.Label, len(r.Limits), r.Summary.Final)
		}
		text, err := scenariofile.Format(s)
		if _, again := scenariofile.Parse(text); err != nil || again != nil || !strings.Contains(s.Notes, "illustrative") {
			t.Error(disease.Label, err, again)
		}
	}
}

// The example's figures were weighted with Italy's real ages, which a study only approximates.
func TestCOVIDInItalyIsCloseToTheExample(t *testing.T) {
	example, _ := assets.Find("italy-2020")
	s := built(t, form(nil))
	for formula, share := range map[solver.Number]float64{
		"admitted": 0.1, "critical": 0.08, "ward_fatality": 0.08, "critical_fatality": 0.08,
		"contact_worth": 1e-9, "schooling": 0.2, "years_left": 0.25, "population": 0,
	} {
		near(t, string(formula), values(t, s, formula), values(t, example.Scenario, formula), share)
	}
}

func TestWithoutCareTheDeadAreThoseOfTheSourceAndNobodyIsFreeAtTheEnd(t *testing.T) {
	own := answers{"disease": "own", "R0": "3", "high": "4", "arrivals": "0", "days": "300", "income": "36500", "life_year": "50000"}
	for _, band := range []string{"0", "1", "2", "3"} {
		own["admitted "+band], own["dead "+band] = "10%", "2%"
	}
	s := built(t, form(own))
	r := solved(t, s, solver.FreeSpread).Summary
	near(t, "deaths an infection", []float64{r.Final["D"] / r.Infections}, []float64{0.02}, 2e-3)
	near(t, "halving contacts", values(t, s, "contact_worth / 2 * 0.5^2")[:1], []float64{25}, 1e-9)
	for _, state := range s.States[1:3] {
		near(t, "ending in "+state.Name, values(t, s, state.FinalCost), values(t, s, "0.02 * 50000 * years_left"), 1e-9)
	}
}

func TestTheEpidemicStartsOnItsCurve(t *testing.T) {
	s := built(t, form(answers{"disease": "flu-1918", "place": "population", "cases": "100", "arrivals": "0", "days": "14"}))
	r := solved(t, s, solver.FreeSpread)
	people := r.Expected(solver.Observation{States: []string{"I"}}, []float64{0, 2})
	near(t, "infectious on day 0", []float64{people[0] * 1e7}, []float64{100}, 1e-6)
	near(t, "growth over two days", []float64{people[1] / people[0]}, values(t, s, "exp(2 * growth)")[:1], 0.1)
}

func TestFaultsNameTheirQuestion(t *testing.T) {
	for want, a := range map[string]answers{
		"low":      {"R0": "1.2"},
		"high":     {"high": ""},
		"dead 0":   {"disease": "own", "dead 0": "5%"},
		"place":    {"place": "tables"},
		"bands":    {"place": "population", "bands": "20, 0"},
		"date":     {"date": "3/4/2026"},
		"cases":    {"cases": "50000000"},
		"vaccine":  {"doses": "12,500"},
		"halving":  {"halving": "25"},
		"currency": {"currency": "euros"},
	} {
		if fault := form(a).Build().Fault(); fault == nil || fault.Question.ID != want {
			t.Errorf("%v gives %v, want a fault in %s", a, fault, want)
		}
	}
}

func TestOwnGroupsNeedNotBeAges(t *testing.T) {
	f := form(answers{"place": "tables"})
	f.Imported = study.Place{People: table.Sizes{Labels: []string{"North", "South", "Isles"}, Values: []float64{0.4, 0.6, 0}}}
	if fault := f.Build().Fault(); fault == nil || fault.Question.ID != "population" {
		t.Errorf("shares without a population give %v", fault)
	}
	f.Answers["population"] = "2,0 million"
	s := built(t, f)
	admitted := values(t, s, "admitted")
	if !slices.Equal(s.Groups.Sizes, []solver.Number{"800000", "1200000", "0"}) || slices.Min(admitted) != slices.Max(admitted) {
		t.Error(s.Groups.Sizes, admitted)
	}
}
