package solver_test

import (
	"fmt"
	"testing"

	"cordon/solver"
)

func BenchmarkForecast(b *testing.B) {
	for _, c := range []struct {
		name     string
		scenario solver.Scenario
		draws    int
	}{{"sir-unsure", load(b, "sir-unsure"), 10_000}, {"sir-unsure", load(b, "sir-unsure"), 100_000}, {"italy-2020", italy(b), 200}} {
		b.Run(fmt.Sprint(c.name, "-", c.draws), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				solve(b, c.scenario, forecasting(c.draws))
			}
		})
	}
}

// BenchmarkPosterior counts the fit before the sampling, and the bands after it.
func BenchmarkPosterior(b *testing.B) {
	run := func(name string, s solver.Scenario, settings solver.Settings) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			effective := 0.0
			for b.Loop() {
				least := 1e9
				for _, m := range solve(b, s, settings).Posterior {
					least = min(least, m.ESS)
				}
				effective, settings.Seed = effective+least, settings.Seed+1
			}
			b.ReportMetric(effective/b.Elapsed().Seconds(), "effective-draws/s")
			b.ReportMetric(effective/float64(b.N), "effective-draws/op")
		})
	}
	run("boarding-school-unsure", load(b, "boarding-school-unsure"), sampling(solver.NegativeBinomial, "beta", "gamma"))
	early := sampling(solver.NegativeBinomial, "R0", "arrivals", "lockdown")
	early.Fit.Until = "2020-03-29"
	run("italy-2020", italy(b), early)
}
