// Package sweep lays out the points of a grid or a tornado, and solves them all.
package sweep

import (
	"context"
	"slices"

	"cordon/solver/internal/compile"
	"cordon/solver/internal/study"
	"cordon/solver/spec"
)

// A Plan is a sweep with checked input.
type Plan struct {
	Points   []Point
	Warnings []compile.Warning
}

// A Point is one solve.
type Point struct {
	// Set says where it lies.
	Set map[string]float64

	family *family
	values []float64
}

// The points of a family share one program, in which some variables are free.
type family struct {
	// scenario is made when needed, as thousands of large ones would not fit in memory.
	scenario func() spec.Scenario
	names    []string
}

// A Bench solves the points that fall to one core.
type Bench struct {
	subject study.Subject
	family  *family
	// workers are for the scenario as it is, and without its policy. Kept lists the values that the second has.
	workers [2]*study.Worker
	kept    []int
}

// Each calls solve for every point, on all cores.
func (p *Plan) Each(ctx context.Context, subject study.Subject, solve func(ctx context.Context, b *Bench, i int) error) error {
	crew := study.NewCrew(func() (*Bench, error) { return &Bench{subject: subject}, nil })
	return crew.Each(ctx, len(p.Points), solve)
}

// Worker returns a worker, and the values to solve it at for a point. Any error is a [*spec.InputError].
func (b *Bench) Worker(p *Point) (w *study.Worker, values []float64, err error) {
	if b.family != p.family {
		b.family, b.workers = p.family, [2]*study.Worker{}
	}
	if b.workers[0] == nil {
		subject := b.subject
		subject.Scenario, subject.Names = p.family.scenario(), p.family.names
		b.workers[0], err = subject.NewWorker()
	}
	return b.workers[0], p.values, err
}

// WithoutPolicy is Worker for the equilibrium without any policy, and must follow it.
func (b *Bench) WithoutPolicy(p *Point) (w *study.Worker, values []float64, err error) {
	if b.workers[1] == nil {
		subject := study.Subject{Scenario: p.family.scenario().WithoutPolicy(), Adapts: true}
		b.kept = b.kept[:0]
		for k, name := range p.family.names {
			if _, err := subject.Scenario.Variable(name); err == nil {
				subject.Names, b.kept = append(subject.Names, name), append(b.kept, k)
			}
		}
		b.workers[1], err = subject.NewWorker()
	}
	values = slices.Grow(values, len(b.kept))
	for _, k := range b.kept {
		values = append(values, p.values[k])
	}
	return b.workers[1], values, err
}
