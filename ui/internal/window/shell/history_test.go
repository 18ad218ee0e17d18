package shell

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench/benchtest"
)

// withRuns stores three runs at rising R0, and shows the History tab.
func withRuns(t *testing.T) window {
	w := launchOn(t, benchtest.SIR())
	for _, run := range [][2]string{{"2", "Mild"}, {"2.5", "Likely"}, {"4", "Sévère"}} {
		w.Type("parameters.R0", run[0])
		w.saveRun(run[1])
	}
	w.menu("Save scenario")
	w.Tap("History")
	return w
}

// tick switches the n-th run of the list into or out of the comparison.
func (w window) tick(n int) {
	box := benchtest.Within[*fields.Check](benchtest.All[*fields.List](w.Harness)[0])[n]
	box.SetChecked(!box.Checked)
	w.Settle()
}

func TestHistorySearchesSortsAndEdits(t *testing.T) {
	w := withRuns(t)
	w.Expect("3 runs.")
	w.Choose("history.sort", "By infections")
	if text := w.Text(); strings.Index(text, "Mild Equilibrium") > strings.Index(text, "Likely Equilibrium") {
		t.Error("the run with the fewest infections is not first")
	}
	w.Type("history.search", "severe")
	w.Expect("1 run.")
	w.Type("history.search", "")
	w.Tap("Name and notes…")
	w.Type("run.name", "Worst")
	benchtest.Control[*fields.Entry](w.Harness, "run.notes").SetText("For the minister")
	w.Tap("Save")
	w.Expect("Worst For the minister")
	w.Tap("Duplicate")
	w.Expect("Worst (copy) For the minister")
	w.Tap("Delete")
	w.Expect("3 runs.")
	w.Notice.Get().Do()
	w.Settle()
	w.Expect("4 runs.")
}

func TestHistorySortsByCostWithinAHorizon(t *testing.T) {
	w := withRuns(t)
	w.Doc.Edit("horizon", func(s *solver.Scenario) { s.Days, s.Parameters[0].Value = "60", "1" })
	w.Tap("Equilibrium")
	w.saveRun("Longer")
	w.Tap("History")
	w.Choose("history.sort", "By total cost")
	var names []string
	for _, box := range benchtest.Within[*fields.Check](benchtest.All[*fields.List](w.Harness)[0]) {
		names = append(names, strings.Split(box.AccessibilityLabel(), ",")[0])
	}
	expectSame(t, names, []string{"Mild", "Likely", "Sévère", "Longer"})
}

func TestReloadRestoresInputsAndChartsWithoutSolving(t *testing.T) {
	w := withRuns(t)
	runs, _ := w.Store()
	run, err := runs.Load(1)
	if err != nil {
		t.Fatal(err)
	}
	// No solve would give this figure.
	run.Result.Summary.Infections = 0.123
	path := filepath.Join(t.TempDir(), "colleague"+store.Extension)
	if err := store.WriteRun(path, run); err != nil {
		t.Fatal(err)
	}
	w.Tap("Import…")
	w.ChooseFile(path)
	w.Tap("Reload")
	w.Expect("Stored in History as “Mild”")
	w.Expect("Infections 12.3%")
	if got := w.Doc.Scenario().Parameters[0].Value; got != "2" {
		t.Errorf("R0 is %s", got)
	}
	w.Tap("History")
	w.Tap("Share…")
	w.ChooseFile(filepath.Join(filepath.Dir(path), "back"))
	if back, err := store.ReadRun(filepath.Join(filepath.Dir(path), "back"+store.Extension)); err != nil || back.Name != "Mild" {
		t.Errorf("%q, %v", back.Name, err)
	}
}

func TestComparingAndExporting(t *testing.T) {
	w, folder := withRuns(t), t.TempDir()
	w.tick(1)
	w.tick(2)
	w.expectLegend(0, "Sévère", "Likely", "Mild")
	w.Tap("Outcomes and inputs")
	w.Expect("R0 4 2.5 2")
	w.lacks("gamma")
	w.menu("Export")
	w.Choose("export.what", "Report (HTML)")
	w.Tap("Export")
	w.ChooseFile(filepath.Join(folder, "brief"))
	w.Expect("Exported brief.html. Open")
	if html, err := os.ReadFile(filepath.Join(folder, "brief.html")); err != nil || !strings.Contains(string(html), "lowest in “Mild”") {
		t.Errorf("the report lacks its findings: %v", err)
	}

	w.Tap("Equilibrium")
	w.Tap("Export…")
	w.Choose("export.what", "All charts")
	w.Type("export.width", "2")
	w.Expect("Give a width from")
	w.Type("export.width", "25,4")
	w.Type("export.dpi", "100")
	w.Expect("1000 × 500 pixels")
	w.Tap("Export")
	w.ChooseFile(folder)
	if files, _ := filepath.Glob(filepath.Join(folder, "*", "*.png")); len(files) != 7 {
		t.Errorf("exported %q", files)
	}
}

func TestASearchHidesNoChoiceUnsaid(t *testing.T) {
	w := withRuns(t)
	w.Type("history.search", "mild")
	w.lacks("Sévère")
	w.Type("history.search", "")
	w.tick(0)
	w.Type("history.search", "mild")
	w.Expect("2 runs chosen The search hides 1 run of these.")
}

func TestAComparisonChartsTheHospitalAndRanksOnlyLikeCosts(t *testing.T) {
	w := launchOn(t, withHospital())
	w.saveRun("Before")
	w.Doc.Edit("new ceiling", func(s *solver.Scenario) {
		s.Regulator.Costs = append(s.Regulator.Costs, solver.Cost{
			Kind: solver.CostSquared, States: []string{"H"}, Weight: "1e6", Above: "0.005",
		})
	})
	w.Settle()
	w.saveRun("After")
	w.Tap("History")
	w.tick(1)
	w.Expect("total costs cannot be ranked")
	w.lacks("Total cost a head: lowest")
	w.Tap("Burden")
	w.expectLegend(0, "Ceiling", "After", "Before")
}

func TestTheExportDialogIsAsTallAsItsFields(t *testing.T) {
	w := launchOn(t, benchtest.SIR())
	w.Tap("Export…")
	w.Choose("export.what", "All charts")
	content := benchtest.All[*widget.PopUp](w.Harness)[0].Content
	tall := content.Size().Height
	if w.Choose("export.what", "Report (HTML)"); content.Size().Height > tall-100 {
		t.Errorf("the dialog went from %v to %v", tall, content.Size().Height)
	}
	_, button := edges(benchtest.All[*widget.Button](w.Harness)[0])
	if _, foot := edges(content); button > foot {
		t.Errorf("a button ends at %v, and the dialog at %v", button, foot)
	}
}
