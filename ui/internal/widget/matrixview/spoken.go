package matrixview

import (
	"strings"

	"fyne.io/fyne/v2"
)

// AccessibilityLabel implements fyne.Accessible.
func (v *View) AccessibilityLabel() string {
	return "Matrix of contacts between " + strings.Join(v.names, ", ")
}

// AccessibilityRole implements fyne.Accessible.
func (v *View) AccessibilityRole() fyne.AccessibleRole { return fyne.AccessibleRoleText }
