package newstudy

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"gonum.org/v1/gonum/floats"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/study"
	"cordon/ui/internal/widget/fields"
)

// A preview is what follows from a page's answers, and where its figures come from.
type preview struct {
	title  string
	header []string
	rows   [][]string
	// ways, if set, says below each row how its figure is worked out.
	ways   []string
	source string
}

func (p preview) objects() []fyne.CanvasObject {
	line := func(cells []string, text func(string) *fields.Text) fyne.CanvasObject {
		grid := container.NewGridWithColumns(len(cells))
		for _, cell := range cells {
			grid.Add(text(cell))
		}
		return grid
	}
	table := fields.Tight()
	if p.header != nil {
		table.Add(line(p.header, fields.NewHint))
	}
	for i, row := range p.rows {
		if table.Add(fields.Inset(1, 0, line(row, fields.NewText))); p.ways != nil {
			table.Add(fields.NewHint(p.ways[i]))
			table.Add(fields.Inset(3, 0, fields.Tight()))
		}
	}
	return []fyne.CanvasObject{fields.NewHeading(p.title), table, fields.NewHint(p.source)}
}

func previewOf(built study.Study, page study.Page) preview {
	var p preview
	if s := built.Scenario; len(s.States) > 0 {
		p = [study.Pages]func(figures) preview{figures.disease, figures.place, figures.today, figures.values}[page](figures{s})
	}
	p.source = built.Sources[page]
	return p
}

// figures reads a study's scenario.
type figures struct{ solver.Scenario }

// of gives a formula's value in each group, or 0 while the answers leave it undefined.
func (f figures) of(formula solver.Number) []float64 {
	values, _ := f.Evaluate(formula)
	if len(values) != len(f.Groups.Names) {
		return slices.Repeat(append(values, 0)[:1], len(f.Groups.Names))
	}
	return values
}

func (f figures) one(formula solver.Number) float64 { return f.of(formula)[0] }

func (f figures) byGroup(p preview, cells func(g int) []string) preview {
	for g, name := range f.Groups.Names {
		p.rows = append(p.rows, append([]string{name}, cells(g)...))
	}
	return p
}

func (f figures) disease() preview {
	shares := [][]float64{f.of("grave"), f.of("grave * critical"), f.of("grave * (critical * critical_fatality + (1 - critical) * ward_fatality)")}
	p := preview{title: "Of those infected", header: []string{"Group", "Admitted", "Intensive care", "Die"}}
	return f.byGroup(p, func(g int) (cells []string) {
		for _, share := range shares {
			cells = append(cells, format.Digits(100*share[g], 2)+"%")
		}
		return cells
	})
}

func (f figures) place() preview {
	shares, people, years := edit.GroupShares(f.Scenario), f.one("population"), f.of("years_left")
	contacts := make([]float64, len(shares))
	for setting := range f.Groups.Settings {
		for g, row := range edit.ContactValues(f.Scenario, setting) {
			contacts[g] += floats.Sum(row)
		}
	}
	p := preview{title: format.People(people) + " people", header: []string{"Group", "People", "Contacts a day", "Years a death costs"}}
	return f.byGroup(p, func(g int) []string {
		return []string{format.People(shares[g] * people), format.Decimals(contacts[g], 1), format.Decimals(years[g], 0)}
	})
}

func (f figures) today() preview {
	p := preview{title: "On day 0"}
	for _, state := range f.States {
		if state.Initial != "" && state.Initial != solver.Rest {
			people := f.one("population") * floats.Dot(edit.GroupShares(f.Scenario), f.of(state.Initial))
			p.rows = append(p.rows, []string{state.Label, format.People(people)})
		}
	}
	if growth := f.one("growth"); growth > 0 {
		p.rows = append(p.rows, []string{"Unchecked, cases double every", format.Digits(f.one("log(2) / growth"), 2) + " days"})
	}
	return p
}

func (f figures) values() preview {
	p := preview{title: "What the study counts"}
	money := func(x float64) string { return format.Money(x, f.Currency) }
	add := func(what, figure, way string) {
		p.rows, p.ways = append(p.rows, []string{what, figure}), append(p.ways, way)
	}
	life, years, daily := f.of("life"), f.of("years_left"), money(f.one("income / 365"))
	add("A death", money(slices.Min(life))+" to "+money(slices.Max(life)),
		fmt.Sprintf("%.0f to %.0f years of life, by age, at %s each.", slices.Min(years), slices.Max(years), money(f.one("life_year"))))
	add("An infection", money(f.one("illness")), fmt.Sprintf("%g days' income at %s a day.", f.one("days_off"), daily))
	add("Halving contacts", money(f.one("contact_worth / 8"))+" a head a day",
		fmt.Sprintf("%s of %s a day. A cut half as deep costs a quarter as much.", format.Percent(f.one("halving")), daily))
	if edit.ParameterRow(f.Scenario, "schooling") >= 0 {
		add("Closed schools", money(f.one("schooling"))+" a head a day",
			fmt.Sprintf("%s of people are pupils, and a lost school year costs each %g years' income.",
				format.Percent(f.one("pupils")), f.one("school_year")))
	}
	add("Being infected on the last day", money(floats.Dot(edit.GroupShares(f.Scenario), f.of("grave * admission"))),
		"On average: the risk of dying later, times the price of a death.")
	return p
}
