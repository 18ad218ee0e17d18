// Package assets holds what is built into the program: its identity, its icon and its example
// scenarios.
package assets

import (
	"embed"
	"fmt"

	"cordon/solver"
	"cordon/store/scenariofile"
)

// These repeat FyneApp.toml, which an installed program cannot find. A test keeps the two alike.
const (
	ID      = "app.cordon.Cordon"
	Name    = "Cordon"
	Version = "2.0.0"
)

// Icon is a PNG of 256 × 256 pixels, drawn from icon.svg.
//
//go:embed icon.png
var Icon []byte

//go:embed scenarios
var scenarios embed.FS

// An Example is a built-in scenario.
type Example struct {
	// ID is a short name that never changes, such as "early-lockdown".
	ID string
	// Regime is the one that the example is meant to show.
	Regime solver.Regime
	// Paper marks the paper's experiments, and Published the cases of other authors. Of the others, all
	// but the study of Italy have illustrative numbers.
	Paper, Published bool
	// Scenario has a name and notes to show.
	Scenario solver.Scenario
}

// Examples returns fresh copies of the built-in scenarios, the paper's first.
func Examples() []Example {
	examples := []Example{
		{ID: "free-spread", Regime: solver.FreeSpread, Paper: true},
		{ID: "no-lockdown", Regime: solver.FixedPolicy, Paper: true},
		{ID: "late-lockdown", Regime: solver.FixedPolicy, Paper: true},
		{ID: "early-lockdown", Regime: solver.FixedPolicy, Paper: true},
		{ID: "sir-regulator", Regime: solver.FullContract, Paper: true},
		{ID: "seird-regulator", Regime: solver.FullContract, Paper: true},
		{ID: "italy-2020", Regime: solver.FixedPolicy},
		{ID: "published-sidarthe", Regime: solver.FixedPolicy, Published: true},
		{ID: "published-farboodi", Regime: solver.FixedPolicy, Published: true},
		{ID: "published-doncel", Regime: solver.FixedPolicy, Published: true},
		{ID: "published-ceiling", Regime: solver.FlatContract, Published: true},
		{ID: "published-budget", Regime: solver.FlatContract, Published: true},
		{ID: "hospital-ceiling", Regime: solver.FullContract},
		{ID: "three-ages", Regime: solver.FixedPolicy},
		{ID: "two-cities", Regime: solver.FixedPolicy},
		{ID: "waning-immunity", Regime: solver.FixedPolicy},
		{ID: "two-strains", Regime: solver.FixedPolicy},
	}
	for i := range examples {
		data, err := scenarios.ReadFile("scenarios/" + examples[i].ID + scenariofile.Extension)
		if err == nil {
			examples[i].Scenario, err = scenariofile.Parse(data)
		}
		if err != nil {
			// The files are fixed when the program is built, and the tests read them all.
			panic(fmt.Sprintf("built-in scenario %s: %v", examples[i].ID, err))
		}
	}
	return examples
}

// Find returns the example with this ID.
func Find(id string) (example Example, found bool) {
	for _, example := range Examples() {
		if example.ID == id {
			return example, true
		}
	}
	return Example{}, false
}
