package shell

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"
	"fyne.io/fyne/v2/theme"

	"cordon/store/scenariofile"
	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/widget/workbench"
	"cordon/ui/internal/widget/workbench/benchtest"
)

func TestUnsavedChangesAreMarkedAskedAboutAndSaved(t *testing.T) {
	w, path := launchOnExample(t), filepath.Join(t.TempDir(), "mine.toml")
	w.Type("parameters.R0", "3 / 2")
	if !strings.HasPrefix(w.Window.Title(), "• ") {
		t.Errorf("the title is %q", w.Window.Title())
	}
	w.menu("New scenario")
	w.Tap("Cancel")
	w.menu("Built-in scenarios")
	w.Tap("Open")
	w.Expect("Save your changes?")
	w.Key(fyne.KeyEscape)
	w.Expect("not saved")
	w.menu("New scenario")
	w.Tap("Save")
	w.ChooseFile(path)
	if s, err := scenariofile.Read(path); err != nil || s.Parameters[0].Value != "3 / 2" || w.Doc.Scenario().Name != "New scenario" {
		t.Fatalf("%v; %q is open", err, w.Doc.Scenario().Name)
	}
	w.menu("mine.toml")
	if w.Doc.Path() != path {
		t.Errorf("the recent file opened %q", w.Doc.Path())
	}
}

func TestABadFileLeavesTheLastGoodState(t *testing.T) {
	w, path := launchOnExample(t), filepath.Join(t.TempDir(), "bad.toml")
	if err := os.WriteFile(path, []byte("dayz = 3\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	w.menu("Open…")
	w.ChooseFile(path)
	w.Expect(`"days"`)
	w.Tap("Close")
	w.Expect("Infections 68.0%")
	w.shell.dropped(fyne.Position{}, []fyne.URI{storage.NewFileURI(saved(t, benchtest.SIR()))})
	w.Settle()
	if name := w.Doc.Scenario().Name; name != "SIR" {
		t.Errorf("after a drop %q is open", name)
	}
}

func TestAFileThatIsSlowToOpenCanBeGivenUp(t *testing.T) {
	for choice, want := range map[string]string{"": "SIR", "Cancel": "", "New scenario": "New scenario"} {
		w, written := launchOnExample(t), make(chan struct{})
		want = cmp.Or(want, w.Doc.Scenario().Name)
		workbench.Queue(w.Bench, func(context.Context) (struct{}, error) { return <-written, nil }, func(struct{}, error) {})
		w.shell.open(saved(t, benchtest.SIR()))
		w.Until("the wait is announced", func() bool { return strings.Contains(w.Text(), "Opening “scenario.toml”") })
		switch choice {
		case "Cancel":
			w.Press(choice)
		case "New scenario":
			w.shell.startBlank()
		}
		close(written)
		w.Settle()
		if w.lacks("Opening “"); w.Doc.Scenario().Name != want {
			t.Errorf("after %q, %q is open", choice, w.Doc.Scenario().Name)
		}
	}
}

func TestWhatWasAssumedInReadingAFileIsSaid(t *testing.T) {
	path := saved(t, benchtest.SIR())
	text, err := os.ReadFile(path)
	if err == nil {
		err = os.WriteFile(path, append([]byte("# Cit\xe9\n"), text...), 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
	launch(t, t.TempDir(), path).Expect("read as windows-1252")
}

func TestARefusedSaveCostsNeitherTheFileNorTheEdits(t *testing.T) {
	w := launchOn(t, benchtest.SIR())
	if err := os.Chmod(w.Doc.Path(), 0o400); err != nil {
		t.Fatal(err)
	}
	w.Type("parameters.R0", "3")
	w.menu("Save scenario")
	w.Expect("read-only")
	if s, err := scenariofile.Read(w.Doc.Path()); err != nil || s.Parameters[0].Value != "2.5" || !w.Doc.Dirty() {
		t.Errorf("%v; unsaved: %v", err, w.Doc.Dirty())
	}
}

func TestHabitsAndUnsavedEditsComeBack(t *testing.T) {
	folder := t.TempDir()
	w := launch(t, folder, saved(t, benchtest.SIR()))
	w.menu("Dark theme")
	w.Window.Resize(fyne.NewSize(1400, 800))
	w.Type("parameters.R0", "3.25")
	// Ending without the question about unsaved edits is what a crash does.
	if err := w.shell.Close(); err != nil {
		t.Fatal(err)
	}
	w = launch(t, folder, "")
	w.Expect("unsaved edits are back")
	if s := w.Doc.Scenario(); s.Parameters[0].Value != "3.25" || !w.Doc.Dirty() || w.Window.Canvas().Size().Width != 1400 {
		t.Errorf("R0 is %s in a window of %v", s.Parameters[0].Value, w.Window.Canvas().Size())
	}
	if palette.On(theme.Color(theme.ColorNameBackground)) != &palette.Dark {
		t.Error("the dark theme was forgotten")
	}
	w.menu("New scenario")
	w.Tap("Don't save")
	w.lacks("unsaved edits are back")
	w.menu("Glossary")
	w.Expect("Exploitability")
}

func TestEveryTabFitsTheSmallestWindow(t *testing.T) {
	w := launchOn(t, manyGroups(18))
	for _, tab := range tabNames {
		w.Tap(tab)
		if need := w.Window.Content().MinSize(); need.Width > smallestSize.Width || need.Height > smallestSize.Height {
			t.Errorf("%s needs %v", tab, need)
		}
	}
}

func TestSavingKeepsCommentsAndAsksAboutChangesMadeOutside(t *testing.T) {
	path := saved(t, benchtest.SIR())
	w := launch(t, t.TempDir(), path)
	outside := func(old, text string) string {
		data, err := os.ReadFile(path)
		if err == nil {
			err = os.WriteFile(path, []byte(strings.Replace(string(data), old, text, 1)), 0o600)
		}
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
	outside("[parameters]", "# From the survey\n[parameters]")
	w.Type("parameters.R0", "3,10")
	w.menu("Save")
	w.menu("Save")
	w.Expect("Saved")
	if text := outside(`"SIR"`, `"Theirs"`); !strings.Contains(text, "# From the survey\n[parameters]\nR0 = 3.10") {
		t.Errorf("the file is\n%s", text)
	}
	for _, answer := range []string{"Cancel", "Overwrite"} {
		w.menu("Save")
		w.Expect("was changed outside Cordon")
		w.Tap(answer)
		if text := outside("", ""); strings.Contains(text, "Theirs") != (answer == "Cancel") {
			t.Errorf("after %s the file is\n%s", answer, text)
		}
	}
}
