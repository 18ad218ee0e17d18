package addition_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"cordon/solver"
	"cordon/ui/internal/document/addition"
	"cordon/ui/internal/document/edit"
)

type (
	answers = addition.Answers
	entries = solver.ByState
)

// sir has no groups, hospital, deaths, dates or population.
func sir() solver.Scenario {
	return solver.Scenario{
		Days: "120",
		States: []solver.State{
			{Name: "S", Initial: "0.999", DeviationWeight: "10"}, {Name: "I", Initial: "0.001", DailyCost: "1"}, {Name: "R"},
		},
		Transitions: []solver.Transition{
			{From: "S", To: "I", Rate: "0.2 + 0.1", ContactWith: entries{{State: "I", Value: "1"}}}, {From: "I", To: "R", Rate: "0.125"},
		},
		Policy: solver.Policy{Periods: []solver.Period{{From: "30", To: "50", Levels: entries{{State: "S", Value: "0.9"}, {State: "I", Value: "0.8"}}}}},
		Regulator: solver.Regulator{
			AdviceWeight: entries{{State: "S", Value: "1"}, {State: "I", Value: "2"}},
			Costs:        []solver.Cost{{Kind: solver.CostSquared, States: []string{"I"}, Weight: "10"}},
		},
	}
}

// study has all of those, with its groups out of order.
func study() solver.Scenario {
	s := sir()
	s.Population, s.StartDate = "1000000", "2021-10-01"
	s.Groups = solver.Groups{
		Names: []string{"65+", "0-17", "18-64"}, Sizes: []solver.Number{"1", "1", "3"},
		Contacts: [][]solver.Number{{"3", "0.6", "3"}, {"0.6", "9", "6"}, {"1", "2", "9"}},
	}
	s.States = append(s.States, solver.State{Name: "In bed", Label: "In hospital"}, solver.State{Name: "D", Deceased: true})
	s.Transitions = append(s.Transitions,
		solver.Transition{From: "I", To: "In bed", Rate: "[0.02, 0.0001, 0.002]"},
		solver.Transition{From: "In bed", To: "R", Rate: "0.09"}, solver.Transition{From: "In bed", To: "D", Rate: "0.01"})
	return s
}

func add(t *testing.T, a addition.Addition, given answers) solver.Scenario {
	t.Helper()
	s, summary, err := a.Apply(given)
	if err != nil || summary == "" {
		t.Fatalf("%s: %v", a.Title, err)
	}
	return s
}

func solve(t *testing.T, s solver.Scenario, regime solver.Regime) *solver.Result {
	t.Helper()
	r, err := solver.Solve(t.Context(), s, solver.Settings{Regime: regime, Tolerance: 1e-5})
	if err != nil || !r.Converged {
		t.Fatalf("%v in %+v", err, s)
	}
	return r
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func at(r *solver.Result, curve []float64, day float64) float64 {
	k, _ := slices.BinarySearch(r.Time, day)
	k = max(1, k)
	return curve[k-1] + (curve[k]-curve[k-1])*(day-r.Time[k-1])/(r.Time[k]-r.Time[k-1])
}

// moved is the share that has gone from one state to another by a day, in a group or in all.
func moved(r *solver.Result, from, to, group string, day float64) (total float64) {
	for _, flow := range r.Flows {
		if flow.From == from && flow.To == to && (group == "" || flow.Group == group) {
			total += at(r, flow.Total, day)
		}
	}
	return total
}

func TestARolloutWithoutAPopulationStillAsksFourThings(t *testing.T) {
	s := study()
	s.Population = ""
	a := addition.VaccineRollout(s)
	added := add(t, a, nil).Transitions
	if order := added[len(added)-1].Order; len(a.Questions) != 4 || !slices.Equal(order, []string{"65+", "18-64", "0-17"}) {
		t.Errorf("%d questions give the order %q", len(a.Questions), order)
	}
}

func TestEachAdditionWorksOnAnyModelAndWithAllOthers(t *testing.T) {
	for _, base := range []solver.Scenario{sir(), study()} {
		plain, all := solve(t, base, solver.FixedPolicy).Summary, base
		for k, a := range addition.All(base) {
			if n := len(a.Questions); n < 2 || n > 4 {
				t.Errorf("%s asks %d things", a.Title, n)
			}
			got := solve(t, add(t, a, nil), solver.FixedPolicy).Summary
			if math.Abs(got.Infections-plain.Infections)+math.Abs(got.Deaths-plain.Deaths) < 1e-5 {
				t.Errorf("%s changes nothing", a.Title)
			}
			all = add(t, addition.All(all)[k], nil)
		}
		solve(t, all, solver.FreeSpread)
	}
}

func TestAnAdditionWithoutEffectChangesNoOutcomeOrCost(t *testing.T) {
	s := study()
	want := solve(t, s, solver.FixedPolicy).Summary
	for name, next := range map[string]solver.Scenario{
		"vaccine": add(t, addition.VaccineRollout(s), answers{"efficacy": "0"}),
		"testing": add(t, addition.Testing(s), answers{"cut": "0"}),
		"beds":    add(t, addition.FullHospitals(s), answers{"times": "1"}),
		"schools": add(t, addition.SchoolClosure(s), answers{"from": "119.9999", "until": "200"}),
	} {
		got := solve(t, next, solver.FixedPolicy).Summary
		near(t, name+": deaths", got.Deaths, want.Deaths, 1e-4)
		near(t, name+": cost", got.CompensatedCost, want.CompensatedCost, 1e-4)
	}
}

func TestWinterAndAVariantRaiseR0AsAsked(t *testing.T) {
	r0 := func(s solver.Scenario) float64 {
		o, err := solver.Inspect(s)
		if err != nil {
			t.Fatal(err)
		}
		return o.R0 / 2.4
	}
	near(t, "winter", r0(add(t, addition.Seasons(sir()), answers{"peak": "0", "baseline": "summer"})), 1.3, 1e-9)
	near(t, "day 0", r0(add(t, addition.Seasons(sir()), answers{"peak": "50"})), 1, 1e-9)
	near(t, "below average", r0(add(t, addition.Seasons(sir()), answers{"peak": "182.5", "baseline": "average"})), 0.7, 1e-9)
	near(t, "half the variant", r0(add(t, addition.Variant(sir()), answers{"from": "-10", "days": "20"})), 1.25, 1e-9)
	r := solve(t, add(t, addition.Variant(sir()), answers{"escape": "40%"}), solver.FreeSpread)
	if moved(r, "R", "I", "", 40) != 0 || moved(r, "R", "I", "", 120) < 0.01 {
		t.Error("the recovered are not reinfected from day 40 on")
	}
}

func TestImportsAndDosesComeInTheNumbersGiven(t *testing.T) {
	s := study()
	s.States[0].Initial, s.States[1].Initial, s.Transitions[0].Rate = "1", "", "0"
	r := solve(t, add(t, addition.ImportedCases(s), answers{"cases": "20", "from": "11 October 2021", "until": "40"}), solver.FreeSpread)
	near(t, "imports", 1e6*moved(r, "S", "I", "", 120), 600, 1e-3)
	r = solve(t, add(t, addition.VaccineRollout(s), answers{"from": "day 20", "doses": "4,000"}), solver.FreeSpread)
	near(t, "doses for the old", 1e6*moved(r, "S", "V", "65+", 50), 120_000, 1e-4)
	near(t, "all doses", 1e6*moved(r, "S", "V", "", 120), 400_000, 1e-4)
	if young := moved(r, "S", "V", "0-17", 120); young > 1e-9 {
		t.Errorf("%v of the young came before the adults", young)
	}
}

func TestTestsFindTheShareGiven(t *testing.T) {
	r := solve(t, add(t, addition.Testing(sir()), answers{"from": "0", "found": "40%"}), solver.FreeSpread)
	found := moved(r, "I", "Iq", "", 120)
	near(t, "found", found/(found+moved(r, "I", "R", "", 120)), 0.4, 1e-6)
}

func TestABonusRaisesUptake(t *testing.T) {
	uptake := func(bonus string) float64 {
		return solve(t, add(t, addition.ChosenVaccine(sir()), answers{"bonus": bonus}), solver.FixedPolicy).Summary.Final["V"]
	}
	if without, with := uptake(""), uptake("1"); without < 0.05 || with < without+0.05 {
		t.Errorf("uptake goes from %v to %v", without, with)
	}
}

func TestDeathsRiseOnlyWhenBedsRunOut(t *testing.T) {
	fatality := func(beds string) float64 {
		given := answers{"admitted": "5%", "fatality": "1%", "beds": beds}
		r := solve(t, add(t, addition.FullHospitals(sir()), given), solver.FreeSpread)
		return r.Summary.Deaths / (r.Summary.Deaths + r.Summary.Final["R"])
	}
	near(t, "with beds", fatality("5000"), 0.01, 1e-6)
	near(t, "with none", fatality("1e-6"), 0.03/1.02, 1e-4)
}

func TestTheBrakeActsAtTheShareOfBedsGiven(t *testing.T) {
	s := add(t, addition.EmergencyBrake(study()), answers{"beds": "2000"})
	r, patients := solve(t, s, solver.FreeSpread), 0.0
	for _, series := range r.Series {
		if series.State == "In bed" {
			patients += 1e6 * at(r, series.Share, r.Spells[0].From)
		}
	}
	near(t, "patients", patients, 1400, 1e-3)
}

func TestTheHealedAreNoHospital(t *testing.T) {
	s := sir()
	s.States[2].Name, s.Transitions[1].To = "H", "H"
	if watch := add(t, addition.EmergencyBrake(s), nil).Policy.Rules[0].Watch; watch != "100000 * share(I)" {
		t.Errorf("the brake watches %s", watch)
	}
}

func TestClosingSchoolsLeavesOtherContactsAlone(t *testing.T) {
	s := add(t, addition.SchoolClosure(study()), nil)
	if school, other := edit.ContactValues(s, 1), edit.ContactValues(s, 0); school[1][1] != 5.4 || other[1][1] != 3.6 || other[2][2] != 9 {
		t.Errorf("school %v, elsewhere %v", school, other)
	}
	if again := add(t, addition.SchoolClosure(s), nil); len(edit.Levers(again)) != 1 || len(again.Policy.Periods) != 3 {
		t.Errorf("a second closure gives %+v", again)
	}
}

func TestAFaultyAnswerNamesItsQuestion(t *testing.T) {
	for _, c := range []struct {
		a              addition.Addition
		id, text, want string
	}{
		{addition.Seasons(sir()), "winter", "30", "write 30%"},
		{addition.Seasons(sir()), "peak", "2021-01-15", "day 0 has no date"},
		{addition.VaccineRollout(study()), "from", "120", "lengthen the horizon"},
		{addition.VaccineRollout(study()), "from", "15/11/21", "2021-11-15"},
		{addition.VaccineRollout(study()), "doses", "", "needs an answer"},
		{addition.Testing(sir()), "found", "100%", "at most 95%"},
		{addition.SchoolClosure(sir()), "until", "1", "after the start"},
		{addition.EmergencyBrake(sir()), "stop", "80%", "less than"},
	} {
		var fault *addition.Fault
		if _, _, err := c.a.Apply(answers{c.id: c.text}); !errors.As(err, &fault) || fault.Question.ID != c.id || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s = %q gives %v", c.id, c.text, err)
		}
	}
	for _, a := range addition.All(edit.Blank()) {
		if _, _, err := a.Apply(nil); err == nil {
			t.Errorf("%s was added to a model without infection", a.Title)
		}
	}
}
