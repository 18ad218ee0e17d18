package cli_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"cordon/solver"
)

const school = `format = 2
days = 14
population = 763
[parameters]
beta = { value = 1.5, range = [0.5, 4] }
gamma = { value = 0.5, range = [0.1, 1.5] }
[[state]]
name = "S"
initial = 762
[[state]]
name = "I"
initial = 1
[[state]]
name = "R"
[[transition]]
from = "S"
to = "I"
rate = "beta"
contact_with = { I = 1 }
[[transition]]
from = "I"
to = "R"
rate = "gamma"
[[observed]]
states = ["I"]
days = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
values = [3, 8, 26, 76, 225, 298, 258, 233, 189, 128]
`

func TestAStoredPosteriorFeedsAForecast(t *testing.T) {
	term := newTerminal(t)
	term.write("school.toml", school)
	fit := term.result("fit school.toml --vary beta,gamma --loss negative-binomial --until 8 --posterior --save --out fit.cordon")
	if later := fit.Fit.Series[0].Later; later.Count != 2 {
		t.Errorf("after day 8: %+v", later)
	}
	for _, from := range []string{"1", "fit.cordon"} {
		r := term.result("forecast school.toml --draws 200 --out futures.cordon --from " + from)
		beta, want := r.Forecast.Parameters[0], fit.Posterior["beta"]
		if !beta.Sampled || math.Abs(beta.Mean-want.Mean) > want.SD/3 || math.Abs(r.Summary.Infections-fit.Summary.Infections) > 1e-6 {
			t.Errorf("from %s, beta is %+v, and the central line has %g infections", from, beta, r.Summary.Infections)
		}
		if stored := term.result("show futures.cordon"); stored.Forecast.Outcomes["infections"] != r.Forecast.Outcomes["infections"] {
			t.Errorf("the stored forecast has %+v", stored.Forecast.Outcomes["infections"])
		}
	}
	for _, command := range []string{"forecast school.toml --draws 20 --set beta=2", "forecast school.toml --draws 20 --set beta=2 --from 1"} {
		if p := term.result(command).Forecast.Parameters; len(p) != 1 || p[0].Name != "gamma" {
			t.Errorf("%s varies %+v", command, p)
		}
	}
	term.ok("equilibrium school.toml --save")
	for command, words := range map[string]string{
		"forecast school.toml --from 2": "--posterior", "forecast sir.toml --from 1": "lacks", "forecast sir.toml": "has a range",
		"forecast school.toml --draws 1e6": "--draws", "fit school.toml --vary beta --until soon": "--until",
	} {
		if status, _, stderr := term.run(command); status != 2 || !strings.Contains(stderr, words) {
			t.Errorf("%s: status %d: %s", command, status, stderr)
		}
	}
}

func TestSettingOneNumberForAllGroupsIsWarnedOf(t *testing.T) {
	term := newTerminal(t)
	term.write("ages.toml", strings.Replace(school, "[parameters]", "[groups]\nnames = ['young', 'old']\n[parameters]\nrisk = [1, 2]", 1))
	r := term.result("equilibrium ages.toml --set risk=3")
	if !slices.ContainsFunc(r.Warnings, func(w solver.Warning) bool { return w.Code == "groups-flattened" }) {
		t.Errorf("the warnings are %v", r.Warnings)
	}
}
