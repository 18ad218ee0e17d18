package sweep

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"cordon/solver/internal/compile"
	"cordon/solver/internal/study"
	"cordon/solver/spec"
)

const maxPoints = 10_000

// An Axis is Count evenly spaced values of a variable.
type Axis struct {
	Name     string
	From, To float64
	Count    int
}

// Grid has every combination of one or two axes, of which the last runs fastest.
func Grid(s spec.Scenario, axes []Axis) (*Plan, error) {
	if len(axes) < 1 || len(axes) > 2 {
		return nil, study.BadInput("sweep.axes", fmt.Sprintf("%d ranges are given; vary one parameter or two, or ask for a tornado", len(axes)))
	}
	base := s.Clone()
	all := &family{scenario: func() spec.Scenario { return base }}
	plan := &Plan{Points: []Point{{family: all}}}
	for k, axis := range axes {
		v, err := axis.check(s, len(plan.Points))
		if err == nil && slices.Contains(all.names, v.Name) {
			err = errors.New("both ranges vary the same thing; change one")
		}
		if err == nil && (v.ByGroup || v.Varies) {
			// A free parameter would keep its pattern, where a single run with the same value does not.
			err = base.Set(v.Name, number(axis.From))
		}
		if err != nil {
			return nil, study.BadInput(fmt.Sprintf("sweep.axes[%d]", k+1), err.Error())
		}
		all.names, plan.Warnings = append(all.names, v.Name), append(plan.Warnings, Losses(s, v)...)
		var longer []Point
		for _, p := range plan.Points {
			for i := range axis.Count {
				next := Point{Set: map[string]float64{}, family: all, values: append(slices.Clone(p.values), axis.value(i))}
				for j, x := range next.values {
					next.Set[axes[j].Name] = x
				}
				longer = append(longer, next)
			}
		}
		plan.Points = longer
	}
	return plan, nil
}

// Losses warns of what is lost, or left as it was, when one number is set in a variable's place.
func Losses(s spec.Scenario, v spec.Variable) (warnings []compile.Warning) {
	if v.ByGroup {
		warnings = append(warnings, compile.Warning{Code: "groups-flattened", Text: fmt.Sprintf(
			"%s differs between groups in the scenario, but here all groups get the same value. "+
				"To keep the pattern, multiply it by a new parameter and change that.", v.Name)})
	}
	if v.Varies {
		warnings = append(warnings, compile.Warning{Code: "course-flattened", Text: fmt.Sprintf(
			"%s changes in the course of the epidemic in the scenario, but here it is held constant. "+
				"To keep its course, change a constant in its formula.", v.Name)})
	}
	if slices.ContainsFunc(s.Parameters, func(p spec.Parameter) bool { return p.Name == v.Name && p.On != "" }) {
		warnings = append(warnings, compile.Warning{Code: "later-values-kept", Text: fmt.Sprintf(
			"%s changes on dates, and only its value before the first is set here. "+
				"To move them all, multiply it by a new parameter and change that.", v.Name)})
	}
	return warnings
}

func (a Axis) check(s spec.Scenario, others int) (spec.Variable, error) {
	v, err := s.Variable(a.Name)
	if err != nil {
		return v, err
	}
	if a.Count < 1 || a.Count > maxPoints/others {
		return v, fmt.Errorf("%d values are asked for; give at least 1, and at most %d points in all", a.Count, maxPoints)
	}
	for _, end := range []float64{a.From, a.To} {
		if !(math.Abs(end) <= compile.MaxAmount) {
			return v, fmt.Errorf("the range ends at %g; give numbers from %g to %g", end, -compile.MaxAmount, compile.MaxAmount)
		}
	}
	for _, end := range []float64{a.From, a.To} {
		moved := s.Clone()
		if err = moved.Set(a.Name, number(end)); err == nil {
			_, err = compile.Compile(moved)
		}
		if err != nil {
			return v, fmt.Errorf("with %s at %g, %w", v.Name, end, err)
		}
	}
	return v, nil
}

// value is rounded to twelve digits, so that a range from 1.5 to 4 has 1.7 and not a neighbour of it. The ends,
// which have been checked and may be bounds, are exact.
func (a Axis) value(i int) float64 {
	switch i {
	case 0:
		return a.From
	case a.Count - 1:
		return a.To
	}
	x := a.From + (a.To-a.From)*float64(i)/float64(a.Count-1)
	if math.Abs(x) < 1e-12*math.Abs(a.From) {
		// What rounding leaves of 0 has twelve digits of its own.
		return 0
	}
	return tidy(x)
}

func tidy(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 12, 64), 64)
	return rounded
}

func number(x float64) spec.Number { return spec.Number(strconv.FormatFloat(x, 'g', -1, 64)) }
