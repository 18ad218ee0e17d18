package solver_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"cordon/solver"
)

// unsureSIR has an uncertain R0, and three reviews.
func unsureSIR() solver.Scenario {
	s := plainSIR("60", "0.005", "R0 * 0.2")
	s.Parameters = []solver.Parameter{{Name: "R0", Value: "2.25", Range: "[1.5, 3]"}}
	s.States[1].DailyCost, s.Regulator.ReviewEvery = "1", "20"
	s.Regulator.Costs = []solver.Cost{{Kind: solver.CostSquared, States: []string{"I"}, Weight: "30"}}
	return s
}

var robustPlan = solver.Settings{Kind: solver.KindOptimise, Robust: true, Draws: 10, Seed: 1}

func TestRobustPlanIsBestOnAverage(t *testing.T) {
	t.Parallel()
	s := unsureSIR()
	r := solve(t, s, robustPlan)
	own := r.Robust.Own.Summary.CompensatedCost
	if central, fixed := r.Robust.Central.Summary.CompensatedCost, r.Robust.Fixed.Summary.CompensatedCost; own >= central || own >= fixed || r.Robust.WorthOfKnowing <= 0 {
		t.Errorf("it costs %v, the central plan %v and the fixed policy %v; knowing is worth %v", own, central, fixed, r.Robust.WorthOfKnowing)
	}
	meanCost := func(policy solver.Policy) float64 {
		s.Policy = policy
		return solve(t, s, solver.Settings{Kind: solver.KindForecast, Draws: 10, Seed: 1}).Forecast.Outcomes["compensated_cost"].Mean
	}
	near(t, "a forecast of the plan", meanCost(solver.PolicyFrom(s, r)), own, 2e-4)
	for k := range r.Plan {
		for _, change := range []float64{-0.05, 0.05} {
			level := &r.Plan[k].Levels["I"][0]
			was := *level
			*level = min(was+change, 1)
			if cost := meanCost(solver.PolicyFrom(unsureSIR(), r)); cost < own*(1-2e-4) {
				t.Errorf("moving step %d by %v costs %v, less than %v", k, change, cost, own)
			}
			*level = was
		}
	}
}

func TestRobustPlanKeepsLimitsAsOftenAsAsked(t *testing.T) {
	t.Parallel()
	s, settings := unsureSIR(), robustPlan
	s.Regulator.Costs, s.Regulator.Limits = nil, []solver.Limit{{Formula: "share(I)", AtMost: "0.06"}}
	settings.Draws, settings.Confidence = 20, 0.8
	r := solve(t, s, settings).Robust
	if r.Own.Kept[0] < 0.8 || r.Own.Kept[0] > 0.9 || math.Abs(r.Fresh.Kept[0]-0.8) > 0.1 || r.Central.Kept[0] > 0.65 {
		t.Errorf("kept in %v of its draws and %v of fresh ones; the central plan in %v", r.Own.Kept, r.Fresh.Kept, r.Central.Kept)
	}
}

// Of ten stratified draws two lie above R0 = 2.7, and so no plan can keep them within the peak that a lockdown has there.
func TestRobustPlanLetsOffTheDrawsThatNoPlanCanHelp(t *testing.T) {
	t.Parallel()
	s, settings, strictest := unsureSIR(), robustPlan, solver.ByState{{State: "S", Value: "0.8"}, {State: "I", Value: "0.8"}}
	locked := withParameter(s, "R0", "2.7")
	locked.Policy.Levels = strictest
	peak := solve(t, locked, solver.Settings{}).Summary.PeakInfectious
	s.Regulator.Costs, s.Regulator.Lowest, s.Regulator.Limits = nil, strictest, []solver.Limit{{Formula: "share(I)", AtMost: number(peak)}}
	settings.Confidence = 0.8
	near(t, "the share kept", solve(t, s, settings).Robust.Own.Kept[0], 0.8, 1e-9)
}

func TestLimitMissedNarrowlyIsImpossible(t *testing.T) {
	t.Parallel()
	s := unsureSIR()
	s.Regulator.Limits = []solver.Limit{{Formula: "share(I)", AtMost: "0.00498"}}
	for _, settings := range []solver.Settings{robustPlan, {Regime: solver.FlatContract}} {
		r, err := solver.Solve(t.Context(), s, settings)
		if err != nil || !strings.Contains(r.Status, "no plan was found") {
			t.Errorf("robust %v: %v, %+v", settings.Robust, err, r.Status)
		}
	}
}

func TestRobustPlanIsTheSameOnOneCore(t *testing.T) {
	all := solve(t, unsureSIR(), robustPlan)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if one := solve(t, unsureSIR(), robustPlan); !reflect.DeepEqual(one.Robust, all.Robust) {
		t.Errorf("one core gives %+v, and all %+v", one.Robust.Own, all.Robust.Own)
	}
}

func TestPlansOverManySolvesCanBeCancelled(t *testing.T) {
	t.Parallel()
	for name, job := range map[string]struct {
		scenario solver.Scenario
		settings solver.Settings
	}{"robust": {unsureSIR(), robustPlan}, "frontier": {deadlySIR(), solver.Settings{Kind: solver.KindFrontier}}} {
		ctx, cancel := context.WithCancel(t.Context())
		job.settings.Progress = func(solver.Progress) { cancel() }
		if _, err := solver.Solve(ctx, job.scenario, job.settings); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", name, err)
		}
		cancel()
	}
}
