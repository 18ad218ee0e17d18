package workbench

import (
	"cmp"
	"errors"
	"reflect"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
)

// undoDepth bounds the memory that a long day of edits can take.
const undoDepth = 500

// A Document is the scenario being worked on, with its faults and its undo history. It belongs to
// the UI thread.
type Document struct {
	scenario solver.Scenario
	// saved is the scenario as last opened or saved, or nil for edits that were never in a file.
	saved    *solver.Scenario
	path     string
	overview solver.Overview
	// problems are those found, with the messages of wording in place of the solver's.
	found, problems []solver.Problem
	wording         map[solver.Problem]string

	undo, redo []step
	gesture    string
	revision   int
	opened     int
	changed    Signal
}

type step struct {
	label    string
	scenario solver.Scenario
}

// Scenario returns the current scenario. Edits never touch its memory, so it may be kept or handed
// to a goroutine, but must be cloned before it is changed.
func (d *Document) Scenario() solver.Scenario { return d.scenario }

// Overview describes the last scenario that had no problems.
func (d *Document) Overview() solver.Overview { return d.overview }

// Problems lists what is wrong with the current scenario.
func (d *Document) Problems() []solver.Problem { return d.problems }

// Valid reports whether the scenario can be solved.
func (d *Document) Valid() bool { return len(d.problems) == 0 }

// Problem returns the first message about a key or anything below it, or "".
func (d *Document) Problem(key string) string {
	for _, p := range d.problems {
		if Within(p.Key, key) {
			return p.Message
		}
	}
	return ""
}

// Reword gives the problem at a key a better message, until another scenario is opened. It is for a
// field that knows more about what was typed than the solver does.
func (d *Document) Reword(key, message string) {
	if i := slices.IndexFunc(d.found, func(p solver.Problem) bool { return p.Key == key }); i >= 0 && d.problems[i].Message != message {
		d.wording[d.found[i]] = message
		d.announce()
	}
}

// Within reports whether a key is the outer one or lies below it.
func Within(key, outer string) bool {
	rest, ok := strings.CutPrefix(key, outer)
	return ok && outer != "" && (rest == "" || rest[0] == '.' || rest[0] == '[')
}

// Revision rises with every change of the scenario.
func (d *Document) Revision() int { return d.revision }

// Opened rises whenever another scenario takes the place of the current one.
func (d *Document) Opened() int { return d.opened }

// Path is the scenario's file, or "".
func (d *Document) Path() string { return d.path }

// Dirty reports whether the scenario differs from the one last opened or saved.
func (d *Document) Dirty() bool { return d.saved == nil || !reflect.DeepEqual(*d.saved, d.scenario) }

// OnChange calls listener after every edit, undo, opening and saving, until stop is called.
func (d *Document) OnChange(listener func()) (stop func()) { return d.changed.Listen(listener) }

// Edit applies change to a copy of the scenario, as one step of undo. The label completes
// "Undo …", as in "add period". An edit that changes nothing is no step.
func (d *Document) Edit(label string, change func(*solver.Scenario)) {
	d.Adjust("", label, change)
}

// Adjust is Edit for a drag or for typing: consecutive changes of the same gesture make one step
// of undo, until EndGesture.
func (d *Document) Adjust(gesture, label string, change func(*solver.Scenario)) {
	next := d.scenario.Clone()
	change(&next)
	edit.KeepInStep(d.scenario, &next)
	if reflect.DeepEqual(next, d.scenario) {
		return
	}
	if gesture == "" || gesture != d.gesture {
		d.undo = append(d.undo, step{label, d.scenario})
		d.undo = slices.Delete(d.undo, 0, max(0, len(d.undo)-undoDepth))
	}
	d.gesture, d.redo = gesture, nil
	d.set(next)
}

// Dragging reports whether the last change was a step of a drag that has not ended.
func (d *Document) Dragging() bool { return strings.HasPrefix(d.gesture, "drag") }

// EndGesture makes the next Adjust a new step of undo.
func (d *Document) EndGesture() { d.gesture = "" }

// UndoLabel names the edit that Undo would take back, or is "".
func (d *Document) UndoLabel() string { return lastLabel(d.undo) }

// RedoLabel names the edit that Redo would repeat, or is "".
func (d *Document) RedoLabel() string { return lastLabel(d.redo) }

// Undo takes back the last edit, if there is one.
func (d *Document) Undo() { d.travel(&d.undo, &d.redo) }

// Redo repeats the last edit undone, if there is one.
func (d *Document) Redo() { d.travel(&d.redo, &d.undo) }

func lastLabel(steps []step) string {
	if len(steps) == 0 {
		return ""
	}
	return steps[len(steps)-1].label
}

func (d *Document) travel(from, to *[]step) {
	if len(*from) == 0 {
		return
	}
	last := (*from)[len(*from)-1]
	*from, *to = (*from)[:len(*from)-1], append(*to, step{last.label, d.scenario})
	d.gesture = ""
	d.set(last.scenario)
}

// Open replaces the scenario and forgets the undo history, without asking; see
// [Bench.ConfirmDiscard]. The path is "" for a scenario that has no file.
func (d *Document) Open(s solver.Scenario, path string) {
	s = s.Clone()
	d.replace(s, &s, path)
}

// Recover is Open for edits that were never saved.
func (d *Document) Recover(s solver.Scenario, path string) { d.replace(s.Clone(), nil, path) }

func (d *Document) replace(s solver.Scenario, saved *solver.Scenario, path string) {
	d.saved, d.path, d.overview = saved, path, solver.Overview{}
	d.undo, d.redo, d.gesture = nil, nil, ""
	d.wording = map[solver.Problem]string{}
	d.opened++
	d.set(s)
}

// Saved returns the scenario as last opened or saved. For recovered edits that is not known, and it
// returns the current one.
func (d *Document) Saved() (s solver.Scenario, known bool) {
	return *cmp.Or(d.saved, &d.scenario), d.saved != nil
}

// MarkSaved records that s, which later edits may have overtaken, is now in the file at path.
func (d *Document) MarkSaved(s solver.Scenario, path string) {
	d.saved, d.path, d.gesture = &s, path, ""
	d.changed.Emit()
}

func (d *Document) set(s solver.Scenario) {
	d.scenario, d.found = s, nil
	d.revision++
	err := guard(func() error {
		overview, err := solver.Inspect(s)
		if err == nil {
			d.overview = overview
		}
		return err
	})
	if bad := (*solver.InputError)(nil); errors.As(err, &bad) {
		d.found = bad.Problems
	} else if err != nil {
		d.found = []solver.Problem{{Key: "scenario", Message: err.Error()}}
	}
	d.announce()
}

func (d *Document) announce() {
	d.problems = slices.Clone(d.found)
	for i, p := range d.found {
		d.problems[i].Message = cmp.Or(d.wording[p], p.Message)
	}
	d.changed.Emit()
}
