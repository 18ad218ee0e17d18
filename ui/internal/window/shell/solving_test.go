package shell

import (
	"math/rand/v2"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"go.uber.org/goleak"

	"cordon/assets"
	"cordon/solver"
	"cordon/ui/internal/document/entrytext"
	"cordon/ui/internal/widget/chartview"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
	"cordon/ui/internal/widget/workbench/benchtest"
)

func TestOpensOnASolvedExampleThatFollowsItsInputs(t *testing.T) {
	w := launchOnExample(t)
	w.Expect("Infections 68.0%")
	w.Expect("Day 27.6")
	w.expectLegend(0, "Susceptible", "Infected", "Removed")
	w.expectLegend(2, "Nobody adapts", "No policy", "Fixed policy")
	w.Slide("parameters.R0", 0.5, 0.7, 1)
	w.lacks("Infections 68.0%")
	w.menu("Undo")
	w.Expect("Infections 68.0%")
	w.Type("policy.period[1].from", "40")
	w.Expect("before it starts")
	w.Type("policy.period[1].to", "50")
	w.Expect("Infections 72.8%")
	w.Choose("regime", "Nobody adapts")
	w.lacks("Differences are from")
	if runs := w.runs(); len(runs) != 0 {
		t.Errorf("edits alone stored %d runs", len(runs))
	}
}

func TestChartsReadOutSwitchAndChangeUnits(t *testing.T) {
	s := benchtest.SIR()
	s.Population, s.StartDate = "2000", "2020-03-01"
	w := launchOn(t, s)
	w.Expect("Infections 1,361")
	w.Tap("Spread")
	w.hover(0, 0.2)
	w.Expect("11 Mar 2020 Susceptible 1,629 Infected 180 Removed 191")
	w.Tap("People")
	w.Tap("Dates")
	w.Tap("Log")
	w.hover(0, 0.001)
	w.Expect("Day 0 Susceptible 90.0% Infected 10.0% Removed 0%")
	test.TapAt(w.chart(0), across(w.chart(0).Drawing().Legend[0].Box, 0.5))
	w.Settle()
	w.Expect("Day 0 Infected 10.0%")
	w.hover(2, 0.001)
	w.Expect("Fixed policy 0.9")
}

func TestPinnedBaseline(t *testing.T) {
	w := launchOn(t, benchtest.SIR())
	w.Tap("Pin")
	w.Type("policy.period[1].to", "50")
	w.Type("policy.period[1].from", "40")
	w.Expect("72.8% +4.7 points")
	w.expectLegend(2, "Nobody adapts", "No policy", "Pinned", "Fixed policy")
	w.Tap("Unpin")
	w.Expect("Differences are from no policy")
}

func TestGroups(t *testing.T) {
	example, _ := assets.Find("three-ages")
	w := launchOn(t, example.Scenario)
	w.Tap("Groups")
	if r := w.chart(0).Drawing(); r.Read(r.Plot.Left+5, r.Plot.Bottom-2).Values[0].Name != example.Scenario.Groups.Names[0] {
		t.Error("the lowest row of the heat map is not the first group")
	}
}

func TestOptimumItsContractAndItsUseAsAPolicy(t *testing.T) {
	example, _ := assets.Find("seird-regulator")
	w := launchOn(t, example.Scenario)
	w.Tap("Stackelberg")
	w.Expect("Total cost a head 6.767")
	w.Tap("Contract")
	w.Expect("A death is made up for by one sum")
	w.lacks("20.0 for a day as")
	w.Tap("Costs")
	w.Until("both contracts are compared", func() bool { return strings.Contains(w.Text(), "25.44 23.86 6.768 6.767") })
	w.Choose("regime", "Best policy")
	w.Tap("Use as policy")
	if periods := len(w.Doc.Scenario().Policy.Periods); w.Tab.Get() != workbench.EquilibriumTab || periods < 5 {
		t.Fatalf("tab %v with %d periods", w.Tab.Get(), periods)
	}
	w.Expect("Total cost a head 6.77")
}

func TestSlowJobsWaitForTheirButtonAndAreStored(t *testing.T) {
	w := launchOn(t, benchtest.SIR())
	w.Tap("Simulate")
	w.Expect("Ready when you are: press “Run simulation”")
	w.Type("agents", "20000000")
	w.Tap("Run simulation")
	w.Expect("give one from 1 to 10000000")
	w.Type("agents", "300")
	w.Tap("Run simulation")
	w.Expect("100 repeats with 300 people each")
	w.Tap("Sweep")
	w.Type("sweep.axes[1].from", "1,5")
	w.Type("sweep.axes[1].to", "4")
	w.Tap("Run sweep")
	w.Expect("at R0 = 1.5 to")
	w.Choose("sweep.shape", "All (tornado)")
	w.Tap("Run sweep")
	w.Expect("most effect is Basic reproduction number, R0")
	w.Type("parameters.R0", "3")
	w.Expect("Out of date")
	if runs := w.runs(); len(runs) != 3 {
		t.Errorf("%d runs are stored, want 3", len(runs))
	}
}

func TestTrainingShowsItsLossAndCanBeStopped(t *testing.T) {
	w := launchOn(t, benchtest.SIR())
	w.Tap("Stackelberg")
	w.Tap("Method: precise (ode)")
	w.Choose("method", "Networks (neural)")
	w.Type("iterations", "1000000")
	w.Press("Train")
	w.Until("the loss is drawn", func() bool {
		charts := benchtest.All[*chartview.View](w.Harness)
		return len(charts) == 1 && charts[0].Drawing() != nil && len(charts[0].Drawing().Legend) == 2 &&
			charts[0].Drawing().Legend[0].Name == "Loss" && strings.Contains(w.Text(), "Stop")
	})
	w.expectLegend(0, "Loss", "Deterministic optimum")
	w.Tap("Stop")
	w.Expect("Not converged: the training was stopped")
	w.Expect("a gap of")
	w.Expect("Train again")
}

func TestAResultThatDidNotConvergeIsMarkedInHistoryToo(t *testing.T) {
	w := launchOn(t, benchtest.SIR())
	w.Tap("Method: precise (ode)")
	w.Choose("method", "Fixed steps (euler)")
	w.Type("iterations", "1")
	w.Expect("Not converged: plain iteration")
	w.saveRun("Rough")
	w.Tap("History")
	w.Expect("Not converged · Infections")
}

func TestRapidClickingThenClosingInMidSolve(t *testing.T) {
	defer goleak.VerifyNone(t, goleak.IgnoreCurrent())
	w, random := launchOn(t, benchtest.SIR()), rand.New(rand.NewPCG(1, 2))
	for range 60 {
		w.Tab.Set(workbench.Tab(random.IntN(4)))
		w.Doc.Edit("change", func(s *solver.Scenario) { s.Parameters[0].Value = entrytext.FromFloat(1 + 5*random.Float64()) })
		if w.Pump(); random.IntN(4) == 0 {
			w.Doc.Undo()
		}
	}
	w.Tab.Set(workbench.EquilibriumTab)
	w.Tap("Simulate")
	w.Type("agents", "10000000")
	w.Press("Run simulation")
	if err := w.shell.Close(); err != nil {
		t.Error(err)
	}
}

func TestAPastedColumnBecomesAList(t *testing.T) {
	w := launchOn(t, manyGroups(3))
	w.Type("parameters.c_I", "")
	clipboard := test.NewClipboard()
	clipboard.SetContent("100\r\n200\r\n300\r\n")
	benchtest.Control[*fields.Entry](w.Harness, "parameters.c_I").TypedShortcut(&fyne.ShortcutPaste{Clipboard: clipboard})
	if got := w.Doc.Scenario().Parameters[2].Value; got != "[100, 200, 300]" {
		t.Errorf("c_I is %q", got)
	}
}
