package solvetab

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"cordon/ui/internal/document/entrytext"
	"cordon/ui/internal/widget/fields"
)

// input registers a field of the settings. accept gets its text whenever that changes.
func (f *settingsForm) input(spec fields.Spec, text string, accept func(string) error) *fields.Input {
	f.inputs[spec.Key] = fields.NewInput(spec, text, func(text string) error {
		for key, other := range f.inputs {
			if f.faults[key] == "" {
				other.SetProblem("")
			}
		}
		err := accept(text)
		if delete(f.faults, spec.Key); err != nil {
			f.faults[spec.Key] = spec.Label + ": " + err.Error()
		}
		f.changed()
		return err
	})
	return f.inputs[spec.Key]
}

// optional returns the input of a setting whose zero value, shown as an empty field, is its default.
func optional[T int | uint64 | float64](f *settingsForm, spec fields.Spec, value *T, parse func(string) (T, error)) *fields.Input {
	text := ""
	if *value != 0 {
		text = fmt.Sprint(*value)
	}
	spec.Placeholder = cmp.Or(spec.Placeholder, "automatic")
	return f.input(spec, text, func(text string) (err error) {
		if *value = 0; strings.TrimSpace(text) != "" {
			*value, err = parse(text)
		}
		return err
	})
}

func decimal(f *settingsForm, spec fields.Spec, value *float64) *fields.Input {
	return optional(f, spec, value, entrytext.Float)
}

// percent takes 90, 90% and 0.9 alike.
func (f *settingsForm) percent(spec fields.Spec, value *float64) *fields.Input {
	return optional(f, spec, value, func(text string) (float64, error) {
		share, err := entrytext.Float(text)
		if share > 1 && !strings.Contains(text, "%") {
			share /= 100
		}
		if err == nil && (share <= 0 || share > 1) {
			err = errors.New("give a share above 0% and up to 100%")
		}
		return share, err
	})
}

func whole[T int | uint64](f *settingsForm, spec fields.Spec, value *T) *fields.Input {
	return optional(f, spec, value, func(text string) (T, error) {
		n, err := entrytext.Whole(text)
		return T(n), err
	})
}
