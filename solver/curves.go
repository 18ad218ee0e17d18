package solver

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
)

// curves holds several functions of time in one block, each as one run of values.
type curves struct {
	values []float64
	times  int
}

func newCurves(count, times int) curves { return curves{make([]float64, count*times), times} }

func (c curves) set(time int, values []float64) {
	for _, value := range values {
		c.values[time] = finite(value)
		time += c.times
	}
}

func (c curves) curve(i int) []float64 {
	if len(c.values) == 0 {
		return nil
	}
	return c.values[i*c.times : (i+1)*c.times : (i+1)*c.times]
}

// addCurves samples a solution on the result's Time.
func (j *job) addCurves(r *Result, s *meanfield.Solution, generation *model.NextGeneration) {
	m, n := j.model, len(r.Time)
	share, action, level := newCurves(m.Cells(), n), newCurves(m.Action.Len(), n), newCurves(m.Cells(), n)
	passed, overall, varying, limits := newCurves(len(m.Edges), n), newCurves(3, n), newCurves(len(j.program.Shown), n), newCurves(len(r.Limits), n)
	var pay, stake curves
	if s.Pay == meanfield.AccountPayment {
		pay, stake = newCurves(m.Cells(), n), newCurves(len(m.Edges), n)
	}
	now, shown, endless := s.NewSnapshot(), m.NewEvaluator(&m.Shown), false
	generation.Reload()
	for k, t := range r.Time {
		now.MoveTo(t)
		share.set(k, m.Share.Of(now.Row))
		action.set(k, m.Action.Of(now.Row))
		level.set(k, m.Level.Of(now.Row))
		passed.set(k, now.Passed)
		varying.set(k, shown.At(now.Row, m.Share.Of(now.Row)))
		limits.set(k, now.Limits)
		reproduction := generation.Number(now.Row, 1e-6)
		overall.set(k, []float64{max(now.Incidence(), 0), floats.Sum(now.Passed[:m.Contacts]), reproduction})
		if endless = endless || math.IsInf(reproduction, 1); s.Pay == meanfield.AccountPayment {
			pay.set(k, now.Pay)
			stake.set(k, m.AllStakes.Of(now.Row))
		}
	}
	if r.NewInfections, r.CumulativeInfections = overall.curve(0), overall.curve(1); !endless {
		r.Reproduction = overall.curve(2)
	}
	r.Series = make([]Series, m.Cells())
	for i := range r.Series {
		r.Series[i] = Series{
			State: j.scenario.States[i/m.Groups].Name, Group: j.groupName(i % m.Groups),
			Share: share.curve(i), Contact: action.curve(i), Level: level.curve(i), Pay: pay.curve(i),
		}
	}
	r.Flows = j.flows(passed, stake, action)
	for k, name := range j.program.Shown {
		r.Varying = append(r.Varying, ParameterCurve{Name: name, Lever: slices.Contains(j.program.Levers, name), Values: varying.curve(k)})
	}
	for k := range r.Limits {
		r.Limits[k].Curve = limits.curve(k)
	}
}

func (j *job) flows(passed, stake, action curves) []Flow {
	m := j.model
	flows := make([]Flow, 0, len(m.Edges))
	for k, t := range j.scenario.Transitions {
		for g := range m.Groups {
			e := m.FirstEdge[k] + g
			flow := Flow{From: t.From, To: t.To, Group: j.groupName(g), Contact: e < m.Contacts, Total: passed.curve(e), Stake: stake.curve(e)}
			if e >= m.Contacts && e < m.Acting {
				flow.Uptake = action.curve(m.Edges[e].Action)
			}
			flows = append(flows, flow)
		}
	}
	return flows
}

func (j *job) groupName(g int) string {
	if len(j.scenario.Groups.Names) == 0 {
		return ""
	}
	return j.scenario.Groups.Names[g]
}
