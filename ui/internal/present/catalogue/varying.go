package catalogue

import (
	"cmp"
	"fmt"
	"slices"

	"cordon/solver"
	"cordon/ui/internal/chart/figure"
	"cordon/ui/internal/chart/palette"
	"cordon/ui/internal/present/findings"
)

const (
	varyingName = "What varies"
	// mostVarying keeps a page readable where a change runs through many derived parameters.
	mostVarying = 16
)

// varyingPage follows limited and chosen transitions, levers and changing parameters.
func (s subject) varyingPage() Page {
	page := Page{Name: varyingName, OverTime: true, WordsLast: true}
	for k, t := range s.Scenario.Transitions {
		if !s.Offered(k) {
			continue
		}
		given, uptake := func() figure.Figure { return s.given(k) }, func() figure.Figure { return s.uptake(k) }
		page.Charts = append(page.Charts, s.grouped(fmt.Sprint("given-", k+1), s.Arrow(k)+", each day", given))
		if t.EffortWeight != "" {
			page.Charts = append(page.Charts, s.grouped(fmt.Sprint("uptake-", k+1), "Uptake of "+s.Arrow(k), uptake))
		}
	}
	curves := s.Varying()
	for k, curve := range curves[:min(len(curves), mostVarying)] {
		page.Charts = append(page.Charts, s.chart(fmt.Sprint("varying-", k+1), s.Parameter(curve.Name), func() figure.Figure {
			f := s.ofParameter(curve)
			f.Series = []figure.Series{steps("", "", palette.Blue, figure.Solid, s.Result, curve.Values)}
			return f
		}))
	}
	if len(curves) > mostVarying {
		page.Words = func() []string {
			return []string{fmt.Sprintf("These are the first %d of %d parameters that vary. The workbook has them all.", mostVarying, len(curves))}
		}
	}
	if len(s.Result.Spells) > 0 && s.Result.Simulation == nil {
		page.Charts = append(page.Charts, s.contactsChart())
		page.Tables = only(s.Spells)
	}
	return page
}

func (s subject) ofParameter(curve solver.ParameterCurve) figure.Figure {
	s.group = findings.Everyone
	unit := ""
	for _, p := range s.Scenario.Parameters {
		if p.Name == curve.Name {
			unit = p.Unit
		}
	}
	if curve.Lever {
		unit = cmp.Or(unit, "a lever")
	}
	return s.overTime(unit, figure.Axis{Include: []float64{0}})
}

// taken is how many take a transition each day, in the chosen groups.
func (s subject) taken(k int) []float64 {
	return rateOf(s.Result, s.sum(s.Result, func(g int) [][]float64 { return [][]float64{s.Result.Flows[k*s.Groups()+g].Total} }))
}

// mostGroupLines is as many groups as can be told apart in one chart.
const mostGroupLines = 8

func (s subject) given(k int) figure.Figure {
	f := s.ofShares(" a day")
	add := func(name string, ink palette.Ink, style figure.Style, rate []float64) {
		series := figure.Series{Name: name, Ink: ink, Style: style}
		series.X, series.Y = rising(s.Result, rate)
		f.Series = append(f.Series, series)
	}
	if s.group != findings.Everyone || s.Groups() == 1 || s.Groups() > mostGroupLines {
		add("", palette.Green, figure.Solid, s.taken(k))
		return f
	}
	add("All groups", palette.Black, figure.Dotted, s.taken(k))
	for g, name := range s.Scenario.Groups.Names {
		add(name, palette.Nth(g), figure.Solid, rateOf(s.Result, s.Result.Flows[k*s.Groups()+g].Total))
	}
	return f
}

func (s subject) uptake(k int) figure.Figure {
	f := s.overTime("the part of what is on offer that people choose", figure.Axis{Quantity: figure.Share, Include: []float64{0, 1}})
	add := func(name string, ink palette.Ink, group int) {
		if uptake := s.Uptake(k, group); uptake != nil {
			f.Series = append(f.Series, steps(name, "", ink, figure.Solid, s.Result, uptake))
		}
	}
	if s.group != findings.Everyone || s.Groups() == 1 || s.Groups() > mostGroupLines {
		add("", palette.Green, s.group)
		return f
	}
	for g, name := range s.Scenario.Groups.Names {
		add(name, palette.Nth(g), g)
	}
	return f
}

// varying overlays what varies in any of the runs.
func (c comparison) varying() Page {
	page := Page{Name: varyingName}
	var seen []string
	add := func(title string, start func() figure.Figure, curve func(subject) []float64) {
		if slices.Contains(seen, title) || len(seen) == mostVarying {
			return
		}
		seen = append(seen, title)
		page.Charts = append(page.Charts, c.overlay(page.nextID("varying"), title, start, func(s subject) (x, y []float64) {
			if values := curve(s); values != nil {
				return jumping(s.Result, values)
			}
			return nil, nil
		}))
	}
	// arrow reads a curve of the transition that has this name, in whichever run offers it.
	arrow := func(name string, curve func(s subject, k int) []float64) func(subject) []float64 {
		return func(s subject) []float64 {
			for k := range s.Scenario.Transitions {
				if s.Offered(k) && s.Arrow(k) == name {
					return curve(s, k)
				}
			}
			return nil
		}
	}
	for _, s := range c {
		for k, t := range s.Scenario.Transitions {
			if s.Offered(k) {
				add(s.Arrow(k)+", each day", c.shares(" a day"), arrow(s.Arrow(k), subject.taken))
			}
			if s.Offered(k) && t.EffortWeight != "" {
				add("Uptake of "+s.Arrow(k), func() figure.Figure { return s.uptake(k) },
					arrow(s.Arrow(k), func(s subject, k int) []float64 { return s.Uptake(k, findings.Everyone) }))
			}
		}
		for _, curve := range s.Varying() {
			add(s.Parameter(curve.Name), func() figure.Figure { return s.ofParameter(curve) }, func(s subject) []float64 {
				if at := slices.IndexFunc(s.Result.Varying, func(c solver.ParameterCurve) bool { return c.Name == curve.Name }); at >= 0 {
					return s.Result.Varying[at].Values
				}
				return nil
			})
		}
	}
	return page
}
