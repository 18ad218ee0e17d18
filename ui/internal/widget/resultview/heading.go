package resultview

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/present/findings"
	"cordon/ui/internal/widget/fields"
)

// showHeading fills in all that stands above the pages.
func (v *View) showHeading(runs []findings.Run) {
	pinned := v.bench.Pinned.Get()
	var figures []findings.Headline
	var failures, warnings []string
	against := "Each run keeps its colour in all charts. Click a name in a legend to switch it off."
	for _, r := range runs {
		if failure := findings.Warning(r.Result); failure != "" && len(runs) > 1 {
			failures = append(failures, r.Title()+": not converged.")
		} else if failure != "" {
			failures = append(failures, failure)
		}
	}
	if runs != nil {
		warnings = findings.AllWarnings(runs)
	}
	if len(runs) == 1 {
		var caveats []string
		figures, against, caveats = v.figuresOf(runs[0], pinned)
		warnings = append(caveats, warnings...)
	}
	v.headlines.set(figures)
	v.against.SetText(against)
	v.warnings.Set(shortened(warnings, len(runs) == 1), theme.ColorNameWarning)
	v.failure.Set(strings.Join(failures, " "), theme.ColorNameError)
	if label := map[bool]string{false: "Pin", true: "Unpin"}[pinned != nil]; label != v.pin.Text {
		v.pin.SetText(label)
	}
	fields.SetVisible(v.heading, runs != nil)
	fields.SetVisible(v.pin, len(runs) == 1)
	fields.SetVisible(v.choose, len(runs) == 1 && pinned == nil && len(runs[0].Regimes()) > 2)
}

// shortened keeps several warnings from crowding out the charts.
func shortened(warnings []string, single bool) string {
	const most = 4
	if len(warnings) < 2 {
		return strings.Join(warnings, "")
	}
	var gists []string
	for _, warning := range warnings[:min(len(warnings), most)] {
		gists = append(gists, findings.Gist(warning))
	}
	if single {
		return strings.Join(gists, " ") + " The Accuracy page has all warnings in full."
	}
	return strings.Join(gists, " ") + " The Warnings page has them all in full."
}

// figuresOf returns a run's headline figures, words for what they are compared with, and any doubt about that.
func (v *View) figuresOf(run findings.Run, pinned *store.Run) (figures []findings.Headline, against string, caveats []string) {
	baseline := run.Under(v.baseline)
	if baseline == nil || baseline == run.Result {
		baseline = run.Baseline()
	}
	var words []string
	if run.Result.Sweep != nil || run.Result.Frontier != nil {
		words = append(words, "These figures are for the scenario as given.")
	}
	switch {
	case pinned != nil && pinned.Result == run.Result:
		figures, words = run.Headlines(nil), append(words, "This result is pinned.")
	case pinned != nil:
		other := findings.Of(*pinned, true, true)
		figures = run.HeadlinesAgainst(other)
		words = append(words, "Differences are from the pinned result, "+findings.Marked("“"+other.Title()+"”", pinned.Result)+".")
		if odds := run.Odds("This result", other, "the pinned one"); odds != nil {
			words = append(words, odds[0])
		}
		if caveat := findings.CostCaveat([]findings.Run{run, other}); caveat != "" {
			caveats = []string{caveat}
		}
	case baseline != nil:
		figures, words = run.Headlines(baseline), append(words, "Differences are from "+run.Phrase(baseline)+".")
	default:
		figures = run.Headlines(nil)
	}
	if futures := run.Futures(); futures != "" {
		words = append(words, "Intervals hold 95% of "+futures+".")
	}
	words = append(words, run.Averaged(), run.Counted())
	return figures, strings.Join(slices.DeleteFunc(words, func(w string) bool { return w == "" }), " "), caveats
}

// chooseBaseline offers the regimes that the headline figures can be compared with.
func (v *View) chooseBaseline() {
	run, menu := findings.Of(v.runs[0], false, false), fyne.NewMenu("")
	others := slices.DeleteFunc(run.Regimes(), func(result *solver.Result) bool { return result == run.Result })
	for _, result := range others {
		menu.Items = append(menu.Items, fyne.NewMenuItem(run.RegimeName(result), func() {
			v.baseline = run.RegimeOf(result)
			v.update()
		}))
	}
	widget.ShowPopUpMenuAtRelativePosition(menu, v.bench.Window.Canvas(), fyne.NewPos(0, v.choose.Size().Height), v.choose)
}
