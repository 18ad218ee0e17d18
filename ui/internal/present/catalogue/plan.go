package catalogue

import (
	"fmt"
	"slices"

	"cordon/solver"
	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/present/findings"
)

// planPages has the best plan and, if there is one, the runner-up or a robust plan's rivals.
func (s subject) planPages() []Page {
	best := s.planPage("Plan", "plan", func() []string {
		return slices.Concat(s.PlanWords(), s.LimitWords(), s.PlanCautions(), s.RunnerUpWords())
	})
	if s.Result.Robust != nil {
		return []Page{best, s.rivalsPage()}
	}
	run, found := s.RunnerUp()
	if !found {
		return []Page{best}
	}
	other := newSubject(run, s.view)
	second := other.planPage("Runner-up", "runner-up", func() []string {
		return slices.Concat(s.RunnerUpWords(), other.PlanWords(), other.LimitWords(), other.PlanCautions())
	})
	second.Plan = run.Result.Plan
	second.Charts[len(second.Charts)-1].ID = "runner-up-outcome"
	return []Page{best, second}
}

func (s subject) rivalsPage() Page {
	s.group = findings.Everyone
	both := func() figure.Figure {
		f := s.timeline(s.Plan(), nil, "", 0)
		f.Series = nil
		for i, steps := range [][]solver.PlanStep{s.Result.Plan, s.Result.Robust.Central.Plan} {
			plan := s.PlanOf(steps)
			for k, series := range s.timeline(plan, plan.Leading(), "").Series {
				series.Name, series.Ink = series.Name+[]string{", robust", ", central guess"}[i], palette.Nth(k)
				series.Style = []figure.Style{figure.Solid, figure.Dashed}[i]
				f.Series = append(f.Series, series)
			}
		}
		return f
	}
	return Page{
		Name: "Rivals", Words: s.RivalWords, Tables: only(s.RivalTable), TablesFirst: true,
		Charts: []Chart{s.chart("rivals", "The robust plan and the plan for the central guess", both)},
	}
}

func (s subject) planPage(name, id string, words func() []string) Page {
	page := Page{Name: name, Words: words, Beside: true, Charts: s.planCharts(id, "The plan", s.Plan())}
	outcome := s.strainChart()
	if outcome.ID == s.contactsChart().ID {
		outcome = s.incidenceChart()
	}
	page.Charts = append(page.Charts, outcome)
	if len(s.Result.Plan) > 0 {
		page.Tables = only(s.PlanTable)
	}
	return page
}

// planCharts draws the levels together with the levers that run from 0 to 1, and each other lever by itself.
func (s subject) planCharts(id, title string, plan findings.Plan) []Chart {
	s.group = findings.Everyone
	together := slices.Clone(plan.Levels)
	var apart []Chart
	for _, lever := range plan.Levers {
		// Beside levels, a lever fits only if 1 is its normal too.
		fits := lever.Normal == 1 || len(plan.Levels) == 0
		if len(lever.Values) == 0 || fits && slices.Min(lever.Values) >= 0 && slices.Max(lever.Values) <= 1 {
			together = append(together, lever)
			continue
		}
		apart = append(apart, s.chart(fmt.Sprint(id, "-lever-", len(apart)+1), title+": "+lever.Name, func() figure.Figure {
			return s.timeline(plan, []findings.Track{lever}, "", 0)
		}))
	}
	if together == nil && apart != nil {
		apart[0].ID = id
		return apart
	}
	caption, top := "1 is normal life", 1.0
	if slices.ContainsFunc(together, func(t findings.Track) bool { return t.Normal != 1 }) {
		caption, top = "", 0
	}
	return slices.Insert(apart, 0, s.chart(id, title, func() figure.Figure { return s.timeline(plan, together, caption, 0, top) }))
}

func (s subject) timeline(plan findings.Plan, tracks []findings.Track, caption string, include ...float64) figure.Figure {
	f := s.overTime(caption, figure.Axis{Include: include})
	if f.Spans = nil; len(plan.Steps) > 0 && plan.Steps[0].From > 0 {
		f.Spans = []figure.Span{{Name: "Under the fixed policy", To: plan.Steps[0].From}}
	}
	if len(tracks) == 0 {
		f.Series = []figure.Series{{Name: "Level", Ink: palette.Blue, X: []float64{0, s.Days()}, Y: []float64{1, 1}}}
	}
	for i, track := range tracks {
		series := figure.Series{Name: track.Heading(), Ink: palette.Nth(i)}
		for k, step := range plan.Steps {
			series.X, series.Y = append(series.X, step.From, step.To), append(series.Y, track.Values[k], track.Values[k])
		}
		f.Series = append(f.Series, series)
	}
	return f
}
