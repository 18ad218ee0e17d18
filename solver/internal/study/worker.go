// Package study holds what the jobs of many solves share: a scenario that is compiled once and solved at many
// values, and the means to keep every core busy with such workers. The jobs are in the folders below.
//
// No solve depends on what its worker did before, so a job gives one result on any number of cores.
package study

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"cordon/solver/internal/compile"
	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/spec"
)

// A Subject is a scenario with some variables left free.
type Subject struct {
	Scenario spec.Scenario
	Names    []string
	// Adapts is false for free spread.
	Adapts bool
	// Held, if set, is a contract that takes the place of the fixed policy.
	Held *meanfield.Held
	// Optimum, if set, finds the best contract for each set of values instead.
	Optimum Optimiser
}

// An Optimiser solves a program under its best contract.
type Optimiser func(ctx context.Context, program *compile.Program, o meanfield.Options) (*meanfield.Solution, error)

// A Worker solves a subject again and again. Each goroutine needs its own.
type Worker struct {
	Program *compile.Program

	subject    Subject
	arena      mesh.Arena
	solver     *meanfield.Solver
	generation *model.NextGeneration
	guess      guess
}

// NewWorker compiles the subject. Any error is a [*spec.InputError].
func (s Subject) NewWorker() (*Worker, error) {
	program, err := compile.WithFree(s.Scenario, s.Names)
	if err != nil {
		return nil, err
	}
	return &Worker{Program: program, subject: s}, nil
}

// Bind gives the variables new values, and voids the last solution. Any error is a [*spec.InputError].
func (w *Worker) Bind(values []float64) error {
	if err := w.Program.Bind(values); err != nil {
		return err
	}
	if m := w.Program.Model; w.solver == nil || w.solver.Model() != m {
		w.solver, w.generation = meanfield.NewSolver(m, w.subject.Adapts), nil
	}
	w.arena.Reset()
	return nil
}

// Solve binds some values and solves for them. The solution is valid until the next call. Values that make the
// scenario faulty give a [*spec.InputError].
func (w *Worker) Solve(ctx context.Context, values []float64, o meanfield.Options) (s *meanfield.Solution, err error) {
	if err := w.Bind(values); err != nil {
		return nil, err
	}
	switch o.Arena = &w.arena; {
	case w.subject.Held != nil:
		s, err = w.solver.Hold(ctx, w.subject.Held, o)
	case w.subject.Optimum != nil:
		s, err = w.subject.Optimum(ctx, w.Program, o)
	default:
		s, err = w.solver.Solve(ctx, o)
	}
	if err != nil {
		return nil, Located(err)
	}
	return s, nil
}

// Instant is scratch space for reading the last solution.
func (w *Worker) Instant() (*model.Instant, *model.Aims) { return w.solver.Instant() }

// R0 is that of the values last bound.
func (w *Worker) R0() float64 {
	if w.generation == nil {
		w.generation = model.NewNextGeneration(w.Program.Model)
	}
	w.generation.Reload()
	return w.generation.Basic()
}

// Located turns a formula's fault on the way into the bad input that it is.
func Located(err error) error {
	if fault := (*model.Fault)(nil); errors.As(err, &fault) {
		return BadInput(fault.Key, fault.Error())
	}
	return err
}

// BadInput returns the error for one problem.
func BadInput(key, message string) error {
	return &spec.InputError{Problems: []spec.Problem{{Key: key, Message: message}}}
}

// Invalid returns the first problem of an error that is about input.
func Invalid(err error) (spec.Problem, bool) {
	if bad := (*spec.InputError)(nil); errors.As(err, &bad) && len(bad.Problems) > 0 {
		return bad.Problems[0], true
	}
	return spec.Problem{}, false
}

// Describe words some values for a message.
func Describe(names []string, values []float64) string {
	const most = 6
	var parts []string
	for k, name := range names[:min(len(names), most)] {
		parts = append(parts, fmt.Sprintf("%s at %.4g", name, values[k]))
	}
	if len(names) > most {
		parts = append(parts, "…")
	}
	return strings.Join(parts, ", ")
}
