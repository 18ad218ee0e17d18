package resultview

import (
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/present/catalogue"
	"cordon/ui/internal/present/findings"
	"cordon/ui/internal/widget/fields"
)

// A bar has the names of the pages, and the choices of how to see them.
type bar struct {
	content, options *fyne.Container
	view             catalogue.View

	scroll         *container.Scroll
	tabs           *fields.Tabs
	names          []string
	turned         func(page string)
	people, dates  *fields.Check
	group          *picker
	outcome, point *picker
	// price is the value of point: the name of the frontier's point whose plan is open.
	price   string
	changed func()
}

func newBar(changed func(), turned func(page string)) *bar {
	b := &bar{view: catalogue.View{People: true, Dates: true}, turned: turned, changed: changed, scroll: container.NewHScroll(layout.NewSpacer())}
	check := func(label string, setting *bool) *fields.Check {
		return fields.NewCheck(label, *setting, func(on bool) { *setting = on; changed() })
	}
	b.people, b.dates = check("People", &b.view.People), check("Dates", &b.view.Dates)
	b.group, b.outcome = newPicker("Group", &b.view.Group, changed), newPicker("Outcome", &b.view.Outcome, changed)
	b.point = newPicker("Price of a death", &b.price, func() { b.pick(b.point.list.SelectedIndex()) })
	b.point.list.PlaceHolder = "€1,000 million a death"
	b.options = container.New(layout.NewCustomPaddedHBoxLayout(0), b.point.list, b.outcome.list, b.group.list, b.people, b.dates, check("Log", &b.view.Log))
	b.content = fields.Inset(0, 4, container.New(&sharing{}, b.scroll, b.options))
	return b
}

// offer shows the choices that apply to some runs, whose units say what they have.
func (b *bar) offer(runs []findings.Run) {
	first := runs[0]
	fields.SetVisible(b.people, first.Units.Population > 0)
	fields.SetVisible(b.dates, first.Units.Start != nil)
	var groups, outcomes []fields.Option[string]
	if len(runs) == 1 && first.Groups() > 1 {
		groups = []fields.Option[string]{{Label: "All groups"}}
		for _, name := range first.Scenario.Groups.Names {
			groups = append(groups, fields.Option[string]{Value: name, Label: format.Line(name)})
		}
	}
	if sweep := first.Result.Sweep; len(runs) == 1 && sweep != nil {
		outcomes = []fields.Option[string]{{Label: first.Outcome(sweep.Outcome).Label}}
		for _, o := range first.Outcomes() {
			if o.Name != sweep.Outcome {
				outcomes = append(outcomes, fields.Option[string]{Value: o.Name, Label: o.Label})
			}
		}
	}
	b.group.offer(groups)
	b.outcome.offer(outcomes)
	var points []fields.Option[string]
	if len(runs) == 1 && len(first.Result.Frontier) > 0 {
		points = []fields.Option[string]{{Label: "All points"}}
		for i := range first.Result.Frontier {
			points = append(points, fields.Option[string]{Value: strconv.Itoa(i + 1), Label: first.PointName(i)})
		}
	}
	if b.point.offer(points); b.price == "" {
		b.view.Point = 0
	}
}

// pick opens the plan of a frontier's point, counted from 1, or with 0 goes back to them all.
func (b *bar) pick(point int) {
	option := b.point.options[point]
	b.view.Point, b.price, b.point.list.Selected = point, option.Value, option.Label
	b.point.list.Refresh()
	b.changed()
}

// setPages reports whether the pages are those of another kind of run, which has another first page.
func (b *bar) setPages(pages []catalogue.Page) (other bool) {
	var names []string
	for _, p := range pages {
		names = append(names, p.Name)
	}
	if slices.Equal(names, b.names) {
		return false
	}
	other = len(names) == 0 || len(b.names) == 0 || names[0] != b.names[0]
	b.names, b.tabs = names, fields.NewPages(names, func(i int) { b.turned(names[i]) })
	b.scroll.Content = b.tabs
	b.scroll.Refresh()
	return other
}

func (b *bar) mark(page string) {
	if b.tabs != nil {
		b.tabs.Select(slices.Index(b.names, page))
	}
}

// A picker is a drop-down list whose first option is the default, and which hides if it has none.
type picker struct {
	list    *fields.DropDown
	options []fields.Option[string]
	value   *string
}

func newPicker(name string, value *string, changed func()) *picker {
	p := &picker{value: value, list: fields.NewDropDown(name, "All groups")}
	p.list.OnChanged = func(string) {
		*value = p.options[p.list.SelectedIndex()].Value
		changed()
	}
	p.list.Hide()
	return p
}

func (p *picker) offer(options []fields.Option[string]) {
	if slices.Equal(options, p.options) {
		return
	}
	p.options, p.list.Options = options, nil
	if !slices.ContainsFunc(options, func(o fields.Option[string]) bool { return o.Value == *p.value }) {
		*p.value = ""
	}
	for _, o := range options {
		if p.list.Options = append(p.list.Options, o.Label); o.Value == *p.value {
			p.list.Selected = o.Label
		}
	}
	fields.SetVisible(p.list, len(options) > 0)
	p.list.Refresh()
}
