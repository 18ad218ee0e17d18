package tableimport

import (
	"errors"
	"strings"

	"cordon/ui/internal/document/entrytext"
	"cordon/ui/internal/widget/fields"
)

func textInto(spec fields.Spec, value *string, changed func()) *fields.Input {
	return fields.NewInput(spec, "", func(text string) error {
		into(value, changed)(text)
		return nil
	})
}

// wholeDays gives 0 for an empty field.
func wholeDays(field, text string) (int, error) {
	if strings.TrimSpace(text) == "" {
		return 0, nil
	}
	days, err := entrytext.Whole(text)
	if err != nil || days < 1 {
		return 0, errors.New(field + ": give a whole number of days")
	}
	return days, nil
}

// into returns a control's callback, which stores the value.
func into[T any](setting *T, changed func()) func(T) {
	return func(value T) {
		*setting = value
		changed()
	}
}
