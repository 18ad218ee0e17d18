package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A sweepStep is one point before it is solved.
type sweepStep struct {
	set map[string]float64
	// scenario is made when needed, as thousands of large ones would not fit in memory.
	scenario func() (Scenario, error)
}

func (j *job) sweep() (*Result, error) {
	s := j.settings.Sweep
	layout := &Sweep{Axes: slices.Clone(s.Axes), Tornado: s.Tornado, Outcome: cmp.Or(s.Outcome, "infections")}
	if err := j.checkOutcome(layout.Outcome); err != nil {
		return nil, err
	}
	plan := j.gridSteps
	if s.Tornado {
		plan = j.tornadoSteps
	}
	steps, err := plan()
	if err != nil {
		return nil, err
	}
	r, err := j.variant(j.ctx, j.scenario, j.chosenTolerance)
	if err != nil {
		return nil, err
	}
	r.Kind, r.Sweep, r.Points = KindSweep, layout, make([]SweepPoint, len(steps))
	err = j.onAllCores("Sweeping", len(steps), func(ctx context.Context, i int) (outcome float64, err error) {
		r.Points[i], err = j.solveStep(ctx, steps[i])
		outcome, _ = r.Points[i].Summary.Figure(layout.Outcome)
		return outcome, err
	})
	if err != nil {
		return nil, err
	}
	if failed := len(slices.DeleteFunc(slices.Clone(r.Points), func(p SweepPoint) bool { return p.Converged })); failed > 0 {
		r.Converged, r.Status = false, fmt.Sprintf("not converged at %d of %d points, which are marked; each says why", failed, len(steps))
	}
	for _, p := range r.Points {
		if p.Converged {
			r.ErrorEstimate = max(r.ErrorEstimate, p.ErrorEstimate)
		}
	}
	return r, nil
}

func (j *job) solveStep(ctx context.Context, step sweepStep) (SweepPoint, error) {
	point := SweepPoint{Set: step.set}
	scenario, err := step.scenario()
	var r *Result
	if err == nil {
		r, err = j.variant(ctx, scenario, j.chosenTolerance)
	}
	if bad := (*InputError)(nil); errors.As(err, &bad) {
		point.Status, point.Invalid = bad.Error(), true
		return point, nil
	}
	if err != nil {
		return point, err
	}
	point.Converged, point.ErrorEstimate, point.Summary = r.Converged, r.ErrorEstimate, r.Summary
	if !r.Converged {
		point.Status = r.Status
	}
	return point, nil
}

func (j *job) checkOutcome(outcome string) error {
	var names []string
	for _, f := range new(Summary).figures() {
		names = append(names, f.name)
	}
	for _, state := range j.scenario.States {
		names = append(names, "final."+state.Name)
	}
	return oneOf("outcome", outcome, "", names)
}

func (j *job) gridSteps() ([]sweepStep, error) {
	axes := j.settings.Sweep.Axes
	if len(axes) < 1 || len(axes) > 2 {
		return nil, badInput("sweep.axes", fmt.Sprintf("%d ranges are given; vary one parameter or two, or ask for a tornado", len(axes)))
	}
	sets, first := []map[string]float64{{}}, ""
	for k, axis := range axes {
		name, err := j.checkAxis(axis, len(sets))
		if err == nil && name == first {
			err = errors.New("both ranges vary the same thing; change one")
		}
		if err != nil {
			return nil, badInput(fmt.Sprintf("sweep.axes[%d]", k+1), err.Error())
		}
		var longer []map[string]float64
		for _, set := range sets {
			for i := range axis.Count {
				point := map[string]float64{axis.Name: axis.value(i)}
				for other, x := range set {
					point[other] = x
				}
				longer = append(longer, point)
			}
		}
		sets, first = longer, name
	}
	steps := make([]sweepStep, len(sets))
	for i, set := range sets {
		steps[i] = sweepStep{set: set, scenario: func() (Scenario, error) { return with(j.scenario, set) }}
	}
	return steps, nil
}

// checkAxis returns the proper name of what an axis varies.
func (j *job) checkAxis(axis Axis, others int) (string, error) {
	v, err := j.scenario.Variable(axis.Name)
	if err != nil {
		return "", err
	}
	if axis.Count < 1 || axis.Count > maxSweepPoints/others {
		return "", fmt.Errorf("%d values are asked for; give at least 1, and at most %d points in all", axis.Count, maxSweepPoints)
	}
	for _, end := range []float64{axis.From, axis.To} {
		if !(math.Abs(end) <= maxAmount) {
			return "", fmt.Errorf("the range ends at %g; give numbers from %g to %g", end, -maxAmount, maxAmount)
		}
	}
	for _, end := range []float64{axis.From, axis.To} {
		s, err := with(j.scenario, map[string]float64{axis.Name: end})
		if err == nil {
			_, err = Inspect(s)
		}
		if err != nil {
			return "", fmt.Errorf("with %s at %g, %w", v.Name, end, err)
		}
	}
	return v.Name, nil
}

// value is rounded to twelve digits, so that a range from 1.5 to 4 has 1.7 and not a neighbour of it.
func (a Axis) value(i int) float64 {
	if i == 0 {
		return a.From
	}
	return tidy(a.From + (a.To-a.From)*float64(i)/float64(a.Count-1))
}

func tidy(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 12, 64), 64)
	return rounded
}

// tornadoSteps scales each parameter down and up. One that differs between groups is scaled in all.
func (j *job) tornadoSteps() ([]sweepStep, error) {
	s := j.settings.Sweep
	spread := cmp.Or(s.Spread, 0.1)
	switch {
	case len(s.Axes) > 0:
		return nil, badInput("sweep.axes", "a tornado varies every parameter; give either ranges or a tornado")
	case !(spread > 0 && spread < 1):
		return nil, badInput("sweep.spread", fmt.Sprintf("the spread is %g; give a part between 0 and 1, such as 0.1", spread))
	case len(j.scenario.Parameters) == 0:
		return nil, badInput("parameters", "a tornado varies the parameters, and there are none; add some, and use them in formulas")
	}
	var steps []sweepStep
	values := j.program.Parameters()
	for k, p := range j.scenario.Parameters {
		for _, factor := range []float64{1 - spread, 1 + spread} {
			scaled, mean := make([]string, len(values[p.Name])), 0.0
			for g, x := range values[p.Name] {
				scaled[g], mean = string(exactNumber(tidy(x*factor))), mean+x*factor/float64(len(scaled))
			}
			steps = append(steps, sweepStep{set: map[string]float64{p.Name: finite(tidy(mean))}, scenario: func() (Scenario, error) {
				moved := j.scenario.Clone()
				if moved.Parameters[k].Value = Number(scaled[0]); len(scaled) > 1 {
					moved.Parameters[k].Value = Number("[" + strings.Join(scaled, ", ") + "]")
				}
				return moved, nil
			}})
		}
	}
	return steps, nil
}
