package modeltab

import (
	"cmp"
	"context"
	"errors"
	"reflect"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/resultview"
	"cordon/ui/internal/widget/workbench"
)

// A fitPanel fits parameters to the observed data. A fit is slow, so it waits for its button.
type fitPanel struct {
	tab     *Tab
	bench   *workbench.Bench
	job     *workbench.Job
	choices fitChoices
	// opened is the opening of the document that all below belongs to. restored counts loaded fits.
	opened, restored int

	// run has no Result until a fit has ended. failure is why the last attempt gave none.
	run      store.Run
	failure  error
	progress solver.Progress

	content, empty     fyne.CanvasObject
	view               *resultview.View
	status             *fields.Text
	meter              *fields.Meter
	start, apply, save *widget.Button
}

func newFitPanel(t *Tab) *fitPanel {
	p := &fitPanel{tab: t, bench: t.bench, job: t.bench.NewJob(), view: resultview.New(t.bench), status: fields.NewText("")}
	p.start = widget.NewButton("", p.startOrCancel)
	p.apply = widget.NewButtonWithIcon("Apply", theme.ConfirmIcon(), p.applyFit)
	p.save = widget.NewButtonWithIcon("Save run", theme.DocumentSaveIcon(), p.saveRun)
	p.empty = emptyPane("No fit yet", "A fit finds the values with which the model follows the observed data best, and says how sure they are. The scenario changes only when you apply it.")
	p.meter = fields.NewMeter(p.status, p.start, p.apply, p.save)
	bar := fields.Inset(6, fields.Margin, p.meter.Row)
	p.content = fields.Above(bar, container.NewStack(p.empty, p.view.Content()))
	p.followDocument()
	t.bench.Doc.OnChange(p.followDocument)
	return p
}

func (p *fitPanel) followDocument() {
	doc := p.bench.Doc
	if doc.Opened() != p.opened {
		p.job.Drop()
		p.opened, p.choices, p.run = doc.Opened(), newFitChoices(doc.Scenario(), solver.Settings{}), store.Run{}
	}
	p.failure = nil
	p.choices.followRenames(doc.Scenario())
}

// restore shows a fit that was loaded from History, without solving it again.
func (p *fitPanel) restore() {
	run := p.bench.Loaded.Get()
	if run == nil || run.Settings.Kind != solver.KindFit || run.Result == nil {
		return
	}
	p.choices = newFitChoices(run.Scenario, run.Settings)
	p.restored++
	p.show(*run)
	p.tab.turnTo(fitPage, -1)
}

func (p *fitPanel) show(run store.Run) {
	p.run = run
	p.view.Show(run)
}

func (p *fitPanel) startOrCancel() {
	if p.job.Busy() {
		p.job.Cancel()
		return
	}
	run := store.Run{Scenario: p.bench.Doc.Scenario()}
	if run.Settings, p.failure = p.choices.settings(run.Scenario); p.failure != nil {
		return
	}
	settings := run.Settings
	settings.Progress = workbench.Throttle(p.bench, func(progress solver.Progress) {
		p.progress = progress
		p.update()
	})
	p.progress = solver.Progress{}
	workbench.Start(p.job, func(ctx context.Context) (*solver.Result, error) {
		return solver.Solve(ctx, run.Scenario, settings)
	}, func(result *solver.Result, err error) {
		if p.failure = err; err == nil {
			run.Result, run.Created = result, time.Now()
			p.show(run)
			// A scenario file has no place for the draws, so History keeps them.
			if sampleOf(run) != nil {
				p.saveRun()
			}
		}
		p.update()
	})
	p.update()
}

func (p *fitPanel) applyFit() {
	var err error
	p.bench.Doc.Edit("apply fit", func(s *solver.Scenario) { err = edit.SetAll(s, p.run.Result.Fitted) })
	if p.bench.Failed("The fit was not applied", err) {
		return
	}
	p.bench.Posterior.Set(sampleOf(p.run))
	p.update()
	if sampleOf(p.run) == nil {
		p.bench.OfferUndo("The scenario now has the fitted values.")
		return
	}
	p.bench.Notice.Set(workbench.Notice{
		Text:   "The scenario now has the fitted values, and the fit's draws make its bands.",
		Action: "Show forecast", Do: func() { p.bench.Tab.Set(workbench.EquilibriumTab) },
	})
}

// sampleOf is nil for a fit without a posterior.
func sampleOf(run store.Run) *solver.Sample {
	if fit := run.Result.Fit; fit != nil && fit.Sampling != nil {
		return fit.Sampling.Sample
	}
	return nil
}

func (p *fitPanel) saveRun() {
	run := p.run
	var names []string
	for _, u := range run.Settings.Fit.Vary {
		names = append(names, u.Name)
	}
	run.Name = cmp.Or(run.Scenario.Name, "Untitled") + ": fit of " + strings.Join(names, ", ")
	p.bench.SaveRun(run, func(id int64) {
		if p.run.Result == run.Result {
			p.run.ID = id
			p.update()
		}
	})
}

func sameModel(a, b solver.Scenario) bool {
	a.Name, a.Notes = b.Name, b.Notes
	return reflect.DeepEqual(a, b)
}

// standing says whether the scenario is the one that the fit gave, and whether the fit on show no
// longer answers the inputs.
func (p *fitPanel) standing(s solver.Scenario, settings solver.Settings) (applied, stale bool) {
	if p.run.Result == nil {
		return false, false
	}
	fitted := p.run.Scenario
	applied = edit.SetAll(&fitted, p.run.Result.Fitted) == nil && sameModel(fitted, s)
	asked := newFitChoices(p.run.Scenario, p.run.Settings)
	askedSettings, _ := asked.settings(p.run.Scenario)
	return applied, !applied && !sameModel(p.run.Scenario, s) || !reflect.DeepEqual(askedSettings, settings)
}

func (p *fitPanel) update() fyne.CanvasObject {
	s, busy, shown := p.bench.Doc.Scenario(), p.job.Busy(), p.run.Result != nil
	settings, err := p.choices.settings(s)
	obstacle := p.obstacle(settings, err)
	applied, stale := p.standing(s, settings)
	p.status.Set(p.statusWords(obstacle, applied, stale))

	label, next := "Start fit", p.start
	if busy {
		label, next = "Cancel", nil
	} else if shown && !stale {
		next = p.apply
	}
	for _, button := range []*widget.Button{p.start, p.apply} {
		importance := widget.MediumImportance
		if button == next {
			importance = widget.HighImportance
		}
		setImportance(button, importance)
	}
	if p.start.Text != label {
		p.start.SetText(label)
	}
	fields.SetEnabled(p.start, busy || obstacle == "")
	fields.SetEnabled(p.apply, shown && !busy && (!applied || p.bench.Posterior.Get() != sampleOf(p.run)))
	fields.SetEnabled(p.save, shown && p.run.ID == 0)
	p.meter.Set(busy, p.progress)
	fields.SetVisible(p.empty, !shown)
	fields.SetVisible(p.view.Content(), shown)
	p.view.SetStale(stale)
	return p.content
}

// obstacle says what must be done before a fit can start, or is "".
func (p *fitPanel) obstacle(settings solver.Settings, err error) string {
	switch {
	case !p.bench.Doc.Valid():
		return "Mend the problems below first."
	case len(p.bench.Doc.Scenario().Observed) == 0:
		return "Import observed data first."
	case err != nil:
		return fields.Sentence(err.Error())
	case len(settings.Fit.Vary) == 0:
		return "Tick what to estimate."
	}
	return ""
}

func (p *fitPanel) statusWords(obstacle string, applied, stale bool) (string, fyne.ThemeColorName) {
	const plain, trouble = theme.ColorNameForeground, theme.ColorNameError
	var bad *solver.InputError
	switch {
	case p.job.Busy():
		return fields.ProgressWords(p.progress, "Fitting"), plain
	case obstacle != "":
		return obstacle, plain
	case errors.Is(p.failure, context.Canceled):
		return "Cancelled.", plain
	case errors.As(p.failure, &bad):
		return fields.Sentence(bad.Problems[0].Message), trouble
	case p.failure != nil:
		return fields.Sentence(p.failure.Error()), trouble
	case p.run.Result == nil:
		return "Ready when you are.", plain
	case stale:
		return "The inputs have changed since this fit.", plain
	case !p.run.Result.Converged:
		return "This is only the best attempt.", trouble
	case applied:
		return "The scenario has these values.", plain
	}
	return "Apply puts these values into the scenario.", plain
}
