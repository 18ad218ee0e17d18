package resultview

import (
	"strings"

	"fyne.io/fyne/v2"
)

// AccessibilityLabel implements fyne.Accessible.
func (h *headlines) AccessibilityLabel() string {
	var cards []string
	for _, f := range h.figures {
		cards = append(cards, strings.Join(strings.Fields(f.Label+": "+f.Value+" "+f.Change+" "+f.Note), " "))
	}
	return strings.Join(cards, ". ")
}

// AccessibilityRole implements fyne.Accessible.
func (h *headlines) AccessibilityRole() fyne.AccessibleRole { return fyne.AccessibleRoleText }

// AccessibilityLabel implements fyne.Accessible.
func (t *tables) AccessibilityLabel() string {
	var lines []string
	for _, table := range t.shown {
		lines = append(lines, table.Title)
		for _, line := range table.Lines() {
			lines = append(lines, strings.Join(line, ", "))
		}
	}
	return strings.Join(lines, ". ")
}

// AccessibilityRole implements fyne.Accessible.
func (t *tables) AccessibilityRole() fyne.AccessibleRole { return fyne.AccessibleRoleText }
