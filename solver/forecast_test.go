package solver_test

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"cordon/solver"
	"cordon/store/scenariofile"
)

func forecasting(draws int) solver.Settings {
	return solver.Settings{Kind: solver.KindForecast, Draws: draws}
}

func italy(t testing.TB) solver.Scenario {
	s, err := scenariofile.Read("../assets/scenarios/italy-2020.toml")
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func withRange(s solver.Scenario, name string, ends solver.Number) solver.Scenario {
	s = s.Clone()
	s.Parameters[slices.IndexFunc(s.Parameters, func(p solver.Parameter) bool { return p.Name == name })].Range = ends
	return s
}

func warningText(r *solver.Result, code string) string {
	if k := slices.IndexFunc(r.Warnings, func(w solver.Warning) bool { return w.Code == code }); k >= 0 {
		return r.Warnings[k].Text
	}
	return ""
}

// decay has closed forms: A = exp(−rate·t), and an agent's cost is a + 2b.
func decay() solver.Scenario {
	return solver.Scenario{
		Days: "10", Population: "1000",
		Parameters: []solver.Parameter{
			{Name: "rate", Value: "0.2", Range: "[0.1, 0.3]"}, {Name: "a", Value: "0.5", Range: "[0, 1]"}, {Name: "b", Value: "0.5", Range: "[0, 1]"},
		},
		States:      []solver.State{{Name: "A", Initial: "1", FinalCost: "a + 2 * b"}, {Name: "D", Deceased: true, FinalCost: "a + 2 * b"}},
		Transitions: []solver.Transition{{From: "A", To: "D", Rate: "rate"}},
		Regulator: solver.Regulator{Limits: []solver.Limit{
			{Formula: "people(D)", AtMost: "1000 * (1 - exp(-2.5))"}, {Formula: "share(A)", AtMost: "100", InTotal: true},
		}},
	}
}

func TestForecastMatchesClosedForms(t *testing.T) {
	f := solve(t, decay(), forecasting(2500)).Forecast
	deaths := f.Outcomes["deaths"]
	near(t, "mean deaths", deaths.Mean, 1-(math.Exp(-1)-math.Exp(-3))/2, 1e-4)
	near(t, "2.5% of deaths", deaths.Q025, 1-math.Exp(-1.05), 5e-4)
	near(t, "75% of deaths", deaths.Q75, 1-math.Exp(-2.5), 5e-4)
	near(t, "chance of passing", f.Limits[0].Chance, 0.25, 0.01)
	near(t, "chance of passing the total", f.Limits[1].Chance, 0, 0)
	day := slices.Index(f.Time, 4)
	near(t, "band of A", f.States[0].High95[day], math.Exp(-4*0.105), 2e-3)
	near(t, "band of deaths", f.Deaths.Low50[day], 1-math.Exp(-4*0.15), 2e-3)
	near(t, "band of a limit", f.Limits[0].Curve.Median[day], 1000*(1-math.Exp(-0.8)), 2e-3)
	near(t, "band of a total", f.Limits[1].Curve.Median[day], (1-math.Exp(-0.8))/0.2, 2e-3)
	for outcome, want := range map[string][]solver.Influence{
		"agent_cost": {{Name: "b", Share: 0.8}, {Name: "a", Share: 0.2}, {Name: "rate"}}, "deaths": {{Name: "rate", Share: 1}},
	} {
		for k, w := range want {
			if got := f.Influences[outcome][k]; got.Name != w.Name || math.Abs(got.Share-w.Share) > 0.01 {
				t.Errorf("influence %d on %s is %v, want %v", k+1, outcome, got, w)
			}
		}
	}
	if f.Influences["infections"] != nil {
		t.Error("an outcome that never varies has influences")
	}
}

func TestDistributionsFillTheirRanges(t *testing.T) {
	s := decay()
	s.Parameters[0].Distribution, s.Parameters[1].Distribution = solver.LogNormal, solver.Normal
	s.Parameters[2].Distribution, s.Parameters[2].Lowest = solver.Normal, "0.5"
	p := solve(t, s, forecasting(2000)).Forecast.Parameters
	for what, pair := range map[string][2]float64{
		"lognormal 2.5%": {p[0].Q025, 0.1}, "lognormal median": {p[0].Q50, math.Sqrt(0.03)}, "normal 97.5%": {p[1].Q975, 1},
		"median of half a normal": {p[2].Q50, 0.5 + 0.67449*0.5/1.95996},
	} {
		near(t, what, pair[0], pair[1], 2e-3)
	}
}

// rowsOf gives one parameter's values as a sample, of which as many draws take each once.
func rowsOf(name string, values ...float64) solver.Settings {
	settings := forecasting(len(values))
	settings.Sample = &solver.Sample{Names: []string{name}}
	for _, x := range values {
		settings.Sample.Rows = append(settings.Sample.Rows, []float64{x})
	}
	return settings
}

func TestEachFutureIsTheSingleRun(t *testing.T) {
	braked := load(t, "unsure")
	braked.Policy.Rules = []solver.Rule{{Watch: "share(I)", StartAbove: "0.05", StopBelow: "0.02", Levels: solver.ByState{{State: "S", Value: "0.4"}}}}
	for name, s := range map[string]solver.Scenario{"plain": load(t, "unsure"), "with a rule": braked} {
		for _, regime := range []solver.Regime{solver.FixedPolicy, solver.FreeSpread, solver.NoPolicy} {
			settings := rowsOf("R0", 1.7, 2.9)
			settings.Regime = regime
			f := solve(t, s, settings).Forecast
			for outcome, spread := range f.Outcomes {
				mean := 0.0
				for _, r0 := range []solver.Number{"1.7", "2.9"} {
					x, _ := solve(t, withParameter(s.Clone(), "R0", r0), solver.Settings{Regime: regime, Tolerance: 1e-5}).Summary.Figure(outcome)
					mean += x / 2
				}
				if near(t, name+", "+string(regime)+": "+outcome, spread.Mean, mean, 2e-3); name != "plain" {
					break
				}
			}
		}
	}
}

func TestForecastOfAnUncertainR0(t *testing.T) {
	f := solve(t, load(t, "unsure"), forecasting(400)).Forecast
	infections, last := f.Outcomes["infections"], len(f.Time)-1
	// These are from an independent solver.
	near(t, "mean", infections.Mean, 0.8123664, 5e-4)
	near(t, "2.5%", infections.Q025, 0.5794644, 3e-3)
	near(t, "median", infections.Q50, 0.841855, 1e-3)
	near(t, "band at the end", f.CumulativeInfections.Low95[last], infections.Q025, 1e-5)
	near(t, "R0", f.Outcomes["r0"].Q25, 1.875, 3e-3)
	if !(f.ErrorEstimate > 0 && f.ErrorEstimate < 10*f.Tolerance) {
		t.Errorf("the error is put at %g", f.ErrorEstimate)
	}
}

func TestAContractIsHeldFixed(t *testing.T) {
	for _, regime := range []solver.Regime{solver.FlatContract, solver.FullContract} {
		for _, from := range []solver.Number{"", "20"} {
			s := load(t, "unsure")
			s.Regulator.From = from
			best := solve(t, s, solver.Settings{Regime: regime, Tolerance: 1e-4})
			cost := func(r0 float64) float64 {
				settings := rowsOf("R0", r0, r0)
				settings.Regime, settings.WarmStart = regime, best
				return solve(t, s, settings).Forecast.Outcomes["regulator_cost"].Mean
			}
			near(t, string(regime)+" from "+string(from), cost(2.25), best.Summary.RegulatorCost, 1e-3)
			known := solve(t, withParameter(s.Clone(), "R0", "3"), solver.Settings{Regime: regime, Tolerance: 1e-4}).Summary.RegulatorCost
			if held := cost(3); held < 1.005*known {
				t.Errorf("%s from %q: the plan for another R0 costs %g, and that for this one %g", regime, from, held, known)
			}
		}
	}
}

func TestFailedDrawsAreCountedAndExplained(t *testing.T) {
	r, err := solver.Solve(t.Context(), withRange(decay(), "rate", "[-0.1, 0.3]"), forecasting(100))
	if err != nil {
		t.Fatal(err)
	}
	if text := warningText(r, "failed-draws"); len(r.Forecast.Failed) != 25 || r.Converged || !strings.Contains(text, "In 25, transition[1].rate") {
		t.Errorf("%d failed, %q, %q", len(r.Forecast.Failed), r.Status, text)
	}
	near(t, "median of the rest", r.Forecast.Outcomes["deaths"].Q50, 1-math.Exp(-1.5), 0.01)
	if _, err := json.Marshal(r); err != nil {
		t.Error(err)
	}
	if r = solve(t, withRange(decay(), "a", "[2, 3]"), forecasting(100)); warningText(r, "value-outside-range") == "" {
		t.Errorf("a value far from its range gives %v", r.Warnings)
	}
}

func TestForecastsAreComparedOnTheSameDraws(t *testing.T) {
	other := decay()
	other.Transitions[0].Rate, other.Parameters[1].Range = "0.5 * rate + 0.125", ""
	settings := forecasting(200)
	a, b := solve(t, decay(), settings).Forecast, solve(t, other, settings).Forecast
	d, ok := a.Compare(b, "deaths")
	if !ok || d.Pairs != 200 || math.Abs(d.Lower-0.75) > 0.006 || math.Abs(d.Higher-0.25) > 0.006 {
		t.Errorf("%+v, %v", d, ok)
	}
	near(t, "median difference", d.Q50, math.Exp(-2.25)-math.Exp(-2), 1e-3)
	if d, _ := a.Compare(a, "deaths"); d.Lower+d.Higher != 0 {
		t.Errorf("a forecast differs from itself: %+v", d)
	}
	settings.Seed = 1
	if a.SameDraws(solve(t, other, settings).Forecast) || a.SameDraws(solve(t, withRange(other, "b", "[0, 2]"), forecasting(200)).Forecast) {
		t.Error("another seed, or another range, gives the same draws")
	}
}

func TestASampleKeepsItsCorrelations(t *testing.T) {
	settings := forecasting(300)
	settings.Sample = &solver.Sample{Names: []string{"a", "b"}, Unmixed: true}
	for i := range 100 {
		settings.Sample.Rows = append(settings.Sample.Rows, []float64{float64(i) / 100, 0.75 - float64(i)/200})
	}
	r := solve(t, decay(), settings)
	if cost := r.Forecast.Outcomes["agent_cost"]; cost.SD > 1e-9 || math.Abs(cost.Mean-1.5) > 1e-9 || r.Forecast.Outcomes["deaths"].SD < 0.05 {
		t.Errorf("a + 2b is %+v, and deaths %+v", cost, r.Forecast.Outcomes["deaths"])
	}
	if warningText(r, "posterior-not-mixed") == "" {
		t.Errorf("an unmixed sample gives %v", r.Warnings)
	}
}

func TestOneResultOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	unsure := withRange(withRange(load(t, "sir-unsure"), "gamma", "[0.08, 0.12]"), "c_I", "[0.5, 4]")
	for name, run := range map[string]func() *solver.Result{
		"forecast": func() *solver.Result { return solve(t, unsure, forecasting(1100)) },
		"posterior": func() *solver.Result {
			return solve(t, load(t, "boarding-school-unsure"), sampling(solver.NegativeBinomial, "beta", "gamma"))
		},
	} {
		runtime.GOMAXPROCS(1)
		one := run()
		runtime.GOMAXPROCS(5)
		if five := run(); !reflect.DeepEqual(one.Forecast, five.Forecast) || !reflect.DeepEqual(one.Fit, five.Fit) {
			t.Errorf("the %s depends on the cores", name)
		}
	}
}

func TestDrawsAllocateNothing(t *testing.T) {
	s := withRange(load(t, "sir-unsure"), "c_I", "[0.5, 2]")
	allocations := func(draws int) float64 { return testing.AllocsPerRun(1, func() { solve(t, s, forecasting(draws)) }) }
	if each := (allocations(2000) - allocations(1000)) / 1000; each > 0.2 {
		t.Errorf("a draw allocates %.2f times", each)
	}
}

func TestBadForecasts(t *testing.T) {
	for _, c := range []struct {
		key, words string
		scenario   solver.Scenario
		settings   solver.Settings
	}{
		{"parameters", "no parameter has a range", load(t, "sir-no-lockdown"), forecasting(10)},
		{"draws", "100000", decay(), forecasting(100_001)},
		{"sample", "lacks", decay(), rowsOf("beta", 1, 2)},
		{"days", "different lengths", decay(), rowsOf("days", 5, 20)},
		{"sample", "usable number", decay(), rowsOf("a", 1, math.NaN())},
		{"parameters", "none of the futures", withRange(decay(), "rate", "[-2, -1]"), forecasting(10)},
	} {
		_, err := solver.Solve(t.Context(), c.scenario, c.settings)
		wantProblem(t, err, c.key, c.words)
	}
}

func TestCancelledDrawsStop(t *testing.T) {
	for stage, settings := range map[string]solver.Settings{
		"Solving the futures": forecasting(100_000), "Fitting": sampling(solver.Poisson, "beta"),
		"Sampling the posterior": sampling(solver.Poisson, "beta"), "Predicting the data": sampling(solver.Poisson, "beta"),
	} {
		ctx, cancel := context.WithCancel(t.Context())
		later := 0
		settings.Progress = func(p solver.Progress) {
			if ctx.Err() != nil {
				later++
			} else if p.Stage == stage && p.Done > 0 {
				cancel()
			}
		}
		if _, err := solver.Solve(ctx, load(t, "boarding-school-unsure"), settings); !errors.Is(err, context.Canceled) || later > runtime.GOMAXPROCS(0) {
			t.Errorf("%s: %v, after %d more reports", stage, err, later)
		}
		cancel()
	}
}
