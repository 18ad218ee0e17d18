package solver_test

import (
	"flag"
	"fmt"
	"testing"

	"cordon/solver"
)

func checkByReplay(t *testing.T, s solver.Scenario, r *solver.Result) {
	t.Helper()
	tolerance := 3e-4
	if r.Contract != nil {
		// An optimum has kinks between its report times.
		tolerance = 1e-3
	}
	for _, finding := range disagreements(s, r, tolerance) {
		t.Error(finding)
	}
}

func TestEveryRegimeSurvivesItsReplay(t *testing.T) {
	everything := load(t, "everything")
	everything.Regulator.Limits[0].AtMost, everything.Regulator.ReservationCost = "900", "2"
	everything.States[5].FinalCost = "0.5"
	everything.Policy.Periods = append(everything.Policy.Periods, solver.Period{From: "30", To: "50", Set: solver.ByLever{{Lever: "bonus", Value: "1.2"}}})
	logShape, later, averse := everything.Clone(), everything.Clone(), load(t, "sir-risk-averse")
	logShape.DeviationShape, later.Regulator.From = solver.ShapeLog, "45"
	averse.States[1].FinalCost, averse.Transitions[0].Cost, averse.Policy.Payment = "2", "0.5", solver.ByState{{State: "S", Value: "1"}}
	all := []solver.Regime{solver.FreeSpread, solver.FixedPolicy, solver.NoPolicy, solver.FlatContract, solver.FullContract}
	for name, c := range map[string]struct {
		scenario solver.Scenario
		regimes  []solver.Regime
	}{
		"everything": {everything, all}, "log shape": {logShape, []solver.Regime{solver.FixedPolicy, solver.FullContract}},
		"from day 45": {later, all[3:]}, "risk aversion": {averse, all}, "two strains": {load(t, "two-strains"), all[:2]},
		"SEIRD": {load(t, "seird-regulator"), all[:2]}, "SIR": {load(t, "sir-regulator"), all[3:]},
	} {
		for _, regime := range c.regimes {
			t.Run(fmt.Sprint(name, ", ", regime), func(t *testing.T) {
				t.Parallel()
				checkByReplay(t, c.scenario, solve(t, c.scenario, solver.Settings{Regime: regime}))
			})
		}
	}
}

// One strain is dwarfed by the other for a year, and then leads.
func TestReproductionFollowsAChangeOfTheLeadingStrain(t *testing.T) {
	s := load(t, "two-strains")
	s.Days, s.Policy = "400", solver.Policy{}
	twoCities(&s)
	s.Groups.Contacts = [][]solver.Number{{"3", "0.2"}, {"0.6", "2"}}
	s.Transitions[0].Rate, s.Transitions[1].Rate = "0.2 * (1.05 - day / 400)", "[0.02, 0.04]"
	r := solve(t, s, solver.Settings{Regime: solver.FreeSpread})
	replay := &replay{world: newWorld(s), result: r}
	for k, day := range r.Time {
		near(t, fmt.Sprint("R on day ", day), r.Reproduction[k], replay.reported(k).reproduction(), 2e-5)
	}
}

// The value comes from an independent solver.
func TestFreeSpreadHasItsKnownExploitability(t *testing.T) {
	s := load(t, "sir-no-lockdown")
	r := solve(t, s, solver.Settings{Regime: solver.FreeSpread})
	near(t, "exploitability", r.Summary.Exploitability, 0.0246386, 1e-7)
	near(t, "exploitability in the replay", newReplay(s, r).exploitability(), 0.0246386, 1e-7)
}

func TestTheReplaySeesThroughATamperedResult(t *testing.T) {
	s := load(t, "sir-regulator")
	for name, tamper := range map[string]func(r *solver.Result, k int){
		"contacts": func(r *solver.Result, k int) { r.Series[0].Contact[k] *= 0.99 },
		"pay":      func(r *solver.Result, k int) { r.Series[1].Pay[k] *= 1.01 },
		"stakes":   func(r *solver.Result, k int) { r.Flows[0].Stake[k] *= 1.05 },
		"R":        func(r *solver.Result, k int) { r.Reproduction[k] *= 1.001 },
	} {
		r := solve(t, s, full)
		for k := range r.Time {
			tamper(r, k)
		}
		if disagreements(s, r, 1e-3) == nil {
			t.Errorf("wrong %s pass", name)
		}
	}
}

var firstSeed = flag.Uint64("first", 0, "the seed at which TestWideSurvey and the dynamic programme start")

// TestWideSurvey solves random scenarios that mix the features of format 2. Each that is called converged is
// checked against a solve with a hundredth of the tolerance, and against its replay.
func TestWideSurvey(t *testing.T) {
	for regime, count := range map[solver.Regime]uint64{solver.FixedPolicy: max(*survey, 8), solver.FreeSpread: max(*survey/5, 4)} {
		var failed, unchecked uint64
		worst := 0.0
		for seed := *firstSeed; seed < *firstSeed+count; seed++ {
			s := wideScenario(seed)
			r, err := solver.Solve(t.Context(), s, solver.Settings{Regime: regime})
			if err != nil {
				t.Fatalf("%s, seed %d: %v", regime, seed, err)
			}
			if !r.Converged {
				failed++
				t.Logf("%s, seed %d: %s", regime, seed, r.Status)
				continue
			}
			for _, finding := range disagreements(s, r, 1e-3) {
				t.Errorf("%s, seed %d: %s", regime, seed, finding)
			}
			exact, err := solver.Solve(t.Context(), s, solver.Settings{Regime: regime, Tolerance: 1e-8})
			if err != nil || exact.ErrorEstimate > 1e-6 {
				unchecked++
				continue
			}
			miss := difference(r, exact)
			if worst = max(worst, miss); miss > 1e-5 {
				t.Errorf("%s, seed %d: called converged, but off by %.2g", regime, seed, miss)
			}
		}
		t.Logf("%s: %d of %d converged; largest error %.2g; %d had no tighter solve", regime, count-failed, count, worst, unchecked)
		if failed > count/100 {
			t.Errorf("%s: %d did not converge", regime, failed)
		}
	}
}
