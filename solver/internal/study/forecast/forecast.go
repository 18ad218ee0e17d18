// Package forecast solves a scenario at many draws of its uncertain values, and keeps each draw's outcomes and the
// bands of its curves.
package forecast

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/internal/study"
)

// A Job is a forecast with checked input.
type Job struct {
	study.Subject
	// Rows has the values of Names for each draw.
	Rows      [][]float64
	Tolerance float64
	// NewScorer returns, for each worker, a function that writes a solution's outcomes, of which there are so many.
	NewScorer func() Scorer
	Outcomes  int
	Progress  study.Progress
}

// A Scorer writes the outcomes of a worker's last solution.
type Scorer func(dst []float64, w *study.Worker, s *meanfield.Solution)

// Futures are what a forecast found.
type Futures struct {
	// Outcomes is by outcome, then by draw. Failures is by draw, and nil for one that was solved.
	Outcomes [][]float64
	Failures []error
	// Passed counts, for each limit, the draws that do not keep it.
	Passed []int
	// Error is the largest error found in the draws that were solved again.
	Error float64
	Curves
}

// ErrUnsolved is the failure of a draw that is valid, but did not converge.
var ErrUnsolved = errors.New("the solve did not converge")

type drawer struct {
	*study.Worker
	score    Scorer
	outcomes []float64
	passed   []int
	scratch  []float64
}

type run struct {
	*Job
	*Futures
	atlas   *study.Atlas
	layout  layout
	drawers []*drawer
}

// Run solves every draw.
func (j *Job) Run(ctx context.Context) (*Futures, error) {
	r := &run{Job: j, Futures: &Futures{Outcomes: make([][]float64, j.Outcomes), Failures: make([]error, len(j.Rows))}}
	for k := range r.Futures.Outcomes {
		r.Futures.Outcomes[k] = make([]float64, len(j.Rows))
	}
	crew := study.NewCrew(r.hire)
	first, err := crew.First()
	if err != nil {
		return nil, err
	}
	meter := j.Progress.Start("Solving the futures", len(j.Rows))
	r.layout = newLayout(first.Program.Model)
	if err := r.survey(ctx, crew, first); err != nil {
		return nil, err
	}
	fill := func(ctx context.Context, d *drawer, draw int, row []float32) (bool, error) {
		defer meter.Step(0)
		return r.draw(ctx, d, draw, row)
	}
	bands, err := study.DrawBands(ctx, crew, len(j.Rows), r.layout.width(), fill)
	if err != nil {
		return nil, err
	}
	r.Curves, r.Passed = r.layout.curves(bands), make([]int, len(first.passed))
	for _, d := range r.drawers {
		for k, count := range d.passed {
			r.Passed[k] += count
		}
	}
	return r.Futures, r.check(ctx, crew)
}

func (r *run) hire() (*drawer, error) {
	w, err := r.NewWorker()
	if err != nil {
		return nil, err
	}
	d := &drawer{Worker: w, score: r.NewScorer(), outcomes: make([]float64, r.Job.Outcomes)}
	d.passed, r.drawers = make([]int, len(w.Program.Model.Regulator.Limits)), append(r.drawers, d)
	return d, nil
}

// survey makes the atlas of warm starts, from the draws' mean and then from a few of them.
func (r *run) survey(ctx context.Context, crew *study.Crew[*drawer], first *drawer) error {
	mean := make([]float64, len(r.Names))
	for _, row := range r.Rows {
		floats.AddScaled(mean, 1/float64(len(r.Rows)), row)
	}
	s, err := first.Solve(ctx, mean, r.options(first, mean))
	if err != nil || s.Verdict != meanfield.Converged {
		return ctx.Err()
	}
	// Without iterations there is nothing to save.
	if r.atlas = study.NewAtlas(s); s.Iterations == 0 {
		return nil
	}
	stakes := make([][]float64, min(len(r.Rows)/8, 40*len(r.Names), r.atlas.Capacity()))
	err = crew.Each(ctx, len(stakes), func(ctx context.Context, d *drawer, draw int) error {
		if s, err := d.Solve(ctx, r.Rows[draw], r.options(d, r.Rows[draw])); err == nil && s.Verdict == meanfield.Converged {
			stakes[draw] = r.atlas.Read(s)
		}
		return nil
	})
	var points [][]float64
	for draw, found := range stakes {
		if found != nil {
			points = append(points, r.Rows[draw])
		}
	}
	r.atlas = r.atlas.Learn(points, slices.DeleteFunc(stakes, func(found []float64) bool { return found == nil }))
	return err
}

func (r *run) options(d *drawer, values []float64) meanfield.Options {
	return meanfield.Options{Tolerance: r.Tolerance, Care: meanfield.Adapted, Warm: d.Guess(r.atlas, values)}
}

// solve falls back on the care of a single run, from scratch.
func (r *run) solve(ctx context.Context, d *drawer, draw int) (*meanfield.Solution, error) {
	s, err := d.Solve(ctx, r.Rows[draw], r.options(d, r.Rows[draw]))
	if err == nil && s.Verdict != meanfield.Converged {
		s, err = d.Solve(ctx, r.Rows[draw], meanfield.Options{Tolerance: r.Tolerance})
	}
	if err == nil && s.Verdict != meanfield.Converged {
		return nil, ErrUnsolved
	}
	return s, err
}

func (r *run) draw(ctx context.Context, d *drawer, draw int, row []float32) (bool, error) {
	s, err := r.solve(ctx, d, draw)
	if err == nil && s.Model.Days != r.layout.times[len(r.layout.times)-1] {
		return false, study.BadInput("days",
			"the horizon depends on an uncertain value, and futures of different lengths cannot be compared; give a plain number")
	}
	if err == nil {
		if d.score(d.outcomes, d.Worker, s); slices.ContainsFunc(d.outcomes, notFinite) {
			err = ErrUnsolved
		}
	}
	if err != nil {
		r.Failures[draw] = err
		return false, ctx.Err()
	}
	for k, outcome := range d.outcomes {
		r.Futures.Outcomes[k][draw] = outcome
	}
	for k, reading := range s.Limits {
		if !s.Model.Regulator.Limits[k].Kept(reading.Value) {
			d.passed[k]++
		}
	}
	r.layout.read(row, d, s)
	return true, nil
}

func notFinite(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }

// check measures the error of the draws that are least and greatest in the first outcome, which lie farthest from
// the reference, against solves that are verified and ten times as exact.
func (r *run) check(ctx context.Context, crew *study.Crew[*drawer]) error {
	ends, outcome := [2]int{-1, -1}, r.Futures.Outcomes[0]
	for draw, x := range outcome {
		if r.Failures[draw] == nil && (ends[0] < 0 || x < outcome[ends[0]]) {
			ends[0] = draw
		}
		if r.Failures[draw] == nil && (ends[1] < 0 || x > outcome[ends[1]]) {
			ends[1] = draw
		}
	}
	if ends[0] < 0 {
		return nil
	}
	var distances [2]float64
	err := crew.Each(ctx, len(ends), func(ctx context.Context, d *drawer, k int) error {
		s, err := r.solve(ctx, d, ends[k])
		if err != nil {
			return err
		}
		rough := meanfield.Solution{Totals: s.Totals, Mesh: s.Mesh.Extract(mesh.Columns{To: s.Model.Share.To})}
		rough.Terms, rough.Limits = slices.Clone(s.Terms), slices.Clone(s.Limits)
		exact, err := d.Solve(ctx, r.Rows[ends[k]], meanfield.Options{Tolerance: max(r.Tolerance/10, 1e-12), Warm: s.WarmStart()})
		if err == nil {
			distances[k] = exact.Distance(&rough) + exact.Error
		}
		return ctx.Err()
	})
	r.Error = max(distances[0], distances[1])
	return err
}
