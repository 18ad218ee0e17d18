package timeline

import (
	"cmp"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
)

const (
	// mostEventLanes keeps the strip from crowding out the chart.
	mostEventLanes = 4
	// mostMarks is the count beyond which a parameter's changes are shown as one stretch.
	mostMarks = 6
)

// An event is a rule's spell or a parameter's change. Unlike a period, it is not dragged.
type event struct {
	span solver.Span
	// name stands in for the text where there is little room.
	name, text string
	spell      bool
	// lane counts from the first below the periods.
	lane int
	// place is where the event is edited.
	place edit.Place
}

// ShowSpells draws the stretches in which the rules were on in a result, or none for nil.
func (t *Timeline) ShowSpells(result *solver.Result) {
	if t.solved = result != nil; t.solved {
		t.spells = result.Spells
	} else {
		t.spells = nil
	}
	t.followEvents()
}

func (t *Timeline) followEvents() {
	s := t.bench.Doc.Scenario()
	var events []event
	lanes := 0
	add := func(more []event) {
		for _, e := range more {
			e.lane = min(lanes, mostEventLanes-1)
			events = append(events, e)
		}
		lanes += min(1, len(more))
	}
	for row := range s.Policy.Rules {
		add(t.spellsOf(s, row))
	}
	for _, p := range s.Parameters {
		add(t.changesOf(s, p))
	}
	if lanes = min(lanes, mostEventLanes); !slices.Equal(events, t.events) {
		t.events, t.eventLanes = events, lanes
		t.Refresh()
	}
}

func (t *Timeline) spellsOf(s solver.Scenario, row int) (events []event) {
	name, place := cmp.Or(s.Policy.Rules[row].Name, fmt.Sprint("Rule ", row+1)), edit.Place{Table: edit.Rules, Row: row}
	for _, spell := range t.spells {
		if span := (solver.Span{From: spell.From, To: spell.To}); spell.Rule == row {
			events = append(events, event{span: span, name: name, text: name + " on, " + t.describe(span), spell: true, place: place})
		}
	}
	if events == nil {
		events = []event{{name: name, text: name, spell: true, place: place}}
		if t.solved {
			events[0].text += " never comes on"
		}
	}
	return events
}

func (t *Timeline) changesOf(s solver.Scenario, p solver.Parameter) (events []event) {
	on, becomes := edit.Entries(p.On), edit.Entries(p.Becomes)
	name, place := cmp.Or(p.Label, p.Name), edit.Place{Table: edit.Parameters, Row: -1, Field: p.Name}
	days := make([]float64, len(on))
	for k := range on {
		var ok bool
		if days[k], ok = edit.DayOf(s, on[k]); !ok || len(on) != len(becomes) {
			return nil
		}
	}
	if len(days) > mostMarks {
		span := solver.Span{From: days[0], To: days[len(days)-1]}
		return []event{{span: span, name: name, text: fmt.Sprintf("%s takes %d values, %s", name, len(days), t.describe(span)), place: place}}
	}
	for k, day := range days {
		e := event{span: solver.Span{From: day, To: day}, name: name + " " + inWords(becomes[k]), place: place}
		e.text = name + " becomes " + inWords(becomes[k]) + ", " + t.dayInWords(day)
		if p.Gradually && k > 0 {
			e.span.From = days[k-1]
			e.text = name + " moves to " + inWords(becomes[k]) + ", " + t.describe(e.span)
		}
		if k == 0 && p.Gradually && len(days) > 1 && becomes[0] == p.Value {
			continue
		}
		events = append(events, e)
	}
	return events
}

func inWords(n solver.Number) string {
	if value, plain := entrytext.Constant(n); plain {
		return format.Short(value)
	}
	return string(n)
}

// eventBar returns the place of an event's bar, which is a thin mark for an instant.
func (t *Timeline) eventBar(e event) (fyne.Position, fyne.Size) {
	const mark = 3
	from := min(t.xOf(e.span.From), t.left+t.axisWidth()-mark)
	return fyne.NewPos(from, float32(t.laneCount()+e.lane)*laneHeight+2), fyne.NewSize(max(t.xOf(e.span.To)-from, mark), laneHeight-2)
}

// eventNear finds the nearest event in the lane under the pointer, since its label belongs to it too.
func (t *Timeline) eventNear(p fyne.Position) (nearest event, found bool) {
	var least float32
	for _, e := range t.events {
		at, size := t.eventBar(e)
		distance := max(0, at.X-p.X, p.X-at.X-size.Width)
		if p.Y >= at.Y-1 && p.Y <= at.Y+size.Height+1 && (!found || distance < least) {
			nearest, least, found = e, distance, true
		}
	}
	return nearest, found
}
