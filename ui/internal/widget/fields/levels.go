package fields

import (
	"slices"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
)

// Levels is BySet for contact levels, with a slider that moves them together: it sets the strictest,
// and keeps the others' cuts in proportion. It shows while they are plain numbers from 0 to 1.
func (f *Form) Levels(spec Spec, at func(*solver.Scenario) *solver.ByState) *Field {
	track, live := newTrack(), f.Live()
	// cuts are in proportion to the deepest. They outlive a drag through 1, where all cuts vanish.
	var cuts []float64
	var dragged solver.ByState
	f.Watch(func(s solver.Scenario) {
		if dragged != nil && slices.Equal(*at(&s), dragged) {
			return
		}
		var strictest float64
		dragged = nil
		strictest, cuts = relativeCuts(*at(&s))
		SetVisible(track, cuts != nil)
		track.set(strictest, 0, 1, 0.01)
	})
	track.onMoved = func(strictest float64) {
		if !live() || cuts == nil {
			return
		}
		f.doc.Adjust("drag "+spec.Key, editLabel(spec), func(s *solver.Scenario) {
			dragged = *at(s)
			for i, cut := range cuts {
				dragged[i].Value = entrytext.Rounded(1-cut*(1-strictest), 3)
			}
		})
	}
	track.onReleased = f.doc.EndGesture
	return f.BySet(spec, edit.LevelSets(f.doc.Scenario()), Lowest, at, track)
}

// relativeCuts returns no cuts for levels that a slider cannot move.
func relativeCuts(table solver.ByState) (strictest float64, cuts []float64) {
	strictest = 1
	for _, entry := range table {
		level, ok := entrytext.Constant(entry.Value)
		if !ok || level < 0 || level > 1 {
			return 1, nil
		}
		strictest, cuts = min(strictest, level), append(cuts, 1-level)
	}
	for i := range cuts {
		if strictest == 1 {
			cuts[i] = 1
		} else {
			cuts[i] /= 1 - strictest
		}
	}
	return strictest, cuts
}
