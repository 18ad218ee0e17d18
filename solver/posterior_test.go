package solver_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"cordon/solver"
)

var outbreaks = flag.Int("outbreaks", 4, "synthetic outbreaks on which to test the posterior's intervals")

func sampling(loss solver.Loss, names ...string) solver.Settings {
	settings := fitting(loss, 0, names...)
	settings.Fit.Posterior = true
	return settings
}

// The right values are from an independent solver.
func TestNegativeBinomialOnTheBoardingSchool(t *testing.T) {
	r := solve(t, load(t, "boarding-school-unsure"), sampling(solver.NegativeBinomial, "beta", "gamma"))
	near(t, "beta", r.Fitted["beta"], 1.72664, 1e-4)
	near(t, "gamma", r.Fitted["gamma"], 0.54105, 1e-4)
	near(t, "k", r.Fit.Dispersion, 11.97, 2e-3)
	for name, want := range map[string][2]float64{"beta": {1.7344785, 0.0527654}, "gamma": {0.5430826, 0.0457509}} {
		m := r.Posterior[name]
		if math.Abs(m.Mean-want[0]) > 0.1*want[1] || math.Abs(m.SD/want[1]-1) > 0.08 || m.ESS < 800 || m.RHat > 1.02 {
			t.Errorf("%s is %+v, want a mean and sd of %v", name, m, want)
		}
	}
	if s := r.Fit.Sampling; !s.Mixed || len(s.Sample.Rows) != 2000 || s.Dispersion.Q025 > 11 || s.Dispersion.Q975 < 12 || len(r.Warnings) > 0 {
		t.Errorf("k is %+v, with %v", s.Dispersion, r.Warnings)
	}
}

// With a constant that is observed directly, least squares gives Student's t, and Poisson a gamma distribution.
func TestPosteriorsMatchClosedForms(t *testing.T) {
	values := []float64{12, 7, 9, 15, 11, 8, 13, 5}
	s := solver.Scenario{
		Days: "8", Population: "1000", States: []solver.State{{Name: "A", Initial: "990"}, {Name: "B", Initial: "10"}},
		Observed: []solver.Observation{{States: []string{"B"}, Days: []float64{1, 2, 3, 4, 5, 6, 7, 8}, Values: values}},
	}
	mean, sd := stat.MeanStdDev(values, nil)
	for loss, want := range map[solver.Loss]distuv.Quantiler{
		solver.LeastSquares: distuv.StudentsT{Mu: mean, Sigma: sd / math.Sqrt(8), Nu: 7}, solver.Poisson: distuv.Gamma{Alpha: 81, Beta: 8},
	} {
		r := solve(t, s, sampling(loss, "B.initial"))
		m := r.Posterior["B.initial"]
		near(t, string(loss)+": 2.5%", m.Q025, want.Quantile(0.025), 0.04)
		near(t, string(loss)+": 75%", m.Q75, want.Quantile(0.75), 0.01)
		if loss == solver.LeastSquares {
			next := distuv.StudentsT{Mu: mean, Sigma: sd * math.Sqrt(1+1.0/8), Nu: 7}
			near(t, "predictive band", r.Fit.Series[0].Band.High95[3], next.Quantile(0.975), 0.04)
		}
	}
	s.Parameters = []solver.Parameter{{Name: "idle", Value: "2", Range: "[1, 4]", Distribution: solver.LogNormal}}
	prior := solve(t, s, sampling(solver.Poisson, "B.initial", "idle")).Posterior["idle"]
	near(t, "median of a prior", prior.Q50, 2, 0.03)
	near(t, "97.5% of a prior", prior.Q975, 4, 0.07)
}

func TestASamplingThatCannotMixSaysSo(t *testing.T) {
	s := solver.Scenario{
		Days: "2", Population: "1000", Parameters: []solver.Parameter{{Name: "x", Value: "1", Range: "[0, 1000]"}},
		States:   []solver.State{{Name: "A", Initial: solver.Rest}, {Name: "B", Initial: "500 + 400 * sin(x)"}},
		Observed: []solver.Observation{{States: []string{"B"}, Days: []float64{1, 2, 2}, Values: []float64{700, 700.01, 699.99}}},
	}
	r, err := solver.Solve(t.Context(), s, sampling(solver.LeastSquares, "x"))
	if err != nil {
		t.Fatal(err)
	}
	if r.Converged || r.Fit.Sampling.Mixed || !r.Fit.Sampling.Sample.Unmixed || !strings.Contains(r.Status, "not mixed") {
		t.Errorf("hundreds of narrow peaks give %q, with %+v", r.Status, r.Posterior["x"])
	}
}

// syntheticOutbreak draws a truth from the priors, and from it weekly cases, of which some are reported, and daily counts of the ill.
func syntheticOutbreak(t *testing.T, random *rand.Rand, illness solver.Number) (solver.Scenario, map[string]float64) {
	s := solver.Scenario{
		Days: "56", Population: "20000",
		Parameters: []solver.Parameter{
			{Name: "R0", Value: "2.5", Range: "[1.8, 3.5]"}, {Name: "gamma", Value: "0.25", Range: "[0.2, 0.35]"}, {Name: "seen", Value: "0.5", Range: "[0.2, 0.8]"},
		},
		States: []solver.State{{Name: "S", Initial: solver.Rest, DeviationWeight: "5"}, {Name: "I", Initial: "20", DailyCost: illness}, {Name: "R"}},
		Transitions: []solver.Transition{
			{From: "S", To: "I", Rate: "R0 * gamma", ContactWith: solver.ByState{{State: "I", Value: "1"}}}, {From: "I", To: "R", Rate: "gamma"},
		},
		Observed: []solver.Observation{
			{States: []string{"I"}, Measure: solver.MeasureNew, Every: "7", Reported: "seen", Days: []float64{7, 14, 21, 28, 35, 42, 49, 56}},
			{States: []string{"I"}, Days: []float64{4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48}},
		},
	}
	truth := map[string]float64{"R0": 1.8 + 1.7*random.Float64(), "gamma": 0.2 + 0.15*random.Float64(), "seen": 0.2 + 0.6*random.Float64()}
	world, k := s.Clone(), 5/random.ExpFloat64()
	world.Observed = nil
	for name, x := range truth {
		withParameter(world, name, number(x))
	}
	r := solve(t, world, solver.Settings{})
	for i, o := range s.Observed {
		for _, share := range r.Expected(world.Resolved(o), o.Days) {
			mean := 20000 * share * distuv.Gamma{Alpha: k, Beta: k, Src: random}.Rand()
			s.Observed[i].Values = append(s.Observed[i].Values, distuv.Poisson{Lambda: mean, Src: random}.Rand())
		}
	}
	return s, truth
}

// Run with -outbreaks 200 for the whole test. A few can only show a gross fault.
func TestIntervalsCoverTheTruth(t *testing.T) {
	random, covered := rand.New(rand.NewPCG(15, 1)), map[string]float64{}
	var later solver.Coverage
	poor := 0
	for i := range *outbreaks {
		// People adapt in one outbreak of four, which takes longer.
		s, truth := syntheticOutbreak(t, random, number(float64(i%4/3)))
		settings := sampling(solver.NegativeBinomial, "R0", "gamma", "seen")
		settings.Seed, settings.Fit.Until = uint64(i), "35"
		r := solve(t, s, settings)
		for name, x := range truth {
			if m := r.Posterior[name]; m.Q025 <= x && x <= m.Q975 {
				covered[name] += 1 / float64(*outbreaks)
			}
		}
		for _, series := range r.Fit.Series {
			later.Count, later.Within50, later.Within95 = later.Count+series.Later.Count, later.Within50+series.Later.Within50, later.Within95+series.Later.Within95
		}
		if warningText(r, "poor-fit") != "" {
			poor++
		}
	}
	t.Logf("covered %v; of the later observations %+v; %d called poor fits", covered, later, poor)
	covered["later observations"] = float64(later.Within95) / float64(later.Count)
	low, high := 0.49, 1.01
	if *outbreaks >= 200 {
		low, high = 0.91, 0.99
	}
	for _, name := range []string{"R0", "gamma", "seen", "later observations"} {
		if share := covered[name]; share < low || share > high {
			t.Errorf("the 95%% intervals of %s cover %.3f", name, share)
		}
	}
	if later.Count != 7**outbreaks {
		t.Errorf("%d observations came later", later.Count)
	}
}
