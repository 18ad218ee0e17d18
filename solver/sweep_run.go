package solver

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/study"
	"cordon/solver/internal/study/sweep"
)

const costPerDeathAverted = "cost_per_death_averted"

func (j *job) sweep() (*Result, error) {
	s := j.settings.Sweep
	layout := &Sweep{Axes: slices.Clone(s.Axes), Tornado: s.Tornado, Outcome: cmp.Or(s.Outcome, "infections")}
	plan, err := j.sweepPlan(layout.Outcome)
	if err != nil {
		return nil, err
	}
	r, err := j.variant(j.ctx, j.scenario, j.chosenTolerance)
	if err != nil {
		return nil, err
	}
	r.Kind, r.Sweep, r.Points = KindSweep, layout, make([]SweepPoint, len(plan.Points))
	for _, w := range plan.Warnings {
		r.Warnings = append(r.Warnings, Warning(w))
	}
	meter := j.progress().Start("Trying other values", len(r.Points))
	err = plan.Each(j.ctx, j.subject(), func(ctx context.Context, bench *sweep.Bench, i int) (err error) {
		r.Points[i], err = j.solvePoint(ctx, bench, &plan.Points[i])
		outcome, _ := r.Points[i].Summary.Figure(layout.Outcome)
		meter.Step(outcome)
		return err
	})
	if err != nil {
		return nil, err
	}
	failed := 0
	for _, p := range r.Points {
		if !p.Converged {
			failed++
			continue
		}
		r.ErrorEstimate = max(r.ErrorEstimate, p.ErrorEstimate)
	}
	if failed > 0 {
		r.Converged, r.Status = false, fmt.Sprintf("not converged at %d of %d points, which are marked; each says why", failed, len(r.Points))
	}
	return r, nil
}

func (j *job) sweepPlan(outcome string) (*sweep.Plan, error) {
	s, outcomes := j.settings.Sweep, j.outcomeNames()
	if j.pricesLives() {
		outcomes = append(outcomes, costPerDeathAverted)
	} else if outcome == costPerDeathAverted {
		return nil, badInput("outcome", "this needs a scenario with a currency and a deceased state; add them, or choose another")
	}
	switch err := oneOf("outcome", outcome, "", outcomes); {
	case err != nil:
		return nil, err
	case s.Tornado && len(s.Axes) > 0:
		return nil, badInput("sweep.axes", "a tornado varies every parameter; give either ranges or a tornado")
	case s.Tornado:
		return sweep.Tornado(j.scenario, j.program, cmp.Or(s.Spread, 0.1))
	}
	var axes []sweep.Axis
	for _, axis := range s.Axes {
		axes = append(axes, sweep.Axis(axis))
	}
	return sweep.Grid(j.scenario, axes)
}

func (j *job) pricesLives() bool {
	return j.scenario.Currency != "" && slices.Contains(j.model.Deceased, true)
}

// solvePoint solves from scratch and verifies, so that a point equals the single run.
func (j *job) solvePoint(ctx context.Context, bench *sweep.Bench, at *sweep.Point) (SweepPoint, error) {
	o := meanfield.Options{Tolerance: j.settings.Tolerance}
	if j.settings.Regime.kind() == KindOptimise {
		// An optimum's default depends on the problem.
		o.Tolerance = j.chosenTolerance
	}
	w, values, err := bench.Worker(at)
	var point SweepPoint
	if err == nil {
		point, err = j.pointAt(ctx, w, values, o)
	}
	if _, invalid := study.Invalid(err); invalid {
		return SweepPoint{Set: at.Set, Status: err.Error(), Invalid: true}, nil
	}
	if point.Set = at.Set; err != nil || !j.pricesLives() {
		return point, err
	}
	// Where that regime has no solution, the point itself still stands.
	if w, values, err = bench.WithoutPolicy(at); err == nil {
		if other, err := j.pointAt(ctx, w, values, meanfield.Options{Tolerance: j.settings.Tolerance}); err == nil && other.Converged {
			point.NoPolicy = &other.Summary
		}
	}
	return point, ctx.Err()
}

func (j *job) pointAt(ctx context.Context, w *study.Worker, values []float64, o meanfield.Options) (SweepPoint, error) {
	s, err := w.Solve(ctx, values, o)
	if err != nil {
		return SweepPoint{}, err
	}
	r := Result{Converged: s.Verdict == meanfield.Converged, Status: statuses[s.Verdict], ErrorEstimate: s.Error}
	r.Summary.fill(&j.scenario, w.Program.Model, &s.Totals, s.Final(), w.R0())
	if r.keepFinite(); r.Converged {
		r.Status = ""
	}
	moved := job{scenario: j.scenario, model: w.Program.Model}
	return SweepPoint{Converged: r.Converged, Status: r.Status, ErrorEstimate: r.ErrorEstimate, Summary: r.Summary, Limits: moved.limits(s.Limits)}, nil
}

// WarningsOnSetting says what is lost if [Scenario.Set] gives a variable a value, such as its pattern over the groups.
func WarningsOnSetting(s Scenario, name string, value Number) (warnings []Warning) {
	before, err := s.Variable(name)
	moved := s.Clone()
	if err != nil || moved.Set(name, value) != nil {
		return nil
	}
	after, _ := moved.Variable(name)
	before.ByGroup, before.Varies = before.ByGroup && !after.ByGroup && value.Items() == nil, before.Varies && !after.Varies
	for _, w := range sweep.Losses(s, before) {
		warnings = append(warnings, Warning(w))
	}
	return warnings
}
