// Package robust finds one plan for many draws, and sets it beside its rivals.
package robust

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"cordon/solver/internal/contract"
	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/parallel"
	"cordon/solver/internal/policy"
	"cordon/solver/internal/study"
	"cordon/solver/internal/study/draws"
	"cordon/solver/spec"
)

// A Job is one robust plan for a scenario that has review dates.
type Job struct {
	Scenario spec.Scenario
	Model    *model.Model
	// Central is the flat optimum of the model.
	Central      *contract.Optimum
	Draws, Fresh draws.Table
	// Tolerance may be 0, for the default.
	Tolerance, Confidence float64
	Progress              study.Progress
}

// An Outcome is the robust plan with its record.
type Outcome struct {
	meanfield.Convergence
	Plan   policy.Schedule
	Prices []float64
	// Held is the plan, for solves under it. Central is the model's own solution under it.
	Held    *meanfield.Held
	Central *meanfield.Solution

	Own, CentralPlan, Fixed, Fresh Record
	// FirstFault says why a draw was invalid, if any was.
	FirstFault string
	// WorthOfKnowing is the mean saving of so many Known draws under their own optima.
	WorthOfKnowing float64
	Known          int
}

// Run finds the plan.
func (j *Job) Run(ctx context.Context) (*Outcome, error) {
	out := new(Outcome)
	workers, err := j.bind(out)
	if err != nil {
		return nil, err
	}
	models := make([]*model.Model, len(workers))
	for i, w := range workers {
		models[i] = w.Program.Model
	}
	j.Progress.Start("Finding the robust plan", 0)
	o := contract.RobustOptions{Options: meanfield.Options{Tolerance: j.Tolerance}, Start: j.Central.Plan, Confidence: j.Confidence, ForEach: study.ForEach(ctx)}
	if j.Progress != nil {
		o.Progress = func(iteration int, value float64) { j.Progress("Finding the robust plan", iteration, 0, value) }
	}
	found, err := contract.Robust(ctx, j.Model, models, o)
	if err != nil {
		return nil, err
	}
	out.Convergence, out.Plan, out.Prices, out.Held = found.Convergence, found.Plan, found.Prices, &meanfield.Held{Plan: &found.Plan}
	entries := make([]*entry, len(j.Draws.Rows))
	for i, s := range found.Draws {
		entries[i] = newEntry(workers[i], s)
	}
	out.Own = average(j.Model, entries)
	if out.Central, err = meanfield.NewSolver(j.Model, true).Hold(ctx, out.Held, meanfield.Options{Tolerance: cmp.Or(j.Tolerance, 1e-6)}); err != nil {
		return nil, err
	}
	out.Central.Cuts = slices.Concat(out.Central.Cuts, found.Plan.Time)
	if err := j.addRivals(ctx, out); err != nil {
		return nil, err
	}
	return out, j.addWorthOfKnowing(ctx, out, models, found.Draws)
}

// bind returns a worker for each valid draw.
func (j *Job) bind(out *Outcome) (workers []*study.Worker, err error) {
	for _, row := range j.Draws.Rows {
		w, err := study.Subject{Scenario: j.Scenario, Names: j.Draws.Names, Adapts: true}.NewWorker()
		if err != nil {
			return nil, err
		}
		if problem, invalid := study.Invalid(w.Bind(row)); !invalid {
			workers = append(workers, w)
		} else if out.FirstFault == "" {
			out.FirstFault = fmt.Sprintf("with %s, %s: %s.", study.Describe(j.Draws.Names, row), problem.Key, problem.Message)
		}
	}
	if 2*len(workers) < len(j.Draws.Rows) {
		return nil, study.BadInput("parameters", "most draws are invalid, so narrow the ranges; "+out.FirstFault)
	}
	return workers, nil
}

func (j *Job) addRivals(ctx context.Context, out *Outcome) (err error) {
	meter := j.Progress.Start("Checking the plan against its rivals", 2*len(j.Draws.Rows)+len(j.Fresh.Rows))
	if out.CentralPlan, err = j.record(ctx, j.Draws, &meanfield.Held{Plan: &j.Central.Plan}, meter); err != nil {
		return err
	}
	if out.Fixed, err = j.record(ctx, j.Draws, nil, meter); err != nil {
		return err
	}
	out.Fresh, err = j.record(ctx, j.Fresh, out.Held, meter)
	return err
}

// addWorthOfKnowing optimises some draws, spread evenly from the cheapest under the robust plan to the dearest. Each
// starts from the central optimum and from the robust plan.
func (j *Job) addWorthOfKnowing(ctx context.Context, out *Outcome, models []*model.Model, solutions []*meanfield.Solution) error {
	// An optimum costs as much as a hundred equilibria, so a large model gets few.
	const fewest, affordableCells = 6, 160
	order := make([]int, len(models))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(solutions[a].CompensatedCost(), solutions[b].CompensatedCost()) })
	count := min(len(models), max(fewest, affordableCells/j.Model.Cells()))
	savings, known, meter := make([]float64, count), make([]bool, count), j.Progress.Start("Finding what knowing the truth is worth", count)
	err := parallel.For(ctx, count, func(ctx context.Context, k int) error {
		i := order[(2*k+1)*len(order)/(2*count)]
		o := contract.Options{Options: meanfield.Options{Tolerance: 1e-3}, Flat: true, Alone: true, Schedules: []policy.Schedule{j.Central.Plan, out.Plan}}
		if best, err := contract.Best(ctx, models[i], o); err == nil && best.Verdict == meanfield.Converged {
			savings[k], known[k] = solutions[i].CompensatedCost()-best.CompensatedCost(), true
		}
		meter.Step(savings[k])
		return nil
	})
	for k, saving := range savings {
		if known[k] {
			out.Known++
			out.WorthOfKnowing += (saving - out.WorthOfKnowing) / float64(out.Known)
		}
	}
	return err
}
