package edit

import (
	"cmp"
	"math"
	"slices"

	"cordon/solver"
)

// A Description presents a parameter to someone who has not read the formulas.
type Description struct {
	Name string
	// Label is in plain words, and empty if nothing is known about the parameter.
	Label, Unit, Hint string
	// Lowest and Highest span a slider that holds the present value. Unless the parameter has its own
	// range they depend on that value, so keep them while the slider is dragged.
	Lowest, Highest float64
	// Step is a round number that gives the slider a few hundred positions.
	Step float64
}

// Title is the label with the symbol second: "Cost of a day Infected, c_I".
func (d Description) Title() string {
	if d.Label == "" {
		return d.Name
	}
	return d.Label + ", " + d.Name
}

// Describe returns a parameter's own label, unit, hint and range, and derives what it lacks from
// where it is used.
func Describe(s solver.Scenario, p solver.Parameter) Description {
	r := roleOf(s, p.Name)
	d := Description{Name: p.Name, Label: cmp.Or(p.Label, r.label), Unit: cmp.Or(p.Unit, r.unit), Hint: cmp.Or(p.Hint, r.hint)}
	low, high := 0.0, 0.0
	if values, err := s.Evaluate(p.Value); err == nil {
		low, high = slices.Min(values), slices.Max(values)
	}
	d.Lowest, d.Highest = r.span(s, low, high)
	if given, err := s.Evaluate(p.Lowest); err == nil {
		d.Lowest = slices.Min(given)
	}
	if given, err := s.Evaluate(p.Highest); err == nil {
		d.Highest = slices.Max(given)
	}
	d.Lowest, d.Highest = min(d.Lowest, low), max(d.Highest, high)
	if d.Highest <= d.Lowest {
		d.Highest = d.Lowest + max(1, math.Abs(d.Lowest))
	}
	d.Step = roundUp((d.Highest - d.Lowest) / 500)
	return d
}

// span is a slider's range around values from low to high.
func (r role) span(s solver.Scenario, low, high float64) (lowest, highest float64) {
	size := max(math.Abs(low), math.Abs(high))
	highest = roundUp(3 * size)
	if size == 0 {
		highest = 1
	}
	switch r.scale {
	case level:
		highest = 1
	case share:
		if size <= 1 {
			highest = min(1, highest)
		}
	case day:
		if days, err := s.Evaluate(s.Days); err == nil {
			highest = days[0]
		}
	case positive:
		lowest = highest / 100
	case signed:
		lowest = -highest
	case amount:
	}
	if low < 0 {
		lowest = -highest
	}
	return lowest, highest
}

// roundUp returns the next of 1, 2, 5, 10, 20 and so on, at any power of ten.
func roundUp(x float64) float64 {
	if !(x > 1e-300 && x < 1e300) {
		return max(1e-300, min(x, 1e300))
	}
	power := math.Pow10(int(math.Floor(math.Log10(x))))
	for _, step := range []float64{1, 2, 5} {
		if x <= step*power*(1+1e-9) {
			return step * power
		}
	}
	return 10 * power
}
