// Package observed shows a scenario's observed series as a chart beside the model.
package observed

import (
	"cordon/solver"
	"cordon/ui/internal/widget/fields"
)

// Measures lists what a series can count.
var Measures = []fields.Option[solver.Measure]{
	{Value: solver.MeasureCurrent, Label: "People now", Hint: "Those in the state on that day, such as patients in hospital."},
	{Value: solver.MeasureNew, Label: "New entries", Hint: "Those who entered the state that day or week, such as new cases."},
	{Value: solver.MeasureTotal, Label: "A running total", Hint: "All who have entered the state so far, such as deaths to date."},
}
