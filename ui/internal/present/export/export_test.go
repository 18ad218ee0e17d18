package export_test

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"cordon/assets"
	"cordon/solver"
	"cordon/store"
	"cordon/store/scenariofile"
	"cordon/ui/internal/chart/picture"
	"cordon/ui/internal/present/catalogue"
	"cordon/ui/internal/present/export"
	"cordon/ui/internal/present/findings"
)

const hostile = `=1+1 <script>λ é</script> & "q"` + "\x01"

func solved(t testing.TB, example string, settings solver.Settings) store.Run {
	t.Helper()
	e, _ := assets.Find(example)
	s := e.Scenario
	s.Name, s.States[0].Label = hostile, hostile
	s.Observed = []solver.Observation{{States: []string{"I"}, Days: []float64{1, 5, 9, 999}, Values: []float64{0.1, 0.11, 0.09, 0}}}
	r, err := solver.Solve(t.Context(), s, settings)
	if err != nil {
		t.Fatal(err)
	}
	return store.Run{Scenario: s, Settings: settings, Result: r}
}

func written(t *testing.T, name string, r export.Request) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := export.Write(path, r); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// xmlText returns all the text of a document, which must be well formed.
func xmlText(t *testing.T, data []byte) (text string) {
	t.Helper()
	for decoder := xml.NewDecoder(bytes.NewReader(data)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return text
		} else if err != nil {
			t.Fatal(err)
		}
		if characters, ok := token.(xml.CharData); ok {
			text += string(characters)
		}
	}
}

func TestEveryKindOfRunInEveryFormat(t *testing.T) {
	axis := func(name string) solver.Axis { return solver.Axis{Name: name, From: 1, To: 3, Count: 3} }
	sweep := func(s solver.SweepSettings) solver.Settings { return solver.Settings{Kind: solver.KindSweep, Sweep: s} }
	var all []store.Run
	for main, run := range map[string]store.Run{
		"New infections":           solved(t, "three-ages", solver.Settings{Against: []solver.Regime{solver.FreeSpread}}),
		"The plan":                 solved(t, "seird-regulator", solver.Settings{Regime: solver.FullContract, Against: []solver.Regime{solver.FlatContract}}),
		"The infectious by chance": solved(t, "hospital-ceiling", solver.Settings{Kind: solver.KindSimulate, Agents: 500, Repeats: 5}),
		"Training loss":            solved(t, "sir-regulator", solver.Settings{Regime: solver.FullContract, Method: solver.MethodNeural, Iterations: 5}),
		"Infections":               solved(t, "no-lockdown", sweep(solver.SweepSettings{Axes: []solver.Axis{axis("R0")}})),
		"Infections ":              solved(t, "no-lockdown", sweep(solver.SweepSettings{Axes: []solver.Axis{axis("R0"), axis("c_I")}})),
		"Day of the peak":          solved(t, "no-lockdown", sweep(solver.SweepSettings{Tornado: true, Outcome: "peak_day"})),
		"Infected":                 solved(t, "no-lockdown", solver.Settings{Kind: solver.KindFit, Fit: solver.FitSettings{Vary: []solver.Unknown{{Name: "R0"}}, Starts: 1}}),
	} {
		r := export.Request{Runs: []store.Run{run}, DPI: 72}
		if got := export.Charts(r)[0].Title; got != strings.TrimSpace(main) {
			t.Errorf("the main chart is %q, want %q", got, main)
		}
		checkFormats(t, r, run.Result.Converged)
		all = append(all, run)
	}
	checkFormats(t, export.Request{Runs: all, DPI: 72}, false)
}

func checkFormats(t *testing.T, r export.Request, converged bool) {
	t.Helper()
	marked := func(what, text string) {
		if strings.Contains(strings.ToLower(text), "not converged") == converged {
			t.Errorf("%s of %s: converged is %v, but it says otherwise", what, r.Runs[0].Result.Kind, converged)
		}
	}
	for _, chart := range export.Charts(r) {
		r.Chart = chart.ID
		text := xmlText(t, written(t, "chart.svg", r))
		if marked(chart.ID, text); !strings.Contains(text, "<script>λ é</script>") {
			t.Errorf("%s lost the user's text: %s", chart.ID, text)
		}
	}
	if size, err := png.DecodeConfig(bytes.NewReader(written(t, "chart.PNG", r))); err != nil || size.Width != 640 || size.Height != 360 {
		t.Errorf("PNG of %+v: %v", size, err)
	}
	if !bytes.HasPrefix(written(t, "chart.pdf", r), []byte("%PDF")) {
		t.Error("the PDF is none")
	}
	html := string(written(t, "report.html", r))
	if marked("the report", html); strings.Contains(html, "<script") || strings.Contains(html, "src=") || !strings.Contains(html, "Method and accuracy") {
		t.Error("the report runs the user's text, needs another file or lacks a section")
	}
	marked("the terminal summary", findings.Text(r.Runs...))
	book, err := excelize.OpenReader(bytes.NewReader(written(t, "book.xlsx", r)))
	if err != nil {
		t.Fatal(err)
	}
	name, _ := book.GetCellValue("Summary", "A2")
	if formula, _ := book.GetCellFormula("Summary", "A2"); formula != "" || !strings.HasPrefix(name, "=1+1") {
		t.Errorf("the name became %q, with the formula %q", name, formula)
	}
}

func TestCSVHoldsTheExactNumbersAndNoFormula(t *testing.T) {
	run := solved(t, "early-lockdown", solver.Settings{})
	read := func(summary bool) [][]string {
		data := written(t, "numbers.csv", export.Request{Runs: []store.Run{run}, Summary: summary})
		rows, err := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(data, []byte("\ufeff")))).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		return rows
	}
	rows := read(false)
	for day, row := range rows[1:] {
		k := slices.Index(run.Result.Time, float64(day))
		if x, _ := strconv.ParseFloat(row[slices.Index(rows[0], "share I")], 64); x != run.Result.Series[1].Share[k] || len(rows) != 52 {
			t.Fatalf("row %d has %v", day+1, x)
		}
	}
	if name := read(true)[1][0]; !strings.HasPrefix(name, "'=1+1") {
		t.Errorf("the name is written as %q", name)
	}
}

func TestAWorkbookHoldsBaselinesInputsAndTrueDates(t *testing.T) {
	run := solved(t, "three-ages", solver.Settings{Against: []solver.Regime{solver.FreeSpread}})
	run.Scenario.StartDate = "2020-03-01"
	book, err := excelize.OpenReader(bytes.NewReader(written(t, "book.xlsx", export.Request{Runs: []store.Run{run}})))
	if err != nil {
		t.Fatal(err)
	}
	want := []string{"Overview", "Day by day", "Summary", "Curves", "Free spread", "Observed 1", "Convergence", "Assumptions", "Groups"}
	if got := book.GetSheetList(); !slices.Equal(got, want) {
		t.Errorf("the sheets are %q", got)
	}
	for _, c := range []struct{ sheet, cell, want string }{
		{"Curves", "B2", "43891"}, {"Observed 1", "B2", "43892"}, {"Groups", "D2", string(run.Scenario.Groups.Contacts[0][1])},
	} {
		if got, _ := book.GetCellValue(c.sheet, c.cell, excelize.Options{RawCellValue: true}); got != c.want {
			t.Errorf("%s!%s holds %q, want %q", c.sheet, c.cell, got, c.want)
		}
	}
}

func TestARefusedExportLeavesTheOldFile(t *testing.T) {
	runs, path := []store.Run{solved(t, "no-lockdown", solver.Settings{})}, filepath.Join(t.TempDir(), "old.png")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, r := range []export.Request{{Chart: "none"}, {Width: 5}, {DPI: 1200, Width: 3000, Height: 3000}} {
		r.Runs = runs
		var bad *solver.InputError
		if err := export.Write(path, r); !errors.As(err, &bad) {
			t.Errorf("%+v: %v", r.Sheet(), err)
		}
	}
	if data, _ := os.ReadFile(path); string(data) != "old" {
		t.Error("the old file was touched")
	}
}

// FuzzScenarioToCharts follows whatever the reader accepts through the solver to every chart and sentence.
func FuzzScenarioToCharts(f *testing.F) {
	for i, e := range assets.Examples() {
		text, err := scenariofile.Format(e.Scenario)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(text, uint8(i))
	}
	for job := range uint8(6) {
		f.Add([]byte("days = 0.001\nstart_date = 9999-12-31\n[[state]]\nname = 'x'\ninitial = 1\ndeceased = true"), job)
	}
	f.Fuzz(func(t *testing.T, text []byte, job uint8) {
		s, err := scenariofile.Parse(text)
		if err != nil {
			return
		}
		settings := []solver.Settings{
			{}, {Regime: solver.FullContract}, {Regime: solver.FlatContract}, {Method: solver.MethodEuler, Iterations: 2},
			{Kind: solver.KindSimulate, Regime: solver.FullContract, Agents: 20, Repeats: 2}, {Method: solver.MethodNeural, Agents: 20, Iterations: 2},
		}[job%6]
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		result, err := solver.Solve(ctx, s, settings)
		if bad := (*solver.InputError)(nil); errors.As(err, &bad) || ctx.Err() != nil {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		run := store.Run{Scenario: s, Settings: settings, Result: result}
		if findings.Text(run) == "" {
			t.Error("there is no summary")
		}
		// JSON has no NaN or infinity, so one of them anywhere would keep the run from being stored.
		if _, err := json.Marshal(run); err != nil {
			t.Error(err)
		}
		for _, chart := range export.Charts(export.Request{Runs: []store.Run{run}, View: catalogue.View{Log: job > 127, Dates: true, People: true}}) {
			var svg bytes.Buffer
			if err := errors.Join(picture.SVG(&svg, chart.Figure(), picture.Sheet{Width: 400, Height: 250}),
				picture.PNG(io.Discard, chart.Figure(), picture.Sheet{Width: 400, Height: 250, DPI: 36})); err != nil {
				t.Fatal(err)
			}
			xmlText(t, svg.Bytes())
		}
	})
}
