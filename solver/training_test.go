package solver_test

import (
	"context"
	"flag"
	"fmt"
	"math"
	"testing"

	"cordon/solver"
)

var trainingSeeds = flag.Uint64("seeds", 1, "how many seeds the tests of training try")

func forTrainings(t *testing.T, name string, regime solver.Regime, check func(t *testing.T, trained, exact *solver.Result)) {
	for seed := range *trainingSeeds {
		t.Run(fmt.Sprint(name, " seed ", seed), func(t *testing.T) {
			t.Parallel()
			s := load(t, name)
			check(t, solve(t, s, solver.Settings{Regime: regime, Method: solver.MethodNeural, Seed: seed}), solve(t, s, solver.Settings{Regime: regime}))
		})
	}
}

func TestTrainedContractsCostAsLittleAsTheOptimum(t *testing.T) {
	for name, tolerance := range map[string]float64{"sir-regulator": 0.001, "seird-regulator": 0.001, "sir-risk-averse": 0.005, "sir-reviewed": 0.001} {
		forTrainings(t, name, solver.FullContract, func(t *testing.T, trained, exact *solver.Result) {
			gap := trained.Summary.RegulatorCost/exact.Summary.RegulatorCost - 1
			t.Logf("gap %.3f%%", 100*gap)
			if gap < -2e-6 || gap > tolerance || math.Abs(gap-trained.Training.Gap) > 1e-12 {
				t.Errorf("the gap is %g, and is stated as %g", gap, trained.Training.Gap)
			}
			near(t, "agent cost", trained.Summary.AgentCost, 0, 1e-12)
			near(t, "exploitability", trained.Summary.Exploitability, 0, 1e-9)
			checkShape(t, trained)
			sampled := trained.Training.Sampled
			near(t, "relative standard error", sampled.StandardError/sampled.RegulatorCost, 0, 0.07)
			near(t, "agent cost on sampled accounts", sampled.AgentCost, 0, 0.05)
			if miss := math.Abs(sampled.RegulatorCost - trained.Summary.RegulatorCost); miss == 0 || miss > 4*sampled.StandardError {
				t.Errorf("the two scores differ by %g, with a standard error of %g", miss, sampled.StandardError)
			}
		})
	}
}

func TestTrainedEquilibria(t *testing.T) {
	for _, name := range []string{"sir-no-lockdown", "sir-late-lockdown", "sir-early-lockdown", "seird-regulator"} {
		forTrainings(t, name, solver.FixedPolicy, func(t *testing.T, trained, exact *solver.Result) {
			infections, start := trained.Summary.Infections/exact.Summary.Infections, trained.Training.MeanStart/exact.Summary.AgentCost
			t.Logf("infections %.3f%%, y₀ %.2f%%", 100*(infections-1), 100*(start-1))
			near(t, "infections", infections, 1, 0.005)
			near(t, "mean y₀", start, 1, 0.01)
		})
	}
}

func TestNetworksOnTheWiderModel(t *testing.T) {
	unlimited, later := load(t, "everything"), load(t, "everything")
	unlimited.Regulator.Limits, later.Regulator.Limits, later.Regulator.From = nil, nil, "30"
	for name, c := range map[string]struct {
		scenario solver.Scenario
		regime   solver.Regime
	}{
		"the equilibrium": {unlimited, solver.FixedPolicy}, "a contract": {unlimited, solver.FullContract},
		"a contract from day 30": {later, solver.FullContract},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := solve(t, c.scenario, solver.Settings{Regime: c.regime, Method: solver.MethodNeural, Iterations: 250, Agents: 2500})
			exact := r.Training.Reference
			t.Logf("gap %.3f%%", 100*r.Training.Gap)
			checkShape(t, r)
			near(t, "compensated cost", r.Summary.CompensatedCost, exact.Summary.CompensatedCost, 0.01)
			if len(r.Spells) != len(exact.Spells) || len(r.Plan) != len(exact.Plan) {
				t.Errorf("%d spells and %d steps, want %d and %d", len(r.Spells), len(r.Plan), len(exact.Spells), len(exact.Plan))
			}
			if sampled := r.Training.Sampled; c.regime == solver.FullContract {
				// Six of so few agents fill the hospital, and the cost of that is convex, so they cost several per cent more.
				near(t, "cost on sampled accounts", sampled.RegulatorCost, r.Summary.RegulatorCost, 0.12)
			} else {
				near(t, "mean y₀", r.Training.MeanStart, exact.Summary.AgentCost, 0.03)
			}
		})
	}
}

// Untrained agents all shun the vaccine, so that no sample shows its worth.
func TestNetworksLearnAChoiceThatNobodyMakesAtFirst(t *testing.T) {
	s := load(t, "hesitancy")
	s.States[0].Initial, s.States[1].Initial = "0.95", "0.05"
	r := solve(t, s, solver.Settings{Method: solver.MethodNeural, Iterations: 400, Agents: 3000})
	near(t, "share vaccinated", r.Summary.Final["V"], r.Training.Reference.Summary.Final["V"], 0.01)
}

func TestNetworksRefuseHardLimits(t *testing.T) {
	_, err := solver.Solve(t.Context(), load(t, "everything"), solver.Settings{Regime: solver.FullContract, Method: solver.MethodNeural})
	wantProblem(t, err, "regulator.limit[1]", "use the default method")
}

func TestStoppedTrainingKeepsItsBest(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r, err := solver.Solve(ctx, load(t, "sir-regulator"), solver.Settings{Regime: solver.FullContract, Method: solver.MethodNeural, Progress: func(p solver.Progress) {
		// Just after the second start has begun, whose weights are worse than those of the first.
		if p.Done == 103 && p.HasTarget {
			cancel()
		}
	}})
	if err != nil {
		t.Fatal(err)
	}
	if tr := r.Training; r.Converged || !tr.Stopped || len(r.History) != 103 || len(tr.Networks) != 3 || tr.Gap > 0.05 {
		t.Errorf("%s after %d iterations, with a gap of %g", r.Status, len(r.History), tr.Gap)
	}
}

func TestTooShortATrainingIsNotCalledConverged(t *testing.T) {
	r, err := solver.Solve(t.Context(), load(t, "seird-regulator"), solver.Settings{Regime: solver.FullContract, Method: solver.MethodNeural, Iterations: 3})
	if err != nil || r.Converged || r.ErrorEstimate < 0.01 {
		t.Errorf("%v, %v", r.Status, err)
	}
}
