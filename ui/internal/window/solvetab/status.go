package solvetab

import (
	"cmp"
	"context"
	"errors"
	"reflect"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/widget/fields"
)

const barInset = 6

// statusBar says what the tab is doing, and offers what can be done next.
type statusBar struct {
	content fyne.CanvasObject
	text    *fields.Text
	meter   *fields.Meter
	// next is the one button that the state calls for: run, cancel or go to the fault.
	next, save *widget.Button
	actions    []*widget.Button
}

func newStatusBar(t *Tab) *statusBar {
	b := &statusBar{text: fields.NewText(""), next: &widget.Button{}}
	b.save = widget.NewButtonWithIcon("Save run", theme.DocumentSaveIcon(), t.SaveRun)
	b.meter = fields.NewMeter(b.text, b.next)
	row := b.meter.Row
	for _, action := range t.config.Actions {
		button := widget.NewButton(action.Label, func() { action.Do(t.chosenRun()) })
		b.actions = append(b.actions, button)
		row.Add(button)
	}
	row.Add(b.save)
	b.content = fields.Inset(barInset, fields.Margin, row)
	return b
}

// A status is a state of the bar.
type status struct {
	text   string
	colour fyne.ThemeColorName
	button string
	press  func()
}

func (t *Tab) status() status {
	const quiet, plain, trouble = theme.ColorNamePlaceHolder, theme.ColorNameForeground, theme.ColorNameError
	verb, problems := t.verb(), t.bench.Doc.Problems()
	switch {
	case len(problems) > 0:
		return t.problemStatus(problems[0])
	case t.wanted == nil:
		return status{text: t.settings.problem(), colour: trouble}
	case t.lagging && t.refining != nil:
		return status{t.refining.doing + "…", quiet, "Cancel", t.Cancel}
	case t.lagging && t.wanted.settings.Method == solver.MethodNeural:
		return status{fields.ProgressWords(t.progress, "Solving"), plain, "Stop", t.Cancel}
	case t.lagging:
		return status{fields.ProgressWords(t.progress, "Solving"), plain, "Cancel", t.Cancel}
	case errors.Is(t.failure, context.Canceled):
		return status{"Cancelled.", plain, verb, t.Run}
	case t.failure != nil:
		return status{failureText(t.failure), trouble, "Try again", t.Run}
	case t.job.Busy() && t.shown == nil:
		return status{text: fields.ProgressWords(t.progress, "Solving"), colour: quiet}
	case t.current() && t.shown.unrefined != nil:
		return t.unrefinedStatus()
	case t.shown != nil && t.shown.provisional && (t.current() || t.job.Busy()):
		return status{text: "Adjusted from the last plan. A full search follows.", colour: quiet}
	case t.current() && !t.shown.run.Result.Converged && t.wanted.settings.Method == solver.MethodNeural:
		return status{"This is only the best attempt.", trouble, "Train again", t.Run}
	case t.current() && !t.shown.run.Result.Converged:
		return status{text: "This is only the best attempt.", colour: trouble}
	case t.current() && t.shown.run.ID != 0:
		return status{text: "Stored in History as “" + cmp.Or(t.shown.run.Name, t.shown.run.Scenario.Name, "Untitled") + "”.", colour: quiet}
	case t.job.Busy() || t.current() && t.live():
		return status{text: "Solves again by itself when you change something.", colour: quiet}
	case t.current():
		return status{text: "Up to date.", colour: quiet}
	case t.slow:
		return status{"Out of date. This scenario takes a while, so it waits for you.", plain, verb, t.Run}
	case t.shown != nil && t.shown.to.settings.Kind == t.wanted.settings.Kind && t.shown.to.settings.Method == t.wanted.settings.Method:
		return status{"Out of date: the paled result is for other inputs.", plain, verb, t.Run}
	}
	return status{"Ready when you are: press “" + verb + "”.", plain, verb, t.Run}
}

func (t *Tab) verb() string {
	switch s := t.settings.request(); {
	case s.Kind == solver.KindSimulate:
		return "Run simulation"
	case s.Kind == solver.KindSweep:
		return "Run sweep"
	case s.Robust:
		return "Find robust plan"
	case s.Kind == solver.KindFrontier:
		return "Trace frontier"
	case s.Method == solver.MethodNeural:
		return "Train"
	}
	return t.config.Verb + " now"
}

func (t *Tab) problemStatus(p solver.Problem) status {
	place := edit.PlaceOf(p.Key)
	text := place.Words(t.bench.Doc.Scenario()) + ": " + p.Message
	return status{text, theme.ColorNameError, "Go there", func() { t.bench.GoTo(place) }}
}

func failureText(err error) string {
	if bad := (*solver.InputError)(nil); errors.As(err, &bad) && len(bad.Problems) > 0 {
		return fields.Sentence(bad.Problems[0].Message)
	}
	first, _, _ := strings.Cut(err.Error(), "\n")
	return fields.Sentence(first)
}

func (t *Tab) showStatus() {
	b, s := t.bar, t.status()
	b.text.Set(s.text, s.colour)
	importance := widget.HighImportance
	if t.lagging {
		importance = widget.MediumImportance
	}
	if b.next.OnTapped = s.press; b.next.Text != s.button || b.next.Importance != importance {
		b.next.Importance = importance
		b.next.SetText(s.button)
	}
	fields.SetVisible(b.next, s.press != nil)
	b.meter.Set(t.lagging && t.progress.Total > 0, t.progress)
	// While the result keeps up with a drag, nothing is to flicker.
	stale := t.shown != nil && !t.current() && (t.lagging || !t.job.Busy())
	t.view.SetStale(stale)
	final := t.shown != nil && !t.shown.provisional
	fields.SetEnabled(b.save, final)
	for _, button := range b.actions {
		fields.SetEnabled(button, final && !stale)
	}
}

// chosenRun is the run on show, with the plan of the runner-up or of a frontier's point while that is in front.
func (t *Tab) chosenRun() store.Run {
	run, plan := t.shown.run, t.view.ChosenPlan()
	if len(plan) == 0 {
		return run
	}
	result := *run.Result
	if result.RunnerUp != nil && reflect.DeepEqual(result.RunnerUp.Plan, plan) {
		result = *result.RunnerUp
	}
	for _, point := range result.Frontier {
		if reflect.DeepEqual(point.Plan, plan) {
			result.Converged = point.Converged
		}
	}
	result.Plan, run.Result = plan, &result
	return run
}
