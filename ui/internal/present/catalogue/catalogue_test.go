package catalogue_test

import (
	"slices"
	"strings"
	"testing"

	"cordon/assets"
	"cordon/solver"
	"cordon/store"
	"cordon/store/scenariofile"
	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/present/catalogue"
	"cordon/ui/internal/present/findings"
)

const town = `
format = 2
days = 40
population = 100000
state = [
  { name = "S", initial = 0.99, deviation_weight = 300 }, { name = "I", initial = 0.01, daily_cost = 20 },
  { name = "H", daily_cost = 90 }, { name = "R" }, { name = "D", deceased = true },
]
transition = [
  { from = "S", to = "I", rate = 0.4, contact_with = { I = 1 } }, { from = "I", to = "R", rate = 0.19 },
  { from = "I", to = "H", rate = 0.01 }, { from = "H", to = "R", rate = 0.1 }, { from = "H", to = "D", rate = 0.02 },
]
[regulator]
limit = [{ formula = "people(I)", at_most = 9000 }]
cost = [{ kind = "squared", states = ["H"], above = 0.004, weight = 1 }]
`

func solve(t *testing.T, s solver.Scenario, settings solver.Settings) store.Run {
	t.Helper()
	result, err := solver.Solve(t.Context(), s, settings)
	if err != nil {
		t.Fatal(err)
	}
	return store.Run{Scenario: s, Settings: settings, Result: result}
}

// townWith solves the town after replacing pairs of old and new text.
func townWith(t *testing.T, pairs ...string) store.Run {
	t.Helper()
	s, err := scenariofile.Parse([]byte(strings.NewReplacer(pairs...).Replace(town)))
	if err != nil {
		t.Fatal(err)
	}
	return solve(t, s, solver.Settings{})
}

func figureOf(t *testing.T, pages []catalogue.Page, id string) figure.Figure {
	t.Helper()
	for _, chart := range catalogue.Charts(pages) {
		if chart.ID == id {
			return chart.Figure()
		}
	}
	t.Fatalf("there is no chart %s", id)
	return figure.Figure{}
}

// peaks lists the highest value of each series in one style.
func peaks(f figure.Figure, style figure.Style) (highest []float64) {
	for _, s := range f.Series {
		if s.Style == style {
			highest = append(highest, slices.Max(s.Y))
		}
	}
	return highest
}

func TestASweepIsOfEveryoneWhateverGroupIsChosen(t *testing.T) {
	example, _ := assets.Find("three-ages")
	s := example.Scenario
	axis := solver.Axis{Name: s.Parameters[0].Name, From: 1.5, To: 2, Count: 2}
	run := solve(t, s, solver.Settings{Kind: solver.KindSweep, Sweep: solver.SweepSettings{Axes: []solver.Axis{axis}}})
	pages := catalogue.Pages([]store.Run{run}, nil, catalogue.View{Group: s.Groups.Names[0]})
	if got := figureOf(t, pages, "sweep-infections").Caption; got != "% of the population" {
		t.Errorf("the caption is %q", got)
	}
}

func TestAPinnedRunWithOtherStatesIsNotDrawnAtZero(t *testing.T) {
	pinned := townWith(t, `"D"`, `"Dead"`, `"H"`, `"Ward"`)
	pages := catalogue.Pages([]store.Run{townWith(t)}, &pinned, catalogue.View{})
	deaths := figureOf(t, pages, "deaths")
	if got, want := peaks(deaths, figure.Dotted), peaks(deaths, figure.Solid); !slices.Equal(got, want) {
		t.Errorf("the pinned deaths reach %v, want %v", got, want)
	}
	if got := peaks(figureOf(t, pages, "ceiling-1"), figure.Dotted); got != nil {
		t.Errorf("a state that the pinned run lacks reaches %v", got)
	}
}

func TestLimitsInOtherUnitsShareNoChart(t *testing.T) {
	people, shares := townWith(t), townWith(t, "people(I)", "share(I)", "9000", "0.09")
	pages := catalogue.Pages([]store.Run{people, shares}, nil, catalogue.View{})
	if f := figureOf(t, pages, "limit-1"); len(peaks(f, figure.Solid)) != 1 || !slices.Equal(peaks(f, figure.Rule), []float64{9000}) {
		t.Fatalf("a chart in people has curves up to %v and limits at %v", peaks(f, figure.Solid), peaks(f, figure.Rule))
	}
	if got := peaks(figureOf(t, pages, "limit-2"), figure.Rule); !slices.Equal(got, []float64{0.09}) {
		t.Errorf("the chart in shares has limits at %v", got)
	}
	if got := peaks(figureOf(t, catalogue.Pages([]store.Run{people}, &shares, catalogue.View{}), "limit-1"), figure.Dotted); got != nil {
		t.Errorf("a pinned share of %v is drawn as people", got)
	}
	var rows []string
	for _, row := range findings.Compare(findings.All([]store.Run{people, shares}, true, true)).Rows {
		if row[0] == "I, peak" {
			rows = append(rows, strings.Join(row[1:], "|"))
		}
	}
	if len(rows) != 2 || !strings.HasSuffix(rows[0], "|–") || !strings.HasPrefix(rows[1], "–|") || !strings.Contains(rows[1], "%") {
		t.Errorf("the table has %q", rows)
	}
}

func TestAPinnedRunOfAnotherPopulationIsNamedSo(t *testing.T) {
	pinned := townWith(t, "100000", "200000")
	f := figureOf(t, catalogue.Pages([]store.Run{townWith(t)}, &pinned, catalogue.View{People: true}), "deaths")
	if !slices.ContainsFunc(f.Series, func(s figure.Series) bool { return s.Name == "Pinned, for this population" }) {
		t.Errorf("the chart has %d series, and none says so", len(f.Series))
	}
}

func TestAComparisonShowsEveryCeiling(t *testing.T) {
	pages := catalogue.Pages([]store.Run{townWith(t), townWith(t, "0.004", "0.008"), townWith(t)}, nil, catalogue.View{})
	if got := peaks(figureOf(t, pages, "burden-2"), figure.Rule); !slices.Equal(got, []float64{0.004, 0.008}) {
		t.Errorf("the ceilings are %v", got)
	}
}
