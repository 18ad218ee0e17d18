package resultview

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/present/catalogue"
	"cordon/ui/internal/present/findings"
	"cordon/ui/internal/widget/fields"
)

// A bar has the names of the pages, and the choices of how to see them.
type bar struct {
	content, options *fyne.Container
	view             catalogue.View

	scroll        *container.Scroll
	tabs          *fields.Tabs
	names         []string
	turned        func(page string)
	people, dates *widget.Check
	group         *picker
	outcome       *picker
}

func newBar(changed func(), turned func(page string)) *bar {
	b := &bar{view: catalogue.View{People: true, Dates: true}, turned: turned, scroll: container.NewHScroll(layout.NewSpacer())}
	check := func(label string, setting *bool) *widget.Check {
		c := widget.NewCheck(label, func(on bool) { *setting = on; changed() })
		c.Checked = *setting
		return c
	}
	b.people, b.dates = check("People", &b.view.People), check("Dates", &b.view.Dates)
	b.group, b.outcome = newPicker(&b.view.Group, changed), newPicker(&b.view.Outcome, changed)
	b.options = container.New(layout.NewCustomPaddedHBoxLayout(0), b.outcome.list, b.group.list, b.people, b.dates, check("Log", &b.view.Log))
	b.content = fields.Inset(0, 4, fields.Row(b.scroll, b.options))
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
	list    *widget.Select
	options []fields.Option[string]
	value   *string
}

func newPicker(value *string, changed func()) *picker {
	p := &picker{value: value, list: &widget.Select{PlaceHolder: "All groups"}}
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
