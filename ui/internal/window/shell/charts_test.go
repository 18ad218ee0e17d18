package shell

import (
	"fmt"
	"testing"

	"fyne.io/fyne/v2/container"

	"cordon/solver"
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
