package meanfield

import (
	"context"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/grid"
	"cordon/solver/internal/model"
	"cordon/solver/internal/vec"
)

// EulerOptions are the inputs of Algorithm 3.
type EulerOptions struct {
	Options
	Step   float64
	Sweeps int
	// FreeSpread leaves out the backward equation.
	FreeSpread bool
}

// euler holds one row at each multiple of the step, and at the horizon.
type euler struct {
	*Game
	times []float64
	rows  [][]float64
	drift []float64
}

// Euler is the paper's Algorithm 3: explicit Euler steps, forward and backward in turn, until
// neither the shares nor the values change by more than the tolerance. It leaves Error to the caller.
func Euler(ctx context.Context, m *model.Model, o EulerOptions) (*Solution, error) {
	e := newEuler(underPolicy(ctx, m, o.Options), o.Step)
	course := Course{Verdict: Unsettled}
	record := course.Recorder(o.Options)
	for course.Iterations < o.Sweeps && course.Verdict != Converged {
		change, ok := e.forward()
		if o.FreeSpread {
			change = 0
		} else {
			change = max(change, e.backward())
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		record(change)
		if !ok {
			course.Verdict = Inaccurate
			break
		}
		if change <= o.Tolerance {
			course.Verdict = Converged
		}
	}
	s := e.solution()
	s.Course = course
	return s, s.Score(ctx)
}

func newEuler(g *Game, step float64) *euler {
	e := &euler{Game: g, drift: make([]float64, g.Cells())}
	steps, width := int(math.Max(1, math.Ceil(g.Days/step-1e-9))), g.Value.To
	values := make([]float64, (steps+1)*width)
	for k := range steps + 1 {
		t, row := min(float64(k)*step, g.Days), values[k*width:(k+1)*width]
		copy(g.Level.Of(row), e.levelAt(t+1e-9*step))
		e.times, e.rows = append(e.times, t), append(e.rows, row)
	}
	copy(g.Share.Of(e.rows[0]), g.Initial)
	copy(g.Value.Of(e.rows[steps]), g.Terminal)
	return e
}

func (e *euler) cancelled(step int) bool { return step%256 == 0 && e.ctx.Err() != nil }

// forward returns the largest change of a share, and whether the step was short enough to keep
// all shares from falling below 0.
func (e *euler) forward() (change float64, ok bool) {
	ok = true
	for k, row := range e.rows {
		share := e.Share.Of(row)
		e.respond(row, share)
		if k == len(e.rows)-1 || e.cancelled(k) {
			break
		}
		e.Drift(e.drift, share, e.Contact.Of(row), e.Forces.Of(row))
		vec.AddScaled(e.drift, share, e.times[k+1]-e.times[k], e.drift)
		if floats.Min(e.drift) < -1e-12 {
			ok = false
			for i, p := range e.drift {
				e.drift[i] = max(p, 0)
			}
			floats.Scale(1/floats.Sum(e.drift), e.drift)
		}
		change = max(change, replace(e.Share.Of(e.rows[k+1]), e.drift))
	}
	return change, ok
}

// backward returns the largest change of a value.
func (e *euler) backward() (change float64) {
	for k := len(e.rows) - 1; !e.cancelled(k); k-- {
		row := e.rows[k]
		e.stakesOf(e.Stake.Of(row), e.Value.Of(row))
		if k == 0 {
			break
		}
		e.bestValueRate(e.drift, e.Value.Of(row), row)
		vec.AddScaled(e.drift, e.Value.Of(row), e.times[k]-e.times[k-1], e.drift)
		change = max(change, replace(e.Value.Of(e.rows[k-1]), e.drift))
	}
	return change
}

func replace(old, next []float64) (change float64) {
	change = floats.Distance(old, next, math.Inf(1))
	copy(old, next)
	return change
}

// solution reports the method's own sums, and lays its steps on a grid for the curves.
func (e *euler) solution() *Solution {
	e.Grid = grid.New(e.Value.To, e.Policy.Time, min(e.Days/200, 2/e.stiffest()), nil)
	s := e.Solution(PolicyPayment)
	s.Totals = Totals{Terms: make([]float64, len(e.Regulator.Terms))}
	passed := make([][]float64, len(e.rows))
	passed[0] = make([]float64, len(e.Edges))
	for k, row := range e.rows {
		share, last := e.Share.Of(row), k == len(e.rows)-1
		if infectious := e.InfectiousShare(share); infectious > s.Peak {
			s.Peak, s.PeakDay = infectious, e.times[k]
		}
		days := 1.0
		if !last {
			days = e.times[k+1] - e.times[k]
			s.AddDays(e.Model, days, share, e.Level.Of(row), e.Contact.Of(row))
			passed[k+1] = slices.Clone(passed[k])
			e.Flows(passed[k+1], share, e.Contact.Of(row), e.Forces.Of(row))
			vec.AddScaled(passed[k+1], passed[k], days, passed[k+1])
		}
		s.AddTerms(e.Model, days, share, last)
	}
	e.resample(s.Grid, e.rows)
	s.passed = s.Grid.Like(len(e.Edges))
	e.resample(s.passed, passed)
	e.Announce(e.Policy)
	s.Infections = floats.Sum(s.passed.Last()[:e.Contacts])
	s.payByPolicy(e.Share.Of(s.Grid.Last()))
	return s
}

func (e *euler) stiffest() float64 {
	highest := 0.0
	for _, row := range e.rows {
		highest = max(highest, e.stiffness(row))
	}
	// A step that is too long for its rates is no reason for a mesh finer than itself.
	return min(highest, 1/e.times[1])
}

// resample interpolates linearly, but keeps contact factors on their own side of a change of policy.
func (e *euler) resample(g *grid.Grid, rows [][]float64) {
	for k := range g.Panels {
		p := &g.Panels[k]
		for point := range grid.Points {
			t := p.Time(point)
			next := 1 + sort.Search(len(e.times)-2, func(i int) bool { return t < e.times[i+1] })
			along := (t - e.times[next-1]) / (e.times[next] - e.times[next-1])
			row := p.Row(point)
			floats.ScaleTo(row, 1-along, rows[next-1])
			floats.AddScaled(row, along, rows[next])
			if g == e.Grid && !slices.Equal(e.Level.Of(rows[next-1]), e.Level.Of(rows[next])) {
				held := rows[next-1]
				if slices.Equal(e.Level.Of(rows[next]), e.levelAt(p.Time(2))) {
					held = rows[next]
				}
				copy(e.Contact.Of(row), e.Contact.Of(held))
			}
		}
	}
}

func (e *euler) levelAt(t float64) []float64 { return e.Policy.Level[e.Policy.Step(t)] }
