package simulation

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/numeric/parallel"
)

func (e *Ensemble) each(of func(*Repeat) float64) []float64 {
	values := make([]float64, len(e.Repeats))
	for i := range values {
		values[i] = of(&e.Repeats[i])
	}
	return values
}

// Average is the mean of a figure over the repeats.
func (e *Ensemble) Average(of func(*Repeat) float64) float64 { return stat.Mean(e.each(of), nil) }

// StandardError is that of an Average. It needs two repeats.
func (e *Ensemble) StandardError(of func(*Repeat) float64) float64 {
	return stat.StdErr(stat.StdDev(e.each(of), nil), float64(len(e.Repeats)))
}

// Chance is the share of repeats in which something happened.
func (e *Ensemble) Chance(happened func(*Repeat) bool) float64 {
	return e.Average(func(r *Repeat) float64 {
		if happened(r) {
			return 1
		}
		return 0
	})
}

// figures lists the totals that are averaged.
func figures(t *meanfield.Totals) []*float64 {
	all := []*float64{
		&t.Peak, &t.PeakDay, &t.Infections, &t.Illness, &t.Lives, &t.Deviation, &t.Effort, &t.Paid, &t.Advice, &t.LivesInTerms,
		&t.AgentCost, &t.Payment,
	}
	for k := range t.Terms {
		all = append(all, &t.Terms[k])
	}
	for k := range t.Limits {
		all = append(all, &t.Limits[k].Value, &t.Limits[k].Day)
	}
	return all
}

// Totals returns the means over the repeats. The exploitability is that of the mean field.
func (e *Ensemble) Totals() *meanfield.Totals {
	m := e.model
	t := &meanfield.Totals{
		Terms: make([]float64, len(m.Regulator.Terms)), Limits: make([]meanfield.Reading, len(m.Regulator.Limits)),
		Exploitability: e.solution.Exploitability,
	}
	means := figures(t)
	for i := range e.Repeats {
		for k, x := range figures(&e.Repeats[i].Totals) {
			*means[k] += *x
		}
	}
	for _, x := range means {
		*x /= float64(len(e.Repeats))
	}
	// Adding a constant to every utility does to the mean payment what it does to any one.
	t.Compensation = m.Money(m.Utility(t.Payment) + t.AgentCost - m.Regulator.Reservation)
	return t
}

// sortCounts does the work of Quantiles while it can still be stopped: with many repeats it takes seconds.
func (e *Ensemble) sortCounts(ctx context.Context) error {
	return parallel.For(ctx, len(e.counts[0]), func(_ context.Context, k int) error {
		column := make([]float32, len(e.counts))
		for i, row := range e.counts {
			column[i] = row[k]
		}
		slices.Sort(column)
		for i, row := range e.counts {
			row[k] = column[i]
		}
		return nil
	})
}

// Quantiles returns, for each of some probabilities, the curve of that quantile of a state's share over all groups.
func (e *Ensemble) Quantiles(state int, probabilities ...float64) [][]float64 {
	curves := make([][]float64, len(probabilities))
	for q, p := range probabilities {
		row := e.counts[max(int(math.Ceil(p*float64(len(e.counts))))-1, 0)]
		for time := range e.Times {
			curves[q] = append(curves[q], min(float64(row[time*e.model.States+state])/float64(e.options.People), 1))
		}
	}
	return curves
}

// Payments returns the histogram of what individuals are paid: the edges of its bins, and the share in each.
// Payments beyond a bound count as that.
func (e *Ensemble) Payments(bound func(float64) float64) (edges, shares []float64) {
	const bins = 60
	each := func(visit func(value, weight float64)) {
		for i := range e.Repeats {
			for _, p := range e.Repeats[i].payments {
				visit(bound(p.value), p.weight)
			}
		}
	}
	low, high, total := math.Inf(1), math.Inf(-1), 0.0
	each(func(value, weight float64) { low, high, total = min(low, value), max(high, value), total+weight })
	if !(high-low > 1e-9*max(1, math.Abs(high))) {
		return []float64{bound(low), bound(low)}, []float64{1}
	}
	shares = make([]float64, bins)
	each(func(value, weight float64) { shares[min(int((value-low)/(high-low)*bins), bins-1)] += weight / total })
	return floats.Span(make([]float64, bins+1), low, high), shares
}
