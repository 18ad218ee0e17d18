package diagram

import (
	"cmp"
	"image/color"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"gonum.org/v1/gonum/floats"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
	"cordon/ui/internal/widget/diagram/layered"
	"cordon/ui/internal/widget/fields"
)

const (
	nameSize, labelSize, smallSize = 16, 12, 10.5
	// A formula is broken in two beyond breakWidth, and each line is cut short at labelWidth.
	breakWidth, labelWidth = 84, 124
	lineSpacing            = 1.25
)

// A line is one line of text, measured at scale 1.
type line struct {
	text   string
	size   float32
	style  fyne.TextStyle
	colour color.Color
	width  float32
}

func newLine(text string, size float32, style fyne.TextStyle, colour color.Color, widest float32) line {
	runes := []rune(strings.Join(strings.Fields(text), " "))
	text = fields.Elide(string(runes[:min(len(runes), 200)]), widest, size, style)
	return line{text, size, style, colour, fyne.MeasureText(text, size, style).Width}
}

// extent is the size of lines set one under the other.
func extent(lines []line) layered.Point {
	var size layered.Point
	for _, l := range lines {
		size = layered.Point{X: max(size.X, float64(l.width)), Y: size.Y + lineSpacing*float64(l.size)}
	}
	return size
}

func stateLines(s solver.Scenario, state solver.State, ink inks) []line {
	const widest = widestBox - 2*boxPadding
	lines := []line{newLine(state.Name, nameSize, fyne.TextStyle{Bold: true}, ink.text, widest)}
	if state.Label != "" {
		lines = append(lines, newLine(state.Label, labelSize, fyne.TextStyle{}, ink.text, widest))
	}
	if start := Start(s, state); start != "" {
		lines = append(lines, newLine(start, smallSize, fyne.TextStyle{}, ink.quiet, widest))
	}
	if alike := Alike(s, state); alike != "" {
		lines = append(lines, newLine(alike, smallSize, fyne.TextStyle{}, ink.quiet, narrowestBox))
	}
	return lines
}

// Alike names the states that nobody can tell from this one, as "like E, A". It is empty for none.
func Alike(s solver.Scenario, state solver.State) string {
	if others := edit.AlikeWith(s, state.Name); others != nil {
		return "like " + strings.Join(others, ", ")
	}
	return ""
}

// Terms says whether a transition is limited or chosen, and is otherwise empty.
func Terms(s solver.Scenario, t solver.Transition) string {
	switch limit, err := s.Evaluate(t.Limit); {
	case t.Limit != "" && (err != nil || edit.Varies(s, t.Limit)):
		return "limited by " + prettyFormula(t.Limit)
	case t.Limit != "":
		return "at most " + format.People(limit[0]) + " a day"
	case t.EffortWeight != "":
		return "by choice"
	}
	return ""
}

// Legend explains the marks that a scenario's diagram has.
func Legend(s solver.Scenario) string {
	legend := "Dashed lines show who infects."
	if slices.ContainsFunc(s.Transitions, func(t solver.Transition) bool { return t.Limit != "" }) {
		legend += " A square marks a limited supply."
	}
	if slices.ContainsFunc(s.Transitions, func(t solver.Transition) bool { return t.EffortWeight != "" }) {
		legend += " A diamond marks a choice."
	}
	if len(s.Alike) > 0 {
		legend += " States with a double border are alike."
	}
	return legend
}

// Start says who starts in a state, as "0.1% at first" or "762 at first". It is empty for nobody.
func Start(s solver.Scenario, state solver.State) string {
	if rest := edit.RestState(s); rest >= 0 && s.States[rest].Name == state.Name {
		return "the rest at first"
	}
	values, err := s.Evaluate(state.Initial)
	if err != nil || slices.Max(values) <= 0 {
		return ""
	}
	switch byGroup := state.Initial.Items() != nil || slices.Min(values) != slices.Max(values); {
	case edit.StartsInPeople(s) && byGroup:
		return format.People(floats.Sum(values)) + " at first"
	case edit.StartsInPeople(s):
		return format.People(values[0]) + " at first"
	case slices.Min(values) != slices.Max(values):
		return "some at first"
	}
	return string(entrytext.Rounded(100*values[0], 6)) + "% at first"
}

// Value gives a number's value to three digits, or its range over the groups. It is empty if the
// number is faulty.
func Value(s solver.Scenario, n solver.Number) string {
	values, err := s.Evaluate(n)
	if err != nil {
		return ""
	}
	low, high := entrytext.Rounded(slices.Min(values), 3), entrytext.Rounded(slices.Max(values), 3)
	if low == high {
		return string(low)
	}
	return string(low + " to " + high)
}

func rateLines(s solver.Scenario, rate solver.Number, ink, quiet color.Color) []line {
	value := Value(s, rate)
	if _, constant := entrytext.Constant(rate); constant {
		return []line{newLine(value+" a day", labelSize, fyne.TextStyle{}, ink, labelWidth)}
	}
	var lines []line
	for _, text := range breakFormula(prettyFormula(cmp.Or(rate, "no rate"))) {
		lines = append(lines, newLine(text, labelSize, fyne.TextStyle{}, ink, labelWidth))
	}
	if value == "" {
		return lines
	}
	if edit.Varies(s, rate) {
		value = "varies in time"
	} else if value += " a day"; fyne.MeasureText(value, smallSize, fyne.TextStyle{}).Width > breakWidth {
		value = "varies by group"
	}
	return append(lines, newLine(value, smallSize, fyne.TextStyle{}, quiet, labelWidth))
}

func briefRate(s solver.Scenario, rate solver.Number, ink color.Color) []line {
	value := cmp.Or(Value(s, rate), "?")
	if strings.Contains(value, " ") || edit.Varies(s, rate) {
		value = "varies"
	}
	return []line{newLine(value, labelSize, fyne.TextStyle{}, ink, labelWidth)}
}

var signs = strings.NewReplacer("**", "^", "*", " × ", " - ", " − ")

func prettyFormula(n solver.Number) string {
	if n.Items() != nil {
		return "a list"
	}
	return strings.Join(strings.Fields(signs.Replace(string(n))), " ")
}

// breakFormula breaks a long formula after the sign nearest to its middle, outside brackets if it can.
func breakFormula(text string) []string {
	if len(text) > 1000 || fyne.MeasureText(text, labelSize, fyne.TextStyle{}).Width <= breakWidth {
		return []string{text}
	}
	best, least, depth := 0, 0, 0
	for i, r := range text {
		switch r {
		case '(':
			depth++
		case ')':
			depth--
		case '×', '/', '+', '−':
			end := i + len(string(r))
			if cost := max(end, len(text)-end) + 10*depth; best == 0 || cost < least {
				best, least = end, cost
			}
		}
	}
	if best == 0 {
		return []string{text}
	}
	return []string{text[:best], text[best:]}
}
