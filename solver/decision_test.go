package solver_test

import (
	"math"
	"path/filepath"
	"slices"
	"testing"

	"cordon/solver"
	"cordon/store/scenariofile"
)

// example reads one of the scenarios that ship with the app.
func example(t testing.TB, name string) solver.Scenario {
	t.Helper()
	s, err := scenariofile.Read(filepath.Join("..", "assets", "scenarios", name+".toml"))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// plainSIR has a regulator who minds only agents' costs and the advice.
func plainSIR(days, first, spread solver.Number) solver.Scenario {
	return solver.Scenario{
		Days:   days,
		States: []solver.State{{Name: "S", Initial: solver.Rest, DeviationWeight: "10"}, {Name: "I", Initial: first}, {Name: "R"}},
		Transitions: []solver.Transition{
			{From: "S", To: "I", Rate: spread, ContactWith: solver.ByState{{State: "I", Value: "1"}}}, {From: "I", To: "R", Rate: "0.2"},
		},
		Regulator: solver.Regulator{AdviceWeight: solver.ByState{{State: "S", Value: "1"}, {State: "I", Value: "1"}}},
	}
}

var flatContract = solver.Settings{Regime: solver.FlatContract}

// leastLockdown is the closed form for an SIR epidemic that is let rise to a ceiling, and held there until herd immunity.
func leastLockdown(spread, recovery, susceptible, infectious, ceiling float64) float64 {
	r0 := spread / recovery
	return (susceptible + infectious - ceiling - (1+math.Log(r0*susceptible))/r0) / (recovery * ceiling)
}

func TestLeastLockdownUnderACeiling(t *testing.T) {
	t.Parallel()
	const ceiling = 0.075
	want := leastLockdown(0.6, 0.2, 0.9999, 0.0001, ceiling)
	r := solve(t, example(t, "published-ceiling"), flatContract)
	near(t, "the days of full lockdown", r.Summary.RegulatorCost, want, 2e-4)
	near(t, "the peak over its limit", r.Limits[0].Reached/ceiling, 1, 1e-3)
	slope := (leastLockdown(0.6, 0.2, 0.9999, 0.0001, ceiling-1e-6) - want) / 1e-6
	near(t, "the limit's price", *r.Limits[0].Price, slope, 0.01)
}

func TestABudgetIsSpentInOneLockdown(t *testing.T) {
	t.Parallel()
	s := example(t, "published-budget")
	r := solve(t, s, flatContract)
	near(t, "the budget spent", r.Limits[0].Reached, 10, 1e-3)
	lockdown := slices.IndexFunc(r.Plan, func(step solver.PlanStep) bool { return step.Set["cut"] > 0.25 })
	if first := r.Plan[0].Set["cut"]; first != 0 {
		t.Errorf("before the lockdown the plan cuts by %v", first)
	}
	near(t, "the lockdown's first day", r.Plan[lockdown].From, 14.18, 0.05)

	s.Regulator.Limits[0].AtMost = "10.5"
	more := solve(t, s, flatContract)
	saved := (r.Summary.RegulatorCost - more.Summary.RegulatorCost) / 0.5
	near(t, "the price over the saving", (*r.Limits[0].Price+*more.Limits[0].Price)/2/saved, 1, 0.03)
}

func TestImpossibleLimitsGiveTheClosestPlan(t *testing.T) {
	t.Parallel()
	s := example(t, "published-ceiling")
	s.Parameters[slices.IndexFunc(s.Parameters, func(p solver.Parameter) bool { return p.Lever })].Highest = "0.2"
	r, err := solver.Solve(t.Context(), s, flatContract)
	if err != nil {
		t.Fatal(err)
	}
	if limit := r.Limits[0]; r.Converged || limit.Kept || limit.Price != nil {
		t.Fatalf("converged is %v, with the limit %+v", r.Converged, limit.Reached)
	}
	// The peak of an SIR epidemic under the strongest cut.
	const r0 = 0.6 * 0.8 / 0.2
	near(t, "the lowest peak", r.Limits[0].Reached, 1-(1+math.Log(r0*0.9999))/r0, 0.003)
}

func TestHeavyCeilingsComeToTheHardLimit(t *testing.T) {
	for _, regime := range []solver.Regime{solver.FlatContract, solver.FullContract} {
		t.Run(string(regime), func(t *testing.T) {
			t.Parallel()
			s, settings := plainSIR("100", "0.0001", "0.6"), solver.Settings{Regime: regime}
			s.Regulator.Limits = []solver.Limit{{Formula: "share(I)", AtMost: "0.075"}}
			want := solve(t, s, settings).Summary.RegulatorCost
			s.Regulator.Limits = nil
			for _, ceiling := range []solver.Cost{{Kind: solver.CostLinear, Weight: "1000"}, {Kind: solver.CostSquared, Weight: "1e9"}} {
				ceiling.States, ceiling.Above = []string{"I"}, "0.075"
				s.Regulator.Costs = []solver.Cost{ceiling}
				near(t, "the cost under a "+string(ceiling.Kind)+" ceiling", solve(t, s, settings).Summary.RegulatorCost, want, 5e-4)
			}
		})
	}
}

// A bonus that nobody answers has no slope, so leaving the third at 0 is a local minimum, at 2.377209. The value
// below is that of a direct search over the bonuses, with the equilibrium solved by a separate program.
func TestBonusBeyondItsDeadZone(t *testing.T) {
	t.Parallel()
	r := solve(t, load(t, "hesitancy"), flatContract)
	near(t, "the cost", r.Summary.RegulatorCost, 2.376251, 1e-4)
	near(t, "the third bonus", r.Plan[2].Set["bonus"], 1.24, 0.1)
}

func TestAPlanFromTodayKeepsThePast(t *testing.T) {
	t.Parallel()
	s := plainSIR("80", "0.001", "0.5")
	s.States[1].DailyCost = "1"
	s.Policy.Periods = []solver.Period{{From: "5", To: "40", Levels: solver.ByState{{State: "S", Value: "0.8"}}}}
	fixed, whole := solve(t, s, solver.Settings{}), solve(t, s, flatContract)
	s.Regulator.From = "20"
	r := solve(t, s, flatContract)
	if r.Plan[0].From != 20 {
		t.Errorf("the plan starts on day %v", r.Plan[0].From)
	}
	for _, day := range []float64{10, 20} {
		near(t, "the infectious", r.Series[1].Share[slices.Index(r.Time, day)], fixed.Series[1].Share[slices.Index(fixed.Time, day)], 1e-6)
	}
	if cost := r.Summary.CompensatedCost; cost <= whole.Summary.CompensatedCost || cost >= fixed.Summary.CompensatedCost {
		t.Errorf("%v is not between the cost of planning from day 0, %v, and of no plan, %v", cost, whole.Summary.CompensatedCost, fixed.Summary.CompensatedCost)
	}
}

// Here the second wave may be let through, or kept beyond the horizon. Which is cheaper turns on the cost of illness.
func TestWavesAreWeighedAgainstEachOther(t *testing.T) {
	t.Parallel()
	e := longEpidemic{days: 730, first: 0.01, beta: 0.36, gamma: 0.2, waning: 0.002, weight: 3, illness: 0.25, adviceS: 0.3, adviceI: 0.3}
	r := solve(t, e.scenario(), full)
	near(t, "the cost, by dynamic programming", r.Summary.RegulatorCost, e.leastCost(), 2e-4)
	if r.RunnerUp != nil {
		t.Errorf("a plan that costs %v is offered as the runner-up", r.RunnerUp.Summary.RegulatorCost)
	}

	e.illness = 0.2
	r = solve(t, e.scenario(), full)
	if r.RunnerUp == nil {
		t.Fatal("there is no runner-up")
	}
	if best, second := r.Summary, r.RunnerUp.Summary; second.RegulatorCost < best.RegulatorCost || second.RegulatorCost > 1.02*best.RegulatorCost || second.Infections > 0.9*best.Infections {
		t.Errorf("the best is %+v, and the runner-up %+v", best, second)
	}
}

func TestAQuickOptimumFollowsTheLastPlan(t *testing.T) {
	t.Parallel()
	s := example(t, "published-ceiling")
	last := solve(t, s, flatContract)
	s.Regulator.Limits[0].AtMost = "0.078"
	quick := solve(t, s, solver.Settings{Regime: solver.FlatContract, WarmStart: last, Quick: true})
	near(t, "the cost", quick.Summary.RegulatorCost, leastLockdown(0.6, 0.2, 0.9999, 0.0001, 0.078), 5e-4)
	if quick.Iterations >= last.Iterations {
		t.Errorf("it took %d iterations, and a full search %d", quick.Iterations, last.Iterations)
	}
}
