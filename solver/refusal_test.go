package solver_test

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"cordon/solver"
)

type spoiler struct {
	key, words string
	spoil      func(s *solver.Scenario)
}

func countTo(n int, step float64) solver.Number {
	items := make([]string, n)
	for k := range items {
		items[k] = fmt.Sprint(float64(k+1) * step)
	}
	return solver.Number("[" + strings.Join(items, ",") + "]")
}

func TestFormat2IsRefusedByNameWhereItHasNoMeaning(t *testing.T) {
	type scenario = *solver.Scenario
	// averse leaves nothing that risk aversion rules out.
	averse := func(s scenario) {
		s.RiskAversion, s.DiscountRate, s.Policy.DailyPayment, s.Transitions[4].Reward = "0.1", "", nil, ""
	}
	for _, c := range []spoiler{
		{"discount_rate", "set risk_aversion to 0", func(s scenario) { averse(s); s.DiscountRate = "0.03" }},
		{"transition[5].reward", "set risk_aversion to 0", func(s scenario) { averse(s); s.Transitions[4].Reward = "1" }},
		{"policy.daily_payment", "set risk_aversion to 0", func(s scenario) { averse(s); s.Policy.DailyPayment = s.Policy.Payment }},
		{"transition[1].effort_weight", "only through their contacts", func(s scenario) { s.Transitions[0].EffortWeight = "1" }},
		{"transition[1].limit", "only a plain transition", func(s scenario) { s.Transitions[0].Limit = "10" }},
		{"transition[5].limit", "only a plain transition", func(s scenario) { s.Transitions[4].Limit = "10" }},
		{"transition[11].order", "give a limit", func(s scenario) { s.Transitions[10].Limit = "" }},
		{"transition[11].order", `did you mean "old"`, func(s scenario) { s.Transitions[10].Order = []string{"olde"} }},
		{"state[3].years_lost", "mark the state as deceased", func(s scenario) { s.States[2].YearsLost = "1" }},
		{"state[1].deviation_weight", "constant", func(s scenario) { s.States[0].DeviationWeight = "season" }},
		{"state[2].final_cost", "constant", func(s scenario) { s.States[1].FinalCost = "people(H)" }},
		{"regulator.limit[1].at_most", "constant", func(s scenario) { s.Regulator.Limits[0].AtMost = "600 * schools" }},
		{"alike", "deceased", func(s scenario) { s.Alike = [][]string{{"S", "D"}} }},
		{"alike", "two sets", func(s scenario) { s.Alike = append(s.Alike, []string{"E", "R"}) }},
		{"alike", "at least two", func(s scenario) { s.Alike = [][]string{{"S"}} }},
		{"deviation_shape", "squared or log", func(s scenario) { s.DeviationShape = "cubic" }},
		{"groups.contacts", "remove either", func(s scenario) { s.Groups.Contacts = s.Groups.Settings[0].Contacts }},
		{"parameters.schools", "needs lowest and highest", func(s scenario) { s.Parameters[0].Highest = "" }},
		{"parameters.schools", "cannot also change on dates", func(s scenario) { s.Parameters[0].On, s.Parameters[0].Becomes = "[5]", "[0]" }},
		{"parameters.variant.on", "in order", func(s scenario) { s.Parameters[2].On = "[70, 40]" }},
		{"parameters.season.gradually", "give the days", func(s scenario) { s.Parameters[4].Gradually = true }},
		{"policy.period[1].set.doses", "not a lever", func(s scenario) { s.Policy.Periods[0].Set[0].Lever = "doses" }},
		{"policy.period[1].set.bonus", "from 0 to 2", func(s scenario) { s.Policy.Periods[0].Set[0].Value = "3" }},
		{"policy.rule[1].stop_below", "without end", func(s scenario) { s.Policy.Rules[0].StopBelow = "500" }},
		{"regulator.from", "give a day", func(s scenario) { s.Regulator.From = "120" }},
		{"regulator.cost[1].weight", "only its formula", func(s scenario) { s.Regulator.Costs[0].Weight = "2" }},
		{"regulator.cost[2].formula", "make the kind formula", func(s scenario) { s.Regulator.Costs[1].Formula = "1" }},

		{"policy.rule", "at most 20", func(s scenario) { s.Policy.Rules = slices.Repeat(s.Policy.Rules, 21) }},
		{"regulator.limit", "at most 20", func(s scenario) { s.Regulator.Limits = slices.Repeat(s.Regulator.Limits, 11) }},
		{"groups.setting", "at most 12", func(s scenario) { s.Groups.Settings = slices.Repeat(s.Groups.Settings, 5) }},
		{"parameters", "21 levers", func(s scenario) { s.Parameters = append(s.Parameters, slices.Repeat(s.Parameters[:1], 19)...) }},
		{"parameters", "more than 4000 days", func(s scenario) {
			s.Parameters[3].On, s.Parameters[3].Becomes = countTo(4100, 1.0/64), countTo(4100, 1)
		}},
		{"parameters.doses.on", "20000", func(s scenario) { s.Parameters[3].On, s.Parameters[3].Becomes = countTo(20_001, 1), countTo(20_001, 1) }},
		{"discount_rate", "from 0 to 10", func(s scenario) { s.DiscountRate = "11" }},
	} {
		s := load(t, "everything")
		c.spoil(&s)
		_, err := solver.Solve(t.Context(), s, solver.Settings{})
		wantProblem(t, err, c.key, c.words)
	}
}

var dayInMessage = regexp.MustCompile(`on day ([0-9.]+)`)

// Recovery is the only flow, so that people(R) is 1000·(1 − exp(−day/10)), and passes 500 on day 6.93.
func TestAFormulaThatFailsOnTheWayIsNamedWithItsDay(t *testing.T) {
	type scenario = *solver.Scenario
	const late, never = "sqrt(500 - people(R))", "log(6.93 - day)"
	for _, c := range []spoiler{
		{"transition[1].rate", "turns negative", func(s scenario) { s.Transitions[0].Rate = "0.5 - share(R)" }},
		{"transition[1].rate", "turns negative", func(s scenario) { s.Transitions[0].Rate = "1 - day / 6.93" }},
		{"transition[1].rate", "keep it from 0 to 10000", func(s scenario) { s.Transitions[0].Rate = "1e-9 * exp(min(100, day * 4.32))" }},
		{"transition[1].contact_with.A", "not a finite", func(s scenario) { s.Transitions[0].ContactWith[0].Value = late }},
		{"transition[2].cost", "not a finite", func(s scenario) { s.Transitions[1].Cost = late }},
		{"transition[2].reward", "not a finite", func(s scenario) { s.Transitions[1].Reward = never }},
		{"transition[3].limit", "turns negative", func(s scenario) {
			s.Transitions = append(s.Transitions, solver.Transition{From: "S", To: "A", Rate: "0", Limit: "500 - people(R)"})
		}},
		{"state[2].daily_cost", "not a finite", func(s scenario) { s.States[1].DailyCost = late }},
		{"policy.daily_payment.I", "not a finite", func(s scenario) { s.Policy.DailyPayment = solver.ByState{{State: "I", Value: late}} }},
		{"groups.setting[1].scale", "turns negative", func(s scenario) {
			s.Groups.Settings = []solver.ContactSetting{{Name: "work", Contacts: [][]solver.Number{{"1"}}, Scale: "0.5 - share(R)"}}
		}},
		{"policy.rule[1].watch", "not a finite", func(s scenario) { s.Policy.Rules = []solver.Rule{{Watch: late, StartAbove: "99", StopBelow: "1"}} }},
		{"regulator.cost[1].formula", "not a finite", func(s scenario) { s.Regulator.Costs = []solver.Cost{{Kind: solver.CostFormula, Formula: late}} }},
		{"regulator.limit[1].formula", "not a finite", func(s scenario) { s.Regulator.Limits = []solver.Limit{{Formula: never, AtMost: "9"}} }},
	} {
		for _, settings := range []solver.Settings{
			{}, {Regime: solver.FreeSpread}, {Method: solver.MethodEuler}, flat, full, simulating("", 100, 2), {Method: solver.MethodNeural},
		} {
			s := solver.Scenario{
				Days: "20", Population: "1000", States: []solver.State{{Name: "S"}, {Name: "I", Initial: "1"}, {Name: "R"}, {Name: "A"}},
				Transitions: []solver.Transition{
					{From: "S", To: "A", Rate: "0.1", ContactWith: solver.ByState{{State: "A", Value: "1"}}}, {From: "I", To: "R", Rate: "0.1"},
				},
			}
			if c.spoil(&s); s.Policy.Rules != nil && (settings.Regime == solver.FlatContract || settings.Regime == solver.FullContract) {
				continue
			}
			_, err := solver.Solve(t.Context(), s, settings)
			wantProblem(t, err, c.key, c.words)
			if found := dayInMessage.FindStringSubmatch(fmt.Sprint(err)); found == nil {
				t.Errorf("%s %s: no day in %v", settings.Regime, settings.Method, err)
			} else if day, _ := strconv.ParseFloat(found[1], 64); math.Abs(day-6.93) > 0.02 {
				t.Errorf("%s %s: %v; want day 6.93", settings.Regime, settings.Method, err)
			}
		}
	}
}

func TestARuleThatNeverRestsIsRefused(t *testing.T) {
	s := load(t, "sir-no-lockdown")
	s.Policy.Rules = []solver.Rule{{Watch: "share(I)", StartAbove: "0.150001", StopBelow: "0.15", Levels: solver.ByState{{State: "S", Value: "0"}}}}
	for _, settings := range []solver.Settings{{}, {Regime: solver.FreeSpread}, {Method: solver.MethodEuler, Step: 0.001}} {
		_, err := solver.Solve(t.Context(), s, settings)
		wantProblem(t, err, "policy.rule[1].stop_below", "switched 500 times")
	}
}
