package solver_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate"

	"cordon/solver"
)

var (
	full = solver.Settings{Regime: solver.FullContract}
	flat = solver.Settings{Regime: solver.FlatContract}
)

// A susceptible agent who reads only the contract's pay and stakes must find that the reported
// contact factor is the best, and that the pay just covers costs and deductions.
func TestContractTermsMakeAgentsComply(t *testing.T) {
	for _, name := range []string{"sir-regulator", "sir-reviewed", "sir-risk-averse"} {
		r := solve(t, load(t, name), full)
		s, i, stake := r.Series[0], r.Series[1], r.Flows[0].Stake
		for k := range r.Time {
			force := 0.25 * i.Contact[k] * i.Share[k]
			daily := func(contact float64) float64 {
				return 5*(s.Level[k]-contact)*(s.Level[k]-contact) + contact*force*stake[k]
			}
			near(t, name+": best contact", s.Contact[k], s.Level[k]-force*stake[k]/10, 1e-5)
			near(t, name+": pay when susceptible", s.Pay[k], daily(s.Contact[k]), 1e-5)
			near(t, name+": pay when ill", i.Pay[k], 0.5+0.1*r.Flows[1].Stake[k], 1e-9)
		}
		if neutral := name != "sir-risk-averse"; neutral != (floats.Norm(r.Flows[1].Stake, 1) == 0) {
			t.Errorf("%s: only risk-averse agents should have a stake on recovery", name)
		}
		near(t, name+": mean y₀", 0.9*r.Contract.Start[0]+0.1*r.Contract.Start[1], 0, 1e-12)
	}
}

func TestCostSplitAddsUp(t *testing.T) {
	s := load(t, "seird-regulator")
	s.Regulator.ReservationCost = "1.5"
	r := solve(t, s, solver.Settings{Regime: solver.FullContract, Against: []solver.Regime{solver.FreeSpread, solver.FixedPolicy, solver.FlatContract}})
	near(t, "cost at a reservation cost of 1.5", r.Summary.RegulatorCost, 6.767169-1.5, 3e-6)
	for _, b := range append(r.Baselines, r) {
		costs, squares := b.Summary.Costs, slices.Clone(b.Series[2].Share)
		floats.Mul(squares, squares)
		near(t, "squared term", costs.Terms[0], integrate.Simpsons(b.Time, squares), 1e-5)
		near(t, "final term", costs.Terms[1], 20*b.Summary.Deaths, 1e-9)
		near(t, "compensation", costs.Compensation, costs.Illness+costs.Deviation-1.5, 1e-12)
		near(t, "sum", floats.Sum(costs.Terms)+costs.Advice+costs.Compensation, b.Summary.CompensatedCost, 1e-12)
		if !b.Converged || b.Summary.CompensatedCost < r.Summary.CompensatedCost {
			t.Errorf("%s: %s at %v, below the optimum", b.Regime, b.Status, b.Summary.CompensatedCost)
		}
	}
}

func TestReservationCostOnlyShiftsThePayment(t *testing.T) {
	s := load(t, "seird-regulator")
	for _, settings := range []solver.Settings{full, flat} {
		s.Regulator.ReservationCost = "0"
		want := solve(t, s, settings).Summary
		s.Regulator.ReservationCost = "1e6"
		got := solve(t, s, settings).Summary
		near(t, "infections", got.Infections, want.Infections, 1e-12)
		near(t, "payment", got.ExpectedPayment+1e6, want.ExpectedPayment, 1e-9)
		near(t, "agents' cost", got.AgentCost, 1e6, 1e-12)
	}
}

func TestFlatLevelsAsAFixedPolicyCostTheSame(t *testing.T) {
	s := load(t, "sir-reviewed")
	s.RiskAversion = "0.3"
	optimum := solve(t, s, flat)
	s.Policy = solver.PolicyFrom(s, optimum)
	if len(s.Policy.Periods) != 6 || len(s.Policy.Periods[0].Levels) != 2 {
		t.Fatalf("want six periods with levels for S and I, got %+v", s.Policy)
	}
	near(t, "compensated cost", solve(t, s, solver.Settings{}).Summary.CompensatedCost, optimum.Summary.RegulatorCost, 2e-6)

	s = load(t, "sir-regulator")
	optimum = solve(t, s, flat)
	s.Policy = solver.PolicyFrom(s, optimum)
	near(t, "cost of a dozen steps", solve(t, s, solver.Settings{}).Summary.CompensatedCost, optimum.Summary.RegulatorCost, 2e-3)
}

func TestRiskAversionMovesTheFullContractTowardsTheFlat(t *testing.T) {
	s := load(t, "sir-regulator")
	neutral := solve(t, s, full).Summary.RegulatorCost
	s.RiskAversion = "1e-6"
	near(t, "cost when barely averse", solve(t, s, full).Summary.RegulatorCost, neutral, 5e-6)
	for _, name := range []string{"sir-regulator", "sir-capacity", "seird-regulator"} {
		s := load(t, name)
		neutral := solve(t, s, full).Summary.RegulatorCost
		s.RiskAversion = "0.1"
		if averse, insured := solve(t, s, full).Summary.RegulatorCost, solve(t, s, flat).Summary.RegulatorCost; averse < neutral || averse > insured {
			t.Errorf("%s: %v is not between %v and %v", name, averse, neutral, insured)
		}
	}
}

func TestLevelsKeepToBoundsAndReviews(t *testing.T) {
	s := load(t, "seird-regulator")
	s.Regulator.Lowest = solver.ByState{{State: "S", Value: "0.4"}, {State: "I", Value: "0.3"}}
	s.Regulator.Highest = solver.ByState{{State: "S", Value: "0.9"}, {State: "R", Value: "0.8"}}
	s.Regulator.ReviewEvery = "7"
	for _, settings := range []solver.Settings{full, flat} {
		r := solve(t, s, settings)
		if level := r.Series[0].Level; slices.Min(level) != 0.4 || slices.Max(level) > 0.9 || r.Series[3].Level[0] != 0.8 {
			t.Errorf("%s: levels of S run from %v to %v", r.Regime, slices.Min(level), slices.Max(level))
		}
		for _, series := range r.Series {
			for k, day := range r.Time[1:] {
				if series.Level[k+1] != series.Level[k] && math.Mod(day, 7) != 0 {
					t.Fatalf("%s: the level of %s changes on day %v", r.Regime, series.State, day)
				}
			}
		}
	}
}

// A linear cost is an exact penalty: if it is heavy enough, the ceiling is met and not just neared.
func TestLinearCostHoldsTheCeiling(t *testing.T) {
	s := load(t, "sir-capacity")
	s.Regulator.Costs[0].Kind, s.Regulator.Costs[0].Weight = solver.CostLinear, "20"
	for _, settings := range []solver.Settings{full, flat} {
		near(t, "peak", solve(t, s, settings).Summary.PeakInfectious, 0.05, 2e-5)
	}
}

// With nobody ill with B, nothing can be staked on catching it, and so those with A cannot be paid
// to stay at home: the optimum is that of the model without that transition.
func TestNoStakeOnAnInfectionThatCannotHappen(t *testing.T) {
	s := load(t, "two-strains")
	s.States[1].Initial, s.States[2].Initial = "0.03", "0"
	s.Regulator.AdviceWeight = solver.ByState{{State: "S", Value: "3"}, {State: "A", Value: "2"}}
	got := solve(t, s, full).Summary.RegulatorCost
	s.Transitions = slices.Delete(s.Transitions, 1, 3)
	near(t, "cost", got, solve(t, s, full).Summary.RegulatorCost, 3e-6)
}

// Here the regulator shuts the ill in, and yet wants those with the mild strain to go out. That takes a
// stake on an infection that all but cannot happen.
func TestStakeOnAnInfectionThatIsShutOut(t *testing.T) {
	s := randomScenario(745, true)
	r := solve(t, s, full)
	near(t, "exploitability", r.Summary.Exploitability, 0, 1e-9)
	s.Regulator.Lowest = solver.ByState{{State: "I", Value: "1e-5"}}
	near(t, "cost", r.Summary.RegulatorCost, solve(t, s, full).Summary.RegulatorCost, 3e-6)
}

// A level that drops to 0 within a panel must not be interpolated into a negative contact factor.
func TestOptimumWithASuddenShutIn(t *testing.T) {
	for _, seed := range []uint64{217, 676} {
		checkShape(t, solve(t, randomScenario(seed, true), full))
	}
}

func TestOptimumWithoutAdviceWeights(t *testing.T) {
	s := load(t, "sir-no-lockdown")
	for _, settings := range []solver.Settings{full, flat} {
		// Shutting the ill in is free, so only the first cases cost anything.
		near(t, "cost", solve(t, s, settings).Summary.RegulatorCost, 1-math.Exp(-5), 2e-6)
	}
}

// In these models the first two starts end in a minimum well above the one that a timed lockdown
// leads to. The costs to beat are the lowest that fifteen starts found.
func TestOptimumIsNotTheNearestMinimum(t *testing.T) {
	near(t, "two strains", solve(t, randomScenario(199, false), full).Summary.RegulatorCost, 2.594383, 1e-5)
	near(t, "two strains over a year", solve(t, randomScenario(0, true), full).Summary.RegulatorCost, 7.066274, 1e-5)
}
