// Package brief puts a run or a comparison on one page, for someone who must decide. One list of blocks is
// fitted to A4, and then written as PDF, Word or HTML.
package brief

import (
	"context"
	"slices"
	"strings"

	"cordon/assets"
	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/present/catalogue"
	"cordon/ui/internal/present/findings"
)

// A Brief is all that the page could say. What it has room for is settled when it is written.
type Brief struct {
	title, subtitle string
	// verdict heads the two sentences of advice.
	verdict  string
	advice   []string
	warnings []string
	// plan gives the plan in at most so many rows, with a note on reading it.
	plan           func(rows int) (findings.Table, string)
	outcomes       findings.Table
	outcomeNote    string
	charts         []catalogue.Chart
	assumptions    findings.Table
	assumptionNote string
	footer         string
}

// mostOptions is the number of runs that fit side by side.
const mostOptions = 6

// Prepare makes the brief of one run or several. It solves for what they lack: the comparisons, the intervals
// and the assumptions that matter most, and tells progress unless that is nil. Its only error is the context's.
func Prepare(ctx context.Context, stored []store.Run, view catalogue.View, progress func(solver.Progress)) (*Brief, error) {
	solve := func(s solver.Scenario, settings solver.Settings) (*solver.Result, error) {
		settings.Progress = progress
		return solver.Solve(ctx, s, settings)
	}
	// A zoom or a choice of group would leave the charts at odds with the figures.
	view = catalogue.View{People: view.People, Dates: view.Dates}
	b := &Brief{footer: "Made with " + assets.Name + " " + assets.Version + ". In its model people choose how much " +
		"to mix, weighing the risk against the cost. The figures hold only as far as the assumptions do."}
	var runs []store.Run
	for _, run := range stored[:min(len(stored), mostOptions)] {
		runs = append(runs, completed(solve, run, len(stored) == 1))
	}
	if len(runs) == 1 {
		b.describe(solve, findings.Of(runs[0], view.People, view.Dates))
	} else {
		b.compare(solve, findings.All(runs, view.People, view.Dates), len(stored)-len(runs))
	}
	b.charts = chartsOf(runs, view)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return b, nil
}

func (b *Brief) describe(solve solving, r findings.Run) {
	b.title = r.Title()
	scenario := either(strings.Contains(b.title, r.Scenario.Name), "", r.Scenario.Name)
	b.subtitle = strings.Join(slices.DeleteFunc([]string{scenario, r.What(), extent(r), made(r)}, isEmpty), " · ")
	b.verdict, b.advice = verdict(r), []string{planSentence(r), effectSentence(r)}
	b.warnings = slices.DeleteFunc([]string{findings.Warning(r.Result), fragility(r)}, isEmpty)
	b.warnings = append(b.warnings, r.Warnings()...)
	if r.Optimal() {
		b.warnings = append(b.warnings, r.PlanCautions()...)
	}
	if plan := r.Followed(); len(plan.Levels)+len(plan.Levers) > 0 {
		b.plan = func(rows int) (findings.Table, string) {
			t, note := planTable(plan, rows)
			if len(r.Result.Spells) > 0 && !r.Optimal() {
				note = "Some of these dates are set by rules, and would move with the epidemic. " + note
			}
			return t, note
		}
	}
	b.outcomes = outcomes(r)
	b.outcomeNote = outcomeNote(r, b.outcomes)
	b.assumptions, b.assumptionNote = assumptions(solve, r)
}

func isEmpty(text string) bool { return text == "" }

func extent(r findings.Run) string {
	text := format.Short(r.Days()) + " days"
	if r.Units.Start != nil {
		text += " from " + r.Units.Day(0)
	}
	if r.Overview.Population > 0 {
		text += " · " + format.People(r.Overview.Population) + " people"
	}
	return text
}

func made(r findings.Run) string {
	if r.Created.IsZero() {
		return ""
	}
	return "computed on " + r.Created.Format("2 January 2006")
}

func planTable(plan findings.Plan, rows int) (findings.Table, string) {
	const mostColumns = 8
	t, whole := plan.ShortTable(rows)
	t.Title, t.Prose = "The plan", true
	var notes []string
	if len(plan.Levels) > 0 {
		notes = append(notes, plan.LevelNote())
	}
	if len(t.Header) > mostColumns {
		notes = append(notes, "Left out here: "+format.List(t.Header[mostColumns:])+".")
		t.Header = t.Header[:mostColumns]
		for i := range t.Rows {
			t.Rows[i] = t.Rows[i][:mostColumns]
		}
	}
	if !whole {
		notes = append(notes, "Neighbouring steps are joined here, each with its lowest and highest value.")
	}
	return t, strings.Join(notes, " ")
}

// chartsOf takes the main chart of the first page, and the one that best shows what follows from it.
func chartsOf(runs []store.Run, view catalogue.View) []catalogue.Chart {
	pages := catalogue.Pages(runs, nil, view)
	charts := pages[0].Charts
	if len(charts) < 2 {
		charts = catalogue.Charts(pages)
	}
	// A plan's page ends with its outcome, after any charts of levers.
	if len(charts) > 2 && pages[0].Name == "Plan" {
		return []catalogue.Chart{charts[0], charts[len(charts)-1]}
	}
	return charts[:min(len(charts), 2)]
}
