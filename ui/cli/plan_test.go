package cli_test

import (
	"math"
	"os"
	"strings"
	"testing"

	"cordon/solver"
	"cordon/store/scenariofile"
)

// ceiling has a name that would end its string and add a key, were it not written as text.
const ceiling = `
name = "A \"plan\"\ndays = 1 # \\"
days = 60
population = 100000
start_date = 2020-03-01
parameters.cut = { value = 0, lever = true, lowest = 0, highest = 1 }
parameters.beta = { value = 0.6, range = [0.5, 0.7] }
state = [{ name = "S", initial = 0.999 }, { name = "I", initial = 0.001 }, { name = "D", deceased = true }, { name = "R" }]
transition = [
  { from = "S", to = "I", rate = "beta * (1 - cut)", contact_with = { I = 1 } },
  { from = "I", to = "R", rate = 0.198 },
  { from = "I", to = "D", rate = 0.002 },
]
policy.daily_payment = { R = 0.01 }

[regulator]
lowest = { S = 1, I = 1, R = 1 }
review_every = 10
cost = [{ kind = "formula", formula = "cut^2" }]
limit = [{ name = "Beds", formula = "people(I)", at_most = 7500 }]
`

func TestAPlanFileReplaysItsOptimum(t *testing.T) {
	term := newTerminal(t)
	term.write("ceiling.toml", ceiling)
	best := term.result("optimise ceiling.toml --contract flat --out plan.toml --save")
	replay := term.result("equilibrium plan.toml")
	if cost := best.Summary.CompensatedCost; math.Abs(replay.Summary.CompensatedCost/cost-1) > 0.002 {
		t.Errorf("the plan costs %v, and its replay %v", cost, replay.Summary.CompensatedCost)
	}
	if peak := replay.Limits[0].Reached; math.Abs(peak/7500-1) > 0.01 {
		t.Errorf("the replay peaks at %v", peak)
	}
	given, _ := scenariofile.Read("ceiling.toml")
	plan, err := scenariofile.Read("plan.toml")
	if err != nil || plan.Name != given.Name || plan.Days != "60" || len(plan.Policy.DailyPayment) != 1 {
		t.Fatalf("the plan file holds %+v, %v", plan, err)
	}
	if from := plan.Policy.Periods[0].From; !strings.HasPrefix(string(from), "2020-03-") {
		t.Errorf("the first period starts on %s, which is no date", from)
	}
	term.ok("show 1 --out again.toml")
	first, _ := os.ReadFile("plan.toml")
	if again, _ := os.ReadFile("again.toml"); string(again) != string(first) {
		t.Errorf("the stored run gives another plan:\n%s", again)
	}
}

func TestAPlanFileNeedsAPlanAndSparesItsScenario(t *testing.T) {
	term := newTerminal(t)
	term.ok("equilibrium sir.toml --save")
	for command, want := range map[string]string{
		"equilibrium sir.toml --out plan.toml": "takes one run of cordon optimise",
		"show 1 --out plan.toml":               "takes one run of cordon optimise",
		"optimise sir.toml --out ./sir.toml":   "would replace the scenario",
	} {
		if status, _, stderr := term.run(command); status != 2 || !strings.Contains(stderr, want) {
			t.Errorf("%s: status %d: %s", command, status, stderr)
		}
	}
	if _, err := os.Stat("plan.toml"); err == nil {
		t.Error("a plan was written")
	}
}

func TestARobustPlanIsFlatAndKeepsItsLimitAsOftenAsAsked(t *testing.T) {
	term := newTerminal(t)
	term.write("ceiling.toml", ceiling)
	r := term.result("optimise ceiling.toml --robust --draws 5 --confidence 0.8 --set days=30")
	if own := r.Robust; r.Regime != solver.FlatContract || own.Draws != 5 || own.Confidence != 0.8 || own.Own.Kept[0] < 0.8 {
		t.Errorf("%s, with %+v", r.Regime, own)
	}
	for flags, want := range map[string]string{
		"--robust --contract full": "--robust: ",
		"--robust --confidence 90": "--confidence: ",
	} {
		if status, _, stderr := term.run("optimise ceiling.toml " + flags); status != 2 || !strings.Contains(stderr, want) {
			t.Errorf("%s: status %d: %s", flags, status, stderr)
		}
	}
}

func TestAFrontierTradesMoneyForLives(t *testing.T) {
	term := newTerminal(t)
	term.write("ceiling.toml", strings.Replace(ceiling, "limit = ", "# ", 1))
	points := term.result("frontier ceiling.toml --contract flat").Frontier
	if first, last := points[0], points[len(points)-1]; len(points) < 12 || last.Deaths >= first.Deaths || last.OtherCost <= first.OtherCost {
		t.Errorf("%d points, from %v to %v deaths", len(points), first.Deaths, last.Deaths)
	}
}
