package solver

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

func newFitting(j *job) (*fitting, error) {
	s := j.settings.Fit
	f := &fitting{job: j, loss: cmp.Or(s.Loss, LeastSquares)}
	switch err := oneOf("loss", f.loss, "", []Loss{LeastSquares, Poisson}); {
	case err != nil:
		return nil, err
	case len(s.Vary) < 1 || len(s.Vary) > maxUnknowns:
		return nil, badInput("fit.vary", fmt.Sprintf("%d parameters are to be fitted; choose from 1 to %d", len(s.Vary), maxUnknowns))
	case s.Starts < 0 || s.Starts > maxStarts:
		return nil, badInput("fit.starts", fmt.Sprintf("%d starts are asked for; give from 1 to %d", s.Starts, maxStarts))
	case f.loss == Poisson && j.program.Population == 0:
		return nil, badInput("population", "a Poisson likelihood counts people; set the population, or use least squares")
	}
	for k, given := range s.Vary {
		if err := f.addUnknown(given); err != nil {
			return nil, badInput(fmt.Sprintf("fit.vary[%d]", k+1), err.Error())
		}
	}
	for k, o := range j.scenario.Observed {
		if err := f.addSeries(o, k); err != nil {
			return nil, badInput(fmt.Sprintf("observed[%d].values", k+1), err.Error())
		}
	}
	if len(f.data) < len(f.unknowns) {
		return nil, badInput("observed", fmt.Sprintf(
			"%d observations lie between day 0 and day %g, too few to fit %d values; add data, or check start_date and days", len(f.data), j.model.Days, len(f.unknowns)))
	}
	return f, nil
}

func (f *fitting) addUnknown(given Unknown) error {
	v, err := f.scenario.Variable(given.Name)
	if err != nil {
		return err
	}
	u := unknown{name: v.Name, low: -maxAmount, high: maxAmount}
	if u.start = v.Value; u.start >= 0 && (given.Highest == nil || *given.Highest > 0) {
		u.low = 0
	}
	if given.Lowest != nil {
		u.low = max(*given.Lowest, -maxAmount)
	}
	if given.Highest != nil {
		u.high = min(*given.Highest, maxAmount)
	}
	switch values := f.program.Parameters()[v.Name]; {
	case !(u.low < u.high):
		return fmt.Errorf("the bounds of %s are %g and %g; give a lowest value below the highest", v.Name, u.low, u.high)
	case slices.ContainsFunc(f.unknowns, func(other unknown) bool { return other.name == u.name }):
		return fmt.Errorf("%s is listed twice; remove one", v.Name)
	case len(values) > 1 && slices.Min(values) != slices.Max(values):
		return fmt.Errorf("%s differs between groups; multiply it by a new parameter, and fit that", v.Name)
	case v.Name == "days":
		return errors.New("the horizon cannot be fitted; choose a parameter")
	}
	u.start = min(max(u.start, u.low), u.high)
	u.scale = max(0.05*cmp.Or(math.Abs(u.start), min(1, u.high-u.low)), 1e-100)
	f.unknowns = append(f.unknowns, u)
	return nil
}

func (f *fitting) addSeries(o Observation, index int) error {
	name, first := cmp.Or(o.Name, fmt.Sprint("series ", index+1)), 0.0
	if o.Measure == MeasureNew {
		first = 1
	}
	kept := Observation{Measure: o.Measure, States: o.States, Groups: o.Groups}
	for i, day := range o.Days {
		switch value := o.Values[i]; {
		case day < first || day > f.model.Days:
		case value < 0 && f.loss == Poisson:
			return fmt.Errorf("day %g has %g, which is no count; use least squares, or correct the data", day, value)
		case value > 1.5 && f.program.Population == 0:
			return fmt.Errorf("day %g has %g, which is no share; set the scenario's population", day, value)
		default:
			kept.Days, f.data = append(kept.Days, day), append(f.data, value)
		}
	}
	if left := len(o.Days) - len(kept.Days); left > 0 {
		f.warnings = append(f.warnings, fmt.Sprintf("%d of the %d values of %s lie outside days %g to %g and were left out.", left, len(o.Days), name, first, f.model.Days))
	}
	if o.Measure == MeasureTotal {
		f.warnings = append(f.warnings, "The values of "+name+" are a running total and so not independent: the standard errors are too small.")
	}
	f.series = append(f.series, kept)
	return nil
}
