package solvetab

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"

	"cordon/solver"
	"cordon/ui/internal/edit"
	"cordon/ui/internal/entrytext"
	"cordon/ui/internal/fields"
)

// The numbers of values along an axis that a sweep starts with.
const curveValues, mapValues = 26, 15

// sweepChoice is the sweep set up in the form. It has no axes in use for a tornado.
type sweepChoice struct {
	inUse   int
	axes    [2]solver.Axis
	spread  float64
	outcome string
	// targets are what the scenario has to vary.
	targets []fields.Option[string]
}

func sweepChoiceOf(s solver.SweepSettings) sweepChoice {
	c := sweepChoice{spread: s.Spread, outcome: s.Outcome}
	if c.inUse = copy(c.axes[:], s.Axes); !s.Tornado {
		c.inUse = max(c.inUse, 1)
	}
	return c
}

func (c sweepChoice) settings() solver.SweepSettings {
	if c.inUse == 0 {
		return solver.SweepSettings{Tornado: true, Spread: c.spread, Outcome: c.outcome}
	}
	return solver.SweepSettings{Axes: slices.Clone(c.axes[:c.inUse]), Outcome: c.outcome}
}

func targetsOf(s solver.Scenario) []fields.Option[string] {
	words := map[string]string{
		"days": "Horizon, in days", "risk_aversion": "Risk aversion",
		"reservation_cost": "Reservation cost", "review_every": "Days between reviews",
	}
	for _, p := range s.Parameters {
		words[p.Name] = edit.Describe(s, p).Title()
	}
	var targets []fields.Option[string]
	for _, v := range s.Variables() {
		label, known := words[v.Name]
		if !known {
			label = strings.NewReplacer(".level.", ": level of ", ".", ": ").Replace(v.Name)
		}
		targets = append(targets, fields.Option[string]{Value: v.Name, Label: label})
	}
	return targets
}

// followTargets renews the sweep's fields when there is something else to vary.
func (f *settingsForm) followTargets() {
	if f.chosen.Kind == solver.KindSweep && f.doc.Valid() && !slices.Equal(targetsOf(f.doc.Scenario()), f.sweep.targets) {
		f.rebuild()
	}
}

// suggestAxis returns a range worth seeing: that of a parameter's slider, or else from the kind of variable.
func (f *settingsForm) suggestAxis(name string) solver.Axis {
	s, days := f.doc.Scenario(), f.doc.Overview().Days
	axis := solver.Axis{Name: name, To: 1, Count: curveValues}
	if f.sweep.inUse == 2 {
		axis.Count = mapValues
	}
	switch row := edit.ParameterRow(s, name); {
	case row >= 0:
		d := edit.Describe(s, s.Parameters[row])
		axis.From, axis.To = d.Lowest, d.Highest
	case name == "days":
		axis.From, axis.To = days/2, days*2
	case name == "review_every":
		axis.From, axis.To = days/20, days/2
	case strings.HasSuffix(name, ".start"), strings.HasSuffix(name, ".length"):
		axis.To = days
	}
	return axis
}

func (f *settingsForm) sweepFields() fyne.CanvasObject {
	c := &f.sweep
	c.targets = targetsOf(f.doc.Scenario())
	objects := []fyne.CanvasObject{fields.NewChoice(fields.Spec{Key: "sweep", Label: "Vary"}, []fields.Option[int]{
		{Value: 1, Label: "One assumption", Hint: "Solves over a range, and draws a curve of each outcome."},
		{Value: 2, Label: "Two assumptions", Hint: "Solves every combination, and draws a heat map."},
		{Value: 0, Label: "All in turn (tornado)", Hint: "Moves each parameter down and up, and ranks them by their effect."},
	}, c.inUse, func(inUse int) {
		c.inUse = inUse
		f.rebuildAndTell()
	})}
	if c.inUse == 0 {
		objects = append(objects, decimal(f, fields.Spec{Key: "sweep.spread", Label: "Move each by", Placeholder: "10%"}, &c.spread))
	}
	for i := range c.inUse {
		objects = append(objects, f.axisFields(i))
	}
	return fields.Card(objects...)
}

func (f *settingsForm) axisFields(i int) fyne.CanvasObject {
	axis, key, targets := &f.sweep.axes[i], fmt.Sprintf("sweep.axes[%d]", i+1), f.sweep.targets
	if !slices.ContainsFunc(targets, func(o fields.Option[string]) bool { return o.Value == axis.Name }) {
		if free := slices.IndexFunc(targets, func(o fields.Option[string]) bool { return o.Value != f.sweep.axes[1-i].Name }); free >= 0 {
			*axis = f.suggestAxis(targets[free].Value)
		}
	}
	end := func(field, label string, value *float64) fyne.CanvasObject {
		return f.input(fields.Spec{Key: key + field, Label: label, Wide: true}, entrytext.Show(entrytext.FromFloat(*value)), func(text string) (err error) {
			*value, err = entrytext.Float(text)
			return err
		})
	}
	return fields.Tight(
		fields.NewChoice(fields.Spec{Key: key + ".name"}, targets, axis.Name, func(name string) {
			*axis = f.suggestAxis(name)
			f.rebuildAndTell()
		}),
		fields.Pair(end(".from", "From", &axis.From), end(".to", "To", &axis.To),
			f.input(fields.Spec{Key: key + ".count", Label: "Values", Wide: true}, strconv.Itoa(axis.Count), func(text string) (err error) {
				axis.Count, err = entrytext.Whole(text)
				return err
			})))
}
