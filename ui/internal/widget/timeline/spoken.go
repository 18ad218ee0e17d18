package timeline

import (
	"cmp"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
)

// AccessibilityLabel implements fyne.Accessible.
func (t *Timeline) AccessibilityLabel() string {
	var periods []string
	for i, span := range t.spans {
		periods = append(periods, fmt.Sprintf("%s from day %.0f to day %.0f", t.names[i], span.From, span.To))
	}
	return "Timeline: " + cmp.Or(strings.Join(periods, ", "), "no periods")
}

// AccessibilityRole implements fyne.Accessible.
func (t *Timeline) AccessibilityRole() fyne.AccessibleRole { return fyne.AccessibleRoleText }
