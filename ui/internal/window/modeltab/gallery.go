package modeltab

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"cordon/assets"
	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/widget/diagram"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
)

// ShowGallery lets the user look through the built-in scenarios, and open one.
func ShowGallery(bench *workbench.Bench) {
	examples := assets.Examples()
	title, notes, view := fields.NewHeading(""), fields.NewText(""), diagram.New(bench)
	preview := container.NewBorder(fields.Column(title, notes), nil, nil, nil, view)
	buttons, chosen := make([]*widget.Button, len(examples)), 0
	show := func(i int) {
		setImportance(buttons[chosen], widget.LowImportance)
		setImportance(buttons[i], widget.HighImportance)
		chosen = i
		title.SetText(examples[i].Scenario.Name)
		notes.SetText(examples[i].Scenario.Notes)
		view.Display(examples[i].Scenario, nil, diagram.Part{})
		preview.Refresh()
	}
	names := fields.Tight()
	for i, example := range examples {
		if i == 0 || shelf(example) != shelf(examples[i-1]) {
			names.Add(fields.Inset(4, 0, fields.NewHint(shelf(example))))
		}
		buttons[i] = quietButton(example.Scenario.Name, nil, func() { show(i) })
		buttons[i].Alignment = widget.ButtonAlignLeading
		names.Add(buttons[i])
	}
	show(0)
	content := container.NewBorder(nil, nil, fields.NewScroll(names), nil, fields.Inset(4, fields.Margin, preview))
	open := &widget.Button{Text: "Open", Importance: widget.HighImportance}
	gallery := fields.Show(bench.Window, "Examples", content, fyne.NewSize(1040, 620), open)
	open.OnTapped = func() {
		gallery.Hide()
		openExample(bench, examples[chosen])
	}
	gallery.OnArrow = func(step int) {
		bench.Window.Canvas().Unfocus()
		show(min(max(chosen+step, 0), len(examples)-1))
		fields.Reveal(buttons[chosen])
	}
}

func shelf(example assets.Example) string {
	switch {
	case example.Paper:
		return "The paper's experiments"
	case example.Published:
		return "From other publications"
	case len(example.Scenario.Observed) > 0:
		return "Fitted to a real epidemic"
	}
	return "With illustrative numbers"
}

// openExample goes to the tab that shows the example solved.
func openExample(bench *workbench.Bench, example assets.Example) {
	settings := solver.Settings{Regime: example.Regime}
	if example.Regime == solver.FullContract || example.Regime == solver.FlatContract {
		settings.Kind = solver.KindOptimise
	}
	bench.LoadRun(store.Run{Scenario: example.Scenario, Settings: settings})
}
