package export_test

import (
	"bytes"
	"encoding/csv"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/present/export"
	"cordon/ui/internal/present/findings"
	"cordon/ui/internal/widget/workbench/benchtest"
)

func dated(t *testing.T, days solver.Number, settings solver.Settings) store.Run {
	t.Helper()
	s := benchtest.SIR().WithoutPolicy()
	s.Days, s.Population, s.StartDate = days, "1000000", "2020-03-01"
	result, err := solver.Solve(t.Context(), s, settings)
	if err != nil {
		t.Fatal(err)
	}
	return store.Run{Scenario: s, Settings: settings, Result: result}
}

func TestCurvesHaveOneRowADayThatAddsUpAndPeaksAsTheTextSays(t *testing.T) {
	for name, c := range map[string]struct {
		run  store.Run
		rows int
	}{
		"a short horizon": {dated(t, "50", solver.Settings{}), 51},
		"half a last day": {dated(t, "30.5", solver.Settings{}), 32},
		"many years":      {dated(t, "9000", solver.Settings{Regime: solver.FreeSpread}), 9001},
		"a simulation":    {dated(t, "50", solver.Settings{Kind: solver.KindSimulate, Agents: 300, Repeats: 3}), 51},
	} {
		rows, err := csv.NewReader(bytes.NewReader(written(t, "days.csv", export.Request{Runs: []store.Run{c.run}}))).ReadAll()
		if err != nil || len(rows)-1 != c.rows {
			t.Fatalf("%s: %d rows, %v", name, len(rows)-1, err)
		}
		value := func(row []string, column string) float64 {
			x, _ := strconv.ParseFloat(row[slices.Index(rows[0], column)], 64)
			return x
		}
		sum, most, peak := 0.0, 0.0, ""
		for day, row := range rows[1:] {
			date := time.Date(2020, 3, 1+day, 0, 0, 0, 0, time.UTC)
			if sum += value(row, "new infections"); row[1] != date.Format(time.DateOnly) {
				t.Fatalf("%s: day %d is dated %s", name, day, row[1])
			}
			if value(row, "share I") > most {
				most, peak = value(row, "share I"), date.Format("2 Jan 2006")
			}
		}
		if want := c.run.Result.Summary.Infections; math.Abs(sum-want) > 1e-5 {
			t.Errorf("%s: new infections add up to %v, want %v", name, sum, want)
		}
		if text := strings.Join(findings.Of(c.run, true, true).Sentences(), " "); !strings.Contains(text, " on "+peak) {
			t.Errorf("%s: the table peaks on %s, but: %s", name, peak, text)
		}
	}
}

func TestEveryExportCarriesTheWarnings(t *testing.T) {
	const warning = "still growing on the last day"
	growing, over := dated(t, "5", solver.Settings{}), dated(t, "50", solver.Settings{})
	for _, runs := range [][]store.Run{{growing}, {over, growing}} {
		r := export.Request{Runs: runs}
		texts := map[string]string{
			"terminal": findings.Text(runs...), "chart": xmlText(t, written(t, "a.svg", r)), "report": string(written(t, "a.html", r)),
			"curves": string(written(t, "a.csv", r)), "summary": string(written(t, "a.csv", export.Request{Runs: runs, Summary: true})),
		}
		rows, _ := openBook(t, r).GetRows("Overview")
		texts["workbook"] = strings.Join(slices.Concat(rows...), " ")
		for name, text := range texts {
			if !strings.Contains(strings.Join(strings.Fields(text), " "), warning) {
				t.Errorf("the %s of %d runs has no warning", name, len(runs))
			}
		}
	}
}

func openBook(t *testing.T, r export.Request) *excelize.File {
	t.Helper()
	book, err := excelize.OpenReader(bytes.NewReader(written(t, "book.xlsx", r)))
	if err != nil {
		t.Fatal(err)
	}
	return book
}

func TestAWorkbookOpensInPeopleAndDeclaresItsDimensions(t *testing.T) {
	book := openBook(t, export.Request{Runs: []store.Run{dated(t, "50", solver.Settings{})}})
	rows, _ := book.GetRows(book.GetSheetName(book.GetActiveSheetIndex()))
	if !slices.ContainsFunc(rows, func(row []string) bool {
		return len(row) == 2 && row[0] == "Infections" && strings.HasPrefix(row[1], "785,")
	}) {
		t.Errorf("the first sheet holds %q", rows)
	}
	for _, name := range book.GetSheetList() {
		rows, _ := book.GetRows(name)
		widest := len(slices.MaxFunc(rows, func(a, b []string) int { return len(a) - len(b) }))
		corner, _ := excelize.CoordinatesToCellName(widest, len(rows))
		if got, _ := book.GetSheetDimension(name); got != "A1:"+corner {
			t.Errorf("%s declares %s, and reaches %s", name, got, corner)
		}
	}
}
