package newstudy_test

import (
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"cordon/solver"
	"cordon/ui/internal/widget/workbench"
	"cordon/ui/internal/widget/workbench/benchtest"
	"cordon/ui/internal/window/newstudy"
)

func start(t *testing.T) *benchtest.Harness {
	h := benchtest.New(t, benchtest.SIR())
	h.Show(container.NewStack())
	newstudy.Show(h.Bench)
	return h
}

func TestAStudyOfOwnTablesOpensOnItsBestPolicy(t *testing.T) {
	h := start(t)
	h.Choose("disease", "Influenza 1918")
	h.Expect("Haw et al.")
	h.Tap("Next")
	h.Choose("place", "From my own tables")
	h.Tap("Next")
	h.Expect("Import the sizes of the groups")
	h.Tap("Import sizes…")
	fyne.CurrentApp().Clipboard().SetContent("age,n\n0-9,1000000\n10-19,1000000\n20-49,4000000\n50-69,3000000\n70+,1000000")
	h.Tap("Paste")
	h.Tap("Import")
	h.Type("place name", "Utopia")
	h.Expect("million people")
	h.Tap("Next")
	h.Type("beds", "3,000")
	h.Type("vaccine", "day 120")
	h.Tap("Next")
	h.Type("income", "36500")
	h.Expect("4 days' income at €100 a day")
	if h.Doc.Scenario().Name != benchtest.SIR().Name || h.Doc.Dirty() {
		t.Fatal("the scenario changed before the study was created")
	}
	h.Tap("Create the study")
	s := h.Doc.Scenario()
	if s.Name != "Influenza 1918 in Utopia (illustrative contacts)" || s.Regulator.Limits[0].AtMost != "3000" || s.Groups.Sizes[0] != "2000000" || !h.Doc.Valid() {
		t.Errorf("%s: %v, %v, %v", s.Name, s.Regulator.Limits, s.Groups.Sizes, h.Doc.Problems())
	}
	if !h.Doc.Dirty() || h.Tab.Get() != workbench.StackelbergTab || h.Loaded.Get().Settings.Regime != solver.FlatContract {
		t.Error("the study is not shown as unsaved work, on its best policy")
	}
}

func TestAFaultOnAnEarlierPageLeadsBackToIt(t *testing.T) {
	h := start(t)
	h.Type("R0", "9")
	h.Tap("Values")
	h.Tap("Create the study")
	h.Expect("Give a number above R0")
	if h.Doc.Dirty() {
		t.Error("a faulty study was opened")
	}
}
