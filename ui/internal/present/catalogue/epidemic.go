package catalogue

import (
	"cmp"
	"slices"

	"cordon/solver"
	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/present/findings"
)

func (s subject) epidemic() figure.Figure {
	f := s.ofShares("")
	for i, state := range s.Scenario.States {
		f.Series = append(f.Series, line(s.State(state.Name), s.inks[i], figure.Solid, s.Result, s.share(s.Result, state.Name)))
		f.Series = append(f.Series, s.fan(s.State(state.Name), s.inks[i], statesFan(state.Name))...)
	}
	if len(f.Series) > len(s.Scenario.States) {
		f.Caption += "; 50% and 95% bands"
	}
	if p := s.comparablePin(); p != nil {
		infectious := line(findings.Marked("Pinned", p.Result), palette.Black, figure.Dotted, p.Result, p.share(p.Result, p.Infectious()...))
		infectious.Detail = "infectious"
		f.Series = append(f.Series, infectious)
	}
	if s.group == findings.Everyone {
		f.Series = append(f.Series, s.ceilings(true)...)
		f.Series = append(f.Series, s.observedNow()...)
	}
	return f
}

// ceilings returns each ceiling and, with totals, what it is on if that is no single state.
func (s subject) ceilings(totals bool) []figure.Series {
	var all []figure.Series
	for k, above := range s.Overview.Ceilings {
		states := s.Scenario.Regulator.Costs[k].States
		if above == 0 {
			continue
		}
		all = append(all, figure.Series{Name: "Ceiling on " + s.States(states), Ink: palette.Black, Style: figure.Rule, Y: []float64{above}})
		if totals && len(states) > 1 {
			all = append(all, line(s.States(states), palette.Black, figure.Dashed, s.Result, s.share(s.Result, states...)))
		}
	}
	return all
}

// observedNow returns the data that count what a state's curve shows.
func (s subject) observedNow() []figure.Series {
	var all []figure.Series
	for _, o := range s.Scenario.Observed {
		if cmp.Or(o.Measure, solver.MeasureCurrent) == solver.MeasureCurrent && len(o.States) == 1 && len(o.Groups) == 0 &&
			cmp.Or(o.Reported, "1") == "1" {
			all = append(all, s.points(o, cmp.Or(o.Name, "Observed"), s.ink(o.States[0])))
		}
	}
	return all
}

func (s subject) ink(state string) palette.Ink {
	return s.inks[max(0, edit.StateRow(s.Scenario, state))]
}

// points returns the values of an observation that lie within the horizon.
func (s subject) points(o solver.Observation, name string, ink palette.Ink) figure.Series {
	dots := figure.Series{Name: name, Ink: ink, Style: figure.Dots}
	for i, day := range o.Days[:min(len(o.Days), len(o.Values))] {
		if day >= 0 && day <= s.Result.Time[len(s.Result.Time)-1] {
			dots.X, dots.Y = append(dots.X, day), append(dots.Y, o.Values[i]/cmp.Or(s.Overview.Population, 1))
		}
	}
	return dots
}

// steered lists the states whose contacts matter to the epidemic.
func (s subject) steered() []int {
	var states []int
	for i, state := range s.Scenario.States {
		if s.AtRisk(state.Name) || slices.Contains(s.Infectious(), state.Name) {
			states = append(states, i)
		}
	}
	return states
}

func (s subject) contacts() figure.Figure {
	f := s.overTime("chosen (thick) and the level (thin, dashed); 1 is normal life", figure.Axis{Include: []float64{0.9, 1}})
	var drawn []string
	for _, i := range s.steered() {
		// States that are alike would hide each other's lines.
		states := s.alike(s.Scenario.States[i].Name)
		if slices.Contains(drawn, states[0]) {
			continue
		}
		name := s.States(states)
		drawn = append(drawn, states...)
		contact, level := s.Behaviour(s.Result, i, s.group)
		f.Series = append(f.Series,
			steps(name, "chosen", s.inks[i], figure.Solid, s.Result, contact),
			steps(name, "level", s.inks[i], figure.Dashed, s.Result, level))
		// A level that lay on the axis would look like 0.
		f.Y.Include = append(f.Y.Include, 0.95*slices.Min(contact))
	}
	return f
}

// alike lists the states that cannot be told from this one, itself included.
func (s subject) alike(state string) []string {
	for _, set := range s.Scenario.Alike {
		if slices.Contains(set, state) {
			return set
		}
	}
	return []string{state}
}

func (s subject) cumulative() figure.Figure {
	return s.withBaselines(s.ofShares(""), palette.Red, cumulativeFan, func(of subject, result *solver.Result) figure.Series {
		return figure.Series{X: result.Time, Y: of.infections(result)}
	})
}

func (s subject) newInfections() figure.Figure {
	return s.withBaselines(s.ofShares(" a day"), palette.Red, incidenceFan, func(of subject, result *solver.Result) (series figure.Series) {
		series.X, series.Y = rising(result, of.incidence(result))
		series.Backdrop = true
		return series
	})
}

func (s subject) reproduction() figure.Figure {
	s.group = findings.Everyone
	f := s.withBaselines(s.overTime("infections that one case causes", figure.Axis{Include: []float64{0}}), palette.Blue, nil,
		func(_ subject, result *solver.Result) (series figure.Series) {
			if result.Reproduction != nil {
				series.X, series.Y = jumping(result, result.Reproduction)
			}
			return series
		})
	return withRules(f, "Turning point", 1)
}

func (s subject) convergence() figure.Figure {
	caption := "largest gap between what people do and their best response"
	switch {
	case s.Result.Fit != nil:
		caption = "misfit"
	case s.Result.Method == solver.MethodEuler:
		caption = "largest change in a sweep"
	case s.Optimal():
		caption = "saving still in sight; it jumps at each new start and finer mesh"
	case s.Result.Regime == solver.FreeSpread:
		caption = "estimated error"
	}
	history := figure.Series{Ink: palette.Blue, X: counting(len(s.Result.History)), Y: s.Result.History}
	f := figure.Figure{Caption: caption, X: iterations, Y: figure.Axis{Log: true}, Series: []figure.Series{history}}
	if len(history.X) <= 40 {
		history.Style = figure.Dots
		f.Series = append(f.Series, history)
	}
	return f
}

var iterations = figure.Axis{Label: "Iteration", Quantity: figure.Count, Include: []float64{1, 2}}

func counting(n int) []float64 {
	numbers := make([]float64, n)
	for i := range numbers {
		numbers[i] = float64(i + 1)
	}
	return numbers
}
