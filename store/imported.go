package store

import (
	"slices"

	"cordon/solver"
)

// checkImported holds a run from elsewhere to what [solver.Result] promises, which charts rely on.
func checkImported(run Run) error {
	if _, err := solver.Inspect(run.Scenario); err != nil {
		return err
	}
	if !wellFormed(run.Result, run.Scenario) {
		return errNotARun
	}
	return nil
}

func wellFormed(r *solver.Result, s solver.Scenario) bool {
	if r == nil || len(r.Time) < 2 || !slices.IsSorted(r.Time) || !curvesFit(r, s) || !sweepFits(r) {
		return false
	}
	if r.Contract != nil && !absentOr(len(r.Series), r.Contract.Start) {
		return false
	}
	if r.Simulation != nil && !simulationFits(r.Simulation, len(r.Time)) {
		return false
	}
	if r.Training != nil && r.Training.Reference != nil && !wellFormed(r.Training.Reference, s) {
		return false
	}
	return absentOr(len(s.Regulator.Costs), r.Summary.Costs.Terms) &&
		!slices.ContainsFunc(r.Baselines, func(b *solver.Result) bool { return !wellFormed(b, s) })
}

func curvesFit(r *solver.Result, s solver.Scenario) bool {
	n, groups := len(r.Time), max(1, len(s.Groups.Names))
	if len(r.Series) != len(s.States)*groups || len(r.Flows) > 0 && len(r.Flows) != len(s.Transitions)*groups {
		return false
	}
	for i, series := range r.Series {
		if series.State != s.States[i/groups].Name || !allOf(n, series.Share, series.Contact, series.Level) || !absentOr(n, series.Pay) {
			return false
		}
	}
	for _, flow := range r.Flows {
		if !allOf(n, flow.Total) || !absentOr(n, flow.Stake) {
			return false
		}
	}
	return absentOr(n, r.NewInfections, r.CumulativeInfections, r.Reproduction)
}

func simulationFits(s *solver.Simulation, n int) bool {
	for _, b := range s.Bands {
		if !allOf(n, b.MeanField, b.Median, b.Low50, b.High50, b.Low95, b.High95) {
			return false
		}
	}
	return len(s.Payments.Shares) == max(0, len(s.Payments.Edges)-1)
}

func sweepFits(r *solver.Result) bool {
	if r.Sweep == nil {
		return len(r.Points) == 0
	}
	if r.Sweep.Tornado {
		return len(r.Points)%2 == 0
	}
	points := 1
	for _, axis := range r.Sweep.Axes {
		points *= min(max(0, axis.Count), len(r.Points)+1)
	}
	return points > 0 && points == len(r.Points) && len(r.Sweep.Axes) > 0 && len(r.Sweep.Axes) <= 2
}

// allOf reports whether every curve has n values.
func allOf(n int, curves ...[]float64) bool {
	return !slices.ContainsFunc(curves, func(c []float64) bool { return len(c) != n })
}

// absentOr is allOf for optional curves.
func absentOr(n int, curves ...[]float64) bool {
	return !slices.ContainsFunc(curves, func(c []float64) bool { return len(c) != n && len(c) != 0 })
}
