package shell

import (
	"testing"

	"cordon/solver"
	"cordon/ui/internal/widget/workbench/benchtest"
)

// forecastOnShow pins the result on show to get at it, once it has bands.
func (w window) forecastOnShow() *solver.Forecast {
	w.t.Helper()
	w.Tap("Pin")
	w.Until("the bands are there", func() bool { return w.Pinned.Get().Result.Forecast != nil })
	forecast := w.Pinned.Get().Result.Forecast
	w.Tap("Unpin")
	return forecast
}

func TestARangeBesideASliderGivesBands(t *testing.T) {
	w := launchOn(t, benchtest.SIR())
	w.Tap("±")
	w.Type("parameters.R0.range[2]", "4")
	expectSame(t, w.Doc.Scenario().Parameters[0].Range, "[2, 4]")
	w.Expect("Infections 68.0%")
	if r0 := w.forecastOnShow().Parameters[0]; r0.Name != "R0" || r0.Q025 < 2 || r0.Q975 < 3.9 || r0.Q975 > 4 {
		t.Errorf("the futures are of %+v", r0)
	}
	w.Tap("Method: precise (ode)")
	w.Type("draws", "20")
	expectSame(t, w.forecastOnShow().Draws, 20)
	w.Tap("±")
	w.lacks("Futures")
}

func TestARangeOnAValueByGroupKeepsItsPattern(t *testing.T) {
	s := manyGroups(2)
	s.Parameters[0].Value = "[2, 3]"
	w := launchOn(t, s)
	w.Tap("±")
	s = w.Doc.Scenario()
	expectSame(t, []solver.Number{s.Parameters[0].Value, s.Parameters[1].Range, s.Transitions[0].Rate},
		[]solver.Number{"[2, 3]", "[0.8, 1.2]", "(R0 * R0_factor) * gamma"})
}

func TestAResultPinnedBeforeTheRangeIsTriedInTheSameFutures(t *testing.T) {
	w := launchOn(t, benchtest.SIR())
	w.Tap("Pin")
	w.Type("policy.period[1].to", "50")
	w.Tap("±")
	w.Until("the pinned result has bands", func() bool { return w.Pinned.Get().Result.Forecast != nil })
	pinned := w.Pinned.Get().Result.Forecast
	w.Tap("Unpin")
	difference, comparable := w.forecastOnShow().Compare(pinned, "infections")
	if !comparable || difference.Lower != 1 {
		t.Errorf("the longer lockdown differs by %+v", difference)
	}
}

func TestARobustPlanWaitsForItsButtonAndComesBackFromHistory(t *testing.T) {
	s := benchtest.SIR()
	s.Regulator.ReviewEvery = "25"
	w := launchOn(t, s)
	sample := &solver.Sample{Names: []string{"R0"}, Rows: [][]float64{{2}, {2.5}, {3}, {3.5}}}
	w.Posterior.Set(sample)
	w.Tap("Stackelberg")
	w.Choose("regime", "Best policy")
	w.Expect("Its draws of R0 make the bands")
	w.Tap("One plan for all futures (robust)")
	w.Type("draws", "4")
	w.Tap("Find robust plan")
	runs, err := w.Store()
	if err != nil {
		t.Fatal(err)
	}
	run, err := runs.Load(w.runs()[0].ID)
	if err != nil {
		t.Fatal(err)
	}
	expectSame(t, run.Result.Robust.Draws, 4)
	w.Doc.Open(s, "")
	w.LoadRun(run)
	w.Settle()
	expectSame(t, w.Posterior.Get(), sample)
	w.Expect("Stored in History as “SIR: best policy, robust”")
}
