package memory_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"cordon/solver"
	"cordon/ui/internal/document/memory"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func claim(t *testing.T, folder string) (*memory.Draft, *memory.Work) {
	t.Helper()
	draft, left, err := memory.ClaimDraft(folder)
	must(t, err)
	t.Cleanup(func() { must(t, draft.Release()) })
	return draft, left
}

func TestOnlyAnAbandonedDraftComesBack(t *testing.T) {
	folder := t.TempDir()
	first, _ := claim(t, folder)
	must(t, first.Keep(&memory.Work{Scenario: solver.Scenario{Name: "still open"}}))
	second, left := claim(t, folder)
	if left != nil {
		t.Fatalf("took %q from a window that is open", left.Scenario.Name)
	}
	must(t, second.Keep(&memory.Work{Scenario: solver.Scenario{Name: "crashed"}}))
	must(t, second.Release())
	must(t, first.Keep(nil))
	must(t, first.Release())
	if _, left := claim(t, folder); left == nil || left.Scenario.Name != "crashed" {
		t.Errorf("got back %+v", left)
	}
}

func TestDamagedFilesAreLeftAlone(t *testing.T) {
	folder := t.TempDir()
	damaged := filepath.Join(folder, "unsaved-1.json")
	must(t, os.WriteFile(damaged, []byte("{half"), 0o600))
	must(t, os.WriteFile(filepath.Join(folder, "window.json"), []byte(`{"theme": "dark", "width": []}`), 0o600))
	draft, left := claim(t, folder)
	must(t, draft.Keep(&memory.Work{}))
	if data, _ := os.ReadFile(damaged); left != nil || string(data) != "{half" || memory.ReadHabits(folder).Theme != "" {
		t.Errorf("recovered %+v; the damaged draft holds %q", left, data)
	}
}

func TestRecentFilesAreFewAndDistinct(t *testing.T) {
	var h memory.Habits
	for i := range 20 {
		h.Remember(fmt.Sprint(i))
	}
	h.Remember("15")
	if got := fmt.Sprint(h.Recent); got != "[15 19 18 17 16 14 13 12]" {
		t.Errorf("recent files %s", got)
	}
}
