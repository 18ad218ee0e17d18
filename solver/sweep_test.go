package solver_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"testing"

	"cordon/solver"
)

func sweeping(regime solver.Regime, axes ...solver.Axis) solver.Settings {
	return solver.Settings{Kind: solver.KindSweep, Regime: regime, Sweep: solver.SweepSettings{Axes: axes}}
}

func TestEachSweepPointEqualsTheSingleRun(t *testing.T) {
	for name, settings := range map[string]solver.Settings{
		"sir-early-lockdown": sweeping(solver.FixedPolicy, solver.Axis{Name: "Lockdown.start", From: 0, To: 20, Count: 3}, solver.Axis{Name: "R0", From: 1.5, To: 4, Count: 26}),
		"sir-regulator":      sweeping(solver.FullContract, solver.Axis{Name: "c_I", From: 1, To: 0.2, Count: 5}),
		"seird-regulator":    {Kind: solver.KindSweep, Regime: solver.FixedPolicy, Sweep: solver.SweepSettings{Tornado: true}},
	} {
		done := 0
		settings.Progress = func(p solver.Progress) { done = p.Done }
		r := solve(t, load(t, name), settings)
		if want := map[string]int{"sir-early-lockdown": 78, "sir-regulator": 5, "seird-regulator": 18}[name]; len(r.Points) != want || done != want {
			t.Fatalf("%s: %d points and %d reported, want %d", name, len(r.Points), done, want)
		}
		for _, point := range r.Points {
			s := load(t, name)
			for variable, value := range point.Set {
				if err := s.Set(variable, number(value)); err != nil {
					t.Fatal(err)
				}
			}
			if single := solve(t, s, solver.Settings{Regime: settings.Regime}).Summary; !reflect.DeepEqual(single, point.Summary) {
				t.Errorf("%s at %v: %+v, but alone %+v", name, point.Set, point.Summary, single)
			}
		}
		if set := r.Points[2].Set; name == "sir-early-lockdown" && (set["R0"] != 1.7 || set["Lockdown.start"] != 0) {
			t.Errorf("the third point is at %v", set)
		}
	}
}

func TestTornadoScalesListsAndMarksFaultyPoints(t *testing.T) {
	s := load(t, "sir-no-lockdown")
	twoCities(&s)
	s.Parameters = []solver.Parameter{{Name: "gamma", Value: "[0.1, 0.3]"}, {Name: "well", Value: "0.95"}}
	s.States = []solver.State{{Name: "S", Initial: "well"}, {Name: "I", Initial: "1 - well"}, {Name: "R"}}
	s.Transitions[0].Rate, s.Transitions = "0.3", s.Transitions[:2]
	r, err := solver.Solve(t.Context(), s, solver.Settings{Kind: solver.KindSweep, Sweep: solver.SweepSettings{Tornado: true}})
	if err != nil {
		t.Fatal(err)
	}
	want := solve(t, withParameter(s, "gamma", "[0.09, 0.27]"), solver.Settings{}).Summary.Infections
	if got, _ := r.Points[0].Summary.Figure("infections"); got != want || r.Points[0].Set["gamma"] != 0.18 {
		t.Errorf("the first point has %v at %v, want %v", got, r.Points[0].Set, want)
	}
	if last := r.Points[3]; r.Converged || last.Converged || !last.Invalid || last.Status == "" || !r.Points[2].Converged {
		t.Errorf("a share of 1.045 gives %+v, and the sweep is %q", last, r.Status)
	}
}

func TestBadSweeps(t *testing.T) {
	axis := func(name string, from float64, count int) solver.Axis {
		return solver.Axis{Name: name, From: from, To: 4, Count: count}
	}
	for _, c := range []struct {
		key, words string
		axes       []solver.Axis
	}{
		{"sweep.axes", "one parameter or two", nil},
		{"sweep.axes[1]", `did you mean "R0"`, []solver.Axis{axis("r0", 1, 3)}},
		{"sweep.axes[1]", "transition[1].rate", []solver.Axis{axis("R0", -1, 3)}},
		{"sweep.axes[1]", "give numbers", []solver.Axis{axis("R0", math.NaN(), 3)}},
		{"sweep.axes[2]", "10000 points", []solver.Axis{axis("R0", 1, 101), axis("c_I", 1, 100)}},
		{"sweep.axes[2]", "same thing", []solver.Axis{axis("Lockdown.start", 1, 2), axis("period1.start", 1, 2)}},
	} {
		_, err := solver.Solve(t.Context(), load(t, "sir-early-lockdown"), sweeping("", c.axes...))
		wantProblem(t, err, c.key, c.words)
	}
}

func TestCancelledSweepStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	settings, done := sweeping("", solver.Axis{Name: "R0", From: 1, To: 4, Count: 5000}), 0
	settings.Progress = func(p solver.Progress) { done = p.Done; cancel() }
	if _, err := solver.Solve(ctx, load(t, "sir-no-lockdown"), settings); !errors.Is(err, context.Canceled) || done > 1000 {
		t.Errorf("%v after %d points", err, done)
	}
}

func TestSettingPeriods(t *testing.T) {
	s := load(t, "sir-early-lockdown")
	s.StartDate, s.Policy.Periods[0].To = "2020-03-01", "2020-03-11"
	for _, change := range [][2]string{{"Lockdown.start", "2020-03-06"}, {"period1.level", "0.5"}, {"Lockdown.level.I", "0.2"}} {
		if err := s.Set(change[0], solver.Number(change[1])); err != nil {
			t.Fatal(err)
		}
	}
	got := map[string]float64{}
	for _, v := range s.Variables() {
		got[v.Name] = v.Value
	}
	for name, want := range map[string]float64{"Lockdown.start": 5, "Lockdown.length": 10, "Lockdown.level.S": 0.5, "Lockdown.level.I": 0.2, "days": 50, "R0": 2.5} {
		near(t, name, got[name], want, 0)
	}
	err := s.Set("Lockdown.length", "4 * R0 + 1")
	if end, _ := s.Evaluate(s.Policy.Periods[0].To); err != nil || len(end) != 1 || end[0] != 16 {
		t.Errorf("the period ends on %q (%v)", s.Policy.Periods[0].To, err)
	}
	wantProblem(t, s.Set("Lockdown.begin", "1"), "Lockdown.begin", "no such parameter")
}

func TestARangeHitsZeroAndItsEndsExactly(t *testing.T) {
	for _, c := range []struct {
		axis  solver.Axis
		point int
		want  float64
	}{
		{solver.Axis{Name: "gamma", From: 0.1, To: 0, Count: 4}, 3, 0},
		{solver.Axis{Name: "c_I", From: -0.1, To: 0.2, Count: 4}, 1, 0},
		{solver.Axis{Name: "c_I", From: 0, To: 2.0 / 3, Count: 2}, 1, 2.0 / 3},
	} {
		r, err := solver.Solve(t.Context(), load(t, "sir-no-lockdown"), sweeping("", c.axis))
		if err != nil {
			t.Fatal(err)
		}
		if p := r.Points[c.point]; p.Set[c.axis.Name] != c.want || !p.Converged {
			t.Errorf("%+v has a point at %v, which is %q", c.axis, p.Set, p.Status)
		}
	}
}
