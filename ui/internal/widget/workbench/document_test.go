package workbench_test

import (
	"testing"

	"cordon/solver"
	"cordon/ui/internal/widget/workbench/benchtest"
)

func setDays(days solver.Number) func(*solver.Scenario) {
	return func(s *solver.Scenario) { s.Days = days }
}

func TestAGestureIsOneStepOfUndo(t *testing.T) {
	doc := benchtest.New(t, benchtest.SIR()).Doc
	doc.Adjust("drag", "first drag", setDays("51"))
	doc.Adjust("drag", "first drag", setDays("52"))
	doc.EndGesture()
	doc.Adjust("drag", "second drag", setDays("53"))
	doc.Edit("nothing", func(*solver.Scenario) {})
	if got := doc.UndoLabel(); got != "second drag" {
		t.Errorf("the last step is %q", got)
	}
	for i, step := range []struct {
		do    func()
		days  float64
		dirty bool
	}{{doc.Undo, 52, true}, {doc.Undo, 50, false}, {doc.Undo, 50, false}, {doc.Redo, 52, true}} {
		if step.do(); doc.Overview().Days != step.days || doc.Dirty() != step.dirty {
			t.Errorf("step %d: %v days, dirty %v; want %v, %v", i, doc.Overview().Days, doc.Dirty(), step.days, step.dirty)
		}
	}
	if doc.Edit("other", setDays("60")); doc.RedoLabel() != "" {
		t.Error("a new edit must end the redo history")
	}
}

func TestEditsLeaveEarlierScenariosAlone(t *testing.T) {
	doc := benchtest.New(t, benchtest.SIR()).Doc
	kept := doc.Scenario()
	doc.Edit("level", func(s *solver.Scenario) { s.Policy.Periods[0].Levels[0].Value = "0.1" })
	if got := kept.Policy.Periods[0].Levels[0].Value; got != "0.7" {
		t.Errorf("a scenario in the hands of a solver changed to %s", got)
	}
}

func TestProblemsAreFoundByKey(t *testing.T) {
	doc := benchtest.New(t, benchtest.SIR()).Doc
	doc.Edit("level", func(s *solver.Scenario) { s.Policy.Periods[0].Levels[0].Value = "-1" })
	for key, want := range map[string]bool{
		"policy.period[1].levels.S": true, "policy.period[1]": true, "policy.period": true,
		"policy.period[1].level": false, "policy.levels": false, "": false,
	} {
		if got := doc.Problem(key); (got != "") != want {
			t.Errorf("Problem(%q) = %q", key, got)
		}
	}
	if doc.Valid() || doc.Overview().Days != 50 {
		t.Errorf("valid %v with overview %+v; want the last good overview", doc.Valid(), doc.Overview())
	}
}

func TestEditsMadeWhileSavingStayUnsaved(t *testing.T) {
	doc := benchtest.New(t, benchtest.SIR()).Doc
	doc.Edit("days", setDays("60"))
	written := doc.Scenario()
	doc.Edit("days", setDays("70"))
	if doc.MarkSaved(written, "a.toml"); !doc.Dirty() {
		t.Error("the later edit counts as saved")
	}
	if doc.Undo(); doc.Dirty() {
		t.Error("the scenario that was written counts as unsaved")
	}
}
