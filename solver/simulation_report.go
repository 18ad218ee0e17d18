package solver

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/study/simulation"
)

// spread reports how the repeats differ, beside the mean field.
func (j *job) spread(e *simulation.Ensemble, meanField *Result, o simulation.Options) *Simulation {
	m := j.model
	s := &Simulation{People: o.People, Agents: o.Agents, Repeats: o.Repeats}
	s.Extinction = e.Chance(func(r *simulation.Repeat) bool { return r.Extinct })
	s.Payments.Edges, s.Payments.Shares = e.Payments(finite)
	for i, state := range j.scenario.States {
		q := e.Quantiles(i, 0.025, 0.25, 0.5, 0.75, 0.975)
		band := Band{State: state.Name, Low95: q[0], Low50: q[1], Median: q[2], High50: q[3], High95: q[4]}
		band.MeanField = make([]float64, len(e.Times))
		for _, series := range meanField.Series[i*m.Groups : (i+1)*m.Groups] {
			floats.Add(band.MeanField, series.Share)
		}
		s.Bands = append(s.Bands, band)
	}
	for at, k := range e.Ceilings {
		s.Ceilings = append(s.Ceilings, CeilingChance{
			States: slices.Clone(j.scenario.Regulator.Costs[k].States), Above: m.Regulator.Terms[k].Above,
			Chance: e.Chance(func(r *simulation.Repeat) bool { return r.Over[at] }),
		})
	}
	for k, limit := range m.Regulator.Limits {
		s.Limits = append(s.Limits, e.Chance(func(r *simulation.Repeat) bool { return !limit.Kept(r.Limits[k].Value) }))
	}
	for k := range m.Policy.Rules {
		s.Rules = append(s.Rules, RuleUse{
			Chance: e.Chance(func(r *simulation.Repeat) bool { return r.Spells[k] > 0 }),
			Spells: e.Average(func(r *simulation.Repeat) float64 { return r.Spells[k] }),
			Days:   e.Average(func(r *simulation.Repeat) float64 { return r.DaysOn[k] }),
		})
	}
	return s
}

// putMeans puts the means over the repeats in place of a mean-field result's curves and figures.
func (j *job) putMeans(r *Result, e *simulation.Ensemble, o simulation.Options) {
	m, totals := j.model, e.Totals()
	r.Kind, r.Iterations, r.History, r.Reproduction = KindSimulate, o.Repeats, []float64{}, nil
	r.Summary = j.summary(totals, e.Share.Of(e.Mean(len(r.Time)-1)))
	for k, limit := range j.limits(totals.Limits) {
		limit.Curve = r.Limits[k].Curve
		r.Limits[k] = limit
	}
	for k := range r.Time {
		mean := e.Mean(k)
		r.NewInfections[k], r.CumulativeInfections[k] = mean[e.Incidence.From], floats.Sum(e.Passed.Of(mean)[:m.Contacts])
		for i, series := range r.Series {
			series.Share[k], series.Contact[k], series.Level[k] = mean[e.Share.From+i], mean[e.Action.From+i], mean[e.Level.From+i]
		}
		for f, flow := range r.Flows {
			edge := m.FirstEdge[f/m.Groups] + f%m.Groups
			if flow.Total[k] = mean[e.Passed.From+edge]; flow.Uptake != nil {
				flow.Uptake[k] = mean[e.Action.From+m.Edges[edge].Action]
			}
		}
		for i, parameter := range r.Varying {
			parameter.Values[k] = finite(mean[e.Shown.From+i])
		}
		for i, limit := range r.Limits {
			limit.Curve[k] = finite(mean[e.Limits.From+i])
		}
	}
	// One repeat shows no spread.
	if r.ErrorEstimate = 1 / math.Sqrt(float64(o.Agents)); o.Repeats > 1 {
		r.ErrorEstimate = e.StandardError(func(r *simulation.Repeat) float64 { return r.Infections })
	}
}
