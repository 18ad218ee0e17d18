package solver_test

import (
	"math"
	"path/filepath"
	"testing"

	"cordon/solver"
	"cordon/store/scenariofile"
)

// load reads a scenario from testdata.
func load(t testing.TB, name string) solver.Scenario {
	t.Helper()
	s, err := scenariofile.Read(filepath.Join("testdata", name+".toml"))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// solve insists on a converged result.
func solve(t testing.TB, s solver.Scenario, settings solver.Settings) *solver.Result {
	t.Helper()
	r, err := solver.Solve(t.Context(), s, settings)
	if err != nil {
		t.Fatal(err)
	}
	if !r.Converged {
		t.Fatalf("%s (error estimate %g)", r.Status, r.ErrorEstimate)
	}
	return r
}

// near checks a value to a tolerance relative to max(1, want).
func near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*max(1, math.Abs(want))) {
		t.Errorf("%s is %.10g, want %.10g to within %g", what, got, want, tolerance)
	}
}

// withParameter changes one parameter in place.
func withParameter(s solver.Scenario, name string, value solver.Number) solver.Scenario {
	for i := range s.Parameters {
		if s.Parameters[i].Name == name {
			s.Parameters[i].Value = value
		}
	}
	return s
}

// checkShape asserts what holds of every deterministic result.
func checkShape(t testing.TB, r *solver.Result) {
	t.Helper()
	for k, time := range r.Time {
		if k > 0 && time <= r.Time[k-1] {
			t.Fatalf("time %v follows %v", time, r.Time[k-1])
		}
		total := 0.0
		for _, s := range r.Series {
			total += s.Share[k]
			if s.Share[k] < 0 || s.Contact[k] < 0 || s.Contact[k] > 1 || s.Level[k] < 0 {
				t.Fatalf("%s on day %v has share %v, contact %v, level %v", s.State, time, s.Share[k], s.Contact[k], s.Level[k])
			}
		}
		if math.Abs(total-1) > 1e-12 {
			t.Fatalf("shares sum to %v on day %v", total, time)
		}
	}
	checkBalance(t, r)
}

// checkBalance asserts that each share changed by what flowed in and out, which renormalising
// could not bring about.
func checkBalance(t testing.TB, r *solver.Result) {
	t.Helper()
	last := len(r.Time) - 1
	for _, s := range r.Series {
		balance, turnover := s.Share[0], 1.0
		for _, f := range r.Flows {
			if f.Group == s.Group && f.To == s.State {
				balance, turnover = balance+f.Total[last], turnover+f.Total[last]
			}
			if f.Group == s.Group && f.From == s.State {
				balance -= f.Total[last]
			}
		}
		near(t, "final share of "+s.State, s.Share[last], balance, 2e-5*turnover)
	}
}
