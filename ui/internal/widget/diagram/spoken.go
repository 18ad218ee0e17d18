package diagram

import (
	"cmp"
	"strings"

	"fyne.io/fyne/v2"
)

// AccessibilityLabel implements fyne.Accessible.
func (s *sheet) AccessibilityLabel() string {
	var arrows []string
	for _, t := range s.view.subject.scenario.Transitions {
		arrows = append(arrows, t.From+" to "+t.To)
	}
	return "Flow diagram: " + cmp.Or(strings.Join(arrows, ", "), "no transitions")
}

// AccessibilityRole implements fyne.Accessible.
func (s *sheet) AccessibilityRole() fyne.AccessibleRole { return fyne.AccessibleRoleText }
