package findings_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/present/findings"
	"cordon/ui/internal/widget/workbench/benchtest"
)

func TestALockdownIsComparedWithNoPolicy(t *testing.T) {
	s := benchtest.SIR()
	s.Policy = solver.Policy{Levels: solver.ByState{{State: "S", Value: "0"}}}
	r := solved(t, s, solver.Settings{Against: findings.Against(s, solver.Settings{})})
	if card := r.Headlines(r.Baseline())[0]; card.Change != "−78.5 points" {
		t.Errorf("a total lockdown gives %+v", card)
	}
	s = s.WithoutPolicy()
	r = solved(t, s, solver.Settings{Against: findings.Against(s, solver.Settings{})})
	if len(r.Result.Baselines) != 1 || r.RegimeName(r.Baseline()) != "Nobody adapts" {
		t.Errorf("no policy is compared with %s", r.RegimeName(r.Baseline()))
	}
}

func TestRunsAreNotRankedByCostAcrossHorizonsOrUnits(t *testing.T) {
	first := solved(t, benchtest.SIR(), solver.Settings{})
	for want, change := range map[string]func(*solver.Scenario){
		"different numbers of days": func(s *solver.Scenario) { s.Days = "25" },
		"different units":           func(s *solver.Scenario) { s.Currency = "EUR" },
		"different rates":           func(s *solver.Scenario) { s.DiscountRate = "0.03" },
	} {
		s := benchtest.SIR()
		change(&s)
		second := solved(t, s, solver.Settings{})
		text := strings.Join(strings.Fields(findings.Text(first.Run, second.Run)), " ")
		if !strings.Contains(text, want) || strings.Contains(text, "head: lowest") {
			t.Errorf("%s: %s", want, text)
		}
		for _, card := range second.HeadlinesAgainst(first) {
			if strings.HasPrefix(card.Label, "Total cost") && card.Change != "not comparable" {
				t.Errorf("%s: against a pinned run, the card is %+v", want, card)
			}
		}
	}
}

func TestBudgetsInTwoCurrenciesAreNotSubtracted(t *testing.T) {
	in := func(currency string, pay solver.Number) findings.Run {
		s := benchtest.SIR()
		s.Currency, s.Population, s.Policy.DailyPayment = currency, "1000", solver.ByState{{State: "I", Value: pay}}
		s.Regulator.Limits = []solver.Limit{{Name: "Budget", InTotal: true, AtMost: "1e9", Formula: edit.Quantity{Counting: edit.Payments}.Formula(s)}}
		return solved(t, s, solver.Settings{})
	}
	for currency, comparable := range map[string]bool{"EUR": true, "USD": false} {
		cards := in("EUR", "0.5").HeadlinesAgainst(in(currency, "0.2"))
		k := slices.IndexFunc(cards, func(h findings.Headline) bool { return h.Label == "Budget, in all" })
		if k < 0 || cards[k].Change == "" || (cards[k].Change != "not comparable") != comparable {
			t.Errorf("against %s: %+v", currency, cards)
		}
	}
}

func TestWhoIsCountedIsSaid(t *testing.T) {
	s := solver.Scenario{
		Days: "100", Population: "1000000",
		States: []solver.State{
			{Name: "S", Initial: "994870"}, {Name: "E", Initial: "30"}, {Name: "I", Initial: "100"}, {Name: "R"},
			{Name: "D", Initial: "5000", Deceased: true},
		},
		Transitions: []solver.Transition{
			{From: "S", To: "E", Rate: "0.01", ContactWith: solver.ByState{{State: "I", Value: "1"}}},
			{From: "S", To: "E", Rate: "1e-6"}, {From: "E", To: "I", Rate: "0.3"}, {From: "I", To: "R", Rate: "0.2"},
		},
	}
	says(t, solved(t, s, solver.Settings{}).Sentences(),
		"Infections leave out the 130 infected on day 0 and 99 imported cases; deaths include the 5,000 dead on day 0.")
}

func TestARunOfTheFirstReleaseGetsItsWarnings(t *testing.T) {
	s := benchtest.SIR()
	s.Days = "5"
	old := *solved(t, s.WithoutPolicy(), solver.Settings{}).Result
	old.Warnings = nil
	says(t, []string{findings.Text(store.Run{Scenario: s.WithoutPolicy(), Result: &old})}, "Warning: The epidemic is still growing")
}

func TestDailyRowsAreRightForAnyTimes(t *testing.T) {
	cubic := func(x float64) float64 { return x + x*x*x/100 }
	r := &solver.Result{Time: []float64{0, 0.3, 2.5, 3.1, 4.4, 5.5, 7, 7.25, 9, 10.5}, Changes: []float64{4.4}}
	var total, level []float64
	for _, time := range r.Time {
		// The total has a kink where the level jumps.
		total, level = append(total, cubic(time)+5*max(0, time-4.4)), append(level, map[bool]float64{true: 1}[time < 4.4])
	}
	days, sum := findings.DailyOf(r), 0.0
	for row, day := range days.Days {
		sum += days.New(total, row)
		if want := cubic(day) + 5*max(0, day-4.4); math.Abs(sum-want) > 1e-12 {
			t.Errorf("by day %v the rows add up to %v, want %v", day, sum, want)
		}
		if got := days.Jumping(level, row); (got == 1) != (day < 4.4) || (got == 0) != (day > 4.4) || days.Date(row) != float64(row) {
			t.Errorf("day %v is dated %v and has the level %v", day, days.Date(row), got)
		}
	}
	if len(days.Days) != 12 {
		t.Errorf("the days are %v", days.Days)
	}
}
