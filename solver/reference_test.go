package solver_test

import (
	"encoding/json"
	"os"
	"testing"

	"cordon/solver"
)

// The reference values come from an independent solver and are good to about 1e-6.
func TestReferenceValues(t *testing.T) {
	type figures struct {
		Peak          *float64           `json:"peak_infectious"`
		PeakDay       *float64           `json:"peak_day"`
		Infections    *float64           `json:"infections"`
		AgentCost     *float64           `json:"agent_cost"`
		Payment       *float64           `json:"expected_payment"`
		RegulatorCost *float64           `json:"regulator_cost"`
		Final         map[string]float64 `json:"final"`
	}
	var cases []struct {
		Scenario string
		Regime   solver.Regime
		Summary  figures
	}
	text, err := os.ReadFile("testdata/reference.json")
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(text, &cases); err != nil || len(cases) == 0 {
		t.Fatalf("%d cases: %v", len(cases), err)
	}
	for _, c := range cases {
		t.Run(c.Scenario+"/"+string(c.Regime), func(t *testing.T) {
			r := solve(t, load(t, c.Scenario), solver.Settings{Regime: c.Regime})
			checkShape(t, r)
			got, want, tolerance := r.Summary, c.Summary, 3e-6
			near(t, "regulator's cost", got.RegulatorCost, *want.RegulatorCost, tolerance)
			if r.Kind == solver.KindOptimise {
				// The cost is flat at its minimum, so the other figures are less sharply defined.
				tolerance = 2e-4
			}
			given := func(what string, got float64, want *float64, tolerance float64) {
				if want != nil {
					near(t, what, got, *want, tolerance)
				}
			}
			given("peak", got.PeakInfectious, want.Peak, tolerance)
			given("peak day", got.PeakDay, want.PeakDay, 3e-3)
			given("infections", got.Infections, want.Infections, tolerance)
			given("agent cost", got.AgentCost, want.AgentCost, tolerance)
			given("payment", got.ExpectedPayment, want.Payment, tolerance)
			for state, share := range want.Final {
				near(t, "final "+state, got.Final[state], share, tolerance)
			}
			if c.Regime != solver.FreeSpread {
				near(t, "exploitability", got.Exploitability, 0, 1e-8)
			}
		})
	}
}

func TestSEIRDOptimumShutsTheSusceptibleIn(t *testing.T) {
	r := solve(t, load(t, "seird-regulator"), solver.Settings{Kind: solver.KindOptimise})
	for k, day := range r.Time {
		if contact := r.Series[0].Contact[k]; day < 10.9 && contact > 1e-6 || day > 11.3 && contact < 0.01 {
			t.Errorf("the susceptible have contact %v on day %v; want 0 until day 11.1 only", contact, day)
		}
		if level := r.Series[3].Level[k]; level != 1 {
			t.Fatalf("the level of the recovered changes no cost, but is %v and not the advised 1", level)
		}
	}
}
