package solver_test

import (
	"testing"

	"cordon/solver"
)

// deadlySIR prices a death at 100.
func deadlySIR() solver.Scenario {
	s := plainSIR("60", "0.005", "0.45")
	s.States = append(s.States, solver.State{Name: "D", Deceased: true})
	s.Transitions = append(s.Transitions, solver.Transition{From: "I", To: "D", Rate: "0.002", Cost: "100"})
	s.Regulator.ReviewEvery = "20"
	return s
}

func TestFrontierPointsAreEachBestAtTheirPrice(t *testing.T) {
	t.Parallel()
	r := solve(t, deadlySIR(), solver.Settings{Kind: solver.KindFrontier, Regime: solver.FlatContract})
	if len(r.Frontier) < 12 {
		t.Fatalf("%d points", len(r.Frontier))
	}
	for _, point := range r.Frontier {
		at := func(p solver.FrontierPoint) float64 { return p.OtherCost + point.Price*p.Deaths }
		for _, other := range r.Frontier {
			if !point.Converged || at(other) < at(point)-1e-4*max(1, at(point)) {
				t.Errorf("at a price of %v the point costs %v, and that for %v only %v", point.Price, at(point), other.Price, at(other))
			}
		}
	}
	if first, last := r.Frontier[0], r.Frontier[len(r.Frontier)-1]; last.Deaths > first.Deaths/2 {
		t.Errorf("deaths fall only from %v to %v", first.Deaths, last.Deaths)
	}
}
