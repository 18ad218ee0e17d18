package modeltab

import (
	"cmp"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
	"cordon/ui/internal/document/observation"
	"cordon/ui/internal/widget/diagram"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/window/observed"
	"cordon/ui/internal/window/tableimport"
)

func (t *Tab) importSeriesButton() *widget.Button {
	return widget.NewButtonWithIcon("Import data…", theme.FolderOpenIcon(), func() {
		tableimport.Series(t.bench, func(summary string) {
			t.choose(edit.Observed, len(t.bench.Doc.Scenario().Observed)-1)
			t.bench.OfferUndo(summary)
		})
	})
}

func (t *Tab) observedPage(f *fields.Form) []fyne.CanvasObject {
	return []fyne.CanvasObject{
		fields.Row(fields.NewHint("Real counts, to draw on the charts and to fit to."), t.importSeriesButton()),
		t.buildList(f, list{
			table: edit.Observed, noun: "series", count: len(t.bench.Doc.Scenario().Observed),
			caption: observedCaption,
			fields:  func(row int) []fyne.CanvasObject { return t.observedFields(f, row) },
			move:    func(s *solver.Scenario, from, to int) { edit.Move(s.Observed, from, to) },
			remove: func(s *solver.Scenario, row int) (string, error) {
				edit.Remove(&s.Observed, row)
				return "", nil
			},
		}),
	}
}

func observedCaption(s solver.Scenario, row int) caption {
	o := s.Observed[row]
	c := caption{title: cmp.Or(o.Name, fmt.Sprint("Series ", row+1)), detail: observation.Extent(s, o), key: rowKey(edit.Observed, row, "")}
	if len(o.States) > 0 && edit.StateRow(s, o.States[0]) >= 0 {
		c.colour = diagram.StateColours(s)[edit.StateRow(s, o.States[0])]
	}
	return c
}

func (t *Tab) observedFields(f *fields.Form, row int) []fyne.CanvasObject {
	key := func(field string) string { return rowKey(edit.Observed, row, field) }
	at := func(s *solver.Scenario) *solver.Observation { return &s.Observed[row] }
	live, s := f.Live(), t.bench.Doc.Scenario()
	measure := fields.NewChoice(fields.Spec{Key: key("measure"), Label: "The values count"}, observed.Measures, "", func(m solver.Measure) {
		if live() {
			t.bench.Doc.Edit("change of what is counted", func(s *solver.Scenario) {
				if at(s).Measure = m; m != solver.MeasureNew {
					at(s).Every = ""
				} else if days := observation.Spacing(at(s).Days); at(s).Every == "" && days > 1 {
					at(s).Every = entrytext.FromFloat(days)
				}
			})
		}
	})
	every := f.Number(fields.SpecOf(key("every")), func(s *solver.Scenario) *solver.Number { return &at(s).Every })
	cautions := fields.NewHint("")
	f.Watch(func(s solver.Scenario) {
		measure.Set(cmp.Or(at(&s).Measure, solver.MeasureCurrent))
		fields.SetVisible(every, at(&s).Measure == solver.MeasureNew || at(&s).Every != "")
		measure.SetProblem(t.bench.Doc.Problem(key("measure")))
		cautions.Set(strings.Join(observation.Cautions(s, *at(&s)), "\n"), theme.ColorNameWarning)
	})
	parts := []fyne.CanvasObject{
		f.Text(fields.Spec{Key: key("name"), Label: "Name", Wide: true}, func(s *solver.Scenario) *string { return &at(s).Name }),
		measure, every,
		f.Names(fields.Spec{Key: key("states"), Label: "States counted"}, edit.StateNames(s),
			func(s *solver.Scenario) *[]string { return &at(s).States }),
		f.Number(fields.SpecOf(key("reported")), func(s *solver.Scenario) *solver.Number { return &at(s).Reported }),
	}
	if len(s.Groups.Names) > 0 {
		parts = append(parts, f.Flag(f.Section("Groups counted", len(at(&s).Groups) > 0, func() []fyne.CanvasObject {
			return []fyne.CanvasObject{f.Names(fields.Spec{Key: key("groups"), Hint: "With none chosen, all count."}, s.Groups.Names,
				func(s *solver.Scenario) *[]string { return &at(s).Groups })}
		}), key("groups")))
	}
	return append(parts, cautions)
}

// A dataPane charts the selected series, or else the first, beside the model as it stands.
type dataPane struct {
	tab            *Tab
	chart          *observed.Chart
	content, empty fyne.CanvasObject
}

func newDataPane(t *Tab) *dataPane {
	p := &dataPane{tab: t, chart: observed.NewChart(t.bench)}
	fit := widget.NewButtonWithIcon("Fit the model", theme.NavigateNextIcon(), func() { t.turnTo(fitPage, -1) })
	fit.IconPlacement = widget.ButtonIconTrailingText
	bar := fields.Row(fields.NewText("The points are the data, and the line is the model as it stands."), fit)
	p.content = fields.Above(fields.Inset(6, fields.Margin, bar), fields.Inset(fields.Gap, fields.Margin, p.chart.Content()))
	p.empty = emptyPane("No observed data yet", "Import cases, patients or deaths from a file or a spreadsheet. They will show here beside the model, and as points on the other charts.")
	return p
}

func (p *dataPane) update() fyne.CanvasObject {
	s := p.tab.bench.Doc.Scenario()
	if len(s.Observed) == 0 {
		return p.empty
	}
	p.chart.Show(s, min(max(0, p.tab.row), len(s.Observed)-1))
	return p.content
}
