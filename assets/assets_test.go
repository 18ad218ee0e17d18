package assets_test

import (
	"bytes"
	"image/png"
	"os"
	"testing"

	"github.com/BurntSushi/toml"

	"cordon/assets"
	"cordon/solver"
	"cordon/store/scenariofile"
)

func TestIdentityMatchesPackaging(t *testing.T) {
	type details struct{ ID, Name, Version, Icon string }
	var file struct{ Details details }
	if _, err := toml.DecodeFile("../FyneApp.toml", &file); err != nil {
		t.Fatal(err)
	}
	if want := (details{assets.ID, assets.Name, assets.Version, "assets/icon.png"}); file.Details != want {
		t.Errorf("FyneApp.toml has %+v, the program %+v", file.Details, want)
	}
	if icon, err := png.DecodeConfig(bytes.NewReader(assets.Icon)); err != nil || icon.Width != 256 || icon.Height != 256 {
		t.Errorf("icon: %+v, %v", icon, err)
	}
}

func TestEveryFileIsOfferedAndSavesUnchanged(t *testing.T) {
	files, err := os.ReadDir("scenarios")
	if err != nil || len(files) != len(assets.Examples()) {
		t.Fatalf("%d files for %d examples: %v", len(files), len(assets.Examples()), err)
	}
	for _, e := range assets.Examples() {
		want, _ := os.ReadFile("scenarios/" + e.ID + ".toml")
		got, err := scenariofile.Format(e.Scenario)
		if err != nil || !bytes.Equal(got, bytes.ReplaceAll(want, []byte("\r"), nil)) {
			t.Errorf("%s changes when saved (%v):\n%s", e.ID, err, got)
		}
	}
}

func TestExamplesAreDescribedAndConverge(t *testing.T) {
	for _, e := range assets.Examples() {
		t.Run(e.ID, func(t *testing.T) {
			for _, p := range e.Scenario.Parameters {
				inRange, err := e.Scenario.Evaluate("min(" + solver.Number(p.Name) + " - " + p.Lowest + ", " + p.Highest + " - " + solver.Number(p.Name) + ")")
				if p.Label == "" || p.Hint == "" || p.Lowest != "" && (err != nil || inRange[0] < 0) {
					t.Errorf("%+v lacks a label, a hint or a range that holds it: %v", p, err)
				}
			}
			result, err := solver.Solve(t.Context(), e.Scenario, solver.Settings{Regime: e.Regime})
			if err != nil {
				t.Fatal(err)
			}
			if !result.Converged {
				t.Error(result.Status)
			}
		})
	}
}
