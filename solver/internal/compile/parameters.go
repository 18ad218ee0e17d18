package compile

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"cordon/solver/internal/formula"
	"cordon/solver/internal/model"
	"cordon/solver/spec"
)

// A datedSeries is one group's values of a parameter that changes on dates. The zero value is the day itself.
type datedSeries struct {
	before  formula.Term
	days    []float64
	values  []formula.Term
	gradual bool
}

// A Doubt is a parameter with a range. Lowest and Highest cut its distribution, and may be infinite.
type Doubt struct {
	Name            string
	Distribution    spec.Distribution
	Low, High       float64
	Lowest, Highest float64
}

func (c *compiler) readParameters() {
	s := c.scenario
	c.scope = formula.NewScope(c.groups)
	c.scope.StartDate, c.scope.Population, c.scope.Day = s.StartDate, string(s.Population), c.theDay
	c.scope.States = make([]string, len(s.States))
	for i, state := range s.States {
		c.scope.States[i] = state.Name
	}
	for k := range s.Parameters {
		p := &s.Parameters[k]
		if !c.affordable(place{table: "parameters", entry: p.Name}, p.Value) {
			return
		}
		c.scope.Define(p.Name, string(p.Value), c.adapter(p))
	}
	names := make([]string, 0, len(s.Parameters))
	for k := range s.Parameters {
		p := &s.Parameters[k]
		at, known := place{table: "parameters", entry: p.Name}, len(c.problems)
		c.checkName(at, p.Name, names)
		if names = append(names, p.Name); len(c.problems) == known && !formula.ValidName(p.Name) {
			c.fault(at, "formulas cannot use this name; use letters, digits and _, start with a letter, and avoid words such as in, or, min and exp")
		}
		terms, err := c.scope.Parameter(p.Name)
		if err != nil && !errors.Is(err, formula.ErrInherited) {
			c.fault(at, err.Error())
		}
		at = place{table: "parameters", field: formula.Shorten(p.Name)}
		c.idle(p.Gradually && blank(p.On), at.of("gradually"), "give the days in on and the values in becomes, or remove it")
		if p.Gradually && !blank(p.On) && len(p.On.Items()) < 2 {
			c.warn("step-not-gradual", fmt.Sprintf("The parameter %s changes in one step, since a gradual change runs between two days. "+
				"Add the day on which the change begins.", at.field))
		}
		c.readDoubt(at, p, terms)
	}
}

// adapter returns what makes a parameter free, a lever or dated, or nil for a plain one.
func (c *compiler) adapter(p *spec.Parameter) formula.Adapter {
	free, lever, dated := slices.Index(c.out.free, p.Name), len(c.out.Levers), !blank(p.On) || !blank(p.Becomes)
	if p.Lever {
		c.out.Levers, c.normal = append(c.out.Levers, p.Name), append(c.normal, formula.Term{})
	}
	if free < 0 && !p.Lever && !dated {
		return nil
	}
	return func(value []formula.Term) ([]formula.Term, error) {
		if i := slices.IndexFunc(value, formula.Term.Varies); i >= 0 {
			return nil, fmt.Errorf("this value must be a constant, but it uses %s; multiply by that in another parameter",
				varyingInput(value[i]))
		}
		if free >= 0 {
			value = c.freed(value, free)
		}
		switch {
		case p.Lever && dated:
			return nil, errors.New("a lever cannot also change on dates; let periods set it, or make it a plain parameter")
		case p.Lever && differ(value):
			return nil, errors.New("a lever is one number for all groups; multiply it by a list in another parameter")
		case p.Lever:
			c.normal[lever] = value[0]
			return []formula.Term{c.scope.Tape.Lever(lever, value[0].Value)}, nil
		case dated:
			return c.readDated(p, value)
		}
		return value, nil
	}
}

func (c *compiler) freed(value []formula.Term, index int) []formula.Term {
	free := c.scope.Tape.Free(index, c.freeValues[index])
	// An infinite value is no number to any formula.
	c.holds(free, -math.MaxFloat64, math.MaxFloat64)
	mean := 0.0
	for _, x := range value {
		mean += x.Value / float64(len(value))
	}
	if !differ(value) || mean == 0 {
		return []formula.Term{free}
	}
	scaled := make([]formula.Term, len(value))
	for g, x := range value {
		scaled[g] = c.apply(formula.Multiply, free, formula.Constant(x.Value/mean))
	}
	return scaled
}

func (c *compiler) theDay() formula.Term {
	if c.dayInput < 0 {
		c.dayInput, c.dated = len(c.dated), append(c.dated, datedSeries{})
	}
	return c.scope.Tape.Clock(c.dayInput, 0)
}

// items returns the entries of a list, or a lone value as a list of one.
func items(n spec.Number) []spec.Number {
	if list := n.Items(); list != nil || blank(n) {
		return list
	}
	return []spec.Number{n}
}

// readDated puts a parameter on the clock. It reports its own faults, at the keys on and becomes.
func (c *compiler) readDated(p *spec.Parameter, before []formula.Term) ([]formula.Term, error) {
	at, known := place{table: "parameters", field: formula.Shorten(p.Name)}, len(c.problems)
	on, becomes := items(p.On), items(p.Becomes)
	if c.datedValues += len(on); len(on) != len(becomes) {
		c.fault(at.of("becomes"), fmt.Sprintf("there are %d days in on and %d values in becomes; give one value for each day",
			len(on), len(becomes)))
	}
	days, values, width := make([]float64, len(on)), make([][]formula.Term, len(on)), len(before)
	for k := 0; k < len(on) && len(c.problems) == known && c.datedValues <= maxDatedValues; k++ {
		if days[k] = c.fixed(c.day(at.of("on"), on[k], anyAmount)); k > 0 && days[k] <= days[k-1] && len(c.problems) == known {
			c.fault(at.of("on"), fmt.Sprintf("entry %d does not come after entry %d; list each day once, in order", k+1, k))
		}
		values[k] = c.values(at.of("becomes"), becomes[k], anyAmount)
		width = max(width, len(values[k]))
	}
	if c.datedValues += len(on) * (width - 1); c.datedValues > maxDatedValues {
		c.fault(at.of("on"), fmt.Sprintf("the parameters have more than %d dated values over all groups; use fewer, such as weekly ones",
			maxDatedValues))
	}
	if len(c.problems) > known || slices.ContainsFunc(values, func(v []formula.Term) bool { return v == nil }) {
		return nil, formula.ErrInherited
	}
	terms := make([]formula.Term, width)
	for g := range terms {
		series := datedSeries{before: formula.At(before, g), days: days, gradual: p.Gradually}
		for _, value := range values {
			series.values = append(series.values, formula.At(value, g))
		}
		terms[g], c.dated = c.scope.Tape.Clock(len(c.dated), series.before.Value), append(c.dated, series)
	}
	c.firstChanges = append(c.firstChanges, firstChange{p.Name, days[0]})
	return terms, nil
}

type firstChange struct {
	parameter string
	day       float64
}

// finishClock gives the model its clock, and lists the parameters whose course is worth showing.
func (c *compiler) finishClock() {
	m := c.model
	m.Clock = make([]model.Series, len(c.dated))
	for k, series := range c.dated {
		m.Clock[k] = model.Series{Days: series.days, Values: c.storeAll(series.values), Gradual: series.gradual}
		c.store(&m.Clock[k].Before, series.before)
	}
	breaks := slices.DeleteFunc(m.AppendBreaks(nil), func(day float64) bool { return day <= 0 || day >= m.Days })
	if slices.Sort(breaks); len(slices.Compact(breaks)) > maxBreaks {
		c.fault(place{table: "parameters"}, fmt.Sprintf("parameters change on more than %d days; use fewer, such as weekly ones", maxBreaks))
	}
	for _, first := range c.firstChanges {
		if first.day >= m.Days {
			c.warn("period-outside-horizon", fmt.Sprintf(
				"%s first changes on %s, after the last day that is modelled, so the change has no effect.",
				first.parameter, c.out.When(first.day)))
		}
	}
	for _, p := range c.scenario.Parameters {
		if terms, _ := c.scope.Parameter(p.Name); slices.ContainsFunc(terms, formula.Term.Varies) {
			c.out.Shown = append(c.out.Shown, p.Name)
			c.shown.add(c.mean(terms), place{table: "parameters", entry: p.Name}, within(-math.MaxFloat64, math.MaxFloat64))
		}
	}
}

// mean averages a value over the population.
func (c *compiler) mean(terms []formula.Term) formula.Term {
	if len(terms) > 0 && !differ(terms) {
		return terms[0]
	}
	total := formula.Constant(0)
	for g, term := range terms {
		total = c.apply(formula.Add, total, c.apply(formula.Multiply, term, formula.Constant(c.model.Size[g])))
	}
	return total
}

func (c *compiler) readDoubt(at place, p *spec.Parameter, value []formula.Term) {
	if c.idle(p.Distribution != "" && blank(p.Range), at.of("distribution"), "give a range, or remove it"); blank(p.Range) {
		return
	}
	ends, known := p.Range.Items(), len(c.problems)
	if len(ends) != 2 {
		c.fault(at.of("range"), "give the two ends of the range, as in [2, 3]")
		return
	}
	d := Doubt{
		Name: p.Name, Distribution: p.Distribution,
		Low: c.single(at.of("range"), ends[0], anyAmount).Value, High: c.single(at.of("range"), ends[1], anyAmount).Value,
		Lowest:  c.optional(at.of("lowest"), p.Lowest, anyAmount, math.Inf(-1)).Value,
		Highest: c.optional(at.of("highest"), p.Highest, anyAmount, math.Inf(1)).Value,
	}
	if d.Distribution == "" {
		d.Distribution = spec.Uniform
	}
	switch {
	case len(c.problems) > known:
	case !(d.Low < d.High):
		c.fault(at.of("range"), fmt.Sprintf("the range runs from %.6g to %.6g; give the lower end first", d.Low, d.High))
	case d.Distribution != spec.Uniform && d.Distribution != spec.Normal && d.Distribution != spec.LogNormal:
		c.fault(at.of("distribution"), fmt.Sprintf("%q is not a distribution; use uniform, normal or lognormal",
			formula.Shorten(string(d.Distribution))))
	case d.Distribution == spec.LogNormal && d.Low <= 0:
		c.fault(at.of("range"), "a lognormal range must lie above 0; raise its lower end, or use another distribution")
	case d.Distribution != spec.Uniform && (d.Lowest >= d.High || d.Highest <= d.Low):
		c.fault(at.of("range"), "lowest and highest cut off the whole range; widen them, or move the range")
	case differ(value):
		c.fault(at.of("range"),
			"a range is doubt about one number, and this parameter differs between groups; multiply it by a new parameter, and give that the range")
	case value != nil && value[0].Varies() && !p.Lever && blank(p.On):
		c.fault(at.of("range"), "a range is doubt about one number, and this parameter varies; give the range to a constant in its formula")
	default:
		c.out.Doubts = append(c.out.Doubts, d)
	}
}
