package fit

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"cordon/solver/internal/compile"
	"cordon/solver/internal/study"
	"cordon/solver/internal/study/draws"
	"cordon/solver/spec"
)

// Limits on a fit.
const (
	maxUnknowns = 20
	maxStarts   = 200
	// maxSampled is the most observations that a posterior takes.
	maxSampled = 20_000
	unbounded  = compile.MaxAmount
)

func newFitting(j *Job) (*fitting, error) {
	f := &fitting{Job: j}
	switch {
	case len(j.Vary) < 1 || len(j.Vary) > maxUnknowns:
		return nil, study.BadInput("fit.vary", fmt.Sprintf("%d parameters are to be fitted; choose from 1 to %d", len(j.Vary), maxUnknowns))
	case j.Starts < 1 || j.Starts > maxStarts:
		return nil, study.BadInput("fit.starts", fmt.Sprintf("%d starts are asked for; give from 1 to %d", j.Starts, maxStarts))
	case j.Loss != LeastSquares && j.Program.Population == 0:
		return nil, study.BadInput("population", "this loss is a likelihood that counts people; set the population, or use least squares")
	}
	for k, given := range j.Vary {
		if err := f.addUnknown(given); err != nil {
			return nil, badUnknown(k, err)
		}
	}
	for k, o := range j.Scenario.Observed {
		if err := f.addSeries(o, k); err != nil {
			return nil, study.BadInput(fmt.Sprintf("observed[%d].values", k+1), err.Error())
		}
	}
	if err := f.checkAmount(); err != nil {
		return nil, err
	}
	j.Names = f.out.Names
	f.crew = study.NewCrew(func() (*predictor, error) { return newPredictor(j.Subject, &f.data) })
	first, err := f.crew.First()
	if err != nil {
		return nil, err
	}
	for k := range f.unknowns {
		if err := f.settleBounds(k, first.Program); err != nil {
			return nil, badUnknown(k, err)
		}
	}
	for k := range f.unknowns {
		if err := f.checkRoom(k, first); err != nil {
			return nil, badUnknown(k, err)
		}
	}
	return f, nil
}

func badUnknown(index int, err error) error {
	return study.BadInput(fmt.Sprintf("fit.vary[%d]", index+1), err.Error())
}

func (f *fitting) addUnknown(given Unknown) error {
	v, err := f.Scenario.Variable(given.Name)
	switch {
	case err != nil:
		return err
	case slices.Contains(f.out.Names, v.Name):
		return fmt.Errorf("%s is listed twice; remove one", v.Name)
	case v.ByGroup:
		return fmt.Errorf("%s differs between groups; multiply it by a new parameter, and fit that", v.Name)
	case v.Varies:
		return fmt.Errorf("%s changes in the course of the epidemic; fit a constant in its formula", v.Name)
	case v.Name == "days":
		return errors.New("the horizon cannot be fitted; choose a parameter")
	}
	u := unknown{name: v.Name, start: v.Value, low: -unbounded, high: unbounded}
	if u.start >= 0 && (given.Highest == nil || *given.Highest > 0) {
		u.low = 0
	}
	if k := slices.IndexFunc(f.Program.Doubts, func(d compile.Doubt) bool { return d.Name == v.Name }); k >= 0 {
		d := f.Program.Doubts[k]
		if u.from, u.to = d.Low, d.High; d.Low < 0 {
			u.low = -unbounded
		}
		if prior := draws.NewPrior(d); f.Posterior {
			u.low, u.high, u.logPrior = max(u.low, prior.Low), min(u.high, prior.High), prior.LogDensity
		}
	}
	if given.Lowest != nil && (u.logPrior == nil || *given.Lowest > u.low) {
		u.low = max(*given.Lowest, -unbounded)
	}
	if given.Highest != nil {
		u.high = min(*given.Highest, u.high)
	}
	if given.Highest != nil && u.low > -unbounded {
		u.from, u.to = u.low, u.high
	}
	f.unknowns, f.out.Names = append(f.unknowns, u), append(f.out.Names, v.Name)
	return nil
}

// settleBounds keeps an unknown within what its place in the scenario allows.
func (f *fitting) settleBounds(k int, free *compile.Program) error {
	u, typical := &f.unknowns[k], 1.0
	if !(u.low < u.high) {
		return fmt.Errorf("the bounds of %s are %g and %g; give a lowest value below the highest, and within any range", u.name, u.low, u.high)
	}
	low, high := free.Bounds(k)
	if strings.HasSuffix(u.name, ".initial") {
		low, high = 0, 0.999*cmp.Or(free.Population, 1)
		if free.Population == 0 {
			typical = 1e-4
		}
	}
	// Nobody mixes more than normal, so the data cannot rule a higher level out, and an even prior would be all there.
	if f.Posterior && free.IsLevel(k) && u.logPrior == nil && u.high == unbounded && u.start <= 1 {
		high = 1
	}
	if u.low, u.high = max(u.low, low), min(u.high, high); !(u.low < u.high) {
		return fmt.Errorf("%s must lie from %g to %g, which its bounds do not allow; change them", u.name, low, high)
	}
	u.start, u.from, u.to = min(max(u.start, u.low), u.high), min(max(u.from, u.low), u.high), min(max(u.to, u.low), u.high)
	u.scale = max(0.05*cmp.Or(math.Abs(u.start), min(typical, u.high-u.low)), 1e-100)
	if u.start == 0 && strings.HasSuffix(u.name, ".initial") {
		// Without a first case there may be no epidemic to compare with the data.
		u.start = min(typical, u.high)
	}
	return nil
}

// checkRoom refuses an unknown that cannot move at all, as when initial values must keep their sum.
func (f *fitting) checkRoom(k int, p *predictor) error {
	u, x := &f.unknowns[k], f.firstStart()
	if p.Bind(f.values(x)) != nil {
		return nil
	}
	var cause error
	for _, by := range []float64{-0.05, 0.05} {
		values := f.values(x)
		if values[k] = u.decode(x[k] + by); math.Abs(u.encode(values[k])-x[k]) > 1e-9 {
			if cause = p.Bind(values); cause == nil {
				return nil
			}
		}
	}
	if problem, invalid := study.Invalid(cause); invalid {
		return fmt.Errorf("%s cannot be fitted, since any change of it makes %s faulty: %s", u.name, problem.Key, problem.Message)
	}
	return nil
}

func (f *fitting) addSeries(o spec.Observation, index int) error {
	s := series{Observation: o, name: cmp.Or(o.Name, fmt.Sprint("series ", index+1)), first: len(f.days)}
	first, last := 0.0, f.Program.Model.Days
	if o.Measure == spec.MeasureNew {
		first = f.Program.Observed[index].Every
	}
	for i, day := range o.Days {
		switch value := o.Values[i]; {
		case day < first || day > last:
		case value < 0 && f.Loss != LeastSquares && day <= f.Until:
			return fmt.Errorf("day %g has %g, which is no count; use least squares, or correct the data", day, value)
		case value > 1.5 && f.Program.Population == 0:
			return fmt.Errorf("day %g has %g, which is no share; set the scenario's population", day, value)
		default:
			if day <= f.Until {
				f.fitted = append(f.fitted, len(f.days))
			}
			f.days, f.observed = append(f.days, day), append(f.observed, value)
		}
	}
	s.end = len(f.days)
	if left := len(o.Days) - (s.end - s.first); left > 0 {
		f.warn("doubtful-fit", "%d of the %d values of %s lie outside days %g to %g and were left out.", left, len(o.Days), s.name, first, last)
	}
	if o.Measure == spec.MeasureTotal {
		f.warn("doubtful-fit", "The values of %s are a running total and so not independent: the standard errors are too small.", s.name)
	}
	f.series = append(f.series, s)
	return nil
}

func (f *fitting) checkAmount() error {
	count, unknowns := len(f.fitted), len(f.unknowns)
	switch {
	case count < unknowns && count < len(f.days):
		return study.BadInput("fit.until", fmt.Sprintf("%d observations lie before the end of %s, too few to fit %d values; choose a later day",
			count, f.Program.When(f.Until), unknowns))
	case count < unknowns:
		return study.BadInput("observed", fmt.Sprintf(
			"%d observations lie between day 0 and day %g, too few to fit %d values; add data, or check start_date and days",
			count, f.Program.Model.Days, unknowns))
	case f.Posterior && f.Loss == LeastSquares && count <= unknowns:
		return study.BadInput("observed", fmt.Sprintf(
			"%d observations leave none to tell how widely the data scatter; add data, fit fewer values, or use a loss for counts", count))
	case f.Posterior && len(f.days) > maxSampled:
		return study.BadInput("observed", fmt.Sprintf("there are %d observations; for a posterior use at most %d, such as weekly ones",
			len(f.days), maxSampled))
	case !math.IsInf(f.Until, 1) && count == len(f.days):
		f.warn("doubtful-fit", "No observation comes after %s, so all were fitted and none is left to check the fit against.",
			f.Program.When(f.Until))
	}
	return nil
}
