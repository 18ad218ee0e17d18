package shell

import (
	"fmt"
	"testing"

	"cordon/solver"
	"cordon/ui/internal/workbench/benchtest"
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
