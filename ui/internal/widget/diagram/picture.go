package diagram

import (
	"cmp"
	"image/color"
	"slices"

	"fyne.io/fyne/v2"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/widget/diagram/layered"
)

const (
	boxHeight, narrowestBox, widestBox = 62, 84, 128
	boxPadding, narrowestSnugBox       = 7, 56
	// Beyond this many dashed links, only those of the selection are drawn.
	mostLinks = 12
	// A scenario beyond these sizes is refused by the solver, and drawn in part.
	mostBoxes, mostArrows = 60, 250
)

// A picture is a scenario as words, sizes and colours. Making one measures text and so belongs to the
// UI thread; arranging and painting it does not.
type picture struct {
	graph  layered.Graph
	boxes  []box
	arrows []arrow
	links  []link
	inks   inks
}

type inks struct {
	background, text, quiet, selected, fault color.Color
}

type box struct {
	lines                   []line
	colour                  color.Color
	selected, faulty, alike bool
}

type arrow struct {
	// row is the transition's.
	row int
	// brief stands in for the lines where room is short.
	lines, brief          []line
	colour                color.Color
	bold, limited, chosen bool
}

type link struct {
	lines  []line
	colour color.Color
}

// A subject is what a picture shows.
type subject struct {
	scenario solver.Scenario
	problems []solver.Problem
	selected Part
}

func (s subject) faulty(part Part) bool {
	return slices.ContainsFunc(s.problems, func(p solver.Problem) bool {
		at := edit.PlaceOf(p.Key)
		return at.Table == part.Table && at.Row == part.Row
	})
}

func newPicture(of subject, ink inks, colours []color.Color) picture {
	p, s := picture{inks: ink}, of.scenario
	width, height := float64(narrowestBox), float64(boxHeight)
	for i, state := range s.States[:min(len(s.States), mostBoxes)] {
		part := Part{edit.States, i}
		b := box{lines: stateLines(s, state, ink), colour: colours[i], selected: of.selected == part, faulty: of.faulty(part)}
		b.alike = edit.AlikeWith(s, state.Name) != nil
		p.boxes = append(p.boxes, b)
		width, height = max(width, extent(b.lines).X+2*boxPadding), max(height, extent(b.lines).Y+2*boxPadding)
	}
	p.graph.Boxes, p.graph.BoxSize = len(p.boxes), layered.Point{X: width, Y: height}
	for k, t := range s.Transitions[:min(len(s.Transitions), mostArrows)] {
		if from, to := p.boxOf(s, t.From), p.boxOf(s, t.To); from >= 0 && to >= 0 && from != to {
			p.addArrow(of, k, from, to)
		}
	}
	p.addLinks(of)
	return p
}

// snug returns the picture with each box only as wide as its words.
func (p picture) snug() picture {
	p.graph.Snug = make([]float64, len(p.boxes))
	for i, b := range p.boxes {
		p.graph.Snug[i] = max(narrowestSnugBox, extent(b.lines).X+2*boxPadding)
	}
	return p
}

// brief returns the picture with the rates' values in place of their formulas.
func (p picture) brief() picture {
	p.arrows, p.graph.Arrows = slices.Clone(p.arrows), slices.Clone(p.graph.Arrows)
	for k, a := range p.arrows {
		p.arrows[k].lines, p.graph.Arrows[k].LabelSize = a.brief, extent(a.brief)
	}
	return p
}

// boxOf is −1 for a state that is not drawn.
func (p *picture) boxOf(s solver.Scenario, state string) int {
	if i := edit.StateRow(s, state); i < len(p.boxes) {
		return i
	}
	return -1
}

func (p *picture) addArrow(of subject, row, from, to int) {
	part := Part{edit.Transitions, row}
	a, words := arrow{row: row, colour: p.inks.quiet, bold: of.selected == part}, p.inks.text
	if of.faulty(part) {
		a.colour, words = p.inks.fault, p.inks.fault
	} else if a.bold {
		a.colour, words = p.inks.selected, p.inks.selected
	}
	t := of.scenario.Transitions[row]
	a.lines, a.brief = rateLines(of.scenario, t.Rate, words, p.inks.quiet), briefRate(of.scenario, t.Rate, words)
	a.limited, a.chosen = t.Limit != "", t.EffortWeight != ""
	if terms := Terms(of.scenario, t); terms != "" {
		a.lines = append(a.lines, newLine(terms, smallSize, fyne.TextStyle{}, words, labelWidth))
	}
	p.arrows = append(p.arrows, a)
	p.graph.Arrows = append(p.graph.Arrows, layered.Arrow{From: from, To: to, LabelSize: extent(a.lines)})
}

func (p *picture) addLinks(of subject) {
	s, all := of.scenario, 0
	for _, t := range s.Transitions {
		all += len(t.ContactWith)
	}
	for k, a := range p.arrows {
		for _, source := range s.Transitions[a.row].ContactWith {
			from := p.boxOf(s, source.State)
			if from < 0 || all > mostLinks && !a.bold && !p.boxes[from].selected {
				continue
			}
			words := "infects"
			if source.Value != "1" {
				words += " × " + prettyFormula(cmp.Or(source.Value, "?"))
			}
			l := link{lines: []line{newLine(words, smallSize, fyne.TextStyle{}, p.inks.quiet, labelWidth)}, colour: p.boxes[from].colour}
			p.links = append(p.links, l)
			p.graph.Links = append(p.graph.Links, layered.Link{Box: from, Arrow: k, LabelSize: extent(l.lines).Plus(layered.Point{X: 8})})
		}
	}
}
