package modeltab

import (
	"strings"

	"fyne.io/fyne/v2"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
	"cordon/ui/internal/widget/fields"
)

func (t *Tab) basicsPage(f *fields.Form) []fyne.CanvasObject {
	notes := f.Text(fields.SpecOf("notes").Widened(), func(s *solver.Scenario) *string { return &s.Notes })
	notes.Entry.MultiLine, notes.Entry.Wrapping = true, fyne.TextWrapWord
	notes.Entry.PlaceHolder = "Sources, assumptions, the question asked"
	notes.Entry.SetMinRowsVisible(5)
	s := t.bench.Doc.Scenario()
	used := s.Currency != "" || s.DiscountRate != "" || s.DeviationShape != ""
	return []fyne.CanvasObject{
		f.Text(fields.SpecOf("name").Widened(), func(s *solver.Scenario) *string { return &s.Name }),
		notes,
		f.Number(fields.SpecOf("days"), func(s *solver.Scenario) *solver.Number { return &s.Days }),
		t.numberInput(f, fields.SpecOf("population"),
			func(s solver.Scenario) solver.Number { return s.Population }, edit.SetPopulation),
		t.textInput(f, fields.SpecOf("start_date"), func(s solver.Scenario) string { return s.StartDate }, setStartDate),
		f.Flag(f.Section("Money and costs", used, func() []fyne.CanvasObject { return moneyFields(f) }),
			"currency", "discount_rate", "deviation_shape"),
	}
}

func setStartDate(s *solver.Scenario, text string) error {
	date, err := entrytext.Date(text)
	if err == nil {
		edit.SetStartDate(s, date)
	}
	return err
}

func moneyFields(f *fields.Form) []fyne.CanvasObject {
	return []fyne.CanvasObject{
		f.Custom(fields.SpecOf("currency"), func(s solver.Scenario) string { return s.Currency },
			func(s *solver.Scenario, text string) error {
				s.Currency = strings.TrimSpace(text)
				return nil
			}),
		f.Number(fields.SpecOf("discount_rate"), func(s *solver.Scenario) *solver.Number { return &s.DiscountRate }),
		fields.Choose(f, fields.SpecOf("deviation_shape").Widened(), shapes,
			func(s *solver.Scenario) *solver.Shape { return &s.DeviationShape }),
	}
}

func shapes(s solver.Scenario) []fields.Option[solver.Shape] {
	// The default is left out of the scenario, unless a file spelt it out.
	var squared solver.Shape
	if s.DeviationShape == solver.ShapeSquared {
		squared = solver.ShapeSquared
	}
	return []fields.Option[solver.Shape]{
		{Value: squared, Label: "With the square of the cut", Hint: "Twice the cut in contacts costs four times as much."},
		{Value: solver.ShapeLog, Label: "Without bound (log)",
			Hint: "The last contacts are so precious that nobody gives them all up."},
	}
}
