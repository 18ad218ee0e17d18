package solver_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"cordon/solver"
)

func forSeeds(t *testing.T, count uint64, check func(t *testing.T, s solver.Scenario, seed uint64)) {
	for seed := range count {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) { check(t, randomScenario(seed, false), seed) })
	}
}

func TestRandomEquilibriaConserveSharesAndCannotBeExploited(t *testing.T) {
	forSeeds(t, 60, func(t *testing.T, s solver.Scenario, _ uint64) {
		r := solve(t, s, solver.Settings{})
		checkShape(t, r)
		near(t, "exploitability", r.Summary.Exploitability, 0, 1e-8)
		// The same score must see through behaviour that is no equilibrium.
		free := solve(t, s, solver.Settings{Regime: solver.FreeSpread})
		if free.Summary.Exploitability <= 100*r.Summary.Exploitability {
			t.Errorf("free spread has an exploitability of only %g", free.Summary.Exploitability)
		}
	})
}

func TestRandomEquilibriaAgreeWithEuler(t *testing.T) {
	forSeeds(t, 6, func(t *testing.T, s solver.Scenario, _ uint64) {
		exact, euler := solve(t, s, solver.Settings{}), solve(t, s, solver.Settings{Method: solver.MethodEuler})
		near(t, "infections", euler.Summary.Infections, exact.Summary.Infections, 2e-3)
		near(t, "agent cost", euler.Summary.AgentCost, exact.Summary.AgentCost, 3e-3)
	})
}

func TestIdenticalGroupsBehaveAsOne(t *testing.T) {
	forSeeds(t, 16, func(t *testing.T, s solver.Scenario, _ uint64) {
		if s.Groups.Names != nil {
			return
		}
		grouped := s.Clone()
		// Everyone has seven contacts, and they are mutual.
		grouped.Groups = solver.Groups{
			Names: []string{"a", "b", "c"}, Sizes: []solver.Number{"100", "200", "400"},
			Contacts: [][]solver.Number{{"1", "2", "4"}, {"1", "4", "2"}, {"1", "1", "5"}},
		}
		one, three := solve(t, s, solver.Settings{}), solve(t, grouped, solver.Settings{})
		near(t, "infections", three.Summary.Infections, one.Summary.Infections, 2e-6)
		near(t, "agent cost", three.Summary.AgentCost, one.Summary.AgentCost, 2e-6)
		near(t, "reproduction number", three.Reproduction[0], one.Reproduction[0], 1e-5)
		near(t, "optimum", solve(t, grouped, full).Summary.RegulatorCost, solve(t, s, full).Summary.RegulatorCost, 3e-6)
	})
}

func TestFullBeatsFlatBeatsAnyFixedLevels(t *testing.T) {
	forSeeds(t, 24, func(t *testing.T, s solver.Scenario, seed uint64) {
		best, levelsOnly := solve(t, s, full), solve(t, s, flat)
		checkShape(t, best)
		checkShape(t, levelsOnly)
		near(t, "exploitability", best.Summary.Exploitability+levelsOnly.Summary.Exploitability, 0, 1e-7)
		atMost := func(a, b *solver.Result) {
			if x, y := a.Summary.CompensatedCost, b.Summary.CompensatedCost; x > y+2e-6*max(1, math.Abs(y)) {
				t.Errorf("%s costs %v, more than %s at %v", a.Regime, x, b.Regime, y)
			}
		}
		atMost(best, levelsOnly)
		random := rand.New(rand.NewPCG(seed, 1))
		for _, jolt := range []float64{0, 0.01, 0.1, 1} {
			s.Policy = shaken(t, s, solver.PolicyFrom(s, levelsOnly), jolt, random)
			atMost(levelsOnly, solve(t, s, solver.Settings{}))
		}
	})
}

// shaken moves a policy's levels at random, within the regulator's bounds.
func shaken(t *testing.T, s solver.Scenario, policy solver.Policy, jolt float64, random *rand.Rand) solver.Policy {
	for _, period := range policy.Periods {
		for k, level := range period.Levels {
			lowest := 0.0
			for _, bound := range s.Regulator.Lowest {
				if bound.State == level.State {
					lowest = evaluate(t, s, bound.Value)
				}
			}
			period.Levels[k].Value = number(min(1, max(lowest, evaluate(t, s, level.Value)+jolt*random.NormFloat64())))
		}
	}
	return policy
}

func evaluate(t *testing.T, s solver.Scenario, n solver.Number) float64 {
	values, err := s.Evaluate(n)
	if err != nil {
		t.Fatal(err)
	}
	return values[0]
}

var survey = flag.Uint64("survey", 0, "how many harsh random scenarios TestSurvey solves")

// TestSurvey counts the harsh scenarios that converge, and checks each of them against a solve with
// a hundredth of the tolerance.
func TestSurvey(t *testing.T) {
	count := max(*survey, 6)
	// The two solves of an optimum can end in different local minima, which no error estimate sees.
	for regime, straysAllowed := range map[solver.Regime]uint64{solver.FixedPolicy: 0, solver.FullContract: count / 200} {
		var converged, unchecked, strays uint64
		worst := 0.0
		for seed := range count {
			s := randomScenario(seed, true)
			r, err := solver.Solve(t.Context(), s, solver.Settings{Regime: regime})
			if err != nil || !r.Converged {
				t.Logf("%s, seed %d: not converged (%v)", regime, seed, err)
				continue
			}
			converged++
			exact, err := solver.Solve(t.Context(), s, solver.Settings{Regime: regime, Tolerance: 1e-8})
			if err != nil || exact.ErrorEstimate > 1e-6 {
				unchecked++
				continue
			}
			miss := difference(r, exact)
			if worst = max(worst, miss); miss > 1e-5 {
				strays++
				t.Logf("%s, seed %d: called converged, but off by %.2g", regime, seed, miss)
			}
		}
		t.Logf("%s: %d of %d converged; largest error %.2g; %d could not be checked", regime, converged, count, worst, unchecked)
		if count-converged > count/200 || strays > straysAllowed || worst > 1e-3 {
			t.Errorf("%s: %d did not converge, and %d were off, by up to %.2g", regime, count-converged, strays, worst)
		}
	}
}

// difference is the largest relative gap in the figures that a result's error estimate speaks of.
func difference(r, exact *solver.Result) float64 {
	gap := func(got, want float64) float64 { return math.Abs(got-want) / max(1, math.Abs(want)) }
	a, b := r.Summary, exact.Summary
	worst := gap(a.RegulatorCost, b.RegulatorCost)
	if r.Kind == solver.KindOptimise {
		return worst
	}
	for state, share := range a.Final {
		worst = max(worst, gap(share, b.Final[state]))
	}
	if r.Regime != solver.FreeSpread {
		worst = max(worst, a.Exploitability)
	}
	return max(worst, gap(a.Infections, b.Infections), gap(a.PeakInfectious, b.PeakInfectious), gap(a.AgentCost, b.AgentCost))
}
