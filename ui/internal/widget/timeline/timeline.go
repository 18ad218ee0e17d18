// Package timeline shows the policy periods as bars that can be dragged, stretched and drawn, and below them
// the spells in which a rule was on and the days on which a parameter changes.
package timeline

import (
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/widget/workbench"
)

const (
	laneHeight = 22
	mostLanes  = 4
	// gripWidth is how near an end the pointer must be to stretch a bar.
	gripWidth = 7
	// stubWidth keeps a period that is very short, or outside the horizon, within reach.
	stubWidth = 10
)

// A Timeline follows the document's periods and edits them.
type Timeline struct {
	widget.BaseWidget
	// OnPicked gets the row of a period that was clicked or drawn.
	OnPicked func(row int)

	bench *workbench.Bench
	// days, spans and lanes come from the last scenario without problems.
	days      float64
	startDate string
	spans     []solver.Span
	names     []string
	lanes     []int
	// spells are those of the result on show, if solved says that there is one.
	spells     []solver.Spell
	solved     bool
	events     []event
	eventLanes int
	// left and right are the margins of the time axis.
	left, right float32
	hovered     hold
	overEvent   bool
	drag        *drag
}

// A hold is a part of a bar. The zero hold is the empty track.
type hold struct {
	row      int
	from, to bool
}

func (h hold) onBar() bool { return h.from || h.to }

type drag struct {
	hold
	// x, span and before are the pointer, the period and the scenario as the drag began.
	x      float32
	span   solver.Span
	before solver.Scenario
	// lostFormula says that an end given by a formula has become a plain number.
	lostFormula bool
}

// New returns the timeline of the bench's document.
func New(bench *workbench.Bench) *Timeline {
	t := &Timeline{bench: bench, OnPicked: func(int) {}}
	t.ExtendBaseWidget(t)
	t.follow()
	bench.Doc.OnChange(t.follow)
	return t
}

// SetMargins lines the time axis up with that of a chart below.
func (t *Timeline) SetMargins(left, right float32) {
	if t.drag == nil && (left != t.left || right != t.right) {
		t.left, t.right = left, right
		t.Refresh()
	}
}

func (t *Timeline) follow() {
	t.followPeriods()
	t.followEvents()
}

func (t *Timeline) followPeriods() {
	s, overview := t.bench.Doc.Scenario(), t.bench.Doc.Overview()
	names := make([]string, len(overview.Periods))
	for row := range min(len(names), len(s.Policy.Periods)) {
		names[row] = edit.PeriodName(s, row)
	}
	if overview.Days == t.days && s.StartDate == t.startDate && slices.Equal(overview.Periods, t.spans) && slices.Equal(names, t.names) {
		return
	}
	t.days, t.startDate, t.spans, t.names = overview.Days, s.StartDate, overview.Periods, names
	// A bar stays in its lane while it is in the hand.
	if t.drag == nil || len(t.lanes) != len(t.spans) {
		t.lanes = pack(t.spans, t.days)
	}
	t.Refresh()
}

// pack puts each period in the first lane where it overlaps no earlier one.
func pack(spans []solver.Span, days float64) []int {
	lanes := make([]int, len(spans))
	for row, span := range spans {
		var taken [mostLanes]bool
		for other, earlier := range spans[:row] {
			overlap := span.From < earlier.To && earlier.From < span.To
			sameStub := min(span.From, earlier.From) >= days || max(span.To, earlier.To) <= 0
			taken[lanes[other]] = taken[lanes[other]] || overlap || sameStub
		}
		if lanes[row] = slices.Index(taken[:], false); lanes[row] < 0 {
			lanes[row] = row % mostLanes
		}
	}
	return lanes
}

func (t *Timeline) laneCount() int { return slices.Max(append([]int{0}, t.lanes...)) + 1 }

func (t *Timeline) axisWidth() float32 { return max(1, t.Size().Width-t.left-t.right) }

func (t *Timeline) xOf(day float64) float32 {
	return t.left + t.axisWidth()*float32(min(max(day/t.days, 0), 1))
}

// bar returns the place of a period's bar.
func (t *Timeline) bar(row int) (fyne.Position, fyne.Size) {
	from := min(t.xOf(t.spans[row].From), t.left+t.axisWidth()-stubWidth)
	return fyne.NewPos(from, float32(t.lanes[row])*laneHeight+2), fyne.NewSize(max(t.xOf(t.spans[row].To)-from, stubWidth), laneHeight-2)
}

func (t *Timeline) holdAt(p fyne.Position) hold {
	var near hold
	for row := range slices.Backward(t.spans) {
		at, size := t.bar(row)
		x, grip := p.X-at.X, min(gripWidth, size.Width/4)
		if p.Y < at.Y-1 || p.Y > at.Y+size.Height+1 || x < -gripWidth || x > size.Width+gripWidth {
			continue
		}
		if near = (hold{row: row, from: x < size.Width-grip, to: x > grip}); x >= 0 && x <= size.Width {
			break
		}
	}
	return near
}

// snap rounds a stretch of pixels to whole days, or to tenths in a short horizon without dates.
func (t *Timeline) snap(pixels float32) float64 {
	return math.Round(float64(pixels/t.axisWidth())*t.days/t.step()) * t.step()
}

func (t *Timeline) step() float64 {
	if t.startDate != "" && t.days >= 2 {
		return 1
	}
	return min(1, math.Pow(10, math.Floor(math.Log10(t.days/10))))
}

// Dragged implements fyne.Draggable.
func (t *Timeline) Dragged(event *fyne.DragEvent) {
	if t.drag == nil {
		start := event.Position.Subtract(event.Dragged)
		if _, onEvent := t.eventNear(start); onEvent || !t.bench.Doc.Valid() {
			return
		}
		t.drag = &drag{hold: t.holdAt(start), x: start.X, before: t.bench.Doc.Scenario()}
		if !t.drag.onBar() {
			t.drag.row = len(t.spans)
		} else if t.drag.span = t.spans[t.drag.row]; t.startDate != "" && t.step() == 1 {
			// Only whole days have dates.
			from := math.Floor(t.drag.span.From)
			t.drag.span = solver.Span{From: from, To: max(from+1, math.Floor(t.drag.span.To))}
		}
	}
	d, span := t.drag, t.dragged(event.Position.X)
	label := "move of a period"
	if !d.onBar() {
		label = "new period"
	}
	t.bench.Doc.Adjust("drag period", label, func(s *solver.Scenario) {
		if *s = d.before.Clone(); !d.onBar() {
			edit.AddPeriod(s)
		}
		d.lostFormula = place(s, d.row, span)
	})
}

// dragged returns where the period lies with the pointer at x. It stays at least one step long, and is
// not pushed out of the horizon, though it may already reach beyond.
func (t *Timeline) dragged(x float32) solver.Span {
	d := t.drag
	span, shift := d.span, t.snap(x-d.x)
	pointer := min(max(t.snap(x-t.left), 0), t.days)
	switch {
	case d.from && d.to:
		if span.From >= t.days && shift < 0 || span.To <= 0 && shift > 0 {
			shift = pointer - (span.From+span.To)/2 // fetched from its stub
			shift = math.Round(shift/t.step()) * t.step()
		} else {
			shift = min(max(shift, min(0, -span.From)), max(0, t.days-t.step()-span.From))
		}
		return solver.Span{From: span.From + shift, To: span.To + shift}
	case d.from:
		span.From = min(pointer, span.To-t.step())
	case d.to:
		span.To = max(pointer, span.From+t.step())
	default:
		anchor := min(max(t.snap(d.x-t.left), 0), t.days)
		span.From = min(anchor, pointer)
		span.To = max(anchor, pointer, span.From+t.step())
	}
	return span
}

// DragEnd implements fyne.Draggable.
func (t *Timeline) DragEnd() {
	d := t.drag
	if d == nil {
		return
	}
	t.drag, t.lanes = nil, pack(t.spans, t.days)
	t.bench.Doc.EndGesture()
	t.Refresh()
	if d.lostFormula {
		t.bench.OfferUndo("The period's formula was replaced by a fixed day.")
	}
	if !d.onBar() {
		t.OnPicked(d.row)
	}
}

// Tapped implements fyne.Tappable.
func (t *Timeline) Tapped(event *fyne.PointEvent) {
	if h := t.holdAt(event.Position); h.onBar() {
		t.OnPicked(h.row)
	} else if e, found := t.eventNear(event.Position); found {
		t.bench.GoTo(e.place)
	}
}

// MouseIn implements desktop.Hoverable.
func (t *Timeline) MouseIn(event *desktop.MouseEvent) { t.MouseMoved(event) }

// MouseMoved implements desktop.Hoverable.
func (t *Timeline) MouseMoved(event *desktop.MouseEvent) {
	_, t.overEvent = t.eventNear(event.Position)
	t.hover(t.holdAt(event.Position))
}

// MouseOut implements desktop.Hoverable.
func (t *Timeline) MouseOut() { t.hover(hold{}) }

func (t *Timeline) hover(h hold) {
	if h != t.hovered && t.drag == nil {
		t.hovered = h
		t.Refresh()
	}
}

// Cursor implements desktop.Cursorable.
func (t *Timeline) Cursor() desktop.Cursor {
	switch h := t.hovered; {
	case h.from && h.to || t.overEvent:
		return desktop.PointerCursor
	case h.onBar():
		return desktop.HResizeCursor
	}
	return desktop.CrosshairCursor
}
