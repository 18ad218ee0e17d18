package filedialog_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/filedialog"
	"cordon/ui/internal/widget/workbench"
	"cordon/ui/internal/widget/workbench/benchtest"
)

func setUp(t *testing.T) (h *benchtest.Harness, folder string) {
	h = benchtest.New(t, benchtest.SIR())
	h.Show(fields.Column())
	if err := os.Mkdir(filepath.Join(h.Folder, "work"), 0o755); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"old.toml", "notes.txt", "work/INNER.TOML"} {
		if err := os.WriteFile(filepath.Join(h.Folder, name), []byte("precious"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return h, h.Folder
}

var request = filedialog.Request{Title: "Scenario", Name: "R0 = 2.5 / lockdown", Extensions: []string{".toml"}}

func TestSaveAddsTheExtensionAndCreatesNothing(t *testing.T) {
	h, folder := setUp(t)
	var chosen string
	filedialog.Save(h.Bench, request, func(path string) { chosen = path })
	h.Settle()
	h.Tap("Save")
	if _, err := os.Stat(chosen); chosen != filepath.Join(folder, "R0 = 2.5 lockdown.toml") || err == nil {
		t.Errorf("chose %q, which exists: %v", chosen, err == nil)
	}
}

func TestSaveAsksBeforeReplacingAndLeavesTheFile(t *testing.T) {
	h, folder := setUp(t)
	var chosen string
	filedialog.Save(h.Bench, request, func(path string) { chosen = path })
	h.ChooseFile("nowhere/new")
	h.Expect("There is no folder")
	h.ChooseFile("old")
	if h.Expect("is already there"); chosen != "" {
		t.Fatalf("chose %q without asking", chosen)
	}
	h.Tap("Replace")
	if data, err := os.ReadFile(chosen); chosen != filepath.Join(folder, "old.toml") || string(data) != "precious" {
		t.Errorf("%q holds %q, %v", chosen, data, err)
	}
}

func TestOpenBrowsesAndRemembersTheFolder(t *testing.T) {
	h, folder := setUp(t)
	var chosen string
	filedialog.Open(h.Bench, request, func(path string) { chosen = path })
	h.ChooseFile("missing.toml")
	if h.Expect("There is no file"); strings.Contains(h.Text(), "notes.txt") {
		t.Error("a file of another kind is listed")
	}
	h.Tap("work")
	h.Tap("INNER.TOML")
	h.Tap("Open")
	if want := filepath.Join(folder, "work"); h.Folder != want || chosen != filepath.Join(want, "INNER.TOML") {
		t.Errorf("chose %q in %q", chosen, h.Folder)
	}
}

func TestFolderIsTheOneShown(t *testing.T) {
	h, folder := setUp(t)
	var chosen string
	filedialog.Folder(h.Bench, "Charts", func(path string) { chosen = path })
	h.Settle()
	h.Tap("work")
	if h.Tap("Choose folder"); chosen != filepath.Join(folder, "work") {
		t.Errorf("chose %q", chosen)
	}
}

func TestTheKeyboardAloneFindsAFile(t *testing.T) {
	h, folder := setUp(t)
	var chosen string
	filedialog.Open(h.Bench, request, func(path string) { chosen = path })
	h.Settle()
	h.Key(fyne.KeyDown, fyne.KeyDown, fyne.KeyUp, fyne.KeyReturn, fyne.KeyDown, fyne.KeyReturn)
	if chosen != filepath.Join(folder, "work", "INNER.TOML") {
		t.Errorf("chose %q", chosen)
	}
}

func TestANewFolderTakesTheSuggestedName(t *testing.T) {
	h, folder := setUp(t)
	var chosen string
	filedialog.Save(h.Bench, request, func(path string) { chosen = path })
	h.Settle()
	h.Tap("New folder")
	h.Type("folder name", "../out")
	h.Key(fyne.KeyReturn)
	h.Expect("Give a name without")
	h.Type("folder name", "For the minister")
	h.Key(fyne.KeyReturn, fyne.KeyReturn)
	if chosen != filepath.Join(folder, "For the minister", "R0 = 2.5 lockdown.toml") {
		t.Errorf("chose %q", chosen)
	}
}

func TestTheDesktopsDialogReplacesNoFileUnasked(t *testing.T) {
	for typed, want := range map[string]string{"": "", "new": "new.toml", "old.toml": "old.toml", "old": "asked"} {
		h, folder := setUp(t)
		h.Outside.Chooser = func(r workbench.FileRequest) string {
			if typed == "" {
				return ""
			}
			return filepath.Join(r.Folder, typed)
		}
		var got string
		filedialog.Save(h.Bench, request, func(path string) { got, _ = filepath.Rel(folder, path) })
		if h.Settle(); strings.Contains(h.Text(), "is already there") {
			got += "asked"
		}
		if got != want {
			t.Errorf("%q gave %q, want %q", typed, got, want)
		}
	}
}

func TestSafeName(t *testing.T) {
	for text, want := range map[string]string{"../../x": "x", "": "Untitled", "Città\x00: β?": "Città β", "..": "Untitled"} {
		if got := filedialog.SafeName(text); got != want {
			t.Errorf("SafeName(%q) = %q, want %q", text, got, want)
		}
	}
}
