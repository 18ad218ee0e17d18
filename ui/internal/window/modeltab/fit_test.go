package modeltab_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench/benchtest"
	"cordon/ui/internal/window/modeltab"
)

// withData opens SIR on the Fit page, after pasting the counts of an epidemic whose R0 was 3.2.
func withData(t *testing.T) *benchtest.Harness {
	s := benchtest.SIR()
	s.Population = "10000"
	truth := s.Clone()
	truth.Parameters[0].Value = "3.2"
	result, err := solver.Solve(t.Context(), truth, solver.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	table, days := "day\till\n", []float64{2, 6, 12, 16, 20, 25, 30, 40}
	for i, share := range result.Expected(solver.Observation{States: []string{"I"}}, days) {
		table += fmt.Sprintf("%g\t%.0f\n", days[i], 10000*share)
	}
	h := open(t, s, "Fit")
	h.Expect("Import observed data first")
	fyne.CurrentApp().Clipboard().SetContent(table)
	tap(h, "Import data…", "Paste", "Import")
	h.Expect("8 values from day 2 to day 40")
	tap(h, "Fit the model", "Basic reproduction number, R0")
	return h
}

func r0(h *benchtest.Harness) float64 {
	x, _ := entrytext.Constant(h.Doc.Scenario().Parameters[0].Value)
	return x
}

func TestAFitIsAppliedAsOneStep(t *testing.T) {
	h := withData(t)
	h.Tap("Cost of a day Infected, c_I")
	h.Choose("fit.loss", "Poisson likelihood")
	h.Type("fit.starts", "2")
	before := h.Doc.Scenario()
	h.Tap("Start fit")
	same(t, h.Doc.Scenario(), before)
	h.Expect("Standard error")
	h.Tap("Apply")
	if math.Abs(r0(h)-3.2) > 0.02 {
		t.Errorf("R0 is %v", r0(h))
	}
	h.Expect("The scenario has these values")
	h.Doc.Undo()
	same(t, h.Doc.Scenario(), before)
	h.Doc.Edit("", func(s *solver.Scenario) { s.Days = "60" })
	h.Expect("The inputs have changed")
}

func TestBoundsAreCheckedAndKept(t *testing.T) {
	h := withData(t)
	h.Type("R0 lowest", "3")
	h.Type("R0 highest", "2,8")
	h.Expect("is not below the highest")
	h.Type("R0 lowest", "")
	tap(h, "Start fit", "Apply")
	same(t, r0(h), 2.8)
}

func TestEveryFitShowsItsProgressAndCanBeCancelled(t *testing.T) {
	h := withData(t)
	for _, after := range []string{"No fit yet", "Standard error"} {
		h.Type("fit.starts", "100")
		h.Press("Start fit")
		if bars := benchtest.All[*widget.ProgressBar](h); len(bars) != 1 || bars[0].Size().Width < 100 {
			t.Errorf("the progress bars are %v", bars)
		}
		h.Tap("Cancel")
		h.Expect("Cancelled")
		h.Expect(after)
		h.Type("fit.starts", "1")
		h.Tap("Start fit")
	}
}

func TestAnUnknownFollowsItsRename(t *testing.T) {
	h := withData(t)
	tap(h, "Parameters", "Basic reproduction number, R0")
	h.Type("parameter name", "spread")
	h.Tap("Fit")
	same(t, benchtest.Control[*fields.Check](h, "vary spread").Checked, true)
}

func TestAStoredFitComesBack(t *testing.T) {
	h := withData(t)
	h.Type("R0 highest", "9")
	tap(h, "Start fit", "Save run")
	runs, err := h.Store()
	if err != nil {
		t.Fatal(err)
	}
	run, err := runs.Load(1)
	if err != nil || !strings.HasSuffix(run.Name, "fit of R0") || len(run.Scenario.Observed) != 1 {
		t.Fatal(run.Name, err)
	}
	// The tab is built only when it is first shown, which may be after the run was loaded.
	later := benchtest.New(t, benchtest.SIR())
	later.LoadRun(run)
	later.Show(modeltab.New(later.Bench).Content())
	later.Expect("Apply puts these values into the scenario")
	same(t, benchtest.Control[*fields.Entry](later, "R0 highest").Text, "9")
	later.Tap("Apply")
	if math.Abs(r0(later)-3.2) > 0.01 {
		t.Errorf("R0 is %v", r0(later))
	}
}

func TestAnObservedSeriesCanBeChanged(t *testing.T) {
	h := withData(t)
	tap(h, "Data", "ill", "R")
	h.Choose("observed[1].measure", "A running total")
	h.Expect("The running total falls")
	o := h.Doc.Scenario().Observed[0]
	same(t, append(o.States, string(o.Measure)), []string{"I", "R", "total"})
	h.Tap("Remove")
	h.Expect("No observed data yet")
}

func TestAPosteriorIsKeptAndHandedOn(t *testing.T) {
	h := withData(t)
	h.Choose("fit.loss", "Negative binomial")
	h.Type("fit.until", "15/3")
	h.Expect("looks like a date")
	h.Type("fit.until", "25")
	tap(h, "Sample the posterior", "Start fit", "Apply")
	runs, err := h.Store()
	if err != nil {
		t.Fatal(err)
	}
	run, err := runs.Load(1)
	if err != nil {
		t.Fatal(err)
	}
	same(t, run.Result.Fit.Series[0].Later.Count, 2)
	same(t, h.Posterior.Get(), run.Result.Fit.Sampling.Sample)
	h.Doc.Edit("rename", func(s *solver.Scenario) { same(t, edit.RenameParameter(s, 0, "spread"), nil) })
	same(t, h.Posterior.Get().Names, []string{"spread"})
	h.Doc.Open(benchtest.SIR(), "")
	same(t, h.Posterior.Get(), nil)
}
