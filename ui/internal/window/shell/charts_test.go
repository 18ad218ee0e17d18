package shell

import (
	"fmt"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/test"

	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/present/catalogue"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench/benchtest"
)

func TestTheReadoutHasEveryState(t *testing.T) {
	s := benchtest.SIR()
	for i := range 11 {
		s.States = append(s.States, solver.State{Name: fmt.Sprint("X", i)})
	}
	w := launchOn(t, s)
	w.hover(0, 0.5)
	w.Expect("X10 0%")
}

func TestATornadoHasALineForEachName(t *testing.T) {
	const names, line = 14, 15
	s := benchtest.SIR()
	for i := len(s.Parameters); i < names; i++ {
		s.Parameters = append(s.Parameters, solver.Parameter{Name: fmt.Sprint("p", i), Value: "1"})
	}
	w := launchOn(t, s)
	w.Tap("Sweep")
	w.Choose("sweep.shape", "All (tornado)")
	w.Tap("Run sweep")
	for chart := range 2 {
		if plot := w.chart(chart).Drawing().Plot; plot.Bottom-plot.Top < names*line {
			t.Errorf("chart %d has only %v", chart+1, plot)
		}
	}
}

func TestAnEpidemicThatOutlastsTheHorizonIsPointedOut(t *testing.T) {
	const warning = "still growing on the last day"
	w := launchOn(t, benchtest.SIR())
	w.lacks(warning)
	w.Doc.Edit("horizon", func(s *solver.Scenario) { s.Days = "20" })
	w.Settle()
	w.Expect(warning)
}

func TestThePagesOfARichResultAllShow(t *testing.T) {
	s := withHospital()
	s.StartDate = "2020-03-01"
	s.Groups = manyGroups(2).Groups
	s.Regulator.Costs[0].Above = "0.05"
	w := launchOn(t, s)
	w.Tap("Stackelberg")
	w.Expect("Plan Epidemic Limits Burden Spread Groups Contract Costs Accuracy")
	for _, scroll := range benchtest.All[*container.Scroll](w.Harness) {
		if _, pages := scroll.Content.(*fields.Tabs); pages && scroll.Content.MinSize().Width > scroll.Size().Width {
			t.Errorf("the pages need %v of %v", scroll.Content.MinSize(), scroll.Size())
		}
	}
}

func TestASteepLossIsDrawnOnALogScale(t *testing.T) {
	for first, log := range map[float64]bool{3: false, 2500: true} {
		reports := []solver.Progress{{Value: first}, {Done: 1, Total: 2, Value: 1.6, Target: 1.5, HasTarget: true}}
		if got := catalogue.LiveLoss(reports).Figure().Y.Log; got != log {
			t.Errorf("from %v, log is %v", first, got)
		}
	}
}

func TestADragZoomsAllChartsOverTimeAndAClickUndoesIt(t *testing.T) {
	w := launchOn(t, benchtest.SIR())
	plot := w.chart(0).Drawing().Plot
	from, to := across(plot, 0.2), across(plot, 0.4)
	w.chart(0).Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: to}, Dragged: fyne.NewDelta(to.X-from.X, 0)})
	w.chart(0).DragEnd()
	w.Settle()
	w.hover(2, 0.5)
	w.Expect("Day 15 ")
	test.TapAt(w.chart(2), across(w.chart(2).Drawing().Plot, 0.5))
	w.Settle()
	if w.chart(0).Drawing().Zoomed() {
		t.Error("the main chart is still zoomed in")
	}
}

func TestAClickOnTheFrontierOpensThatPlan(t *testing.T) {
	s := benchtest.SIR()
	s.States = append(s.States, solver.State{Name: "D", Deceased: true})
	s.Transitions = append(s.Transitions, solver.Transition{From: "I", To: "D", Rate: "0.002", Cost: "100"})
	s.Regulator.ReviewEvery = "25"
	w := launchOn(t, s)
	settings := solver.Settings{Kind: solver.KindFrontier, Regime: solver.FlatContract, Tolerance: 1e-3}
	result, err := solver.Solve(t.Context(), s, settings)
	if err != nil {
		t.Fatal(err)
	}
	w.LoadRun(store.Run{Scenario: s, Settings: settings, Result: result})
	w.Settle()
	w.Expect("As the price of a death rises")
	d := w.chart(0).Drawing()
	for x := d.Plot.Left; x < d.Plot.Right; x += 10 {
		for y := d.Plot.Top; y < d.Plot.Bottom; y += 10 {
			if id, found := d.Pick(x, y); found {
				test.TapAt(w.chart(0), fyne.NewPos(float32(x), float32(y)))
				w.Settle()
				w.Expect("At " + format.Number(format.Significant(result.Frontier[id-1].Price, 3)) + " a death, deaths come to")
				w.Expect("The plan From Until")
				return
			}
		}
	}
	t.Error("no point can be clicked")
}

func TestEachTabSaysWhatItIsFor(t *testing.T) {
	w := launchOn(t, benchtest.SIR())
	for i, name := range tabNames {
		w.Tap(name)
		w.Expect(tabPurposes[i][:15])
	}
}
