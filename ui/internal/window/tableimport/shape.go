package tableimport

import (
	"slices"

	"fyne.io/fyne/v2"

	"cordon/store/table"
	"cordon/ui/internal/widget/fields"
)

// shapeFields let the user ask for a step that the reader had no cause to ask about.
func (q *questions) shapeFields() []fyne.CanvasObject {
	check := func(label string, value *bool) fyne.CanvasObject {
		return fields.NewCheck(label, *value, func(on bool) {
			*value, q.answers = on, nil
			q.changed()
		})
	}
	var more []string
	further := fields.Column()
	var addFurther func()
	addFurther = func() {
		i := len(more)
		more = append(more, "")
		chosen := new(string)
		choice := fields.NewChoice(fields.Spec{Key: "further column", Label: "Add the column"}, nil, "", func(column string) {
			more[i], *chosen = column, column
			q.given.MoreColumns = slices.DeleteFunc(slices.Clone(more), func(name string) bool { return name == "" })
			if i == len(more)-1 && column != "" {
				addFurther()
			}
			q.changed()
		})
		further.Add(q.ofColumns(choice, "None", chosen))
	}
	addFurther()
	parts := []fyne.CanvasObject{
		check("Add up rows, as of regions or sexes", &q.given.Sum), further, check("Exchange rows and columns", &q.given.Transpose),
	}
	if !q.overTime {
		return parts
	}
	type absent = fields.Option[table.Absent]
	type weeks = fields.Option[table.Weeks]
	return append(parts,
		check("Each row is one case: count them", &q.given.Count),
		override(q, "absent", "A day without a row", &q.given.Absent,
			absent{Value: table.AbsentZero, Label: "Counts 0"}, absent{Value: table.AbsentSkip, Label: "Is left out"}),
		override(q, table.TopicWeeks, "Weeks", &q.given.Weeks,
			weeks{Value: table.ISOWeeks, Label: "ISO, from Monday"}, weeks{Value: table.MMWRWeeks, Label: "MMWR, from Sunday"}))
}
