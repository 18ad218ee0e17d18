package solver_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"cordon/solver"
)

func fitting(loss solver.Loss, starts int, names ...string) solver.Settings {
	settings := solver.Settings{Kind: solver.KindFit, Fit: solver.FitSettings{Loss: loss, Starts: starts}}
	for _, name := range names {
		settings.Fit.Vary = append(settings.Fit.Vary, solver.Unknown{Name: name})
	}
	return settings
}

// observedEpidemic is a strong reaction to an epidemic with a lockdown, with its own daily values.
func observedEpidemic(t *testing.T, measure solver.Measure) solver.Scenario {
	s := withParameter(load(t, "sir-early-lockdown"), "c_I", "6")
	s.Population = "100000"
	o := solver.Observation{Measure: measure, States: []string{"I"}}
	for day := 1.0; day <= 50; day++ {
		o.Days = append(o.Days, day)
	}
	for _, share := range solve(t, s, solver.Settings{Tolerance: 1e-9}).Expected(o, o.Days) {
		o.Values = append(o.Values, 1e5*share)
	}
	s.Observed = []solver.Observation{o}
	return s
}

func TestExpectedMatchesClosedForms(t *testing.T) {
	r := solve(t, solver.Scenario{
		Days:        "200",
		States:      []solver.State{{Name: "A", Initial: "0.8"}, {Name: "B", Initial: "0.2"}, {Name: "C"}},
		Transitions: []solver.Transition{{From: "A", To: "B", Rate: "0.1"}, {From: "B", To: "C", Rate: "0.3"}},
	}, solver.Settings{})
	const day = 7.37
	left := func(t float64) float64 { return 0.8 * math.Exp(-0.1*t) }
	for _, c := range []struct {
		o    solver.Observation
		want float64
	}{
		{solver.Observation{States: []string{"A"}}, left(day)},
		{solver.Observation{Measure: solver.MeasureNew, States: []string{"B"}}, left(day-1) - left(day)},
		{solver.Observation{Measure: solver.MeasureTotal, States: []string{"B", "C"}}, 1 - left(day)},
	} {
		near(t, string(c.o.Measure), r.Expected(c.o, []float64{day})[0], c.want, 3e-6)
	}
}

func TestFitRecoversKnownParameters(t *testing.T) {
	for measure, loss := range map[solver.Measure]solver.Loss{
		solver.MeasureCurrent: solver.LeastSquares, solver.MeasureNew: solver.Poisson, solver.MeasureTotal: solver.LeastSquares,
	} {
		s := observedEpidemic(t, measure)
		s = withParameter(withParameter(withParameter(s, "R0", "4"), "gamma", "0.2"), "c_I", "1")
		r := solve(t, s, fitting(loss, 2, "R0", "gamma", "c_I"))
		for name, want := range map[string]float64{"R0": 2.5, "gamma": 0.1, "c_I": 6} {
			near(t, string(measure)+": "+name, r.Fitted[name]/want, 1, 1e-4)
		}
	}
	s := observedEpidemic(t, solver.MeasureCurrent)
	s.Policy.Periods[0].To = "17"
	near(t, "length of the lockdown", solve(t, s, fitting("", 1, "Lockdown.length")).Fitted["Lockdown.length"], 10, 1e-4)
}

func TestStandardErrorsMatchTheScatterOfRepeatedFits(t *testing.T) {
	for _, loss := range []solver.Loss{solver.LeastSquares, solver.Poisson} {
		truth, source := observedEpidemic(t, solver.MeasureNew), rand.NewPCG(1, 2)
		var estimates, errors []float64
		for range 30 {
			s := truth.Clone()
			for i, mean := range s.Observed[0].Values {
				s.Observed[0].Values[i] = distuv.Normal{Mu: mean, Sigma: 30, Src: source}.Rand()
				if loss == solver.Poisson {
					s.Observed[0].Values[i] = distuv.Poisson{Lambda: mean, Src: source}.Rand()
				}
			}
			e := solve(t, s, fitting(loss, 1, "c_I")).Fit.Estimates[0]
			estimates, errors = append(estimates, e.Value), append(errors, *e.StandardError)
		}
		// Thirty fits give their scatter to about 13%.
		near(t, string(loss)+": scatter over standard error", stat.StdDev(estimates, nil)/stat.Mean(errors, nil), 1, 0.3)
		near(t, string(loss)+": mean estimate", stat.Mean(estimates, nil), 6, stat.Mean(errors, nil)/6)
	}
}

func TestFitSaysWhatTheDataCannot(t *testing.T) {
	s := observedEpidemic(t, solver.MeasureCurrent)
	s.Parameters = append(s.Parameters, solver.Parameter{Name: "unused", Value: "1"})
	s.Observed[0].Days[49] = 51
	highest := 2.0
	bounded := fitting("", 1, "R0")
	bounded.Fit.Vary[0].Highest = &highest
	for words, settings := range map[string]solver.Settings{
		// Only the ratio of these two costs moves anyone.
		"cannot tell c_I and c_lambda apart": fitting("", 1, "c_I", "c_lambda"),
		"unused has no effect":               fitting("", 1, "unused"),
		"R0 ended on a bound":                bounded,
		"1 of the 50 values":                 fitting("", 1, "R0"),
	} {
		fit := solve(t, s, settings).Fit
		if !slices.ContainsFunc(fit.Warnings, func(w string) bool { return strings.Contains(w, words) }) {
			t.Errorf("want %q among %q", words, fit.Warnings)
		}
		if e := fit.Estimates[0]; (e.StandardError != nil) != (e.Name == "R0") {
			t.Errorf("%s: the standard error of %s is %v", words, e.Name, e.StandardError)
		}
	}
}

func TestBadFits(t *testing.T) {
	for _, c := range []struct {
		key, words string
		settings   solver.Settings
		spoil      func(*solver.Scenario)
	}{
		{"fit.vary", "choose from 1", fitting("", 1), func(*solver.Scenario) {}},
		{"fit.vary[2]", "twice", fitting("", 1, "R0", "R0"), func(*solver.Scenario) {}},
		{"observed", "check start_date", fitting("", 1, "R0"), func(s *solver.Scenario) { s.Days = "0.5" }},
		{"observed[1].values", "population", fitting("", 1, "R0"), func(s *solver.Scenario) { s.Population = "" }},
		{"observed[1].values", "no count", fitting(solver.Poisson, 1, "R0"), func(s *solver.Scenario) { s.Observed[0].Values[3] = -2 }},
	} {
		s := observedEpidemic(t, solver.MeasureCurrent)
		c.spoil(&s)
		_, err := solver.Solve(t.Context(), s, c.settings)
		wantProblem(t, err, c.key, c.words)
	}
}
