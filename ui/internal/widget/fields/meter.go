package fields

import (
	"cmp"
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
)

const meterWidth = 140

// A Meter is a progress bar in a row of controls.
type Meter struct {
	bar *widget.ProgressBar
	box *fyne.Container
	Row *fyne.Container
}

// NewMeter returns a [Row] of a status, a hidden meter and some buttons.
func NewMeter(status fyne.CanvasObject, buttons ...fyne.CanvasObject) *Meter {
	m := &Meter{bar: widget.NewProgressBar()}
	// The status has the count, and Fyne's own figure is unreadable over the unfilled part.
	m.bar.TextFormatter = func() string { return "" }
	m.box = Sized(meterWidth, m.bar)
	m.box.Hide()
	m.Row = Row(status, append([]fyne.CanvasObject{m.box}, buttons...)...)
	return m
}

// Set shows how far some work has come, or hides the meter.
func (m *Meter) Set(visible bool, p solver.Progress) {
	if visible != m.box.Visible() {
		// Fyne does not lay a row out again merely because a part of it comes or goes.
		SetVisible(m.box, visible)
		m.Row.Refresh()
	}
	if p.Total == 0 {
		p.Done, p.Total = 0, 1
	}
	if visible {
		m.bar.SetValue(float64(p.Done) / float64(p.Total))
	}
}

// ProgressWords says what some work is doing. Until it has reported, that is the fallback.
func ProgressWords(p solver.Progress, fallback string) string {
	switch stage := cmp.Or(p.Stage, fallback); {
	case p.Total > 0:
		return fmt.Sprintf("%s, %d of %d…", stage, p.Done, p.Total)
	case p.Done > 0:
		return fmt.Sprintf("%s, step %d…", stage, p.Done)
	default:
		return stage + "…"
	}
}
