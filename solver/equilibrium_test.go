package solver_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"cordon/solver"
)

func TestFreeSpreadMatchesClosedForms(t *testing.T) {
	for _, c := range []struct{ r0, gamma, seed, days float64 }{
		{2.5, 0.1, 0.1, 400}, {18, 0.2, 1e-6, 200}, {1.3, 0.25, 1e-6, 900}, {3, 50, 1e-3, 20},
	} {
		s := withParameter(withParameter(load(t, "sir-no-lockdown"), "R0", number(c.r0)), "gamma", number(c.gamma))
		s.Days, s.States[0].Initial, s.States[1].Initial = number(c.days), number(1-c.seed), number(c.seed)
		r := solve(t, s, solver.Settings{Regime: solver.FreeSpread})
		checkShape(t, r)
		left, start := r.Summary.Final["S"], 1-c.seed
		near(t, "final size relation", left, start*math.Exp(-c.r0*(1-left)), 2e-6)
		near(t, "peak", r.Summary.PeakInfectious, 1-(1+math.Log(c.r0*start))/c.r0, 2e-6)
		near(t, "days ill", r.Summary.AgentCost, (1-left)/c.gamma, 2e-6)
		near(t, "first reproduction number", r.Reproduction[0], c.r0*start, 1e-9)
		near(t, "highest point of the curve", slices.Max(r.Series[1].Share), r.Summary.PeakInfectious, 0.01)
	}
}

func TestPaymentsToRiskAverseAgents(t *testing.T) {
	const a, rate, days, fine, kappa = 0.5, 0.2, 5.0, -1.0, 0.3
	s := solver.Scenario{
		Days: number(days), RiskAversion: number(a),
		States:      []solver.State{{Name: "I", Initial: "1", DailyCost: "2"}, {Name: "R"}},
		Transitions: []solver.Transition{{From: "I", To: "R", Rate: number(rate)}},
		Policy:      solver.Policy{Levels: solver.ByState{{State: "R", Value: "1.5"}}, Payment: solver.ByState{{State: "I", Value: number(fine)}}},
		Regulator:   solver.Regulator{ReservationCost: number(kappa)},
	}
	got := solve(t, s, solver.Settings{}).Summary
	ill := math.Exp(-rate * days)
	daysIll := (1 - ill) / rate
	cost := 2*daysIll + 0.125*(days-daysIll) - ill*math.Log1p(a*fine)/a
	near(t, "agent cost", got.AgentCost, cost, 1e-6)
	near(t, "payment", got.ExpectedPayment, ill*fine, 1e-6)
	near(t, "compensated cost", got.CompensatedCost, ((1+a*ill*fine)*math.Exp(a*(cost-kappa))-1)/a, 1e-5)
	if got.Acceptable {
		t.Error("a cost above the reservation cost is called acceptable")
	}
}

func TestNobodyInfected(t *testing.T) {
	s := withParameter(load(t, "sir-reviewed"), "R0", "18")
	s.Days, s.States[0].Initial, s.States[1].Initial = "1000", "1", "0"
	for _, regime := range []solver.Regime{solver.FixedPolicy, solver.FullContract, solver.FlatContract} {
		got := solve(t, s, solver.Settings{Regime: regime}).Summary
		if got.Infections != 0 || got.PeakInfectious != 0 || got.PeakDay != 0 || got.AgentCost != 0 {
			t.Errorf("%s: %+v", regime, got)
		}
	}
}

func TestEulerIsOfFirstOrder(t *testing.T) {
	for _, name := range []string{"sir-early-lockdown", "two-strains"} {
		s := load(t, name)
		exact := solve(t, s, solver.Settings{}).Summary
		var misses []float64
		for _, step := range []float64{0.1, 0.05} {
			r := solve(t, s, solver.Settings{Method: solver.MethodEuler, Step: step})
			miss := math.Abs(r.Summary.Infections - exact.Infections)
			if misses = append(misses, miss); r.ErrorEstimate < miss || r.ErrorEstimate > step {
				t.Errorf("%s: an error of %g is estimated as %g", name, miss, r.ErrorEstimate)
			}
			checkShape(t, r)
		}
		near(t, name+": gain from halving the step", misses[0]/misses[1], 2, 0.05)
	}
}

func TestEulerOwnsUpToFailure(t *testing.T) {
	for want, settings := range map[string]solver.Settings{
		"had not come to rest": {Method: solver.MethodEuler, Step: 0.05},
		"step is too long":     {Method: solver.MethodEuler, Step: 5},
	} {
		r, err := solver.Solve(t.Context(), load(t, "sir-fatalism"), settings)
		if err != nil || r.Converged || !strings.Contains(r.Status, want) {
			t.Errorf("want a result that says %q, got %v, %v", want, r.Status, err)
		}
	}
}

func TestSharpEquilibria(t *testing.T) {
	for _, c := range []struct{ r0, weight, waning, days solver.Number }{
		{"18", "0.1", "0", "100"}, {"6", "0.1", "0", "200"}, {"12", "0.3", "1 / 180", "730"},
	} {
		s := load(t, "sir-fatalism")
		s = withParameter(withParameter(withParameter(s, "R0", c.r0), "c_lambda", c.weight), "eta", c.waning)
		s.Days = c.days
		r := solve(t, s, solver.Settings{})
		checkShape(t, r)
		near(t, "exploitability", r.Summary.Exploitability, 0, 1e-7)
	}
}

func TestErrorEstimateFollowsTheTolerance(t *testing.T) {
	s := load(t, "two-strains")
	exact := solve(t, s, solver.Settings{Tolerance: 1e-11}).Summary
	for _, tolerance := range []float64{1e-3, 1e-6, 1e-9} {
		r := solve(t, s, solver.Settings{Tolerance: tolerance})
		near(t, "infections", r.Summary.Infections, exact.Infections, 2*r.ErrorEstimate)
		near(t, "agent cost", r.Summary.AgentCost, exact.AgentCost, 2*r.ErrorEstimate)
		if r.ErrorEstimate > tolerance {
			t.Errorf("the estimate %g is above the tolerance %g", r.ErrorEstimate, tolerance)
		}
	}
}

func TestLevelsFollowThePeriods(t *testing.T) {
	s := load(t, "two-strains")
	s.StartDate, s.Policy.Periods[1].To = "2020-02-01", "2020-03-27"
	s.Policy.Levels = solver.ByState{{State: "A", Value: "0.5"}}
	r := solve(t, s, solver.Settings{})
	if want := []float64{10.5, 25, 40, 55}; !slices.Equal(r.Changes, want) {
		t.Fatalf("levels change on %v, want %v", r.Changes, want)
	}
	// A period replaces the standing level even by a higher one; of two periods the lower holds.
	for day, want := range map[float64]float64{10: 0.5, 10.5: 0.8, 25: 0.8, 40: 0.9, 55: 0.5} {
		if got := r.Series[1].Level[slices.Index(r.Time, day)]; got != want {
			t.Errorf("the level of A on day %v is %v, want %v", day, got, want)
		}
	}
}

func TestWarmStartSavesSweepsAndChangesNothing(t *testing.T) {
	s := load(t, "sir-fatalism")
	before := solve(t, s, solver.Settings{})
	s = withParameter(s, "R0", "12.05")
	cold, warm := solve(t, s, solver.Settings{}), solve(t, s, solver.Settings{WarmStart: before})
	near(t, "agent cost", warm.Summary.AgentCost, cold.Summary.AgentCost, 2e-6)
	if warm.Iterations >= cold.Iterations {
		t.Errorf("%d sweeps when warm, %d when cold", warm.Iterations, cold.Iterations)
	}
	solve(t, load(t, "two-strains"), solver.Settings{WarmStart: before})
}

func TestCancellingEndsEveryMethodAtOnce(t *testing.T) {
	s := load(t, "sir-fatalism")
	s.Regulator = load(t, "sir-regulator").Regulator
	for _, settings := range []solver.Settings{{}, {Method: solver.MethodEuler}, {Regime: solver.FullContract}, {Regime: solver.FlatContract}} {
		ctx, cancel := context.WithCancel(t.Context())
		reports := 0
		settings.Progress = func(solver.Progress) {
			if reports++; reports == 3 {
				cancel()
			}
		}
		if _, err := solver.Solve(ctx, s, settings); !errors.Is(err, context.Canceled) || reports > 5 {
			t.Errorf("%s %s: %v after %d reports", settings.Method, settings.Regime, err, reports)
		}
		cancel()
	}
}

func TestEulerIsOfFirstOrderOnTheWiderModel(t *testing.T) {
	ruled, smooth := load(t, "everything"), load(t, "everything")
	smooth.Policy.Rules = nil
	figures := func(r *solver.Result) []float64 {
		return []float64{r.Summary.Infections, r.Summary.AgentCost, r.Summary.CompensatedCost, r.Summary.Costs.Paid, r.Limits[0].Reached / 1000}
	}
	miss := func(s solver.Scenario, step float64) float64 {
		exact, r := solve(t, s, solver.Settings{}), solve(t, s, solver.Settings{Method: solver.MethodEuler, Step: step})
		checkShape(t, r)
		if len(r.Spells) != len(exact.Spells) || r.ErrorEstimate < math.Abs(r.Summary.Infections-exact.Summary.Infections) {
			t.Errorf("step %v: %d spells of %d, and an error estimate of %g", step, len(r.Spells), len(exact.Spells), r.ErrorEstimate)
		}
		return floats.Distance(figures(r), figures(exact), 1)
	}
	near(t, "gain from halving the step", miss(smooth, 0.1)/miss(smooth, 0.05), 2, 0.05)
	// A switch is rounded to a step, which makes the error uneven.
	if coarse, fine := miss(ruled, 0.2), miss(ruled, 0.02); fine > coarse/4 {
		t.Errorf("with a rule, a tenth of the step takes the error from %g to %g", coarse, fine)
	}
}

func TestR0IsThatOfAFirstInfectionWhereASecondIsEasier(t *testing.T) {
	s := plainSIR("30", "0.01", "0.5")
	s.States[2].Initial = "0.3"
	s.Transitions = append(s.Transitions, solver.Transition{From: "R", To: "I", Rate: "0.75", ContactWith: solver.ByState{{State: "I", Value: "1"}}})
	near(t, "R0", solve(t, s, solver.Settings{}).Summary.R0, 2.5, 1e-9)
}
