package fields

import (
	"cordon/solver/spec/keys"
	"cordon/ui/internal/document/entrytext"
)

// SpecOf describes the field for a place such as "state[2].daily_cost", in the words of its key.
func SpecOf(place string) Spec {
	key := keys.Of(place)
	spec := Spec{Key: place, Label: key.Label, Unit: key.Unit, Hint: key.Hint, Placeholder: key.Default}
	switch {
	case key.Kind == keys.Day || key.Kind == keys.Days:
		spec.Parse = entrytext.Day
	case key.Unit == "people" || key.Unit == "people a day":
		spec.Parse = entrytext.People
	}
	return spec
}

// Widened returns the spec with its control on a line of its own.
func (s Spec) Widened() Spec {
	s.Wide = true
	return s
}
