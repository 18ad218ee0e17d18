package findings_test

import (
	"fmt"
	"strings"
	"testing"

	"cordon/solver"
	"cordon/ui/internal/present/findings"
)

// withFutures gives a study five futures, of which the last failed.
func withFutures(name, digest string, deaths ...float64) findings.Run {
	r := forAll(0.5, 0.5)
	r.Name, r.Result.Forecast = name, &solver.Forecast{
		Draws: 5, Failed: []int{4}, Tolerance: 1e-4,
		Parameters: []solver.DrawnParameter{{Name: "R0", Digest: digest}, {Name: "stay"}},
		Outcomes: map[string]solver.Spread{
			"deaths": {Q025: 0.000512345, Q975: 0.0123456}, "compensated_cost": {Q025: 1500, Q975: 13000}, "limit.1": {Q025: 10, Q975: 20},
		},
		Influences: map[string][]solver.Influence{"deaths": {{Name: "stay", Share: 0.8}, {Name: "R0", Share: 0.1}}},
		Limits:     []solver.LimitChance{{Chance: 0.996}},
		ByDraw:     map[string][]float64{"deaths": append(deaths, 0)},
	}
	return r
}

func TestFuturesGiveIntervalsChancesAndWhatMattersMost(t *testing.T) {
	r := withFutures("A", "x", 1, 2, 3, 4)
	for _, want := range []string{
		"Over 4 futures (1 more failed), the 95% interval of deaths is 512 to 12,300, and that of the total cost is €1.50 billion to €13.0 billion.",
		"The limit on In hospital is passed in over 99% of the futures.", "is stay: knowing it would remove 80% of the variance.",
	} {
		says(t, r.FutureWords(), want)
	}
	cards := []string{fmt.Sprint(r.Headlines(nil))}
	says(t, cards, "Deaths 1,000 512 to 12k")
	says(t, cards, "€1.5bn to €13bn")
	for _, card := range r.Headlines(nil) {
		if card.Risky != strings.HasPrefix(card.Note, "over in") {
			t.Errorf("the card %+v is wrongly marked", card)
		}
	}
	if first := r.Doubts().Rows[0]; first[0] != "stay" || first[2] != "80%" {
		t.Errorf("the weightiest doubt is %q", first)
	}
}

func TestPoliciesAreComparedOnTheSameDrawsOnly(t *testing.T) {
	a, b := withFutures("A", "x", 0.002, 0.003, 0.004, 0.005), withFutures("B", "x", 0.001, 0.002, 0.003, 0.006)
	says(t, findings.Compared([]findings.Run{a, b}), "“B” costs fewer lives than “A” in 75% of the futures: typically 1,000 fewer (95% interval: 1,000 fewer to ")
	says(t, findings.Compared([]findings.Run{b, a}), "“A” costs more lives than “B” in 75% of the futures")
	says(t, findings.Compared([]findings.Run{a, withFutures("C", "y", 1, 1, 1, 1)}), "are not of the same futures")
}

func TestAPosteriorSaysWhetherItMixedAndWhatItForetold(t *testing.T) {
	r, until := forAll(1), 15.0
	r.Scenario.Observed = []solver.Observation{{Name: "Deaths"}}
	r.Result.Fit = &solver.Fit{
		Loss: solver.NegativeBinomial, Until: &until, Estimates: []solver.Estimate{{Name: "R0", Value: 2.5}}, Sampling: &solver.Sampling{},
		Series: []solver.FittedSeries{{Band: &solver.Fan{}, Fitted: solver.Coverage{Count: 4, Within95: 4}, Later: solver.Coverage{Count: 9, Within95: 6, Within50: 2}}},
	}
	r.Result.Posterior = map[string]solver.Marginal{"R0": {Spread: solver.Spread{Q025: 2, Q50: 2.4, Q975: 3}, ESS: 90, RHat: 1.2}}
	says(t, r.FitWords(), "to the data up to 29 Mar 2020")
	says(t, r.FitWords(), "has not mixed")
	says(t, r.FitWords(), "holds 4 of 4 fitted values, and 6 of the 9 that came after")
	says(t, r.Estimates().Rows[0], "R0 2.5000 2.400 2.00 to 3.00 1.200 90")
}

func TestADifferenceTooSmallToShowRanksNothing(t *testing.T) {
	a, b := forAll(1), forAll(1)
	a.Result.Summary.Infections, b.Result.Summary.Infections = 0.5, 0.5+1e-9
	says(t, findings.Compared([]findings.Run{a, b}), "Infections: about ")
}
