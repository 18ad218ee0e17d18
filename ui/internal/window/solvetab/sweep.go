package solvetab

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
	"cordon/ui/internal/widget/fields"
)

// A sweepShape is the number of things varied together, or else a tornado.
type sweepShape int

const (
	oneAxis sweepShape = iota + 1
	twoAxes
	tornado
)

// sweepChoice keeps both ranges whatever the shape, so that a look at another loses nothing.
type sweepChoice struct {
	shape   sweepShape
	axes    [2]solver.Axis
	spread  float64
	outcome string
	// offered lists what the form on show can vary.
	offered []fields.Option[string]
}

func sweepChoiceOf(s solver.SweepSettings) sweepChoice {
	c := sweepChoice{spread: s.Spread, outcome: s.Outcome}
	if c.shape = max(oneAxis, sweepShape(copy(c.axes[:], s.Axes))); s.Tornado {
		c.shape = tornado
	}
	return c
}

func (c *sweepChoice) settings() solver.SweepSettings {
	if c.shape == tornado {
		return solver.SweepSettings{Tornado: true, Spread: c.spread, Outcome: c.outcome}
	}
	return solver.SweepSettings{Axes: slices.Clone(c.axes[:c.shape]), Outcome: c.outcome}
}

func (c *sweepChoice) problem() string {
	if c.shape == twoAxes && c.axes[0].Name == c.axes[1].Name {
		return "Choose two different things to vary."
	}
	return ""
}

// targets lists what can be swept.
func targets(s solver.Scenario) []fields.Option[string] {
	var options []fields.Option[string]
	for _, e := range edit.Estimables(s) {
		// How the data were counted changes no outcome.
		if !strings.HasSuffix(e.Name, ".reported") {
			options = append(options, fields.Option[string]{Value: e.Name, Label: e.Title})
		}
	}
	for _, v := range s.Variables() {
		if name, limit := strings.CutSuffix(v.Name, ".at_most"); limit {
			options = append(options, fields.Option[string]{Value: v.Name, Label: "Limit on " + name})
		}
	}
	for _, other := range []fields.Option[string]{
		{Value: "risk_aversion", Label: "Risk aversion, a"}, {Value: "review_every", Label: "Days between reviews"},
		{Value: "days", Label: "Days to follow"}, {Value: "discount_rate", Label: "Discount rate"},
	} {
		if !slices.ContainsFunc(options, func(o fields.Option[string]) bool { return o.Value == other.Value }) {
			options = append(options, other)
		}
	}
	return options
}

// followTargets rebuilds the form when a parameter or a period comes, goes or is renamed.
func (f *settingsForm) followTargets() {
	if f.chosen.Kind == solver.KindSweep && f.doc.Valid() && !slices.Equal(targets(f.doc.Scenario()), f.sweep.offered) {
		f.rebuild()
	}
}

// suggest returns a range that shows what a variable does.
func (f *settingsForm) suggest(name string) solver.Axis {
	s, days := f.doc.Scenario(), f.doc.Overview().Days
	axis := solver.Axis{Name: name, To: 1, Count: 21}
	variables := s.Variables()
	at := slices.IndexFunc(variables, func(v solver.Variable) bool { return v.Name == name })
	parameter := name
	if _, lever, sets := strings.Cut(name, ".set."); sets {
		parameter = lever
	}
	amount := slices.ContainsFunc([]string{".at_most", ".initial", ".start_above", ".stop_below"}, func(part string) bool {
		return strings.HasSuffix(name, part)
	})
	switch row := edit.ParameterRow(s, parameter); {
	case row >= 0:
		d := edit.Describe(s, s.Parameters[row])
		axis.From, axis.To = d.Lowest, d.Highest
	case name == "discount_rate":
		axis.To = 0.1
	case (name == "days" || amount) && at >= 0 && variables[at].Value > 0:
		axis.From, axis.To = variables[at].Value/2, variables[at].Value*2
	case name == "review_every" || strings.HasSuffix(name, ".start") || strings.HasSuffix(name, ".length"):
		axis.To = 20 * math.Ceil(days/40)
	}
	return axis
}

func (f *settingsForm) sweepFields() fyne.CanvasObject {
	c := &f.sweep
	c.offered = targets(f.doc.Scenario())
	parts := []fyne.CanvasObject{fields.NewChoice(fields.Spec{Key: "sweep.shape", Label: "Vary"}, []fields.Option[sweepShape]{
		{Value: oneAxis, Label: "One thing", Hint: "Draws a curve of each outcome."},
		{Value: twoAxes, Label: "Two things", Hint: "Draws a heat map of each outcome."},
		{Value: tornado, Label: "All (tornado)", Hint: "Moves each parameter down and up, and ranks their effects."},
	}, c.shape, func(shape sweepShape) {
		c.shape = shape
		f.rebuildAndTell()
	})}
	if c.shape == tornado {
		return fields.Card(append(parts, decimal(f, fields.Spec{Key: "sweep.spread", Label: "Size of each move", Placeholder: "10%"}, &c.spread))...)
	}
	for k := range c.axes[:c.shape] {
		if !slices.ContainsFunc(c.offered, func(o fields.Option[string]) bool { return o.Value == c.axes[k].Name }) {
			c.axes[k] = f.suggest(c.offered[k].Value)
		}
		parts = append(parts, f.axisFields(k)...)
	}
	return fields.Card(parts...)
}

func (f *settingsForm) axisFields(k int) []fyne.CanvasObject {
	axis, key := &f.sweep.axes[k], fmt.Sprintf("sweep.axes[%d]", k+1)
	what := fields.NewChoice(fields.Spec{Key: key + ".name", Label: []string{"What", "And"}[k], Wide: true}, f.sweep.offered, axis.Name, func(name string) {
		*axis = f.suggest(name)
		f.rebuildAndTell()
	})
	end := func(field, label string, value *float64) fyne.CanvasObject {
		return f.input(fields.Spec{Key: key + field, Label: label, Wide: true}, strconv.FormatFloat(*value, 'g', 6, 64), func(text string) (err error) {
			*value, err = entrytext.Float(text)
			return err
		})
	}
	count := f.input(fields.Spec{Key: key + ".count", Label: "Values", Wide: true}, strconv.Itoa(cmp.Or(axis.Count, 1)), func(text string) error {
		n, err := entrytext.Whole(text)
		axis.Count = int(n)
		return err
	})
	return []fyne.CanvasObject{what, fields.Pair(end(".from", "From", &axis.From), end(".to", "To", &axis.To), count)}
}
