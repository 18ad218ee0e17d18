package timeline_test

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/timeline"
	"cordon/ui/internal/widget/workbench/benchtest"
)

func show(t *testing.T, from, to solver.Number) (*benchtest.Harness, *timeline.Timeline) {
	s := benchtest.SIR()
	if strings.HasPrefix(string(from), "2020") {
		s.StartDate = "2020-03-01"
	}
	s.Parameters = append(s.Parameters, solver.Parameter{Name: "start", Value: "10"})
	s.Policy.Periods[0].From, s.Policy.Periods[0].To = from, to
	h := benchtest.New(t, s)
	line := timeline.New(h.Bench)
	h.Show(fields.Column(line))
	return h, line
}

// drag moves the pointer between two days of a 50-day horizon, in several steps.
func drag(line *timeline.Timeline, from, to float32) {
	const steps = 5
	perDay := line.Size().Width / 50
	step := fyne.NewDelta((to-from)*perDay/steps, 0)
	at := fyne.NewPos(from*perDay, 10)
	for range steps {
		at = at.Add(step)
		line.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: at}, Dragged: step})
	}
	line.DragEnd()
}

func TestDragging(t *testing.T) {
	for name, c := range map[string]struct {
		from, to         solver.Number
		grab, drop       float32
		wantFrom, wantTo solver.Number
		span             solver.Span
	}{
		"move":                 {"10", "20", 15, 22, "17", "27", solver.Span{From: 17, To: 27}},
		"move keeps fractions": {"10.5", "20", 15, 17, "12.5", "22", solver.Span{From: 12.5, To: 22}},
		"move stops at day 0":  {"10", "20", 19, 1, "0", "10", solver.Span{From: 0, To: 10}},
		"stretch the start":    {"10", "20", 10, 4, "4", "20", solver.Span{From: 4, To: 20}},
		"stretch the end":      {"10", "20", 20, 33, "10", "33", solver.Span{From: 10, To: 33}},
		"ends do not cross":    {"10", "20", 20, 2, "10", "11", solver.Span{From: 10, To: 11}},
		"dates stay dates":     {"2020-03-11", "2020-03-21", 15, 30, "2020-03-26", "2020-04-05", solver.Span{From: 25, To: 35}},
		"parameters follow":    {"start", "start + 10", 15, 20, "start", "start + 10", solver.Span{From: 15, To: 25}},
		"fetch from outside":   {"100", "110", 49.8, 30, "25", "35", solver.Span{From: 25, To: 35}},
	} {
		t.Run(name, func(t *testing.T) {
			h, line := show(t, c.from, c.to)
			drag(line, c.grab, c.drop)
			if p, span := h.Doc.Scenario().Policy.Periods[0], h.Doc.Overview().Periods[0]; p.From != c.wantFrom || p.To != c.wantTo || span != c.span {
				t.Errorf("the period runs from %s to %s, days %v", p.From, p.To, span)
			}
			if h.Doc.Undo(); h.Doc.Dirty() {
				t.Error("one undo does not take back the drag")
			}
		})
	}
}

func TestReplacingAFormulaIsAnnounced(t *testing.T) {
	h, line := show(t, "start", "start + 10")
	drag(line, 20, 30)
	if h.Notice.Get().Do(); h.Doc.Dirty() {
		t.Error("the notice's Undo does not bring the formula back")
	}
}

func TestDrawingAddsAPeriod(t *testing.T) {
	h, line := show(t, "10", "20")
	picked := -1
	line.OnPicked = func(row int) { picked = row }
	drag(line, 40, 28)
	if got := h.Doc.Overview().Periods; len(got) != 2 || got[1] != (solver.Span{From: 28, To: 40}) || picked != 1 {
		t.Errorf("periods %v, picked %d", got, picked)
	}
}

func TestTheHorizonNeverMovesAPeriod(t *testing.T) {
	h, _ := show(t, "2020-03-31", "40")
	h.Doc.Edit("days", func(s *solver.Scenario) { s.Days = "20" })
	h.Expect("Lockdown, 31 Mar to 10 Apr, outside the horizon")
}

func TestAPeriodDraggedOnADatedStripKeepsItsDates(t *testing.T) {
	h, line := show(t, "10.5", "20")
	h.Doc.Edit("date", func(s *solver.Scenario) { edit.SetStartDate(s, "2020-03-01") })
	drag(line, 15, 17)
	drag(line, 40, 28)
	h.Doc.Edit("date", func(s *solver.Scenario) { edit.SetStartDate(s, "2020-02-25") })
	h.Expect("Lockdown, 13 Mar to 23 Mar")
	h.Expect("Lockdown 2, 29 Mar to 10 Apr")
	if got := h.Doc.Overview().Periods[1]; got != (solver.Span{From: 33, To: 45}) {
		t.Errorf("the period drawn now covers the days %v", got)
	}
}

func TestSpellsAndChangesAreShownAndLeadToTheirFields(t *testing.T) {
	h, line := show(t, "10", "20")
	h.Doc.Edit("more", func(s *solver.Scenario) {
		s.Parameters[0].On, s.Parameters[0].Becomes = "[30]", "[1.5]"
		edit.AddRule(s)
	})
	h.Expect("R0 becomes 1.5, day 30")
	line.ShowSpells(&solver.Result{})
	h.Expect("Brake never comes on")
	line.ShowSpells(&solver.Result{Spells: []solver.Spell{{From: 4.26, To: 25}}})
	h.Expect("Brake on, day 4.3 to 25")
	line.Tapped(&fyne.PointEvent{Position: fyne.NewPos(100, 34)})
	if got := h.Sought.Get().Key(); got != "policy.rule[1]" {
		t.Errorf("a click on the spell leads to %q", got)
	}
}
