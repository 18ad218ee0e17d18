// Package resultview shows a run or a comparison: headline figures, then pages of charts, words and
// tables.
package resultview

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/present/catalogue"
	"cordon/ui/internal/present/findings"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
)

// A View belongs to the UI thread.
type View struct {
	bench *workbench.Bench
	runs  []store.Run
	// losses are the reports of a training under way, which then take the place of the pages.
	losses []solver.Progress
	pages  []catalogue.Page
	// page names the page in front.
	page string
	// baseline is what the user has chosen to compare the headline figures with, if anything.
	baseline solver.Regime
	// hidden lists, by chart, the series that are switched off.
	hidden   map[string][]string
	exporter exporter

	content, heading, strip    *fyne.Container
	headlines                  *headlines
	against, warnings, failure *fields.Text
	pin, export                *widget.Button
	choose                     *widget.Hyperlink
	bar                        *bar
	sheet                      *sheet
	veil                       *veil
}

// New returns an empty view.
func New(bench *workbench.Bench) *View {
	v := &View{
		bench: bench, hidden: map[string][]string{}, headlines: newHeadlines(), veil: newVeil(),
		against: fields.NewHint(""), warnings: fields.NewHint(""), failure: fields.NewHeading(""), strip: container.NewStack(),
	}
	v.bar = newBar(v.update, func(page string) { v.page = page; v.update(); v.sheet.toTop() })
	v.sheet = newSheet(bench, v.hidden)
	v.sheet.onZoomed = func(days figure.Range) { v.bar.view.Days = days; v.update() }
	v.sheet.onPicked = v.bar.pick
	v.choose = &widget.Hyperlink{Text: "Compare with…", SizeName: theme.SizeNameCaptionText, OnTapped: v.chooseBaseline}
	v.pin = &widget.Button{Text: "Pin", Icon: theme.VisibilityIcon(), Importance: widget.LowImportance, Alignment: widget.ButtonAlignLeading, OnTapped: v.Pin}
	v.export = &widget.Button{Text: "Export…", Icon: theme.UploadIcon(), Importance: widget.LowImportance, Alignment: widget.ButtonAlignLeading, OnTapped: v.Export}
	tools := fields.Tight(v.pin, v.export)
	against := fields.Row(v.against, container.New(layout.NewCustomPaddedLayout(-8, -8, 0, 0), v.choose))
	v.heading = fields.Inset(6, fields.Margin, fields.Tight(v.failure, fields.Row(v.headlines, tools), against, v.warnings))
	body := fields.Above(v.bar.content, container.New(filling{v.sheet.content}, v.strip, v.sheet.content))
	v.content = container.NewStack(container.New(filling{body}, v.heading, body), v.veil)
	bench.Pinned.Listen(v.update)
	v.update()
	return v
}

// Content is the view's body.
func (v *View) Content() fyne.CanvasObject { return v.content }

// SetStrip puts an object right above the charts over time, and tells it the margins of their plot.
func (v *View) SetStrip(strip fyne.CanvasObject, margins func(left, right float32)) {
	v.strip.Objects, v.sheet.onMargins = []fyne.CanvasObject{strip}, margins
	v.update()
}

// Show displays a solved run. It is quick enough to call at every step of a drag.
func (v *View) Show(run store.Run) { v.Compare([]store.Run{run}) }

// Compare overlays solved runs.
func (v *View) Compare(runs []store.Run) {
	// Another horizon or calendar is another epidemic, in which the zoomed days mean nothing.
	if len(runs) == 0 || len(v.runs) == 0 ||
		runs[0].Scenario.Days != v.runs[0].Scenario.Days || runs[0].Scenario.StartDate != v.runs[0].Scenario.StartDate {
		v.bar.view.Days = figure.Range{}
	}
	v.runs, v.sheet.runs = runs, runs
	v.update()
}

// ChosenPlan returns the steps of the runner-up or of the frontier's point, while one of them is in front.
// Otherwise it is nil, and the plan on show is the result's own.
func (v *View) ChosenPlan() []solver.PlanStep { return v.current().Plan }

// Clear empties the view.
func (v *View) Clear() { v.Compare(nil) }

// SetStale veils a result that no longer matches the inputs.
func (v *View) SetStale(stale bool) { v.veil.set(stale, v.losses != nil) }

// ShowLoss draws the reports of a training under way. nil brings back the result.
func (v *View) ShowLoss(reports []solver.Progress) {
	if len(reports) > 0 || v.losses != nil {
		if v.losses = nil; len(reports) > 0 {
			v.losses = reports
		}
		v.veil.set(v.veil.stale, v.losses != nil)
		v.update()
	}
}

// Pin makes the run on show the baseline of all views or, if there is a baseline, lets go of it.
func (v *View) Pin() {
	switch {
	case v.bench.Pinned.Get() != nil:
		v.bench.Pinned.Set(nil)
	case len(v.runs) == 1:
		run := v.runs[0]
		v.bench.Pinned.Set(&run)
		v.bench.Notify("Pinned. Change something to see the difference from it.")
	}
}

func (v *View) update() {
	var runs []findings.Run
	if v.pages = nil; v.losses != nil {
		v.pages = []catalogue.Page{{Name: "Training", Charts: []catalogue.Chart{catalogue.LiveLoss(v.losses)}}}
	} else if len(v.runs) > 0 {
		v.bar.offer(findings.All(v.runs, true, true))
		runs = findings.All(v.runs, v.bar.view.People, v.bar.view.Dates)
		v.pages = catalogue.Pages(v.runs, v.bench.Pinned.Get(), v.bar.view)
	}
	if v.bar.setPages(v.pages) {
		v.page = ""
	}
	page, before := v.current(), v.arrangement()
	v.showHeading(runs)
	v.bar.mark(page.Name)
	fields.SetVisible(v.bar.options, runs != nil)
	fields.SetVisible(v.bar.point.list, len(v.bar.point.options) > 0 && page.Name == v.pages[0].Name)
	fields.SetVisible(v.strip, len(v.strip.Objects) > 0 && (page.Name == "" || page.OverTime) && v.bar.view.Days == figure.Range{})
	v.sheet.show(page)
	if v.arrangement() != before {
		v.content.Refresh()
	}
}

// arrangement changes when a part of the view comes or goes.
func (v *View) arrangement() [3]float32 {
	height := func(o fyne.CanvasObject) float32 {
		if !o.Visible() {
			return 0
		}
		return o.MinSize().Height
	}
	return [3]float32{height(v.heading), height(v.strip), height(v.bar.content)}
}

// current is the page in front, which is empty if there is none.
func (v *View) current() catalogue.Page {
	if len(v.pages) == 0 {
		return catalogue.Page{}
	}
	return v.pages[max(0, slices.IndexFunc(v.pages, func(p catalogue.Page) bool { return p.Name == v.page }))]
}
