// Package benchtest drives widgets on a workbench as a user would. The test's goroutine plays the
// UI thread, so callbacks run only inside the harness's methods.
package benchtest

import (
	"path/filepath"
	"sync"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"cordon/solver"
	"cordon/ui/internal/widget/workbench"
)

// patience only turns a hang into a failure; nothing waits this long when all is well.
const patience = 2 * time.Minute

// A Harness is a bench in a test window.
type Harness struct {
	*workbench.Bench
	// Outside is the bench's desktop.
	Outside Desktop
	t       testing.TB
	mu      sync.Mutex
	posted  []func()
	arrived chan struct{}
}

// New returns a bench with s open, which is closed when the test ends.
func New(t testing.TB, s solver.Scenario) *Harness {
	t.Helper()
	h := &Harness{t: t, arrived: make(chan struct{}, 1)}
	window := test.NewTempApp(t).NewWindow("")
	h.Bench = workbench.New(window, filepath.Join(t.TempDir(), "runs.db"), func(f func()) {
		h.mu.Lock()
		defer h.mu.Unlock()
		h.posted = append(h.posted, f)
		select {
		case h.arrived <- struct{}{}:
		default:
		}
	})
	h.Folder, h.Desktop = t.TempDir(), &h.Outside
	h.Doc.Open(s, "")
	t.Cleanup(func() {
		if err := h.Close(); err != nil {
			t.Error(err)
		}
		window.Close()
	})
	return h
}

// Show puts content in the window, at the smallest size that Cordon is designed for, and settles.
func (h *Harness) Show(content fyne.CanvasObject) {
	h.t.Helper()
	h.Window.SetContent(content)
	h.Window.Resize(fyne.NewSize(1280, 700))
	h.Settle()
}

// Pump runs the callbacks that have arrived, and reports whether there were any.
func (h *Harness) Pump() bool {
	h.mu.Lock()
	posted := h.posted
	h.posted = nil
	h.mu.Unlock()
	for _, f := range posted {
		f()
	}
	return len(posted) > 0
}

// Settle runs callbacks until no background work is left. It does not wait for timers.
func (h *Harness) Settle() {
	h.t.Helper()
	h.Until("background work ends", func() bool { return h.Idle() && !h.Pump() })
}

// Until runs callbacks until the condition holds.
func (h *Harness) Until(what string, holds func() bool) {
	h.t.Helper()
	for deadline := time.Now().Add(patience); !holds(); {
		if time.Now().After(deadline) {
			h.t.Fatalf("gave up waiting until %s", what)
		}
		if !h.Pump() {
			h.wait()
		}
	}
}

// wait ends when a callback arrives, as the real loop's does. Work can also end without one.
func (h *Harness) wait() {
	select {
	case <-h.arrived:
	case <-time.After(100 * time.Microsecond):
	}
}

// SIR returns a small scenario with parameters, a period and a regulator. Its numbers are those of
// the paper's early lockdown.
func SIR() solver.Scenario {
	return solver.Scenario{
		Name: "SIR", Days: "50",
		Parameters: []solver.Parameter{{Name: "R0", Value: "2.5"}, {Name: "gamma", Value: "0.1"}, {Name: "c_I", Value: "1"}},
		States: []solver.State{
			{Name: "S", Label: "Susceptible", Initial: "0.9", DeviationWeight: "10"},
			{Name: "I", Label: "Infected", Initial: "0.1", DailyCost: "c_I"},
			{Name: "R", Label: "Removed"},
		},
		Transitions: []solver.Transition{
			{From: "S", To: "I", Rate: "R0 * gamma", ContactWith: solver.ByState{{State: "I", Value: "1"}}},
			{From: "I", To: "R", Rate: "gamma"},
		},
		Policy: solver.Policy{
			Levels: solver.ByState{{State: "I", Value: "0.9"}},
			Periods: []solver.Period{{
				Name: "Lockdown", From: "0", To: "10",
				Levels: solver.ByState{{State: "S", Value: "0.7"}, {State: "I", Value: "0.6"}},
			}},
		},
		Regulator: solver.Regulator{
			Advised:      solver.ByState{{State: "I", Value: "0.7"}},
			AdviceWeight: solver.ByState{{State: "S", Value: "0.2"}, {State: "I", Value: "1"}},
			Costs:        []solver.Cost{{Kind: solver.CostSquared, States: []string{"I"}, Weight: "1"}},
		},
	}
}
