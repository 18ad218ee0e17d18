package modeltab

import (
	"fyne.io/fyne/v2"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
	"cordon/ui/internal/widget/fields"
)

func (t *Tab) basicsPage(f *fields.Form) []fyne.CanvasObject {
	notes := f.Text(fields.Spec{Key: "notes", Label: "Notes", Wide: true, Placeholder: "Sources, assumptions, the question asked"},
		func(s *solver.Scenario) *string { return &s.Notes })
	notes.Entry.MultiLine, notes.Entry.Wrapping = true, fyne.TextWrapWord
	notes.Entry.SetMinRowsVisible(8)
	return []fyne.CanvasObject{
		f.Text(fields.Spec{Key: "name", Label: "Name", Wide: true}, func(s *solver.Scenario) *string { return &s.Name }),
		notes,
		f.Number(fields.Spec{Key: "days", Label: "Horizon", Unit: "days", Hint: "How long the epidemic is followed."},
			func(s *solver.Scenario) *solver.Number { return &s.Days }),
		t.numberInput(f, fields.Spec{
			Key: "population", Label: "Population", Unit: "people", Placeholder: "none", Parse: entrytext.People,
			Hint: "With one, charts can show people instead of shares.",
		}, func(s solver.Scenario) solver.Number { return s.Population }, edit.SetPopulation),
		t.textInput(f, fields.Spec{
			Key: "start_date", Label: "Date of day 0", Placeholder: "none",
			Hint: "Such as 2020-02-24. With one, charts can show dates.",
		}, func(s solver.Scenario) string { return s.StartDate }, setStartDate),
	}
}

func setStartDate(s *solver.Scenario, text string) error {
	date, err := entrytext.Date(text)
	if err == nil {
		edit.SetStartDate(s, date)
	}
	return err
}
