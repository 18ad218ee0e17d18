package solver_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"cordon/solver"
)

// A tinyState counts the susceptible, the infected and the vaccinated among tinyPeople, and remembers whether the
// rule is on, whether it ever was, and whether the limit was ever passed.
type tinyState struct {
	s, i, v          int
	on, ever, passed bool
}

const tinyPeople, tinyDays = 6, 8

func tinyScenario() solver.Scenario {
	infected := solver.ByState{{State: "I", Value: "1"}}
	return solver.Scenario{
		Days: number(tinyDays), Population: number(tinyPeople), DiscountRate: "10",
		States: []solver.State{{Name: "S", Initial: "5"}, {Name: "I", Initial: "1", DailyCost: "1", FinalCost: "3"}, {Name: "R"}, {Name: "V"}},
		Transitions: []solver.Transition{
			{From: "S", To: "I", Rate: "1.2 * (1 + sin(day))", ContactWith: infected, Cost: "2"},
			{From: "I", To: "R", Rate: "0.6 / max(1, people(I))"},
			{From: "S", To: "V", Rate: "0.1", Limit: "0.25", Reward: "1"},
		},
		Policy: solver.Policy{Rules: []solver.Rule{
			{Watch: "people(I)", StartAbove: "2", StopBelow: "1", Levels: solver.ByState{{State: "S", Value: "0.3"}}},
		}},
		Regulator: solver.Regulator{Limits: []solver.Limit{{Formula: "people(I)", AtMost: "3"}}},
	}
}

// tinyLaw solves the forward equation of tinyScenario, and also returns the expected cost of a person and the
// expected days under the rule.
func tinyLaw() (law map[tinyState]float64, cost, daysOn float64) {
	const steps = 1000
	const h = float64(tinyDays) / steps
	law = map[tinyState]float64{{s: 5, i: 1}: 1}
	for step := range steps {
		t, next := (float64(step)+0.5)*h, make(map[tinyState]float64, len(law))
		discount := math.Exp(-10*t/365) / tinyPeople
		for x, p := range law {
			move := func(ds, di, dv int, rate, price float64) {
				if rate > 0 {
					y := tinyState{s: x.s + ds, i: x.i + di, v: x.v + dv}
					y.on, y.passed = y.i > 2 || x.on && y.i > 1, x.passed || y.i > 3
					y.ever = x.ever || y.on
					next[y], next[x], cost = next[y]+p*rate*h, next[x]-p*rate*h, cost+p*rate*h*price*discount
				}
			}
			level := 1.0
			if x.on {
				level, daysOn = 0.3, daysOn+p*h
			}
			next[x], cost = next[x]+p, cost+p*h*float64(x.i)*discount
			move(-1, 1, 0, level*1.2*(1+math.Sin(t))*float64(x.s*x.i)/tinyPeople, 2)
			move(0, -1, 0, 0.6*min(float64(x.i), 1), 0)
			move(-1, 0, 1, min(0.1*float64(x.s), 0.25), -1)
		}
		law = next
	}
	for x, p := range law {
		cost += p * 3 * float64(x.i) * math.Exp(-10.0*tinyDays/365) / tinyPeople
	}
	return law, cost, daysOn
}

func TestSimulationHasTheExactLawOfAWiderChain(t *testing.T) {
	const repeats = 3000
	r := solve(t, tinyScenario(), simulating(solver.FreeSpread, 0, repeats))
	law, cost, daysOn := tinyLaw()
	for name, c := range map[string]struct {
		got float64
		of  func(x tinyState) float64
	}{
		"susceptible":          {r.Summary.Final["S"] * tinyPeople, func(x tinyState) float64 { return float64(x.s) }},
		"infected":             {r.Summary.Final["I"] * tinyPeople, func(x tinyState) float64 { return float64(x.i) }},
		"vaccinated":           {r.Summary.Final["V"] * tinyPeople, func(x tinyState) float64 { return float64(x.v) }},
		"chance of the rule":   {r.Simulation.Rules[0].Chance, func(x tinyState) float64 { return indicator(x.ever) }},
		"chance of the excess": {r.Simulation.Limits[0], func(x tinyState) float64 { return indicator(x.passed) }},
	} {
		mean, square := 0.0, 0.0
		for x, p := range law {
			mean, square = mean+p*c.of(x), square+p*c.of(x)*c.of(x)
		}
		if miss := math.Abs(c.got - mean); miss > 4*math.Sqrt((square-mean*mean)/repeats) {
			t.Errorf("%s: %.4f, want %.4f", name, c.got, mean)
		}
	}
	near(t, "days under the rule", r.Simulation.Rules[0].Days, daysOn, 0.06)
	near(t, "agent cost", r.Summary.AgentCost, cost, 0.04)
}

func indicator(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

func TestSimulationFollowsTheTimeBetweenJumps(t *testing.T) {
	// The rate is 0 at both ends of each step of the controls, and twice its mean in the middle.
	s := solver.Scenario{
		Days: "100", States: []solver.State{{Name: "A", Initial: "1"}, {Name: "B"}},
		Transitions: []solver.Transition{{From: "A", To: "B", Rate: "0.02 * sin(4 * pi * day)^2"}},
		Policy: solver.Policy{Rules: []solver.Rule{
			{Watch: "min(day, 60 - day)", StartAbove: "10.123", StopBelow: "5.4", Levels: solver.ByState{{State: "A", Value: "0.5"}}},
		}},
	}
	r, err := solver.Solve(t.Context(), s, simulating(solver.FreeSpread, 2000, 20))
	if err != nil {
		t.Fatal(err)
	}
	near(t, "share left", r.Summary.Final["A"], math.Exp(-1), 0.01)
	near(t, "days under the rule", r.Simulation.Rules[0].Days, 54.6-10.123, 1e-9)
}

func TestSimulationNearsTheMeanFieldOnTheWiderModel(t *testing.T) {
	s := load(t, "everything")
	s.Regulator.Limits[0].AtMost = "6000"
	later := s.Clone()
	later.Regulator.From = "45"
	for name, c := range map[string]struct {
		scenario solver.Scenario
		regime   solver.Regime
	}{
		"free spread": {s, solver.FreeSpread}, "equilibrium": {s, solver.FixedPolicy}, "no policy": {s, solver.NoPolicy},
		"flat": {s, solver.FlatContract}, "full": {s, solver.FullContract}, "full, from day 45": {later, solver.FullContract},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			exact, r := solve(t, c.scenario, solver.Settings{Regime: c.regime}), solve(t, c.scenario, simulating(c.regime, 20_000, 6))
			checkShape(t, r)
			got, want := r.Summary, exact.Summary
			for name, pair := range map[string][2]float64{
				"infections": {got.Infections, want.Infections}, "years lost": {got.YearsLost, want.YearsLost},
				"compensated cost": {got.CompensatedCost, want.CompensatedCost}, "payment": {got.ExpectedPayment, want.ExpectedPayment},
				"effort": {got.Costs.Effort, want.Costs.Effort}, "benefits": {got.Costs.Paid, want.Costs.Paid},
				"lives": {got.Costs.Lives, want.Costs.Lives}, "beds": {r.Limits[0].Reached, exact.Limits[0].Reached},
				"days without school": {r.Limits[1].Reached, exact.Limits[1].Reached},
			} {
				if math.Abs(pair[0]-pair[1]) > 0.1*math.Abs(pair[1])+0.002 {
					t.Errorf("%s: %v, and %v in the mean field", name, pair[0], pair[1])
				}
			}
			if h := r.Simulation.Payments; math.Abs(histogramMean(h)-got.ExpectedPayment) > (h.Edges[1]-h.Edges[0])/2+0.02 {
				t.Errorf("the histogram has the mean %v, and the payments %v", histogramMean(h), got.ExpectedPayment)
			}
			near(t, "agent cost", got.AgentCost, want.AgentCost, 0.1)
			near(t, "last of the running total", r.Limits[1].Curve[len(r.Time)-1], r.Limits[1].Reached, 1e-9)
		})
	}
}

func histogramMean(h solver.Histogram) (mean float64) {
	for k, share := range h.Shares {
		mean += share * (h.Edges[k] + h.Edges[k+1]) / 2
	}
	return mean
}

func TestFirstCasesStayWhole(t *testing.T) {
	s := load(t, "few-seeds")
	for _, agents := range []int{0, 1000} {
		r := solve(t, s, simulating(solver.FixedPolicy, agents, 12))
		near(t, "first cases", r.Series[1].Share[0]*5e6, 10, 1e-12)
		near(t, "infections", r.Summary.Infections, 0.8926, 0.015)
		near(t, "peak day", r.Summary.PeakDay, 45.1, 0.05)
	}
	// One case dies out with the chance 1/R0, in a population of any size.
	s.Population, s.States[0].Initial, s.States[1].Initial = "1e9", solver.Rest, "1"
	near(t, "extinction", solve(t, s, simulating(solver.FixedPolicy, 100, 600)).Simulation.Extinction, 0.4, 0.07)

	s.Population, s.States[1].Initial = "", "2e-6"
	assumed, rounded := solve(t, s, simulating(solver.FixedPolicy, 0, 4)), solve(t, s, simulating(solver.FixedPolicy, 1000, 4))
	near(t, "first cases without a population", assumed.Series[1].Share[0]*float64(assumed.Simulation.People), 10, 1e-12)
	near(t, "first cases among few agents", rounded.Series[1].Share[0]*1000, 1, 1e-12)
	for code, r := range map[string]*solver.Result{"population-assumed": assumed, "first-case-rounded-up": rounded} {
		if !slices.ContainsFunc(r.Warnings, func(w solver.Warning) bool { return w.Code == code }) {
			t.Errorf("no warning %s among %v", code, r.Warnings)
		}
	}
}

// Ten arrivals in all are a Poisson number of people and not of agents.
func TestImportsAndThresholdsCountPeopleAmongFewerAgents(t *testing.T) {
	s := solver.Scenario{
		Days: "10", Population: "5e7", States: []solver.State{{Name: "S", Initial: "1"}, {Name: "I"}},
		Transitions: []solver.Transition{{From: "S", To: "I", Rate: "1 / population"}},
		Policy: solver.Policy{Rules: []solver.Rule{
			{Watch: "people(I)", StartAbove: "9", StopBelow: "0", Levels: solver.ByState{{State: "S", Value: "0.5"}}},
		}},
		Regulator: solver.Regulator{Limits: []solver.Limit{{Formula: "people(I)", AtMost: "12"}}},
	}
	sim := solve(t, s, simulating(solver.FreeSpread, 1000, 1500)).Simulation
	near(t, "chance of 10 or more", sim.Rules[0].Chance, 0.5421, 0.05)
	near(t, "chance of 13 or more", sim.Limits[0], 0.2084, 0.04)
	near(t, "median", floats.Max(sim.Bands[1].Median)*5e7, 10, 1e-9)
}

func TestAFormulaThatFailsOnlyByChanceIsNamed(t *testing.T) {
	for key, change := range map[string]func(s *solver.Scenario){
		"transition[2].rate":         func(s *solver.Scenario) { s.Transitions[1].Rate = "0.3 * people(I) / people(I)" },
		"transition[3].rate":         func(s *solver.Scenario) { s.Transitions[2].Rate = "0.1 * (5.5 - people(I))"; s.Policy.Rules = nil },
		"regulator.limit[1].formula": func(s *solver.Scenario) { s.Regulator.Limits[0].Formula = "log(people(I))" },
		"policy.rule[1].watch":       func(s *solver.Scenario) { s.Policy.Rules[0].Watch = "people(R) / people(I)" },
	} {
		s := tinyScenario()
		change(&s)
		solve(t, s, solver.Settings{Regime: solver.FreeSpread})
		_, err := solver.Solve(t.Context(), s, simulating(solver.FreeSpread, 0, 500))
		wantProblem(t, err, key, "in one of the simulated populations, on day ")
	}
}
