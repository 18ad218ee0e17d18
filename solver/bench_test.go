package solver_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"testing"

	"cordon/solver"
	"cordon/store/scenariofile"
)

// agedSEIRD has illustrative age groups that mix mostly with their neighbours.
func agedSEIRD(t testing.TB, groups int) solver.Scenario {
	s := withParameter(load(t, "seird-regulator"), "epsilon", "0.25")
	s.Days, s.States[0].Initial, s.States[2].Initial = "180", "0.999", "0.001"
	s = withParameter(withParameter(s, "delta", "0.0005"), "eta", "0")
	s.Regulator.AdviceWeight = solver.ByState{{State: "S", Value: "10"}, {State: "I", Value: "10"}}
	s.Policy.Periods = []solver.Period{{From: "30", To: "90", Levels: solver.ByState{{State: "I", Value: "0.7"}}}}
	for g := range groups {
		row := make([]solver.Number, groups)
		for h := range row {
			row[h] = number(0.1 + (1.5-float64(g)/float64(groups))*math.Exp(-math.Abs(float64(g-h))*10/float64(groups)))
		}
		s.Groups.Names, s.Groups.Contacts = append(s.Groups.Names, fmt.Sprint(g)), append(s.Groups.Contacts, row)
	}
	return s
}

func benchmarkSolve(b *testing.B, name string, s solver.Scenario, regime solver.Regime) {
	b.Run(name, func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			solve(b, s, solver.Settings{Regime: regime})
		}
	})
}

// benchmarkLarge runs the grouped models, and any files listed in CORDON_BENCH.
func benchmarkLarge(b *testing.B, regime solver.Regime) {
	benchmarkSolve(b, "18-groups", agedSEIRD(b, 18), regime)
	benchmarkSolve(b, "85-groups", agedSEIRD(b, 85), regime)
	for _, path := range filepath.SplitList(os.Getenv("CORDON_BENCH")) {
		s, err := scenariofile.Read(path)
		if err != nil {
			b.Fatal(err)
		}
		benchmarkSolve(b, filepath.Base(path), s, regime)
	}
}

func BenchmarkEquilibrium(b *testing.B) {
	benchmarkSolve(b, "sir-no-lockdown", load(b, "sir-no-lockdown"), solver.FixedPolicy)
	long := load(b, "sir-no-lockdown")
	long.Days = "500"
	benchmarkSolve(b, "ten-times-the-days", long, solver.FixedPolicy)
	benchmarkSolve(b, "sir-fatalism", load(b, "sir-fatalism"), solver.FixedPolicy)
	benchmarkLarge(b, solver.FixedPolicy)
}

func BenchmarkFullContract(b *testing.B) {
	for _, name := range []string{"sir-regulator", "seird-regulator", "sir-capacity", "sir-risk-averse"} {
		benchmarkSolve(b, name, load(b, name), solver.FullContract)
	}
	benchmarkLarge(b, solver.FullContract)
}

func BenchmarkFlatContract(b *testing.B) {
	benchmarkSolve(b, "sir-reviewed", load(b, "sir-reviewed"), solver.FlatContract)
	benchmarkSolve(b, "18-groups", agedSEIRD(b, 18), solver.FlatContract)
}

func BenchmarkSimulation(b *testing.B) {
	for _, agents := range []int{1_000_000, 10_000_000} {
		b.Run(fmt.Sprint(agents, "-agents"), func(b *testing.B) {
			s := load(b, "sir-no-lockdown")
			for b.Loop() {
				solve(b, s, simulating(solver.FixedPolicy, agents, 1))
			}
		})
	}
}

func BenchmarkNeuralContract(b *testing.B) {
	s := load(b, "sir-regulator")
	for b.Loop() {
		if gap := solve(b, s, solver.Settings{Regime: solver.FullContract, Method: solver.MethodNeural}).Training.Gap; gap > 0.001 {
			b.Fatalf("the gap is %g", gap)
		}
	}
}

func BenchmarkPlanWithinLimits(b *testing.B) {
	benchmarkSolve(b, "published-ceiling", example(b, "published-ceiling"), solver.FlatContract)
	benchmarkSolve(b, "italy-2020", example(b, "italy-2020"), solver.FlatContract)
	for _, every := range []solver.Number{"10", "1"} {
		s := example(b, "published-ceiling")
		s.Regulator.ReviewEvery = every
		benchmarkSolve(b, "reviews-every-"+string(every), s, solver.FlatContract)
	}
}

func BenchmarkRobustPlan(b *testing.B) {
	run := func(name string, s solver.Scenario, draws int) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				solve(b, s, solver.Settings{Kind: solver.KindOptimise, Robust: true, Draws: draws})
			}
		})
	}
	run("sir-50-draws", unsureSIR(), 50)
	run("sir-500-draws", unsureSIR(), 500)
	run("italy-2020", example(b, "italy-2020"), 50)
}
