package observed

import (
	"context"
	"reflect"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/present/catalogue"
	"cordon/ui/internal/widget/chartview"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
)

// A Chart shows one observed series as points, and what the equilibrium expects of it as a line.
type Chart struct {
	job      *workbench.Job
	view     *chartview.View
	excuse   *fields.Text
	content  fyne.CanvasObject
	scenario solver.Scenario
}

// NewChart returns an empty chart.
func NewChart(bench *workbench.Bench) *Chart {
	c := &Chart{job: bench.NewJob(), view: chartview.New(bench, map[string][]string{}), excuse: fields.NewHint("")}
	c.content = container.NewStack(c.view, fields.Column(c.excuse))
	return c
}

// Content is the chart's widget.
func (c *Chart) Content() fyne.CanvasObject { return c.content }

// Show solves a scenario in the background, and then draws one of its series.
func (c *Chart) Show(s solver.Scenario, row int) {
	if s.Observed = s.Observed[row : row+1]; reflect.DeepEqual(s, c.scenario) {
		return
	}
	c.scenario = s
	workbench.Start(c.job, func(ctx context.Context) (*catalogue.Chart, error) { return chartOf(ctx, s) },
		func(chart *catalogue.Chart, err error) {
			c.view.Display(chart)
			if c.excuse.SetText(""); err != nil {
				c.excuse.SetText("There is no chart until this is mended: " + err.Error())
			}
		})
}

func chartOf(ctx context.Context, s solver.Scenario) (*catalogue.Chart, error) {
	result, err := solver.Solve(ctx, s, solver.Settings{})
	if err != nil {
		return nil, err
	}
	pages := catalogue.Pages([]store.Run{{Scenario: s, Result: result}}, nil, catalogue.View{People: true, Dates: true})
	for _, chart := range catalogue.Charts(pages) {
		if chart.ID == "observed-1" {
			return &chart, nil
		}
	}
	return nil, nil
}
