package solver_test

import (
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"cordon/solver"
)

func twoCities(s *solver.Scenario) {
	s.Groups = solver.Groups{Names: []string{"North", "South"}, Sizes: []solver.Number{"300", "100"}}
}

func wantProblem(t *testing.T, err error, key, words string) {
	t.Helper()
	var bad *solver.InputError
	if !errors.As(err, &bad) || len(bad.Problems) != 1 || bad.Problems[0].Key != key || !strings.Contains(bad.Problems[0].Message, words) {
		t.Errorf("got %v; want one problem at %s that says %q", err, key, words)
	}
}

func TestEachFaultIsNamedOnceWithItsRemedy(t *testing.T) {
	type scenario = *solver.Scenario
	one := func(state string, value solver.Number) solver.ByState {
		return solver.ByState{{State: state, Value: value}}
	}
	period := func(s scenario, from, to solver.Number) { s.Policy.Periods = []solver.Period{{From: from, To: to}} }
	for _, c := range []struct {
		key, words string
		spoil      func(scenario)
	}{
		{"days", "missing", func(s scenario) { s.Days = "" }},
		{"parameters.long", "2 MB", func(s scenario) {
			s.Parameters = append(s.Parameters, solver.Parameter{Name: "long", Value: solver.Number(strings.Repeat("1", 3<<20))},
				solver.Parameter{Name: "open", Value: "1", Lever: true, Lowest: "0", Highest: "1"})
		}},
		{"days", "give one from 0.001 to 36525", func(s scenario) { s.Days = "1e9" }},
		{"days", "shorten the horizon", func(s scenario) { s.Days, s.Transitions[1].Rate = "30000", "900" }},
		{"days", "cannot differ", func(s scenario) { twoCities(s); s.Days = "[1, 2]" }},
		{"start_date", "YYYY-MM-DD", func(s scenario) { s.StartDate = "3/4/2020" }},
		{"parameters.beta", "not a finite", func(s scenario) { s.Parameters[0].Value = "nan" }},
		{"parameters.gamma", "circle", func(s scenario) { s.Parameters[0].Value, s.Parameters[1].Value = "gamma", "beta" }},
		{"parameters.beta", "used twice", func(s scenario) { s.Parameters = append(s.Parameters, s.Parameters[0]) }},
		{"parameters.a b", "letters, digits", func(s scenario) { s.Parameters = append(s.Parameters, solver.Parameter{Name: "a b", Value: "1"}) }},
		{"state", "at most 50", func(s scenario) { s.States = slices.Repeat(s.States, 11) }},
		{"state[6].name", "used twice", func(s scenario) { s.States = append(s.States, s.States[1]) }},
		{"state[1].initial", "sum to 1.1", func(s scenario) { s.States[1].Initial = "0.1" }},
		{"state[2].deviation_weight", "give one from 1e-06", func(s scenario) { s.States[1].DeviationWeight = "0" }},
		{"transition[1].rate", `did you mean "beta"`, func(s scenario) { s.Transitions[0].Rate = "betta" }},
		{"transition[2].rate", `-1 in group "South"`, func(s scenario) { twoCities(s); s.Transitions[1].Rate = "[1, -1]" }},
		{"transition[2].to", `did you mean "I"`, func(s scenario) { s.Transitions[1].To = "i" }},
		{"transition[2].to", "own state", func(s scenario) { s.Transitions[1].To = "E" }},
		{"transition[2].from", "no way out", func(s scenario) { s.Transitions[1].From = "D" }},
		{"transition[1].contact_with.D", "deceased", func(s scenario) { s.Transitions[0].ContactWith = one("D", "1") }},
		{"groups.sizes", "one size for each", func(s scenario) { twoCities(s); s.Groups.Sizes = s.Groups.Sizes[:1] }},
		{"groups.contacts", "row 2, column 1", func(s scenario) { twoCities(s); s.Groups.Contacts = [][]solver.Number{{"1", "1"}, {"-1", "1"}} }},
		{"groups.contacts", "no infection", func(s scenario) { twoCities(s); s.Groups.Contacts = [][]solver.Number{{"0", "1"}, {"0", "0"}} }},
		{"policy.payment.I", "fine of 2 or more", func(s scenario) { s.RiskAversion, s.Policy.Payment = "0.5", one("I", "-2") }},
		{"policy.period[1].to", "before it starts", func(s scenario) { period(s, "5", "4") }},
		{"policy.period[1].from", "start_date", func(s scenario) { period(s, "2020-03-09", "4") }},
		{"policy.period[1].from", "YYYY-MM-DD", func(s scenario) { period(s, "9/3/2020", "4") }},
		{"regulator.lowest.S", "above the highest", func(s scenario) { s.Regulator.Lowest = one("S", "1.2") }},
		{"regulator.review_every", "review less often", func(s scenario) { s.Regulator.ReviewEvery = "1e-9" }},
		{"regulator.cost[2].kind", "linear, squared, final or formula", func(s scenario) { s.Regulator.Costs[1].Kind = "cubic" }},
		{"regulator.cost[1].states", "twice", func(s scenario) { s.Regulator.Costs[0].States = []string{"I", "I"} }},
		{"observed[1].values", "entry 1", func(s scenario) {
			s.Observed = []solver.Observation{{States: []string{"I"}, Days: []float64{1}, Values: []float64{math.NaN()}}}
		}},
	} {
		s := load(t, "seird-regulator")
		c.spoil(&s)
		_, err := solver.Solve(t.Context(), s, solver.Settings{})
		wantProblem(t, err, c.key, c.words)
	}
}

func TestBadSettings(t *testing.T) {
	for key, settings := range map[string]solver.Settings{
		"kind":       {Kind: "guess"},
		"regime":     {Kind: solver.KindOptimise, Regime: solver.FreeSpread},
		"method":     {Regime: solver.FlatContract, Method: solver.MethodNeural},
		"against":    {Against: []solver.Regime{"none"}},
		"tolerance":  {Tolerance: math.NaN()},
		"iterations": {Iterations: -1},
		"step":       {Method: solver.MethodEuler, Step: 1e-12},
	} {
		_, err := solver.Solve(t.Context(), load(t, "sir-no-lockdown"), settings)
		wantProblem(t, err, key, "; ")
	}
}

func TestInitialValuesMayBeSharesOrPeople(t *testing.T) {
	for _, initial := range [][2]solver.Number{{"0.9", "0.1"}, {"3600", "400"}, {"[2700, 900]", "[300, 100]"}} {
		s := load(t, "sir-no-lockdown")
		twoCities(&s)
		s.Population, s.States[0].Initial, s.States[1].Initial = "4000", initial[0], initial[1]
		near(t, "infected in the South", solve(t, s, solver.Settings{}).Series[3].Share[0], 0.025, 1e-15)
	}
}

func TestBasicReproductionNumber(t *testing.T) {
	grouped := func(contacts [][]solver.Number) solver.Scenario {
		s := load(t, "sir-no-lockdown")
		twoCities(&s)
		s.Groups.Contacts, s.Transitions[1].Rate = contacts, "[0.1, 0.025]"
		return s
	}
	for name, c := range map[string]struct {
		scenario solver.Scenario
		want     float64
	}{
		"SIR":                {load(t, "sir-no-lockdown"), 2.5},
		"SEIRD":              {load(t, "seird-regulator"), 0.25 / 0.11},
		"stronger strain":    {load(t, "two-strains"), 3},
		"proportional":       {grouped(nil), 0.75*2.5 + 0.25*10},
		"apart":              {grouped([][]solver.Number{{"4", "0"}, {"0", "2"}}), 5},
		"only with the rest": {grouped([][]solver.Number{{"0", "1"}, {"3", "0"}}), 5},
	} {
		overview, err := solver.Inspect(c.scenario)
		if err != nil {
			t.Fatal(err)
		}
		near(t, name, overview.R0, c.want, 1e-9)
	}
	endless := withParameter(load(t, "sir-no-lockdown"), "gamma", "0")
	endless.Transitions[0].Rate = "0.2"
	if overview, _ := solver.Inspect(endless); !math.IsInf(overview.R0, 1) || solve(t, endless, solver.Settings{}).Reproduction != nil {
		t.Errorf("R0 is %v where nobody recovers", overview.R0)
	}
}

func TestCloneSharesNothing(t *testing.T) {
	s, kept := load(t, "two-strains"), load(t, "two-strains")
	clone := s.Clone()
	clone.States[0].Name, clone.Transitions[0].ContactWith[0].Value = "X", "9"
	clone.Policy.Periods[0].Levels[0].Value, clone.Policy.Payment[0].Value = "9", "9"
	if !reflect.DeepEqual(s, kept) {
		t.Error("changing a clone changed the original")
	}
}
