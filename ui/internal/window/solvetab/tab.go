// Package solvetab is what the Equilibrium and Stackelberg tabs share: sliders and settings on the
// left, and on the right a result that follows them.
package solvetab

import (
	"fyne.io/fyne/v2"

	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/resultview"
	"cordon/ui/internal/widget/timeline"
	"cordon/ui/internal/widget/workbench"
)

// A Config is what tells the two tabs apart.
type Config struct {
	Tab workbench.Tab
	// Kind is the job that solves the regimes, and Verb names it on a button.
	Kind solver.Kind
	Verb string
	// RegimeLabel heads the choice among the Regimes, of which the first is the default.
	RegimeLabel string
	Regimes     func(solver.Scenario) []fields.Option[solver.Regime]
	// Methods lists those that can solve a regime.
	Methods func(solver.Regime) []solver.Method
	// Further lists the comparisons that are slow enough to be added only once the inputs rest.
	Further func(solver.Regime) []solver.Regime
	// Inputs stand below the choice of regime.
	Inputs []*fields.Form
	// OnSought, if any, lets the Inputs build the field of a place that is about to be shown.
	OnSought func(edit.Place)
	// Timeline, if any, stands right above the charts over time.
	Timeline *timeline.Timeline
	// Actions are further buttons in the status line. They are enabled while the result is up to date.
	Actions []Action
}

// An Action does something with the run on show.
type Action struct {
	Label string
	Do    func(store.Run)
}

// A Tab solves the document as it changes.
type Tab struct {
	bench    *workbench.Bench
	config   Config
	content  fyne.CanvasObject
	panel    *fields.Panel
	settings *settingsForm
	bar      *statusBar
	view     *resultview.View
	runner
}

// New returns a tab that starts work whenever it is in front.
func New(bench *workbench.Bench, config Config) *Tab {
	t := &Tab{bench: bench, config: config, view: resultview.New(bench)}
	t.runner = runner{job: bench.NewJob(), lag: bench.NewTimer(t.fallBehind), rest: bench.NewTimer(t.refine)}
	t.settings = newSettingsForm(bench, &t.config, t.settingsChanged)
	t.bar = newStatusBar(t)
	inputs := []fyne.CanvasObject{t.settings.top}
	for _, form := range config.Inputs {
		inputs = append(inputs, form)
	}
	t.panel = fields.NewPanel(bench, append(inputs, t.settings.method)...)
	t.content = fields.Split(
		fields.Above(fields.Inset(barInset, fields.Margin, t.settings.jobs), t.panel),
		fields.Above(t.bar.content, t.view.Content()))
	if config.Timeline != nil {
		t.view.SetStrip(config.Timeline, config.Timeline.SetMargins)
	}
	bench.Doc.OnChange(t.update)
	bench.Tab.Listen(t.update)
	bench.Posterior.Listen(t.update)
	bench.Pinned.Listen(t.update)
	bench.Sought.Listen(t.seek)
	bench.Loaded.Listen(t.restore)
	t.restore()
	return t
}

// Content is the tab's body.
func (t *Tab) Content() fyne.CanvasObject { return t.content }

// Pin makes the result on show the baseline, or lets go of the baseline.
func (t *Tab) Pin() { t.view.Pin() }

// Export asks what to write of the result on show.
func (t *Tab) Export() { t.view.Export() }

// Regime is the regime chosen.
func (t *Tab) Regime() solver.Regime { return t.settings.chosen.Regime }

// Reveal scrolls one of the inputs into view.
func (t *Tab) Reveal(input fyne.CanvasObject) { t.panel.Reveal(input) }

func (t *Tab) seek() {
	if t.bench.Tab.Get() != t.config.Tab {
		return
	}
	at := t.bench.Sought.Get()
	if t.config.OnSought != nil {
		t.config.OnSought(at)
	}
	t.panel.LeadTo(at.Key(), t.config.Inputs...)
}
