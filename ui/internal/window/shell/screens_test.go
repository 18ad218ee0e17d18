package shell

import (
	"bytes"
	"errors"
	"fmt"
	"image/png"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"cordon/assets"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench/benchtest"
)

// smallestSize is what 1920 × 1080 pixels leave at a scale of 2, after a panel, a title bar and the menu.
var smallestSize = fyne.NewSize(950, 460)

// tour calls check on every page of every tab, and on the dialogs of the menus.
func (w window) tour(check func(place string, root fyne.CanvasObject)) {
	w.saveRun("Stored")
	for _, tab := range tabNames {
		w.Tap(tab)
		for _, section := range benchtest.All[*fields.Section](w.Harness) {
			section.SetOpen(true)
		}
		check(tab, w.Window.Content())
		for _, row := range benchtest.All[*fields.Tabs](w.Harness)[1:] {
			for _, page := range benchtest.Within[tappable](row) {
				page.Tapped(&fyne.PointEvent{})
				w.Settle()
				check(tab+", "+page.(fyne.Accessible).AccessibilityLabel(), w.Window.Content())
			}
		}
	}
	w.Tap("Model")
	for _, page := range []string{"States", "Transitions", "Parameters", "Groups", "Data", "Fit"} {
		w.Tap(page)
		check(page, w.Window.Content())
	}
	w.Tap("Equilibrium")
	for _, item := range []string{"Built-in", "Open…", "Save scenario as", "Save run", "Export", "Glossary", "Keyboard", "About"} {
		w.menu(item)
		check(item, benchtest.All[*widget.PopUp](w.Harness)[0])
		if w.Key(fyne.KeyEscape); w.shell.dialogShowing() {
			w.t.Fatalf("Escape did not close %s", item)
		}
	}
}

type tappable interface {
	fyne.CanvasObject
	fyne.Tappable
}

var privatePart = regexp.MustCompile(`^\*widget\.([a-z]|Scroll$|PopUp$|OverlayContainer$)`)

func TestEveryPageFitsTheSmallestScreenAndNamesItsControls(t *testing.T) {
	w := launchOn(t, manyGroups(3))
	w.Window.Resize(smallestSize)
	w.tour(func(place string, root fyne.CanvasObject) {
		if need := root.MinSize(); need.Width > smallestSize.Width || need.Height > smallestSize.Height {
			t.Errorf("%s needs %v", place, need)
		}
		for _, o := range benchtest.Within[fyne.Widget](root) {
			_, focusable := o.(fyne.Focusable)
			_, draggable := o.(fyne.Draggable)
			_, tappable := o.(fyne.Tappable)
			// The private parts of Fyne's controls, such as scroll bars and a list's rows, cannot be given labels.
			toolkits := privatePart.MatchString(fmt.Sprintf("%T", o))
			if button, ok := o.(*widget.Button); ok && button.Text == "" {
				t.Errorf("%s has a button without a name", place)
			} else if named, ok := o.(fyne.Accessible); (focusable || draggable || tappable) && !toolkits && (!ok || named.AccessibilityLabel() == "") {
				t.Errorf("%s has a %T without a name", place, o)
			}
		}
	})
}

func TestArrowsAndEnterOpenAnExample(t *testing.T) {
	w := launchOn(t, benchtest.SIR())
	w.menu("Built-in")
	if w.Key(fyne.KeyDown, fyne.KeyDown, fyne.KeyUp, fyne.KeyReturn); w.Doc.Scenario().Name != assets.Examples()[1].Scenario.Name {
		t.Errorf("%q is open", w.Doc.Scenario().Name)
	}
}

func TestTheBriefIsExportedFirstAndAFailureToOpenItIsSaid(t *testing.T) {
	w, path := launchOn(t, benchtest.SIR()), filepath.Join(t.TempDir(), "minister")
	w.menu("Export")
	w.Key(fyne.KeyReturn)
	reports := 0
	w.Notice.Listen(func() {
		if p := w.Notice.Get().Progress; p != nil && p.Stage != "" && len(benchtest.All[*widget.ProgressBar](w.Harness)) == 1 {
			reports++
		}
	})
	if w.ChooseFile(path); reports == 0 {
		t.Error("the export showed no progress")
	}
	if file, err := os.ReadFile(path + ".pdf"); err != nil || !bytes.Contains(file, []byte("595.28 841.89")) {
		t.Fatalf("no page of A4 was written: %v", err)
	}
	w.Outside.Failure = errors.New("no program opens it")
	w.Tap("Open")
	w.Expect("could not be opened: no program opens it")
}

func TestAChartIsCopiedOrSavedFromItsMenu(t *testing.T) {
	w, path := launchOn(t, benchtest.SIR()), filepath.Join(t.TempDir(), "slide.svg")
	w.chart(0).TappedSecondary(&fyne.PointEvent{})
	w.Tap("Copy chart")
	if size, err := png.DecodeConfig(bytes.NewReader(w.Outside.Copied)); err != nil || size.Height != 1500 {
		t.Errorf("copied %+v: %v", size, err)
	}
	w.chart(1).TappedSecondary(&fyne.PointEvent{})
	w.Tap("Save chart…")
	w.ChooseFile(path)
	if svg, err := os.ReadFile(path); err != nil || !bytes.Contains(svg, []byte("Contacts")) || !bytes.Contains(svg, []byte("SIR · ")) {
		t.Errorf("the file lacks the chart or the name of its run: %v", err)
	}
}

func TestASpaceAfterAnArrowIsASpace(t *testing.T) {
	launchOn(t, benchtest.SIR())
	width := func(text string) float32 { return fyne.MeasureText(text, 100, fyne.TextStyle{}).Width }
	if gap := width("S → V") - width("S →V"); gap < 15 || gap > 40 {
		t.Errorf("it is %v wide", gap)
	}
}
