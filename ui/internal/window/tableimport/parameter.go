package tableimport

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"

	"cordon/solver"
	"cordon/store/table"
	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
	"cordon/ui/internal/document/schedule"
	"cordon/ui/internal/present/catalogue"
	"cordon/ui/internal/widget/chartview"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
)

// Parameter makes the parameter of this name follow a table's series, as one step of undo, and then
// tells done what it imported.
func Parameter(bench *workbench.Bench, name string, done func(summary string)) {
	show(bench, bench.Doc, "the course of "+name,
		"The table has dates, weeks or day numbers, and values such as mobility, an index of measures or doses given.",
		&course{name: name, view: chartview.New(bench, map[string][]string{})}, done)
}

type course struct {
	name            string
	reading         schedule.Reading
	factor, average string
	readingChoice   *fields.Choice[schedule.Reading]
	view            *chartview.View
}

var readings = []fields.Option[schedule.Reading]{
	{Value: schedule.AsGiven, Label: "The parameter itself"},
	{Value: schedule.Counts, Label: "Counts, such as doses", Hint: "The parameter becomes the count for one day."},
	{Value: schedule.RunningTotal, Label: "A running total", Hint: "The parameter becomes its rise in one day."},
	{Value: schedule.PercentChange, Label: "Per cent change from normal", Hint: "As in mobility reports: −40 becomes 0.6."},
	{Value: schedule.Percent, Label: "Per cent of normal", Hint: "85 becomes 0.85."},
	{Value: schedule.PercentCut, Label: "Per cent below normal", Hint: "As in an index of strictness: 85 becomes 0.15."},
}

func (*course) overTime() bool { return true }

func (c *course) controls(changed func()) fyne.CanvasObject {
	c.readingChoice = fields.NewChoice(fields.Spec{Key: "reading", Label: "The values are", Placeholder: "Choose…", Wide: true},
		readings, "", into(&c.reading, changed))
	return fields.Column(c.readingChoice,
		textInto(fields.Spec{Key: "factor", Label: "Multiply by", Placeholder: "1"}, &c.factor, changed),
		textInto(fields.Spec{
			Key: "average", Label: "Average over", Unit: "days", Placeholder: "find out", Hint: "Fewer changes solve faster.",
		}, &c.average, changed))
}

func (c *course) planner(string) func(*table.Table, solver.Scenario) (plan, error) {
	captured := *c
	return captured.plan
}

func (c *course) plan(t *table.Table, s solver.Scenario) (plan, error) {
	read, err := t.Series()
	row := edit.ParameterRow(s, c.name)
	if err != nil || row < 0 {
		return plan{}, cmp.Or(err, errors.New("the parameter no longer exists"))
	}
	wishes := schedule.Wishes{Reading: cmp.Or(c.reading, likelyReading(read, s, c.name))}
	if strings.TrimSpace(c.factor) != "" {
		if wishes.Factor, err = entrytext.Float(c.factor); err != nil || wishes.Factor == 0 {
			return plan{}, errors.New("give a number other than 0 to multiply by")
		}
	}
	if wishes.Average, err = wholeDays("Average over", c.average); err != nil {
		return plan{}, err
	}
	p := plan{scenario: s, notes: slices.Clone(read.Notes), reading: wishes.Reading}
	p.takeStartDate(read)
	steps, notes, err := schedule.From(read, p.scenario, wishes)
	if err != nil {
		return p, err
	}
	if c.reading == "" {
		notes = append(notes, "What the values are is a suggestion. Check it on the left.")
	}
	if s.Parameters[row].On != "" {
		notes = append(notes, "The changes that the parameter has now are replaced.")
	}
	steps.Put(&p.scenario.Parameters[row], p.scenario)
	p.steps, p.notes = steps, append(p.notes, notes...)
	p.summary = fmt.Sprintf("%s follows %s: %d changes, between %s and %s.", c.name, read.Name, len(steps.Days),
		entrytext.Rounded(slices.Min(steps.Values), 6), entrytext.Rounded(slices.Max(steps.Values), 6))
	return p, nil
}

var changeWords = regexp.MustCompile(`(?i)percent.?change|from.?baseline`)

// likelyReading takes the limit of a transition, such as doses, for counts.
func likelyReading(read table.Series, s solver.Scenario, parameter string) schedule.Reading {
	if slices.ContainsFunc(s.Transitions, func(t solver.Transition) bool { return t.Limit.Uses(parameter) }) {
		return schedule.Counts
	}
	if changeWords.MatchString(read.Name) {
		return schedule.PercentChange
	}
	return schedule.AsGiven
}

func (c *course) preview(p plan) fyne.CanvasObject {
	c.readingChoice.Set(p.reading)
	line := figure.Series{Name: c.name}
	horizon, _ := p.scenario.Evaluate(p.scenario.Days) // the plan was made from it
	ends := slices.Concat(p.steps.Days[1:], horizon[:1])
	for i, x := range p.steps.Values {
		line.X, line.Y = append(line.X, p.steps.Days[i], ends[i]), append(line.Y, x, x)
	}
	f := figure.Figure{
		X: figure.Axis{Quantity: figure.Time, Include: []float64{0}}, Y: figure.Axis{Include: []float64{0}}, Series: []figure.Series{line},
	}
	if start, err := time.Parse(time.DateOnly, p.scenario.StartDate); err == nil {
		f.X.Units.Start = &start
	}
	chart := catalogue.Of("course", "The course of "+c.name, f)
	c.view.Display(&chart)
	return c.view
}
