package shell

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"cordon/assets"
	"cordon/solver"
	"cordon/store"
	"cordon/store/scenariofile"
	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/document/memory"
	"cordon/ui/internal/widget/chartview"
	"cordon/ui/internal/widget/workbench/benchtest"
)

// A window is the whole of Cordon's window under test.
type window struct {
	*benchtest.Harness
	shell *Shell
	t     testing.TB
}

// launch starts Cordon with what it remembers in a folder, and on a file unless that is "".
func launch(t testing.TB, folder, file string) window {
	t.Helper()
	h := benchtest.New(t, solver.Scenario{})
	w := window{h, New(h.Bench, folder, file), t}
	t.Cleanup(func() {
		if err := w.shell.Close(); err != nil {
			t.Error(err)
		}
	})
	w.Settle()
	return w
}

// launchOn starts Cordon afresh on a scenario.
func launchOn(t testing.TB, s solver.Scenario) window {
	t.Helper()
	return launch(t, t.TempDir(), saved(t, s))
}

// launchOnExample starts Cordon on a small example that has no file, as after a session with it.
func launchOnExample(t testing.TB) window {
	t.Helper()
	folder := t.TempDir()
	example, _ := assets.Find("early-lockdown")
	if err := (memory.Habits{Last: &memory.Work{Scenario: example.Scenario, Regime: example.Regime}}).Write(folder); err != nil {
		t.Fatal(err)
	}
	return launch(t, folder, "")
}

func saved(t testing.TB, s solver.Scenario) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "scenario.toml")
	if err := scenariofile.Write(path, s); err != nil {
		t.Fatal(err)
	}
	return path
}

// menu chooses the first item, at any depth, whose label starts so.
func (w window) menu(label string) {
	w.t.Helper()
	for menus := slices.Clone(w.Window.MainMenu().Items); len(menus) > 0; menus = menus[1:] {
		for _, item := range menus[0].Items {
			if strings.HasPrefix(item.Label, label) && item.Action != nil {
				item.Action()
				w.Settle()
				return
			}
			if item.ChildMenu != nil {
				menus = append(menus, item.ChildMenu)
			}
		}
	}
	w.t.Fatalf("there is no menu item %q", label)
}

func (w window) lacks(text string) {
	w.t.Helper()
	if strings.Contains(w.Text(), text) {
		w.t.Errorf("%q is showing", text)
	}
}

// chart returns one of the charts on show.
func (w window) chart(i int) *chartview.View {
	w.t.Helper()
	charts := benchtest.All[*chartview.View](w.Harness)
	if i >= len(charts) || charts[i].Drawing() == nil {
		w.t.Fatalf("chart %d of %d is not drawn", i+1, len(charts))
	}
	return charts[i]
}

func (w window) expectLegend(chart int, want ...string) {
	w.t.Helper()
	var got []string
	for _, entry := range w.chart(chart).Drawing().Legend {
		got = append(got, entry.Name)
	}
	if !slices.Equal(got, want) {
		w.t.Errorf("chart %d has the legend %q, want %q", chart+1, got, want)
	}
}

// across is the point so far along the middle of a box.
func across(b figure.Box, fraction float64) fyne.Position {
	return fyne.NewPos(float32(b.Left+fraction*(b.Right-b.Left)), float32(b.Top+b.Bottom)/2)
}

func (w window) hover(chart int, fraction float64) {
	view := w.chart(chart)
	view.MouseMoved(&desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: across(view.Drawing().Plot, fraction)}})
}

func (w window) saveRun(name string) {
	w.t.Helper()
	w.menu("Save run")
	w.Type("run name", name)
	w.Tap("Save")
}

func (w window) runs() []store.Entry {
	w.t.Helper()
	runs, err := w.Store()
	if err != nil {
		w.t.Fatal(err)
	}
	entries, err := runs.List(store.Query{})
	if err != nil {
		w.t.Fatal(err)
	}
	return entries
}
