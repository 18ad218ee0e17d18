package solver_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"cordon/solver"
)

// firstCases returns the people who start in a state, by group.
func firstCases(t *testing.T, s solver.Scenario, state string) (people []float64) {
	t.Helper()
	for _, series := range solve(t, s, solver.Settings{}).Series {
		if series.State == state {
			people = append(people, 1000*series.Share[0])
		}
	}
	return people
}

func TestSettingFirstCases(t *testing.T) {
	for name, c := range map[string]struct {
		s, e, i solver.Number
		// The people in E and in I, by group.
		exposed, ill [2]float64
	}{
		"shares":            {"0.988", "0.002", "0.01", [2]float64{0.5, 1.5}, [2]float64{2.5, 7.5}},
		"people":            {"988", "2", "10", [2]float64{0.5, 1.5}, [2]float64{2.5, 7.5}},
		"people and a rest": {"rest", "2", "[10, 0]", [2]float64{0.5, 1.5}, [2]float64{10, 0}},
		"shares by group":   {"rest", "[0, 0.004]", "[0.02, 0.02 / 3]", [2]float64{0, 3}, [2]float64{5, 5}},
		"each group's own":  {"[244, 744]", "1", "5", [2]float64{1, 1}, [2]float64{5, 5}},
	} {
		for _, values := range [][]float64{{40}, {0.5}, {0.5, 20}} {
			s := solver.Scenario{
				Days: "1", Population: "1000", Groups: solver.Groups{Names: []string{"a", "b"}, Sizes: []solver.Number{"1", "3"}},
				States: []solver.State{{Name: "S", Initial: c.s}, {Name: "E", Initial: c.e}, {Name: "I", Initial: c.i}},
			}
			want := 10.0
			for _, value := range values {
				v, _ := s.Variable("I.initial")
				near(t, name+": the variable", v.Value, want, 1e-12)
				if err := s.Set("I.initial", number(value)); err != nil {
					t.Fatal(name, err)
				}
				want = value
			}
			for g := range 2 {
				near(t, name+": the ill", firstCases(t, s, "I")[g], c.ill[g]*want/10, 1e-9)
				near(t, name+": the exposed", firstCases(t, s, "E")[g], c.exposed[g], 1e-9)
			}
			wantProblem(t, s.Set("I.initial", "1000"), "state[3].initial", "nobody")
			wantProblem(t, s.Set("S.initial", "10"), "S.initial", "takes the rest")
		}
	}
}

func TestSweepsReachEveryKindOfVariable(t *testing.T) {
	s := load(t, "unsure")
	s.Population, s.Currency, s.Days = "1000", "EUR", "40"
	s.Parameters = append(s.Parameters, solver.Parameter{Name: "open", Value: "1", Lever: true, Lowest: "0", Highest: "1"})
	s.Transitions[0].Rate, s.States[2].Deceased = "R0 / 7 * (1 + open) / 2", true
	s.Policy.Periods = []solver.Period{{Name: "Shut", From: "5", To: "15", Set: solver.ByLever{{Lever: "open", Value: "0"}}}}
	s.Policy.Rules = []solver.Rule{{Name: "Brake", Watch: "people(I)", StartAbove: "30", StopBelow: "5", Levels: solver.ByState{{State: "S", Value: "0.9"}}}}
	s.Regulator.Limits = []solver.Limit{{Name: "Beds", Formula: "people(I)", AtMost: "50"}}
	for name, value := range map[string]float64{
		"I.initial": 0.5, "Shut.set.open": 0.5, "Brake.start_above": 20, "rule1.level": 0.8, "Beds.at_most": 20, "discount_rate": 0.5,
	} {
		point, moved := solve(t, s, sweeping("", solver.Axis{Name: name, From: value, To: value, Count: 1})).Points[0], s.Clone()
		if err := moved.Set(name, number(value)); err != nil {
			t.Fatal(err)
		}
		single := solve(t, moved, solver.Settings{Against: []solver.Regime{solver.NoPolicy}})
		near(t, name+": cost", point.Summary.CompensatedCost, single.Summary.CompensatedCost, 1e-6)
		near(t, name+": beds", point.Limits[0].Reached, single.Limits[0].Reached, 1e-5)
		near(t, name+": their limit", point.Limits[0].AtMost, single.Limits[0].AtMost, 0)
		near(t, name+": deaths without policy", point.NoPolicy.Deaths, single.Baselines[0].Summary.Deaths, 1e-6)
	}
}

func TestNothingIsFlattenedInSilence(t *testing.T) {
	s := load(t, "sir-early-lockdown")
	twoCities(&s)
	s = withParameter(withParameter(s, "gamma", "[0.1, 0.3]"), "c_I", "1 + day / 50")
	s.Policy.Periods[0].Levels[0].Value = "[0.5, 0.9]"
	for name, code := range map[string]string{"gamma": "groups-flattened", "Lockdown.level": "groups-flattened", "c_I": "course-flattened", "R0": ""} {
		r, moved := solve(t, s, sweeping("", solver.Axis{Name: name, From: 0.2, To: 0.2, Count: 1})), s.Clone()
		if err := moved.Set(name, "0.2"); err != nil {
			t.Fatal(err)
		}
		near(t, name, r.Points[0].Summary.AgentCost, solve(t, moved, solver.Settings{}).Summary.AgentCost, 1e-9)
		onSetting := solver.WarningsOnSetting(s, name, "0.2")
		if code == "" && onSetting != nil || code != "" && (warningText(r, code) == "" || len(onSetting) != 1 || onSetting[0].Code != code) {
			t.Errorf("%s: a sweep warns of %v, and setting it of %v", name, r.Warnings, onSetting)
		}
	}
	if w := solver.WarningsOnSetting(s, "gamma", "[0.2, 0.4]"); w != nil {
		t.Errorf("a list gives %v", w)
	}
}

func TestTornadoScalesAWholeCourse(t *testing.T) {
	s := decay()
	s.Parameters = []solver.Parameter{
		{Name: "dated", Value: "0.01", On: "[5]", Becomes: "[0.03]"}, {Name: "rising", Value: "0.002 * day"},
		{Name: "open", Value: "1", Lever: true, Lowest: "0", Highest: "1"},
	}
	s.States[0].FinalCost, s.States[1].FinalCost, s.Transitions[0].Rate = "", "", "open * (dated + rising)"
	points := solve(t, s, solver.Settings{Kind: solver.KindSweep, Sweep: solver.SweepSettings{Tornado: true}}).Points
	if len(points) != 4 {
		t.Fatalf("%d points", len(points))
	}
	for k, exposure := range []float64{0.28, 0.32, 0.29, 0.31} {
		near(t, "deaths", points[k].Summary.Deaths, 1-math.Exp(-exposure), 1e-6)
	}
}

// weeklyQuarter has a quarter of each week's new cases, from 25 first cases in 100,000 and an R0 of 2.5.
func weeklyQuarter(t *testing.T) solver.Scenario {
	s := load(t, "unsure")
	s.Population, s.States[0].Initial, s.States[1].Initial = "100000", "99975", "25"
	o := solver.Observation{Name: "Cases", States: []string{"I"}, Measure: solver.MeasureNew, Every: "7"}
	r := solve(t, withParameter(s.Clone(), "R0", "2.5"), solver.Settings{Tolerance: 1e-8})
	for day := 7.0; day <= 119; day += 7 {
		total := func(day float64) float64 { return r.CumulativeInfections[slices.Index(r.Time, day)] }
		o.Days, o.Values = append(o.Days, day), append(o.Values, 25000*(total(day)-total(day-7)))
	}
	o.Reported = "1 / 4"
	near(t, "what the result expects", 1e5*r.Expected(o, o.Days)[5], o.Values[5], 1e-9)
	o.Reported, s.States[0].Initial, s.States[1].Initial = "", "99998", "2"
	s.Observed = []solver.Observation{o}
	return s
}

func TestFitOfWeeklyAndPartlyReportedCases(t *testing.T) {
	r := solve(t, weeklyQuarter(t), fitting("", 2, "R0", "I.initial", "Cases.reported"))
	for name, want := range map[string]float64{"R0": 2.5, "I.initial": 25, "Cases.reported": 0.25} {
		near(t, name, r.Fitted[name], want, 1e-4)
	}
	if text := warningText(r, "poor-fit"); text != "" {
		t.Error(text)
	}
	if r = solve(t, weeklyQuarter(t), fitting("", 2, "R0")); warningText(r, "poor-fit") == "" {
		t.Errorf("four times the cases give only %v", r.Warnings)
	}
}

func TestFitUpToADay(t *testing.T) {
	s := weeklyQuarter(t)
	s.StartDate, s.Observed[0].Reported, s.Observed[0].Values[12] = "2020-03-01", "0.25", 1e4
	settings := fitting("", 1, "R0", "I.initial")
	settings.Fit.Until = "2020-04-12"
	r := solve(t, s, settings)
	if series := r.Fit.Series[0]; math.Abs(r.Fitted["R0"]-2.5) > 1e-3 || *r.Fit.Until != 42 || series.Fitted.Count != 6 || series.Later.Count != 11 {
		t.Errorf("R0 is %g, from %+v", r.Fitted["R0"], series)
	}
	for until, words := range map[solver.Number]string{"12/4/20": "date", "8": "later day"} {
		settings.Fit.Until = until
		_, err := solver.Solve(t.Context(), s, settings)
		wantProblem(t, err, "fit.until", words)
	}
}

func TestAFitThatIsHeldBackNamesTheCause(t *testing.T) {
	s := weeklyQuarter(t)
	s.Parameters = append(s.Parameters, solver.Parameter{Name: "first", Value: "20"})
	s.States[0].Initial, s.States[1].Initial = "99980", "first"
	_, err := solver.Solve(t.Context(), s, fitting("", 1, "R0", "first"))
	wantProblem(t, err, "fit.vary[2]", "initial values")

	// So small a change is within the rounding that initial values are allowed, until it has grown.
	s.States[0].Initial, s.Parameters[1].Value, s.Observed[0].Reported = "99999.5", "0.5", "0.25"
	r, err := solver.Solve(t.Context(), s, fitting("", 2, "R0", "first"))
	if err != nil {
		t.Fatal(err)
	}
	if r.Converged || !strings.Contains(r.Status, "initial values") {
		t.Errorf("the fit is %q, at %v", r.Status, r.Fitted)
	}
}
