package solver

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
)

// report starts from the mean-field result, and puts the means over the repeats in its place.
func (s *simulator) report() *Result {
	m, r := s.model, s.result(s.settings.Regime, s.solution)
	r.Simulation = &Simulation{Agents: s.agents, Repeats: len(s.repeats), Bands: s.bands(r), Payments: s.histogram()}
	r.Kind, r.Iterations, r.History, r.NewInfections, r.Reproduction = KindSimulate, len(s.repeats), []float64{}, nil, nil
	unit := 1 / (float64(s.agents) * float64(len(s.repeats)))
	clear(r.CumulativeInfections)
	for k := range s.times {
		for i, series := range r.Series {
			series.Share[k] = float64(s.count[k*m.Cells()+i]) * unit
			series.Contact[k] = float64(s.contacts[k*m.Cells()+i]) / contactUnit / float64(len(s.repeats))
		}
		for f, flow := range r.Flows {
			if flow.Total[k] = float64(s.passed[k*len(m.Edges)+m.FirstEdge[f/m.Groups]+f%m.Groups]) * unit; flow.Contact {
				r.CumulativeInfections[k] += flow.Total[k]
			}
		}
	}
	final := make([]float64, m.Cells())
	for i, series := range r.Series {
		final[i] = series.Share[len(s.times)-1]
	}
	r.Summary, r.ErrorEstimate = s.summary(s.meanTotals(), final), s.standardError()
	r.Simulation.Extinction = s.chance(func(r *repeat) bool { return r.extinct })
	for j, k := range s.ceilings {
		r.Simulation.Ceilings = append(r.Simulation.Ceilings, CeilingChance{
			States: slices.Clone(s.scenario.Regulator.Costs[k].States), Above: m.Regulator.Terms[k].Above,
			Chance: s.chance(func(r *repeat) bool { return r.over[j] }),
		})
	}
	r.keepFinite()
	return r
}

func (s *simulator) mean(of func(*repeat) float64) float64 {
	total := 0.0
	for i := range s.repeats {
		total += of(&s.repeats[i])
	}
	return total / float64(len(s.repeats))
}

func (s *simulator) chance(happened func(*repeat) bool) float64 {
	return s.mean(func(r *repeat) float64 {
		if happened(r) {
			return 1
		}
		return 0
	})
}

func (s *simulator) meanTotals() *meanfield.Totals {
	m := s.model
	t := &meanfield.Totals{
		Peak: s.mean(func(r *repeat) float64 { return r.Peak }), PeakDay: s.mean(func(r *repeat) float64 { return r.PeakDay }),
		Infections: s.mean(func(r *repeat) float64 { return r.Infections }), Advice: s.repeats[0].Advice,
		Burden: model.Burden{
			Illness: s.mean(func(r *repeat) float64 { return r.Illness }), Deviation: s.mean(func(r *repeat) float64 { return r.Deviation }),
			Lives: s.mean(func(r *repeat) float64 { return r.Lives }),
		},
		LivesInTerms: s.mean(func(r *repeat) float64 { return r.LivesInTerms }),
		AgentCost:    s.mean(func(r *repeat) float64 { return r.AgentCost }), Payment: s.mean(func(r *repeat) float64 { return r.Payment }),
		Terms: make([]float64, len(m.Regulator.Terms)), Exploitability: s.solution.Exploitability,
	}
	for k := range t.Terms {
		t.Terms[k] = s.mean(func(r *repeat) float64 { return r.Terms[k] })
	}
	// Adding a constant to every utility does to the mean payment what it does to any one.
	t.Compensation = m.Money(m.Utility(t.Payment) + t.AgentCost - m.Regulator.Reservation)
	return t
}

// standardError is that of the mean infections. One repeat shows no spread, so then it is 1/√N.
func (s *simulator) standardError() float64 {
	if len(s.repeats) == 1 {
		return 1 / math.Sqrt(float64(s.agents))
	}
	infections := make([]float64, len(s.repeats))
	for i, r := range s.repeats {
		infections[i] = r.Infections
	}
	return stat.StdErr(stat.StdDev(infections, nil), float64(len(infections)))
}

func (s *simulator) bands(meanField *Result) []Band {
	m, n := s.model, len(s.times)
	bands, sorted := make([]Band, m.States), make([]float64, len(s.repeats))
	for i := range bands {
		all := newCurves(6, n)
		bands[i] = Band{
			State: s.scenario.States[i].Name, Low95: all.curve(0), Low50: all.curve(1), Median: all.curve(2),
			High50: all.curve(3), High95: all.curve(4), MeanField: all.curve(5),
		}
		for _, series := range meanField.Series[i*m.Groups : (i+1)*m.Groups] {
			floats.Add(bands[i].MeanField, series.Share)
		}
		for k := range n {
			for j := range s.repeats {
				sorted[j] = float64(s.repeats[j].counts[k*m.States+i]) / float64(s.agents)
			}
			slices.Sort(sorted)
			for q, part := range [5]float64{0.025, 0.25, 0.5, 0.75, 0.975} {
				all.curve(q)[k] = stat.Quantile(part, stat.Empirical, sorted, nil)
			}
		}
	}
	return bands
}

func (s *simulator) histogram() Histogram {
	low, high, total := math.Inf(1), math.Inf(-1), 0.0
	each := func(visit func(value, weight float64)) {
		for i := range s.repeats {
			for _, p := range s.repeats[i].payments {
				visit(finite(p.value), p.weight)
			}
		}
	}
	each(func(value, weight float64) { low, high, total = min(low, value), max(high, value), total+weight })
	if !(high-low > 1e-9*max(1, math.Abs(high))) {
		return Histogram{Edges: []float64{finite(low), finite(low)}, Shares: []float64{1}}
	}
	const bins = 60
	h := Histogram{Edges: floats.Span(make([]float64, bins+1), low, high), Shares: make([]float64, bins)}
	each(func(value, weight float64) { h.Shares[min(int((value-low)/(high-low)*bins), bins-1)] += weight / total })
	return h
}
