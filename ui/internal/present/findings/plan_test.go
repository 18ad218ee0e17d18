package findings_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/present/findings"
)

// study is a made-up optimum for a million people in two groups, with a step for each fortnight of levels.
// Its figures are round, so that what the sentences say can be checked in the head.
func study(levels ...[]float64) findings.Run {
	s := solver.Scenario{
		Days: solver.Number(fmt.Sprint(14 * len(levels))), Population: "1000000", StartDate: "2020-03-14", Currency: "EUR",
		Parameters: []solver.Parameter{{Name: "schools", Value: "1", Lever: true, Lowest: "0", Highest: "1"}},
		Groups: solver.Groups{Names: []string{"young", "old"}, Settings: []solver.ContactSetting{
			{Name: "school", Contacts: [][]solver.Number{{"1", "1"}, {"1", "1"}}, Scale: "schools"},
		}},
		States: []solver.State{
			{Name: "S", Initial: "0.99"}, {Name: "I", Initial: "0.01"}, {Name: "H", Label: "In hospital"},
			{Name: "D", Deceased: true, YearsLost: "10"},
		},
		Transitions: []solver.Transition{
			{From: "S", To: "I", Rate: "0.3", ContactWith: solver.ByState{{State: "I", Value: "1"}}},
			{From: "I", To: "H", Rate: "0.1"}, {From: "H", To: "D", Rate: "0.1", Cost: "1e6"},
		},
		Policy:    solver.Policy{Levels: solver.ByState{{State: "S", Value: "0.9"}}},
		Regulator: solver.Regulator{Limits: []solver.Limit{{Formula: "people(H)", AtMost: "5000"}}},
	}
	result := func(regime solver.Regime, deaths, other, beds float64) *solver.Result {
		r := &solver.Result{
			Kind: solver.KindOptimise, Regime: regime, Converged: true, Warnings: []solver.Warning{},
			Time: []float64{0, float64(14 * len(levels))},
			Summary: solver.Summary{
				Infections: 50 * deaths, PeakInfectious: 0.01, Deaths: deaths, YearsLost: 10 * deaths,
				CompensatedCost: other + 1e6*deaths,
				Costs:           solver.CostSplit{Advice: other, Illness: 1e6 * deaths, Lives: 1e6 * deaths, Compensation: 1e6 * deaths},
			},
			Limits: []solver.LimitOutcome{{AtMost: 5000, Reached: beds, Day: 20, Kept: beds <= 5000}},
		}
		for i := range 8 {
			flat := []float64{0, 0}
			r.Series = append(r.Series, solver.Series{State: s.States[i/2].Name, Share: flat, Level: flat, Contact: flat})
		}
		return r
	}
	best := result(solver.FlatContract, 0.001, 1000, 5000)
	best.Baselines = []*solver.Result{result(solver.FixedPolicy, 0.002, 1500, 7000), result(solver.NoPolicy, 0.006, 0, 30000)}
	for k, level := range levels {
		best.Plan = append(best.Plan, solver.PlanStep{
			From: float64(14 * k), To: float64(14*k + 14),
			Levels: map[string][]float64{"S": level, "I": level, "H": {1}}, Set: map[string]float64{"schools": 1},
		})
	}
	r := findings.Of(store.Run{Scenario: s, Result: best}, true, true)
	r.Overview.Parameters = map[string][]float64{"schools": {1}}
	return r
}

func forAll(levels ...float64) findings.Run {
	var steps [][]float64
	for _, level := range levels {
		steps = append(steps, []float64{level})
	}
	return study(steps...)
}

func says(t *testing.T, sentences []string, want string) {
	t.Helper()
	if got := strings.Join(sentences, " "); !strings.Contains(got, want) || want == "" && got != "" {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestAPlanIsToldInDates(t *testing.T) {
	r := forAll(1, 0.5, 1)
	says(t, r.PlanWords(), "From 28 March to 10 April 2020 cut contacts by half. Keep schools open throughout.")
	r.Result.Plan[1].Set["schools"] = 0
	says(t, r.PlanWords(), "From 28 March to 10 April keep schools closed.")
	says(t, forAll(1, 1).PlanWords(), "Ask for no cut in contacts at any time.")

	table := forAll(0.5, 0.501, 1).PlanTable()
	want := "[[From To Level Schools] [14 Mar 2020 10 Apr 2020 0.50 (50% cut) open] [11 Apr 2020 24 Apr 2020 normal open]]"
	if got := fmt.Sprint(table.Lines()); got != want {
		t.Errorf("the table is %s", got)
	}
}

func TestALongPlanIsToldInThreePhasesThatHideNoPause(t *testing.T) {
	words := forAll(1, 0.4, 0.5, 0.6, 1, 1, 1, 1, 0.3, 1, 0.3, 1, 0.3, 1, 0.3, 1).PlanWords()
	if strings.Count(words[0], ";") != 2 {
		t.Errorf("the phases are %q", words[0])
	}
	says(t, words, "From 28 March to 8 May 2020 cut contacts by 60%, easing to 40%;")
	says(t, words, "on and off, by up to 70%")
}

func TestAPlansCautions(t *testing.T) {
	r := forAll(0.5, 0.5, 1)
	says(t, r.PlanCautions(), "")
	r.Result.Warnings = []solver.Warning{{Code: "still-growing", Text: "Growing."}}
	says(t, r.PlanCautions(), "From 11 Apr 2020 the plan lets go only because the horizon is near")

	held := forAll(0.5, 0.5, 0.5)
	held.Result.Warnings = r.Result.Warnings
	says(t, held.PlanCautions(), "")
	held.Result.Summary.Deaths = 0.003
	says(t, held.PlanCautions(), "costs more lives than the fixed policy: 3,000 against 2,000. It saves €500 million")

	says(t, study([]float64{0.9, 0.8}, []float64{0.9, 0.2}, []float64{1}).PlanCautions(),
		"from 28 March to 10 April 2020 their levels are as far apart as 0.20 for old and 0.90 for young")
}

func TestLevelsByGroupAreToldByTheirMean(t *testing.T) {
	r := study([]float64{0.8, 0.2}, []float64{0.8, 0.2})
	r.Overview.GroupShares = []float64{0.5, 0.5}
	says(t, r.PlanWords(), "On average over the groups, from 14 March to 10 April 2020 cut contacts by half. "+
		"Over the whole plan, the cut is deepest for old (80%) and lightest for young (20%).")
}

func TestAnEarlyEasingIsNotBlamedOnTheHorizon(t *testing.T) {
	r := forAll(0.1, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.8)
	r.Result.Warnings = []solver.Warning{{Code: "still-growing", Text: "Growing."}}
	r.Result.Time, r.Result.Reproduction = []float64{0, 14, 126, 140}, []float64{0.1, 1.01, 1.04, 1.6}
	says(t, r.PlanCautions(), "From 18 Jul 2020 the plan lets go")
}

func TestALeverThatFadesIsOnePhase(t *testing.T) {
	r := forAll(1, 1, 1, 1, 1, 1, 1, 1, 1, 1)
	for k, step := range r.Result.Plan {
		step.Set["schools"] = float64(k) / 10
	}
	says(t, r.PlanWords(), "From 14 March to 31 July 2020 keep schools closed, rising to 90% open.")
}

func TestALimitHasItsPriceOrItsExcess(t *testing.T) {
	r, price := forAll(0.5, 0.5), 0.02
	r.Result.Limits[0].Price = &price
	says(t, r.LimitWords(), "In hospital: a peak of 5,000 on 3 Apr 2020, at the limit of 5,000. 100 more beds would save about €2.00 million.")
	r.Result.Limits[0] = solver.LimitOutcome{AtMost: 5000, Reached: 7200, Day: 20}
	says(t, r.LimitWords(), "No plan was found that keeps the limit on In hospital. This is the closest.")
	says(t, r.LimitWords(), "which is 2,200 over the limit of 5,000.")
}

func TestHeadlinesAreInLivesAndMoneyAgainstNoPolicy(t *testing.T) {
	r := forAll(0.5, 0.5)
	var cards []string
	for _, h := range r.Headlines(r.Baseline()) {
		cards = append(cards, strings.Join([]string{h.Label, h.Value, h.Note, h.Change}, "|"))
	}
	for _, want := range []string{
		"Deaths|1,000||−5,000", "Life-years lost|10,000||−50,000", "In hospital, peak|5,000|at the limit|−25,000",
		"Total cost|€2.00 billion|€2,000 a head|−€4.00 billion", "Cost per death averted|€200,000|against no policy|",
	} {
		says(t, cards, want)
	}
	says(t, r.Anarchy(), "Having no policy would cost 3.00 times as much (the price of anarchy), and would pass the limit on In hospital.")
	total := 0.0
	for _, part := range r.Parts(r.Result) {
		total += part.Cost
	}
	if total != r.Result.Summary.CompensatedCost {
		t.Errorf("the parts %v do not add up", r.Parts(r.Result))
	}
}

func TestTheFrontierIsReadBelowAndBesideTheFixedPolicy(t *testing.T) {
	r := forAll(0.5)
	point := func(other, deaths float64, converged bool) solver.FrontierPoint {
		return solver.FrontierPoint{OtherCost: other, Deaths: deaths, Converged: converged}
	}
	r.Result.Frontier = []solver.FrontierPoint{
		point(0, 0.003, true), point(1000, 0.001, true), point(1200, 0, false), point(1400, 0.0015, true), point(2000, 0.0005, true),
	}
	says(t, r.FrontierWords(), "the same money could save about 1,250 lives; the same lives could cost at least €500 million less.")
	r.Result.Frontier[0] = point(900, 0.0021, true)
	says(t, r.FrontierWords(), "the same lives could cost about €591 million less.")
	r.Result.Frontier = r.Result.Frontier[1:2]
	says(t, r.FrontierWords(), "save at least 1,000 lives; the same lives could cost at least €500 million less.")
	r.Result.Frontier = []solver.FrontierPoint{point(1600, 0.001, true)}
	says(t, r.FrontierWords(), "No plan here beats the fixed policy on both lives and money, but that policy passes the limit on In hospital.")
}

func TestAShortenedTableHasTheDatesOfTheSentence(t *testing.T) {
	plan := forAll(1, 0.3, 0.34, 0.3, 0.35, 0.41, 0.6, 0.7, 0.62, 0.72, 0.97, 0.9, 1, 1).Plan()
	table, _ := plan.ShortTable(5)
	sentence, rows := plan.Words()[0], fmt.Sprint(table.Rows)
	dates := regexp.MustCompile(`\d+ [A-Z][a-z]{2}`).FindAllString(sentence, -1)
	if len(dates) != 6 || slices.ContainsFunc(dates, func(date string) bool { return !strings.Contains(rows, date) }) {
		t.Errorf("%q stands above %s", sentence, rows)
	}
	says(t, []string{plan.LevelNote()}, "a cut of 70% lowers transmission by 91%")
}
