// Package resultview shows a run or a comparison: headline figures, then pages of charts, words and
// tables.
package resultview

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/store"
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
	// hidden lists, by chart, the series that are switched off.
	hidden   map[string][]string
	exporter exporter

	content, heading, strip *fyne.Container
	headlines               *headlines
	against, warning        *fields.Text
	pin, export             *widget.Button
	bar                     *bar
	sheet                   *sheet
	veil                    *veil
}

// New returns an empty view.
func New(bench *workbench.Bench) *View {
	v := &View{
		bench: bench, hidden: map[string][]string{}, headlines: newHeadlines(), veil: newVeil(),
		against: fields.NewHint(""), warning: fields.NewHeading(""), strip: container.NewStack(),
	}
	v.bar = newBar(v.update, func(page string) { v.page = page; v.update(); v.sheet.toTop() })
	v.sheet = newSheet(bench, v.hidden)
	v.pin = &widget.Button{Text: "Pin", Icon: theme.VisibilityIcon(), Importance: widget.LowImportance, Alignment: widget.ButtonAlignLeading, OnTapped: v.Pin}
	v.export = &widget.Button{Text: "Export…", Icon: theme.UploadIcon(), Importance: widget.LowImportance, Alignment: widget.ButtonAlignLeading, OnTapped: v.Export}
	tools := fields.Tight(v.pin, v.export)
	v.heading = fields.Inset(6, fields.Margin, fields.Tight(v.warning, fields.Row(fields.Tight(v.headlines, v.against), tools)))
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
	v.runs = runs
	v.update()
}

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
		v.bench.Notify("Pinned as the baseline. Change something to see the difference from it.")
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
	fields.SetVisible(v.strip, len(v.strip.Objects) > 0 && slices.Contains([]string{"", "Epidemic", "Ceiling", "Burden", "Spread", "Chance", "Groups"}, page.Name))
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
	return [3]float32{height(v.heading), height(v.strip), height(v.bar.options)}
}

// current is the page in front, which is empty if there is none.
func (v *View) current() catalogue.Page {
	if len(v.pages) == 0 {
		return catalogue.Page{}
	}
	return v.pages[max(0, slices.IndexFunc(v.pages, func(p catalogue.Page) bool { return p.Name == v.page }))]
}

func (v *View) showHeading(runs []findings.Run) {
	pinned := v.bench.Pinned.Get()
	var figures []findings.Headline
	var against, caveat string
	var warnings []string
	for _, r := range runs {
		if warning := findings.Warning(r.Result); warning != "" && len(runs) > 1 {
			warnings = append(warnings, r.Title()+": not converged.")
		} else if warning != "" {
			warnings = append(warnings, warning)
		}
	}
	if len(runs) == 1 {
		var baseline *solver.Result
		baseline, against = baselineOf(runs[0], pinned)
		figures, caveat = runs[0].Headlines(baseline), runs[0].Caveat()
	} else if len(runs) > 1 {
		against = "Each run keeps its colour in all charts. Click a name in a legend to switch it off."
		caveat = findings.CostCaveat(runs)
	}
	v.headlines.set(figures)
	if caveat != "" {
		v.against.Set(caveat, theme.ColorNameWarning)
	} else {
		v.against.Set(against, theme.ColorNamePlaceHolder)
	}
	v.warning.Set(strings.Join(warnings, " "), theme.ColorNameError)
	if label := map[bool]string{false: "Pin", true: "Unpin"}[pinned != nil]; label != v.pin.Text {
		v.pin.SetText(label)
	}
	fields.SetVisible(v.heading, runs != nil)
	fields.SetVisible(v.pin, len(runs) == 1)
}

// baselineOf returns what a run's headline figures are compared with, and words for that.
func baselineOf(run findings.Run, pinned *store.Run) (*solver.Result, string) {
	given := ""
	if run.Result.Sweep != nil {
		given = "These figures are for the scenario as given. "
	}
	switch own := run.Baseline(); {
	case pinned != nil && pinned.Result == run.Result:
		return nil, given + "This result is pinned as the baseline."
	case pinned != nil:
		name := findings.Run{Run: *pinned}.Title()
		return pinned.Result, given + "Differences are from the pinned result, " + findings.Marked("“"+name+"”", pinned.Result) + "."
	case own != nil && own.Regime == solver.FreeSpread:
		return own, given + "Differences are from " + findings.Marked("free spread", own) + ", where nobody adapts to the risk."
	case own != nil:
		return own, given + "Differences are from the equilibrium under " + findings.Marked("the fixed policy", own) + "."
	}
	return nil, given
}
