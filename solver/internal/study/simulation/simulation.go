// Package simulation draws many finite populations under the controls of a mean-field solution, and sums them up.
package simulation

import (
	"context"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/internal/numeric/parallel"
	"cordon/solver/internal/particles"
	"cordon/solver/internal/policy"
)

// Options shape a simulation.
type Options struct {
	// People, Agents and Comply are those of [particles.Options].
	People, Agents int
	Comply         bool
	Repeats        int
	Seed           uint64
	// Progress, if set, hears of each repeat as it ends, never concurrently.
	Progress func(done int, infections float64)
}

// Columns lays out what is recorded at each report time. Limits holds each limit's gauge, or else its running total.
type Columns struct{ Level, Share, Action, Passed, Shown, Limits, Incidence mesh.Columns }

// An Ensemble is the outcome of all repeats.
type Ensemble struct {
	Columns
	Times   []float64
	Repeats []Repeat
	// Ceilings lists the cost terms that have one.
	Ceilings []int

	options  Options
	solution *meanfield.Solution
	model    *model.Model
	controls model.Controls
	// means holds one record for each of Times.
	means []float64
	// counts has a row for each repeat, with the people in each state, time by time, until sortCounts puts each column
	// in order. Beyond 16 million they are rounded to seven digits.
	counts      [][]float32
	populations sync.Pool
}

// Run simulates a solution, and records the populations at some times, which must include its Changes and both
// ends. A formula that fails in some repeat gives a [*model.Fault].
func Run(ctx context.Context, s *meanfield.Solution, times []float64, o Options) (*Ensemble, error) {
	return RunUnder(ctx, s, s.Controls(grid(s.Model, times)), times, o)
}

// RunUnder is Run under given controls, whose steps have an edge at each of the times.
func RunUnder(ctx context.Context, s *meanfield.Solution, c model.Controls, times []float64, o Options) (*Ensemble, error) {
	m := s.Model
	e := &Ensemble{Columns: columns(m), Times: times, Repeats: make([]Repeat, o.Repeats), options: o, solution: s, model: m, controls: c}
	e.counts = make([][]float32, o.Repeats)
	for k, term := range m.Regulator.Terms {
		if term.Above > 0 && !term.Final {
			e.Ceilings = append(e.Ceilings, k)
		}
	}
	if err := e.runLanes(ctx); err != nil {
		return nil, err
	}
	if err := e.sortCounts(ctx); err != nil {
		return nil, err
	}
	return e, nil
}

func columns(m *model.Model) (c Columns) {
	c.Level = mesh.Columns{To: m.Cells()}
	c.Share = c.Level.Then(m.Cells())
	c.Action = c.Share.Then(m.Action.Len())
	c.Passed = c.Action.Then(len(m.Edges))
	c.Shown = c.Passed.Then(len(m.Shown.Values))
	c.Limits = c.Shown.Then(len(m.Regulator.Limits))
	c.Incidence = c.Limits.Then(1)
	return c
}

// grid divides the report times into steps that are short enough to hold the controls constant. It has an edge
// at each end of a period, since the mean field's rules may hide one that a repeat's do not.
func grid(m *model.Model, times []float64) []float64 {
	const leastSteps = 400
	parts, cuts := (leastSteps-1)/(len(times)-1)+1, []float64{m.Regulator.From}
	for k, end := range times[1:] {
		for part := range parts {
			cuts = append(cuts, end-(end-times[k])*float64(part)/float64(parts))
		}
	}
	return policy.TidyCuts(m.Policy.AppendDates(cuts), 0, m.Days)
}

// runLanes deals the repeats out to lanes, each with sums of its own. The lanes depend on the problem alone, so
// the number of cores changes neither the rounding nor which fault is reported.
func (e *Ensemble) runLanes(ctx context.Context) error {
	const mostLanes, leastLanes, mostValues = 64, 4, 16_000_000
	size := len(e.Times) * e.Incidence.To
	lanes := min(len(e.Repeats), mostLanes, max(leastLanes, mostValues/size))
	sums := make([][]float64, lanes)
	var (
		reporting sync.Mutex
		fault     *model.Fault
	)
	done, failed := 0, len(e.Repeats)
	// finish reports whether a repeat's lane has a next one that could still matter.
	finish := func(i int, found *model.Fault) bool {
		reporting.Lock()
		defer reporting.Unlock()
		if found != nil && i < failed {
			failed, fault = i, found
		}
		if done++; e.options.Progress != nil && fault == nil && ctx.Err() == nil {
			e.options.Progress(done, e.Repeats[i].Infections)
		}
		return i+lanes < failed
	}
	err := parallel.For(ctx, lanes, func(ctx context.Context, lane int) error {
		sums[lane] = make([]float64, size)
		w := e.borrow()
		defer e.populations.Put(w)
		for i, more := lane, true; more && ctx.Err() == nil; i += lanes {
			w.run(ctx, i, sums[lane])
			more = finish(i, w.Fault)
		}
		return nil
	})
	if err != nil {
		return err
	}
	if fault != nil {
		return fault
	}
	for _, sum := range sums[1:] {
		floats.Add(sums[0], sum)
	}
	e.means = sums[0]
	for k := range e.means {
		e.means[k] /= float64(len(e.Repeats))
	}
	return nil
}

// borrow reuses a worker from an earlier lane, as its accounts can fill a hundred megabytes.
func (e *Ensemble) borrow() *worker {
	if w, ok := e.populations.Get().(*worker); ok {
		return w
	}
	m, o := e.model, e.options
	rulesUntil, ledger := m.Regulator.From, particles.Ledger(0)
	switch e.solution.Pay {
	case meanfield.PolicyPayment:
		rulesUntil = m.Days
	case meanfield.AccountPayment:
		ledger = particles.Contract
	}
	if m.PaysBenefits() {
		ledger |= particles.Benefits
	}
	w := &worker{
		Population: particles.New(m, particles.Options{People: o.People, Agents: o.Agents, Comply: o.Comply, RulesUntil: rulesUntil}),
		ensemble:   e, shown: m.NewEvaluator(&m.Shown), before: make([]int, len(m.Edges)),
	}
	w.Tallies = []particles.Tally{particles.NewTally(m, m.InfectiousCells)}
	for _, k := range e.Ceilings {
		w.Tallies = append(w.Tallies, particles.NewTally(m, m.Regulator.Terms[k].Cells))
	}
	if ledger != 0 {
		w.Accounts = particles.NewAccounts(m, o.Agents, ledger)
	}
	return w
}

// Mean returns the mean record at one of Times, laid out by Columns.
func (e *Ensemble) Mean(time int) []float64 { return e.record(e.means, time) }

func (e *Ensemble) record(all []float64, time int) []float64 {
	return slices.Clip(all[time*e.Incidence.To : (time+1)*e.Incidence.To])
}
