package meanfield

import (
	"context"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/model"
	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/internal/numeric/vec"
	"cordon/solver/internal/policy"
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
	times    []float64
	rows     [][]float64
	drift    []float64
	watches  model.Evaluator
	switches switches
}

// Euler is the paper's Algorithm 3: explicit Euler steps, forward and backward in turn, until neither the shares
// nor the values change by more than the tolerance. Rules switch on its steps. It leaves Error to the caller.
func Euler(ctx context.Context, m *model.Model, o EulerOptions) (*Solution, error) {
	e := newEuler(NewGame(ctx, m, nil), o.Step)
	if o.FreeSpread {
		e.Behave = e.Comply
	}
	log := NewConvergence(o.Options)
	log.Verdict = Unsettled
	for log.Iterations < o.Sweeps && log.Verdict != Converged {
		change, ok := e.forward()
		if o.FreeSpread {
			change = 0
		} else {
			change = max(change, e.backward())
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		log.Record(change)
		if !ok {
			log.Verdict = Inaccurate
			break
		}
		if change <= o.Tolerance {
			log.Verdict = Converged
		}
	}
	s := e.solution()
	s.Convergence = log
	return s.Finish(ctx)
}

func newEuler(g *Game, step float64) *euler {
	e := &euler{Game: g, drift: make([]float64, g.Cells()), watches: g.NewEvaluator(&g.Watches)}
	steps, width := int(math.Max(1, math.Ceil(g.Days/step-1e-9))), g.Stake.To
	values := make([]float64, (steps+1)*width)
	for k := range steps + 1 {
		t, row := min(float64(k)*step, g.Days), values[k*width:(k+1)*width]
		g.SetTime(row, t, t+1e-9*step)
		copy(g.Announced.Of(row), g.Schedule.At(t+1e-9*step))
		e.times, e.rows = append(e.times, t), append(e.rows, row)
	}
	g.payAtEnd()
	copy(g.Share.Of(e.rows[0]), g.Initial)
	copy(g.Value.Of(e.rows[steps]), g.Terminal)
	return e
}

func (e *euler) cancelled(step int) bool { return step%256 == 0 && e.Ctx.Err() != nil }

// forward returns the largest change of a share, and whether the step was short enough to keep
// all shares from falling below 0.
func (e *euler) forward() (change float64, ok bool) {
	ok, e.switches = true, make(switches, len(e.Policy.Rules))
	for k, row := range e.rows {
		share := e.Share.Of(row)
		if len(e.switches) > 0 {
			e.applyRules(row, min(e.times[k]+1e-9*e.times[1], e.Days*(1-1e-12)))
		}
		e.Behave(row, share)
		if k == len(e.rows)-1 || e.cancelled(k) {
			break
		}
		e.Drift(e.drift, share)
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

func (e *euler) applyRules(row []float64, t float64) {
	e.Policy.Announce(e.Announced.Of(row), t, e.switches.running())
	for r, watch := range e.watches.At(row, e.Share.Of(row)) {
		if e.Policy.Rules[r].Margin(watch, len(e.switches[r])%2 == 1) > 0 {
			e.switches[r] = append(e.switches[r], t)
		}
	}
	e.Policy.Announce(e.Announced.Of(row), t, e.switches.running())
}

// backward returns the largest change of a value.
func (e *euler) backward() (change float64) {
	for k := len(e.rows) - 1; !e.cancelled(k); k-- {
		row := e.rows[k]
		e.Gaps(e.Stake.Of(row), e.Value.Of(row))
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

// solution reports the method's own sums, and lays its steps on a mesh for the curves.
func (e *euler) solution() *Solution {
	var schedule policy.Schedule
	spells := e.switches.spells(e.Days)
	e.Policy.Schedule(&schedule, e.Days, spells)
	cuts := policy.TidyCuts(append(e.AppendBreaks(slices.Clone(schedule.Time)), e.Regulator.From), 0, e.Days)
	e.Mesh = mesh.New(e.Stake.To, cuts, min(e.Days/200, 2/e.stiffest()), nil)
	e.resample(e.Mesh, e.rows)
	e.holdActions(&schedule)
	e.setTimes(e.Mesh)
	e.Announce(&schedule)
	s := e.Summarise(new(Solution), PolicyPayment)
	s.Cuts, s.Spells, s.passed = schedule.Time, spells, e.Mesh.Like(len(e.Edges))
	limits := slices.Clone(s.Limits)
	s.Reset(e.Model)
	e.resample(s.passed, e.sum(&s.Totals))
	s.Limits, s.Infections = limits, floats.Sum(s.passed.Last()[:e.Contacts])
	s.PayByPolicy(e.Model, s.Final())
	return s
}

// sum adds up the steps, and returns the share that has taken each edge by each of them.
func (e *euler) sum(t *Totals) (passed [][]float64) {
	passed = [][]float64{make([]float64, len(e.Edges))}
	for k, row := range e.rows {
		share := e.Share.Of(row)
		if infectious := e.InfectiousShare(share); infectious > t.Peak {
			t.Peak, t.PeakDay = infectious, e.times[k]
		}
		if k == len(e.rows)-1 {
			t.AddEnd(e.Model, &e.Aims, row)
			break
		}
		days, flows := e.times[k+1]-e.times[k], make([]float64, len(e.Edges))
		e.Load(row)
		t.AddDays(e.Instant, days*e.PresentValue(e.times[k]), row)
		t.AddTerms(e.Model, &e.Aims, days*e.PresentValue(e.times[k]), row, false)
		e.Flows(flows, share)
		vec.AddScaled(flows, passed[k], days, flows)
		passed = append(passed, flows)
	}
	return passed
}

func (e *euler) stiffest() float64 {
	highest := 0.0
	for _, row := range e.rows {
		highest = max(highest, e.stiffness(row))
	}
	// A step that is too long for its rates is no reason for a mesh finer than itself.
	return min(highest, 1/e.times[1])
}

// stepAfter returns the first step that lies after a time, or the last.
func (e *euler) stepAfter(t float64) int {
	return 1 + sort.Search(len(e.times)-2, func(i int) bool { return t < e.times[i+1] })
}

// resample interpolates linearly.
func (e *euler) resample(to *mesh.Mesh, rows [][]float64) {
	for k := range to.Panels {
		p := &to.Panels[k]
		for point := range mesh.Points {
			next := e.stepAfter(p.Time(point))
			along := (p.Time(point) - e.times[next-1]) / (e.times[next] - e.times[next-1])
			floats.ScaleTo(p.Row(point), 1-along, rows[next-1])
			floats.AddScaled(p.Row(point), along, rows[next])
		}
	}
}

// holdActions keeps actions on their own side of a change of policy.
func (e *euler) holdActions(schedule *policy.Schedule) {
	for k := range e.Mesh.Panels {
		p := &e.Mesh.Panels[k]
		for point := range mesh.Points {
			next := e.stepAfter(p.Time(point))
			held, after := e.rows[next-1], e.rows[next]
			if slices.Equal(e.Announced.Of(held), e.Announced.Of(after)) {
				continue
			}
			if slices.Equal(e.Announced.Of(after), schedule.At(p.Time(2))) {
				held = after
			}
			copy(e.Action.Of(p.Row(point)), e.Action.Of(held))
		}
	}
}
