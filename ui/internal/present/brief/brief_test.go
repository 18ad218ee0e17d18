package brief

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"cordon/solver"
	"cordon/store"
	"cordon/store/scenariofile"
	"cordon/ui/internal/chart/lettering"
	"cordon/ui/internal/present/catalogue"
	"cordon/ui/internal/present/findings"
)

// town is a small epidemic in money, with made-up numbers. Its lockdown saves lives, at a price.
func town(level string) solver.Scenario {
	return solver.Scenario{
		Name: "Town at " + level, Days: "84", Population: "1000000", StartDate: "2020-03-01", Currency: "EUR",
		Parameters: []solver.Parameter{
			{Name: "beta", Value: "0.5", Label: "Spread"}, {Name: "fatality", Value: "0.01", Label: "Fatality"},
			{Name: "ill", Value: "1", Label: "Day ill"}, {Name: "life", Value: "1e6", Label: "Worth of a life"},
			{Name: "unused", Value: "1"}, {Name: "strictness", Value: solver.Number(level)},
		},
		States: []solver.State{
			{Name: "S", Initial: "0.999", DeviationWeight: "1e5"}, {Name: "I", Initial: "0.001", DailyCost: "ill", DeviationWeight: "1e5"},
			{Name: "R"}, {Name: "D", Deceased: true},
		},
		Transitions: []solver.Transition{
			{From: "S", To: "I", Rate: "beta", ContactWith: solver.ByState{{State: "I", Value: "1"}}},
			{From: "I", To: "R", Rate: "0.2 * (1 - fatality)"}, {From: "I", To: "D", Rate: "0.2 * fatality", Cost: "life"},
		},
		Policy:    solver.Policy{Periods: []solver.Period{{From: "14", To: "84", Levels: solver.ByState{{State: "S", Value: "strictness"}}}}},
		Regulator: solver.Regulator{AdviceWeight: solver.ByState{{State: "S", Value: "200"}}},
	}
}

func solved(t *testing.T, s solver.Scenario) store.Run {
	t.Helper()
	result, err := solver.Solve(t.Context(), s, solver.Settings{})
	if err != nil || !result.Converged {
		t.Fatal(result, err)
	}
	return store.Run{Scenario: s, Result: result}
}

func prepared(t *testing.T, runs ...store.Run) *Brief {
	t.Helper()
	b, err := Prepare(t.Context(), runs, catalogue.View{People: true, Dates: true}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return b
}

// words is all that the page says, a table's rows as lines with bars between the cells.
func words(b *Brief) string {
	var text strings.Builder
	for _, block := range b.fit().Blocks {
		if text.WriteString(block.Text + "\n"); block.Table != nil {
			for _, row := range block.Table.Rows {
				for _, c := range row.Cells {
					text.WriteString(c.Text + "|")
				}
				text.WriteString("\n")
			}
		}
	}
	return text.String()
}

func expect(t *testing.T, b *Brief, wanted ...string) {
	t.Helper()
	text := words(b)
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in:\n%s", want, text)
		}
	}
}

// optimum is a best policy with round figures, so that the advice can be checked in the head.
func optimum(t *testing.T) store.Run {
	run := solved(t, town("0.5"))
	with := func(regime solver.Regime, deaths, cost float64) *solver.Result {
		result := *run.Result
		result.Regime, result.Summary.Deaths, result.Summary.CompensatedCost = regime, deaths, cost
		result.Warnings, result.Limits = []solver.Warning{}, []solver.LimitOutcome{{Name: "Beds", AtMost: 500, Reached: 400, Kept: true}}
		return &result
	}
	best := with(solver.FlatContract, 0.002, 3000)
	best.Baselines = []*solver.Result{with(solver.NoPolicy, 0.009, 9000), with(solver.FixedPolicy, 0.0015, 4000)}
	best.Plan = []solver.PlanStep{{From: 0, To: 14}, {From: 14, To: 84, Levels: map[string][]float64{"S": {0.5}, "I": {0.5}, "R": {0.5}}}}
	run.Result = best
	return run
}

func TestTheAdviceGivesThePlanAndWhatItBrings(t *testing.T) {
	expect(t, prepared(t, optimum(t)), "Recommendation\nFrom 15 March to 23 May 2020 cut contacts by half.\n"+
		"Against no policy it means about 7,000 fewer deaths at a total cost €6.00 billion lower, with lives counted in; "+
		"against the fixed policy it means about 500 more deaths at a total cost €1.00 billion lower; "+
		"the measures themselves cost €1.75 billion; the plan keeps Beds within 500.",
		"|No policy|Fixed policy|Best policy|", "Deaths|9,000|1,500|2,000|", "15 Mar 2020|23 May 2020|0.50 (50% cut)|", "costs more lives")
}

func TestNothingUnsoundIsRecommended(t *testing.T) {
	for want, spoil := range map[string]func(*solver.Result){
		"has not converged":                        func(r *solver.Result) { r.Converged = false },
		"the plan does not keep the limit on Beds": func(r *solver.Result) { r.Limits[0].Kept = false },
		"A bound": func(r *solver.Result) { r.Regime = solver.FullContract },
	} {
		run := optimum(t)
		spoil(run.Result)
		b := prepared(t, run)
		if expect(t, b, want); b.verdict == "Recommendation" {
			t.Errorf("a result that %q is recommended", want)
		}
	}
}

func TestALimitThatHoldsOnlyInSomeFuturesIsNoPromise(t *testing.T) {
	run := optimum(t)
	run.Result.Forecast = &solver.Forecast{Draws: 100, Limits: []solver.LimitChance{{Chance: 0.4}}}
	expect(t, prepared(t, run), "within 500 on the central assumptions", "Beds goes over its limit in 40% of the futures")

	run.Result.Robust = &solver.Robustness{Draws: 50, Confidence: 0.6, Own: solver.Rival{Kept: []float64{0.6}}}
	expect(t, prepared(t, run), "Recommendation", "within 500 in 60% of the futures", "Figures are means")
	run.Result.Robust.FreshDraws, run.Result.Robust.Fresh.Kept = 200, []float64{0.5}
	expect(t, prepared(t, run), "in fresh ones it keeps a limit in 50%, not 60%")
	run.Result.Robust.Confidence = 0.9
	expect(t, prepared(t, run), "No plan was found", "does not keep the limit on Beds")
}

func TestMissingComparisonsAreSolvedAndTheRunIsLeftAlone(t *testing.T) {
	run := solved(t, town("0.5"))
	b := prepared(t, run)
	expect(t, b, "no better policy was sought", "from 15 March to 23 May 2020 cut", "|No policy|Fixed policy|")
	var listed []string
	for _, row := range b.assumptions.Rows {
		listed = append(listed, row[0])
	}
	if slices.Sort(listed); !slices.Equal(listed, []string{"Fatality", "Spread", "Worth of a life"}) {
		t.Errorf("the assumptions that matter most are %q", listed)
	}
	if len(run.Result.Baselines) != 0 {
		t.Error("the run was changed")
	}
}

func TestAComparisonChoosesOnlyBetweenPolicies(t *testing.T) {
	loose, tight := solved(t, town("1")), solved(t, town("0.5"))
	if tight.Result.Summary.CompensatedCost >= loose.Result.Summary.CompensatedCost {
		t.Fatal("the lockdown does not pay")
	}
	expect(t, prepared(t, loose, tight), "Choose “Town at 0.5”", "fewer deaths", "|Town at 1|Town at 0.5|")

	tight.Result.Converged = false
	expect(t, prepared(t, loose, tight), "Choose “Town at 1”", "Town at 0.5 (not converged)|")

	milder := town("1")
	milder.Parameters[0].Value = "0.3"
	expect(t, prepared(t, loose, solved(t, milder)), "No recommendation", "differ in their assumptions (Spread, beta)")
}

func TestTheFullestBriefKeepsToOnePage(t *testing.T) {
	run := optimum(t)
	run.Name, run.Result.Plan = strings.Repeat("W", 900), nil
	for k := range 84 {
		level := []float64{0.2 + 0.1*float64(k%7)}
		run.Result.Plan = append(run.Result.Plan, solver.PlanStep{From: float64(k), To: float64(k + 1), Levels: map[string][]float64{"S": level}})
		run.Result.Warnings = append(run.Result.Warnings, solver.Warning{Text: fmt.Sprint(k, strings.Repeat(" word", 200))})
	}
	for _, b := range []*Brief{prepared(t, run), prepared(t, slices.Repeat([]store.Run{run}, 8)...)} {
		p := b.fit()
		if p.height() > textHeight {
			t.Errorf("the page is %v high", p.height())
		}
		for _, block := range p.Blocks {
			for _, line := range lettering.Wrap(block.Style.face(), block.Text, textWidth) {
				if lettering.Width(block.Style.face(), line) > textWidth+0.1 {
					t.Errorf("%q runs off the page", line)
				}
			}
		}
		expect(t, b, "more warnings")
	}
	table, whole := findings.Of(run, true, true).Plan().ShortTable(1)
	if got := fmt.Sprint(table.Rows); whole || got != "[[1 Mar 2020 23 May 2020 0.20 to 0.80 (20 to 80% cut)]]" {
		t.Errorf("the plan in one row is %s", got)
	}
}

func TestUsersTextStaysTextInWordAndHTML(t *testing.T) {
	const name = `</w:t><w:fldSimple w:instr="x"/> <script>é</script> & {{.}}`
	run := optimum(t)
	run.Name, run.Result.Limits[0].Name = name+"\x01", name
	b := prepared(t, run)
	var word, html bytes.Buffer
	if err := errors.Join(b.Word(&word), b.HTML(&html)); err != nil || strings.Contains(html.String(), "<script") {
		t.Fatal("the HTML file runs the user's text, or: ", err)
	}
	archive, err := zip.NewReader(bytes.NewReader(word.Bytes()), int64(word.Len()))
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	for _, name := range wordFiles {
		file, err := archive.Open(name)
		for decoder := xml.NewDecoder(file); err == nil; {
			var token xml.Token
			if token, err = decoder.Token(); err == nil {
				if data, ok := token.(xml.CharData); ok {
					text.Write(data)
				}
			}
		}
		if err != io.EOF {
			t.Errorf("%s: %v", name, err)
		}
	}
	if !strings.Contains(text.String(), name+", peak") || len(archive.File) != len(wordFiles)+2 {
		t.Errorf("%d files say %s", len(archive.File), strings.Join(strings.Fields(text.String()), " "))
	}
}

func TestCancellingGivesNoBrief(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if b, err := Prepare(ctx, []store.Run{optimum(t)}, catalogue.View{}, nil); b != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, %v", b, err)
	}
}

func TestRangesGiveIntervalsAndComeFirstAmongTheAssumptions(t *testing.T) {
	s := town("0.5")
	s.Parameters[1].Range = "[0.005, 0.015]"
	run := solved(t, s)
	b := prepared(t, run)
	expect(t, b, "(fewer in all of the futures)", "Intervals come from 200 futures")
	// Deaths are nearly in proportion to the fatality, whose central 95% is 0.525 to 1.475 of its value.
	deaths := slices.IndexFunc(b.outcomes.Rows, func(row []string) bool { return row[0] == "Deaths" })
	var low, high float64
	if _, err := fmt.Sscanf(strings.ReplaceAll(b.outcomes.Rows[deaths+1][2], ",", ""), "%g to %g", &low, &high); err != nil {
		t.Fatal(b.outcomes.Rows[deaths+1], err)
	}
	central := 1e6 * run.Result.Summary.Deaths
	if math.Abs(low/central-0.525) > 0.03 || math.Abs(high/central-1.475) > 0.05 {
		t.Errorf("%v deaths have the interval %v to %v", central, low, high)
	}
	if first := b.assumptions.Rows[0]; first[0] != "Fatality" || !strings.HasPrefix(first[2], "0.005") || run.Result.Forecast != nil {
		t.Errorf("the first assumption is %q, or the run was changed", first)
	}
}

// FuzzScenarioToBrief starts from a scenario with every key.
func FuzzScenarioToBrief(f *testing.F) {
	small, err := scenariofile.Format(town("0.5"))
	every, missing := os.ReadFile("../../../../store/testdata/format-2/every-key.toml")
	if err != nil || missing != nil {
		f.Fatal(err, missing)
	}
	f.Add(small, true)
	f.Add(every, false)
	f.Add([]byte("days = 0.001\nstart_date = 9999-12-31\n[[state]]\nname = 'x'\ninitial = 1\ndeceased = true"), true)
	f.Fuzz(func(t *testing.T, text []byte, optimal bool) {
		s, err := scenariofile.Parse(text)
		if err != nil {
			return
		}
		ctx, cancel := context.WithTimeout(t.Context(), 3*time.Second)
		defer cancel()
		run := store.Run{Scenario: s}
		if optimal {
			run.Settings.Regime = solver.FlatContract
		}
		if run.Result, err = solver.Solve(ctx, s, run.Settings); err != nil {
			return
		}
		for _, runs := range [][]store.Run{{run}, {run, run}} {
			b, err := Prepare(ctx, runs, catalogue.View{People: true, Dates: true}, nil)
			if err != nil {
				return
			}
			if err := errors.Join(b.PDF(io.Discard), b.HTML(io.Discard)); err != nil || b.fit().height() > textHeight {
				t.Errorf("the page is %v high: %v", b.fit().height(), err)
			}
		}
	})
}
