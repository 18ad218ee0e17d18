package solver_test

import (
	"math"
	"reflect"
	"runtime"
	"testing"

	"gonum.org/v1/gonum/floats"

	"cordon/solver"
)

func simulating(regime solver.Regime, agents, repeats int) solver.Settings {
	return solver.Settings{Kind: solver.KindSimulate, Regime: regime, Agents: agents, Repeats: repeats, Seed: 1}
}

func TestSimulationErrorFallsAsOneOverRootN(t *testing.T) {
	s := load(t, "sir-early-lockdown")
	exact := solve(t, s, solver.Settings{}).Summary.Infections
	var errors []float64
	for _, agents := range []int{250, 16_000} {
		const repeats = 200
		r := solve(t, s, simulating(solver.FixedPolicy, agents, repeats))
		checkShape(t, r)
		// The root mean square error of one run, from its spread and its bias.
		errors = append(errors, math.Hypot(r.ErrorEstimate*math.Sqrt(repeats), r.Summary.Infections-exact))
		b := r.Simulation.Bands[1]
		for k := range r.Time {
			if !(b.Low95[k] <= b.Low50[k] && b.Low50[k] <= b.Median[k] && b.Median[k] <= b.High50[k] && b.High50[k] <= b.High95[k]) ||
				b.MeanField[k] < b.Low95[k]-1e-9 || b.MeanField[k] > b.High95[k]+1e-9 {
				t.Fatalf("the bands on day %v are out of order, or miss the mean field", r.Time[k])
			}
		}
	}
	near(t, "order", math.Log(errors[0]/errors[1])/math.Log(64), 0.5, 0.06)
}

func TestSimulationNearsTheMeanFieldOnAnyModel(t *testing.T) {
	forSeeds(t, 8, func(t *testing.T, s solver.Scenario, _ uint64) {
		exact, r := solve(t, s, solver.Settings{}).Summary, solve(t, s, simulating(solver.FixedPolicy, 100_000, 8))
		near(t, "infections", r.Summary.Infections, exact.Infections, 5*r.ErrorEstimate+1e-3)
		near(t, "compensated cost", r.Summary.CompensatedCost, exact.CompensatedCost, 0.04)
	})
}

func TestMeanSimulatedPaymentIsTheExpectedOne(t *testing.T) {
	for _, name := range []string{"sir-regulator", "sir-risk-averse", "seird-regulator"} {
		s := load(t, name)
		exact, r := solve(t, s, full).Summary, solve(t, s, simulating(solver.FullContract, 100_000, 8))
		near(t, name+": payment", r.Summary.ExpectedPayment, exact.ExpectedPayment, 0.02)
		near(t, name+": agent cost", r.Summary.AgentCost, 0, 0.02)
		h, mean := r.Simulation.Payments, histogramMean(r.Simulation.Payments)
		near(t, name+": shares of the histogram", floats.Sum(h.Shares), 1, 1e-9)
		if width := h.Edges[1] - h.Edges[0]; math.Abs(mean-exact.ExpectedPayment) > width/2+0.05 {
			t.Errorf("%s: the histogram has the mean %v", name, mean)
		}
	}
}

func TestChanceOfDyingOutAndOfPassingACeiling(t *testing.T) {
	s := load(t, "sir-capacity")
	s.Population, s.States[0].Initial, s.States[1].Initial, s.Days = "2000", "1999", "1", "200"
	sim := solve(t, s, simulating(solver.FreeSpread, 0, 1500)).Simulation
	// One case starts a branching process, which dies out with the chance 1/R0.
	near(t, "extinction", sim.Extinction, 0.4, 0.04)
	near(t, "passing the ceiling", sim.Ceilings[0].Chance, 1-sim.Extinction, 0.005)
	if sim.Agents != 2000 {
		t.Errorf("%d agents stand for a population of 2000", sim.Agents)
	}
}

func TestOneSeedGivesOneResultOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	training := solver.Settings{Method: solver.MethodNeural, Iterations: 30, Network: solver.NetworkSettings{Batch: 3}}
	for _, settings := range []solver.Settings{simulating(solver.FullContract, 500, 12), training} {
		var results []*solver.Result
		for run, cores := range []int{1, 4, 4} {
			runtime.GOMAXPROCS(cores)
			settings.Seed = uint64(run / 2)
			r, err := solver.Solve(t.Context(), load(t, "sir-risk-averse"), settings)
			if err != nil {
				t.Fatal(err)
			}
			if r.Seconds = 0; r.Training != nil {
				r.Training.Reference = nil
			}
			results = append(results, r)
		}
		if !reflect.DeepEqual(results[0], results[1]) || reflect.DeepEqual(results[1].Summary, results[2].Summary) {
			t.Errorf("%s %s: the result depends on the cores, or not on the seed", settings.Kind, settings.Method)
		}
	}
}

func TestBadSamplingSettings(t *testing.T) {
	for key, settings := range map[string]solver.Settings{
		"agents":                simulating("", 10_000_001, 1),
		"repeats":               simulating("", 10, -1),
		"network.width":         {Method: solver.MethodNeural, Network: solver.NetworkSettings{Width: 1 << 20}},
		"network.learning_rate": {Method: solver.MethodNeural, Network: solver.NetworkSettings{LearningRate: math.NaN()}},
	} {
		_, err := solver.Solve(t.Context(), load(t, "sir-no-lockdown"), settings)
		wantProblem(t, err, key, "give one")
	}
}
