// Package newstudy is the dialog that asks for a disease, a place, today's state and some values, and
// opens the study that they give.
package newstudy

import (
	"context"
	"maps"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/document/addition"
	"cordon/ui/internal/document/study"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
)

type wizard struct {
	bench *workbench.Bench
	form  study.Form
	page  study.Page
	// built is the study of the answers so far. job is building a newer one while stale.
	built study.Study
	job   *workbench.Job
	stale bool
	// advancing says that Next was pressed while the study was stale.
	advancing bool
	places    *places

	dialog        *fields.Dialog
	tabs          *fields.Tabs
	asked, shown  *fyne.Container
	scroll        *container.Scroll
	fields        map[string]*fields.Field
	entries       map[string]*fields.Entry
	back, forward *widget.Button
}

// Show opens the dialog.
func Show(bench *workbench.Bench) {
	w := &wizard{
		bench: bench, form: study.Form{Answers: addition.Answers{}, Now: time.Now()}, job: bench.NewJob(),
		asked: fields.Column(), shown: fields.Column(),
	}
	w.places = newPlaces(w)
	var titles []string
	for page := range study.Page(study.Pages) {
		titles = append(titles, page.String())
	}
	w.tabs = fields.NewPages(titles, func(i int) { w.turnTo(study.Page(i)) })
	w.back = widget.NewButton("Back", func() { w.turnTo(w.page - 1) })
	w.forward = &widget.Button{Text: "Next", Importance: widget.HighImportance, OnTapped: w.advance}
	w.scroll = fields.NewScroll(fields.Inset(fields.Gap, fields.Margin, w.asked))
	body := container.NewGridWithColumns(2, w.scroll, fields.NewScroll(fields.Inset(fields.Gap, fields.Margin, w.shown)))
	comfort := fields.NewHint("Everything can be changed afterwards.")
	comfort.Natural = 240
	top := fields.Inset(4, fields.Margin, fields.Row(container.NewHBox(w.tabs), comfort))
	w.turnTo(study.DiseasePage)
	w.dialog = fields.Show(bench.Window, "New study", fields.Above(top, body), fyne.NewSize(1080, 700), w.back, w.forward)
	w.dialog.SetOnClosed(func() {
		w.job.Drop()
		w.places.job.Drop()
	})
}

func (w *wizard) turnTo(page study.Page) {
	w.page, w.advancing = page, false
	w.tabs.Select(int(page))
	fields.SetEnabled(w.back, page > 0)
	if w.forward.SetText("Next"); page == study.Pages-1 {
		w.forward.SetText("Create the study")
	}
	w.bench.Window.Canvas().Unfocus()
	w.asked.Objects = nil
	w.ask()
	w.scroll.ScrollToTop()
	if w.dialog != nil {
		w.focus(w.form.Questions(page)[0].ID)
	}
}

// ask puts up the page's questions, whose defaults may have changed. The choice that leads a page keeps
// its place, and so the keyboard.
func (w *wizard) ask() {
	var kept *fields.Choice[string]
	if len(w.asked.Objects) > 0 {
		kept, _ = w.asked.Objects[0].(*fields.Choice[string])
	}
	w.asked.Objects, w.fields, w.entries = nil, map[string]*fields.Field{}, map[string]*fields.Entry{}
	questions := w.form.Questions(w.page)
	for i, q := range questions {
		var control fyne.CanvasObject = kept
		if i > 0 || kept == nil {
			control = w.control(q, q.Beside || i+1 < len(questions) && questions[i+1].Beside)
		} else {
			w.fields[q.ID] = &kept.Field
		}
		if last := len(w.asked.Objects) - 1; q.Beside {
			w.asked.Objects[last] = fields.Pair(w.asked.Objects[last], control)
			continue
		}
		if w.asked.Objects = append(w.asked.Objects, control); q.ID == study.PlaceID {
			w.asked.Objects = append(w.asked.Objects, w.places.controls()...)
		}
	}
	w.scroll.Refresh()
	w.rebuild()
}

func (w *wizard) control(q study.Question, paired bool) fyne.CanvasObject {
	spec := fields.Spec{Key: q.ID, Label: q.Label, Unit: q.Unit, Hint: q.Hint, Placeholder: q.Blank, Wide: paired || q.Text}
	text, given := w.form.Answers[q.ID]
	if !given {
		text = q.Default
	}
	if q.Kind != addition.Choice {
		input := fields.NewInput(spec, text, func(text string) error {
			w.form.Answers[q.ID] = text
			w.rebuild()
			return nil
		})
		w.fields[q.ID], w.entries[q.ID] = &input.Field, input.Entry
		return input
	}
	var options []fields.Option[string]
	for _, o := range q.Options {
		options = append(options, fields.Option[string]{Value: o.Value, Label: o.Label})
	}
	spec.Wide = true
	choice := fields.NewChoice(spec, options, text, func(chosen string) {
		// What was typed for one disease or place does not hold for another.
		for _, other := range w.form.Questions(w.page) {
			delete(w.form.Answers, other.ID)
		}
		w.form.Answers[q.ID] = chosen
		w.ask()
	})
	w.fields[q.ID] = &choice.Field
	return choice
}

func (w *wizard) focus(id string) {
	if field := w.fields[id]; field != nil {
		fields.Reveal(field)
	}
	if entry := w.entries[id]; entry != nil {
		w.bench.Window.Canvas().Focus(entry)
		entry.TypedShortcut(&fyne.ShortcutSelectAll{})
	}
}

func (w *wizard) rebuild() {
	form := w.form
	form.Answers, w.stale = maps.Clone(form.Answers), true
	page := w.page
	type outcome struct {
		study   study.Study
		preview preview
	}
	workbench.Start(w.job, func(context.Context) (outcome, error) {
		built := form.Build()
		return outcome{built, previewOf(built, page)}, nil
	}, func(o outcome, err error) {
		if w.bench.Failed("The study could not be made", err) {
			return
		}
		w.built, w.stale = o.study, false
		w.showFaults()
		w.shown.Objects = o.preview.objects()
		w.shown.Refresh()
		if w.advancing {
			w.advance()
		}
	})
}

// showFaults also lets the units follow the currency.
func (w *wizard) showFaults() {
	for _, q := range w.form.Questions(w.page) {
		problem := ""
		if fault := w.built.Faults[w.page]; fault != nil && fault.Question.ID == q.ID {
			problem = fault.Message
		}
		w.fields[q.ID].SetLabel(q.Label, q.Unit)
		w.fields[q.ID].SetProblem(problem)
	}
}

func (w *wizard) advance() {
	if w.advancing = w.stale; w.stale {
		return
	}
	switch fault := w.built.Fault(); {
	case fault != nil && fault.Question.Page <= w.page:
		if fault.Question.Page != w.page {
			w.turnTo(fault.Question.Page)
		}
		w.focus(fault.Question.ID)
	case w.page < study.Pages-1:
		w.turnTo(w.page + 1)
	default:
		w.bench.ConfirmDiscard(w.open)
	}
}

// open shows the study's best policy. The study counts as unsaved work, since it is in no file.
func (w *wizard) open() {
	w.dialog.Hide()
	run := store.Run{Scenario: w.built.Scenario, Settings: solver.Settings{Kind: solver.KindOptimise, Regime: solver.FlatContract}}
	w.bench.Doc.Recover(run.Scenario, "")
	w.bench.Loaded.Set(&run)
	w.bench.Tab.Set(workbench.TabOf(run.Settings))
}
