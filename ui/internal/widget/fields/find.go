package fields

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"cordon/ui/internal/widget/workbench"
)

// A target is where a key leads: a field, and its text box if it has just one.
type target struct {
	field fyne.CanvasObject
	entry *Entry
}

// A fold is a section with the keys of what it hides.
type fold struct {
	section *Section
	keys    []string
}

// find unfolds the sections around a key, and returns the field nearest to it, or else the section.
func (f *Form) find(key string) (nearest target, found bool) {
	// Unfolding a section builds its content, which may add folds.
	for i := 0; i < len(f.folds); i++ {
		if fold := f.folds[i]; slices.ContainsFunc(fold.keys, func(outer string) bool { return workbench.Within(key, outer) }) {
			fold.section.SetOpen(true)
			nearest, found = target{field: fold.section}, true
		}
	}
	for ; key != ""; key = key[:max(0, strings.LastIndexAny(key, ".["))] {
		if t, ok := f.targets[key]; ok {
			return t, true
		}
	}
	return nearest, found
}
