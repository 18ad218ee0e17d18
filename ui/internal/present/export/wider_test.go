package export_test

import (
	"bytes"
	"encoding/csv"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"cordon/solver"
	"cordon/store"
	"cordon/store/scenariofile"
	"cordon/ui/internal/present/export"
	"cordon/ui/internal/present/findings"
)

// wider is a small epidemic with money, deaths, doses, a lever, a rule, a limit, a range and data.
const wider = `
format = 2
name = "Wider"
days = 60
population = 100000
start_date = 2021-01-01
currency = "EUR"
state = [
  { name = "S", initial = 0.99, deviation_weight = 300 }, { name = "I", initial = 0.01, daily_cost = 20 },
  { name = "R" }, { name = "D", deceased = true, years_lost = 10 },
]
transition = [
  { from = "S", to = "I", rate = "R0 / 5 * (1 - masks)", contact_with = { I = 1 } }, { from = "I", to = "R", rate = 0.198 },
  { from = "I", to = "D", rate = 0.002, cost = 20000 }, { from = "S", to = "R", rate = 1, limit = "doses" },
]
observed = [{ states = ["I"], days = [2, 4, 6, 8, 10], values = [1400, 2150, 2900, 4300, 5200] }]
[parameters]
R0 = { value = 2, range = [1.8, 2.2] }
masks = { value = 0, lever = true, lowest = 0, highest = 0.3 }
doses = { value = 0, on = [20], becomes = [500] }
[policy]
rule = [{ name = "Brake", watch = "people(I)", start_above = 7000, stop_below = 3000, set = { masks = 0.3 } }]
[regulator]
review_every = 30
lowest = { S = 1, I = 1, R = 1 }
cost = [{ kind = "formula", formula = "30 * masks^2" }]
limit = [{ name = "Beds", formula = "people(I)", at_most = 9000 }]
`

func widerRun(t *testing.T, settings solver.Settings) store.Run {
	t.Helper()
	s, err := scenariofile.Parse([]byte(wider))
	if err != nil {
		t.Fatal(err)
	}
	settings.Against, settings.Tolerance = findings.Against(s, settings), 1e-3
	result, err := solver.Solve(t.Context(), s, settings)
	if err != nil {
		t.Fatal(err)
	}
	return store.Run{Scenario: s, Settings: settings, Result: result}
}

func TestTheWiderModelReachesEveryExport(t *testing.T) {
	const flat = solver.FlatContract
	posterior := solver.FitSettings{Vary: []solver.Unknown{{Name: "R0"}}, Starts: 1, Loss: solver.NegativeBinomial, Posterior: true, Until: "6"}
	var all []store.Run
	for name, c := range map[string]struct {
		settings       solver.Settings
		charts, sheets string
		says           string
	}{
		"equilibrium": {solver.Settings{}, "limit-1 deaths given-4 varying-1 varying-2", "Spells", "“Brake” is on for"},
		"optimum":     {solver.Settings{Regime: flat}, "plan", "Plan", "set masks to"},
		"frontier":    {solver.Settings{Kind: solver.KindFrontier, Regime: flat}, "frontier plan", "Frontier", "Against the fixed policy"},
		"forecast":    {solver.Settings{Kind: solver.KindForecast, Draws: 8}, "limit-1", "Futures", "costs fewer lives than no policy in all"},
		"robust":      {solver.Settings{Regime: flat, Robust: true, Draws: 4}, "plan rivals", "Rivals Futures", "fresh futures; 90% was asked"},
		"posterior":   {solver.Settings{Kind: solver.KindFit, Regime: solver.FreeSpread, Fit: posterior}, "observed-1", "Posterior", "of the 2 that came after"},
	} {
		r := export.Request{Runs: []store.Run{widerRun(t, c.settings)}}
		var charts []string
		for _, chart := range export.Charts(r) {
			r.Chart, charts = chart.ID, append(charts, chart.ID)
			xmlText(t, written(t, "chart.svg", r))
		}
		have := append(charts, openBook(t, r).GetSheetList()...)
		for want := range strings.FieldsSeq(c.charts + " " + c.sheets) {
			if !slices.Contains(have, want) {
				t.Errorf("the %s lacks %s among %q", name, want, have)
			}
		}
		if text := strings.Join(strings.Fields(findings.Text(r.Runs...)), " "); !strings.Contains(text, c.says) {
			t.Errorf("the %s does not say %q: %s", name, c.says, text)
		}
		all = append(all, r.Runs[0])
	}
	compared := export.Request{Runs: all}
	for _, chart := range export.Charts(compared) {
		compared.Chart = chart.ID
		xmlText(t, written(t, "chart.svg", compared))
	}
	if summary := string(written(t, "all.csv", compared)); !strings.Contains(summary, "years_lost") || !strings.Contains(summary, "chance over: Beds") {
		t.Errorf("the comparison's summary is %s", summary)
	}
}

func TestDailyDosesAreThoseGiven(t *testing.T) {
	data := written(t, "days.csv", export.Request{Runs: []store.Run{widerRun(t, solver.Settings{})}})
	rows, err := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(data, []byte("\ufeff")))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for day, want := range map[int]float64{20: 0, 21: 500, 40: 500} {
		if share, _ := strconv.ParseFloat(rows[day+1][slices.Index(rows[0], "new S to R")], 64); math.Abs(1e5*share-want) > 0.5 {
			t.Errorf("%v doses were given in the day to day %d, want %v", 1e5*share, day, want)
		}
	}
}

func TestARobustPlanIsComparedWithMeansOverTheSameDraws(t *testing.T) {
	robust := findings.Of(widerRun(t, solver.Settings{Regime: solver.FlatContract, Robust: true, Draws: 2}), true, true)
	want := widerRun(t, solver.Settings{Kind: solver.KindForecast, Regime: solver.NoPolicy, Draws: 2}).Result
	got, mean := robust.Baseline().Summary.Infections, want.Forecast.Outcomes["infections"].Mean
	if math.Abs(got-mean) > math.Abs(want.Summary.Infections-mean)/3 {
		t.Errorf("no policy has %v infections; its mean is %v and its central figure %v", got, mean, want.Summary.Infections)
	}
}

func TestAnOverviewGivesNoRunTheCurrencyOrTheOutcomesOfAnother(t *testing.T) {
	euros := widerRun(t, solver.Settings{})
	dollars := euros
	dollars.Scenario = euros.Scenario.Clone()
	dollars.Scenario.Currency, dollars.Scenario.States[3].YearsLost = "USD", ""
	rows, err := openBook(t, export.Request{Runs: []store.Run{euros, dollars}}).GetRows("Overview")
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows {
		if len(row) == 3 && (strings.Contains(row[0], "EUR") || strings.HasPrefix(row[0], "Life-years")) {
			t.Errorf("the second run has a figure in %q", row)
		}
	}
	if !slices.ContainsFunc(rows, func(row []string) bool { return slices.Equal(row, []string{"Currency", "EUR", "USD"}) }) {
		t.Error("no row names the currencies")
	}
}
