package tableimport

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"

	"cordon/solver"
	"cordon/store/table"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
	"cordon/ui/internal/document/observation"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
	"cordon/ui/internal/window/observed"
)

// Series appends an observed series as one step of undo, and then tells done what it imported.
func Series(bench *workbench.Bench, done func(summary string)) {
	show(bench, bench.Doc, "observed data",
		"The table has dates, weeks, months or day numbers, down a column or along a row, and counts such as cases, patients or deaths. "+
			"A list with one row for each case will do too.",
		&series{scenario: bench.Doc.Scenario(), chart: observed.NewChart(bench)}, done)
}

// wishes are the user's settings for a series. What is left empty is suggested from the table.
type wishes struct {
	measure              solver.Measure
	state, group         string
	from, to, population string
	origin               string
	every, reported      string
}

type series struct {
	wishes
	scenario      solver.Scenario
	measureChoice *fields.Choice[solver.Measure]
	stateChoice   *fields.Choice[string]
	everyInput    *fields.Input
	chart         *observed.Chart
}

func (z *series) controls(changed func()) fyne.CanvasObject {
	text := func(spec fields.Spec, value *string) fyne.CanvasObject { return textInto(spec, value, changed) }
	var states []fields.Option[string]
	for _, state := range z.scenario.States {
		states = append(states, fields.Option[string]{Value: state.Name, Label: edit.StateTitle(state)})
	}
	z.measureChoice = fields.NewChoice(fields.Spec{Key: "measure", Label: "The values count", Placeholder: "Choose…"},
		observed.Measures, "", into(&z.measure, changed))
	z.stateChoice = fields.NewChoice(fields.Spec{Key: "state", Label: "State", Placeholder: "Choose…", Hint: "You can add further states afterwards."}, states, "", into(&z.state, changed))
	every, reported := fields.SpecOf("observed[1].every"), fields.SpecOf("observed[1].reported")
	every.Key, every.Placeholder, reported.Key = "every", "as spaced", "reported"
	z.everyInput = textInto(every, &z.every, changed)
	z.everyInput.Hide()
	column := fields.Column(z.measureChoice, z.everyInput, z.stateChoice)
	if names := z.scenario.Groups.Names; len(names) > 0 {
		groups := []fields.Option[string]{{Label: "All groups"}}
		for _, name := range names {
			groups = append(groups, fields.Option[string]{Value: name, Label: name})
		}
		column.Add(fields.NewChoice(fields.Spec{Key: "group", Label: "Group"}, groups, "", into(&z.group, changed)))
	}
	if z.scenario.Population == "" {
		column.Add(text(fields.Spec{Key: "population", Label: "Population", Unit: "people", Hint: "Needed if the table counts people rather than shares."}, &z.population))
	}
	column.Add(fields.Pair(
		text(fields.Spec{Key: "from", Label: "From", Wide: true, Placeholder: "the first date or day"}, &z.from),
		text(fields.Spec{Key: "to", Label: "Up to", Wide: true, Placeholder: "the last"}, &z.to)))
	column.Add(text(reported, &z.reported))
	return column
}

func (*series) overTime() bool { return true }

// takeStartDate gives a scenario without dates those of a series: day 0 is where its first value starts.
func (p *plan) takeStartDate(read table.Series) {
	if read.Start == "" || p.scenario.StartDate != "" {
		return
	}
	start, why := read.Start, "the table's first date"
	if read.Periods {
		start, why = observation.When(solver.Scenario{StartDate: start},
			-float64(read.Every)), "the eve of the table's first week or month"
	}
	edit.SetStartDate(&p.scenario, start)
	p.notes = append(p.notes, "Day 0 of the scenario becomes "+start+", "+why+".")
}

func (z *series) planner(origin string) func(*table.Table, solver.Scenario) (plan, error) {
	z.origin = origin
	return z.plan
}

func (z *series) preview(p plan) fyne.CanvasObject {
	last := len(p.scenario.Observed) - 1
	z.measureChoice.Set(p.scenario.Observed[last].Measure)
	fields.SetVisible(z.everyInput, p.scenario.Observed[last].Measure == solver.MeasureNew)
	z.stateChoice.Set(p.scenario.Observed[last].States[0])
	z.chart.Show(p.scenario, last)
	return z.chart.Content()
}

func (w wishes) plan(t *table.Table, s solver.Scenario) (plan, error) {
	read, err := t.Series()
	if err != nil {
		return plan{}, err
	}
	if len(s.States) == 0 {
		return plan{}, errors.New("the scenario has no states for the data to count; add one first")
	}
	p := plan{scenario: s, notes: slices.Clone(read.Notes)}
	p.takeStartDate(read)
	o := solver.Observation{Measure: cmp.Or(w.measure, likelyMeasure(read)), States: []string{cmp.Or(w.state, likelyState(s, read.Name, w.origin))}}
	if w.group != "" {
		o.Groups = []string{w.group}
	}
	if err := w.fill(&p, &o, read); err != nil {
		return p, err
	}
	if err := w.keepWindow(&p, &o); err != nil {
		return p, err
	}
	if err := w.settlePopulation(&p, o); err != nil {
		return p, err
	}
	if w.measure == "" || w.state == "" {
		p.notes = append(p.notes, "What the values count is a suggestion. Check it on the left.")
	}
	p.scenario.Observed = append(p.scenario.Observed, o)
	p.notes = append(p.notes, observation.Cautions(p.scenario, o)...)
	p.summary = fmt.Sprintf("%s, %s: %s.", o.Name, observation.Meaning(p.scenario, o), observation.Extent(p.scenario, o))
	return p, nil
}

func (w wishes) fill(p *plan, o *solver.Observation, read table.Series) error {
	every, err := wholeDays("Each value covers", w.every)
	if err != nil {
		return err
	}
	if every > 0 {
		read.Every, read.Monthly = every, false
	}
	if o.Reported, err = entrytext.Parse(w.reported); err != nil {
		return fmt.Errorf("in the share reported, %w", err)
	}
	notes, err := observation.Fill(o, read, p.scenario.StartDate)
	p.notes = append(p.notes, notes...)
	return err
}

// keepWindow drops the values before From and after Up to.
func (w wishes) keepWindow(p *plan, o *solver.Observation) error {
	from, err := dayOf(p.scenario, "From", w.from, o.Days[0])
	if err != nil {
		return err
	}
	to, err := dayOf(p.scenario, "Up to", w.to, o.Days[len(o.Days)-1])
	if err != nil {
		return err
	}
	first, _ := slices.BinarySearch(o.Days, from)
	end, found := slices.BinarySearch(o.Days, to)
	if found {
		end++
	}
	if first >= end {
		return fmt.Errorf("no value lies between From and Up to; the table has %s", observation.Extent(p.scenario, *o))
	}
	if left := len(o.Days) - (end - first); left > 0 {
		p.notes = append(p.notes, fmt.Sprintf("Left out, being outside From and Up to: %d of %d values.", left, len(o.Days)))
	}
	o.Days, o.Values = o.Days[first:end], o.Values[first:end]
	return nil
}

func dayOf(s solver.Scenario, field, text string, otherwise float64) (float64, error) {
	n, err := entrytext.Day(text)
	if err != nil {
		return 0, fmt.Errorf("%s: %w", field, err)
	}
	if n == "" {
		return otherwise, nil
	}
	if day, ok := edit.DaysBetween(s.StartDate, string(n)); ok {
		return day, nil
	}
	if day, ok := entrytext.Constant(n); ok {
		return day, nil
	}
	return 0, fmt.Errorf("%s: give a day number or, if there are dates, one such as 2020-05-31", field)
}

func (w wishes) settlePopulation(p *plan, o solver.Observation) error {
	people, err := entrytext.People(w.population)
	switch {
	case err != nil:
		return fmt.Errorf("in the population, %w", err)
	case people != "":
		edit.SetPopulation(&p.scenario, people)
		p.notes = append(p.notes, "The scenario's population becomes "+string(people)+".")
	case p.scenario.Population == "" && slices.Max(o.Values) > 1:
		return fmt.Errorf("the values reach %s, so they are people; give the population on the left",
			format.People(slices.Max(o.Values)))
	}
	return nil
}
