package solvetab

import (
	"fyne.io/fyne/v2"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
)

// manyParameters is the count beyond which those that are seldom moved are folded away. Levers always are,
// since their sliders would be taken for the policy.
const manyParameters = 6

// Parameters returns the section of sliders.
func Parameters(doc *workbench.Document) *fields.Form {
	return fields.NewForm(doc, fields.ParameterShape, func(f *fields.Form) []fyne.CanvasObject {
		return []fyne.CanvasObject{f.Flag(f.Section("Parameters", true, func() []fyne.CanvasObject {
			return sliders(f, doc.Scenario())
		}), "parameters")}
	})
}

func sliders(f *fields.Form, s solver.Scenario) []fyne.CanvasObject {
	if len(s.Parameters) == 0 {
		return []fyne.CanvasObject{fields.NewHint("Each parameter that you name in the Model tab gets a slider here.")}
	}
	objects := []fyne.CanvasObject{fields.NewHint("Unsure of a value? ± gives it a range, and the results get bands.")}
	folded := map[string][]int{}
	for i, p := range s.Parameters {
		if title := foldOf(p); title == levers || title != "" && len(s.Parameters) > manyParameters {
			folded[title] = append(folded[title], i)
		} else {
			objects = append(objects, f.Assumption(i))
		}
	}
	for _, title := range []string{byGroup, levers, derived} {
		var keys []string
		for _, i := range folded[title] {
			keys = append(keys, "parameters."+s.Parameters[i].Name)
		}
		if keys == nil {
			continue
		}
		objects = append(objects, f.Flag(f.Section(title, false, func() (inside []fyne.CanvasObject) {
			for _, i := range folded[title] {
				inside = append(inside, f.Assumption(i))
			}
			return inside
		}), keys...))
	}
	return objects
}

// The titles of the folds.
const (
	byGroup = "Values by group"
	levers  = "Levers in normal life"
	derived = "Worked out from the others"
)

func foldOf(p solver.Parameter) string {
	switch {
	case p.Range != "" || p.On != "":
		return ""
	case p.Lever:
		return levers
	case edit.IsFormula(p.Value):
		return derived
	case p.Value.Items() != nil:
		return byGroup
	}
	return ""
}

// RiskAversion returns the input that both tabs have.
func RiskAversion(f *fields.Form) fyne.CanvasObject {
	return f.Slider(fields.SpecOf("risk_aversion"), func(s *solver.Scenario) *solver.Number { return &s.RiskAversion }, "0", "1")
}
