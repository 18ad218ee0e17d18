package store

import (
	"slices"

	"cordon/solver"
	"cordon/solver/spec/keys"
)

// checkImported holds a run from elsewhere to what [solver.Result] promises, which charts rely on. Its
// scenario need not pass today's checks, if only its names lead somewhere.
func checkImported(run Run) error {
	if _, err := solver.Inspect(run.Scenario); err != nil && !hangsTogether(run.Scenario) {
		return err
	}
	if !wellFormed(run.Result, run.Scenario) {
		return errNotARun
	}
	return nil
}

func hangsTogether(s solver.Scenario) bool {
	known := map[keys.Referent][]string{keys.Group: s.Groups.Names}
	for _, state := range s.States {
		known[keys.State] = append(known[keys.State], state.Name)
	}
	for _, p := range s.Parameters {
		known[keys.Lever] = append(known[keys.Lever], p.Name)
	}
	// The solver accepts far fewer, and has always done so.
	const most = 2000
	whole := len(s.States) > 0 && len(s.States)+len(s.Parameters)+len(s.Groups.Names) <= most
	keys.Walk(&s, func(f keys.Field) {
		for _, name := range f.References() {
			whole = whole && slices.Contains(known[f.Refers], name)
		}
	})
	return whole && !slices.ContainsFunc(s.Observed, func(o solver.Observation) bool { return len(o.Days) != len(o.Values) })
}

func wellFormed(r *solver.Result, s solver.Scenario) bool {
	if r == nil || len(r.Time) < 2 || !slices.IsSorted(r.Time) || !curvesFit(r, s) || !sweepFits(r) {
		return false
	}
	if r.Contract != nil && !absentOr(len(r.Series), r.Contract.Start) {
		return false
	}
	if sim := r.Simulation; sim != nil && (!simulationFits(sim, len(r.Time)) ||
		!absentOr(len(s.Regulator.Limits), sim.Limits) || len(sim.Rules) > len(s.Policy.Rules)) {
		return false
	}
	if r.Training != nil && r.Training.Reference != nil && !wellFormed(r.Training.Reference, s) {
		return false
	}
	if r.Forecast != nil && !forecastFits(r.Forecast, s) || r.Fit != nil && !fitFits(r.Fit, s) {
		return false
	}
	if r.Robust != nil && !rivalsFit(r.Robust, s) || !policyFits(r, s) || r.RunnerUp != nil && !wellFormed(r.RunnerUp, s) {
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
		if !allOf(n, flow.Total) || !absentOr(n, flow.Stake, flow.Uptake) {
			return false
		}
	}
	return absentOr(n, r.NewInfections, r.CumulativeInfections, r.Reproduction)
}

func policyFits(r *solver.Result, s solver.Scenario) bool {
	n := len(r.Time)
	return stepsFit(r.Plan, r.Limits, s) &&
		!slices.ContainsFunc(r.Limits, func(l solver.LimitOutcome) bool { return !absentOr(n, l.Curve) }) &&
		!slices.ContainsFunc(r.Varying, func(c solver.ParameterCurve) bool { return !allOf(n, c.Values) }) &&
		!slices.ContainsFunc(r.Spells, func(on solver.Spell) bool { return on.Rule < 0 || on.Rule >= len(s.Policy.Rules) }) &&
		!slices.ContainsFunc(r.Frontier, func(p solver.FrontierPoint) bool { return !stepsFit(p.Plan, p.Limits, s) })
}

func rivalsFit(r *solver.Robustness, s solver.Scenario) bool {
	return !slices.ContainsFunc([]solver.Rival{r.Own, r.Central, r.Fixed, r.Fresh}, func(rival solver.Rival) bool {
		return !stepsFit(rival.Plan, nil, s) || !absentOr(len(s.Regulator.Limits), rival.Kept) ||
			!absentOr(len(s.Regulator.Costs), rival.Summary.Costs.Terms)
	})
}

func stepsFit(plan []solver.PlanStep, limits []solver.LimitOutcome, s solver.Scenario) bool {
	for _, step := range plan {
		for _, levels := range step.Levels {
			if len(levels) != 1 && len(levels) != max(1, len(s.Groups.Names)) {
				return false
			}
		}
	}
	return len(limits) == 0 || len(limits) == len(s.Regulator.Limits)
}

func simulationFits(s *solver.Simulation, n int) bool {
	for _, b := range s.Bands {
		if !allOf(n, b.MeanField, b.Median, b.Low50, b.High50, b.Low95, b.High95) {
			return false
		}
	}
	return len(s.Payments.Shares) == max(0, len(s.Payments.Edges)-1)
}

func forecastFits(f *solver.Forecast, s solver.Scenario) bool {
	fans := append([]solver.Fan{f.NewInfections, f.CumulativeInfections, f.Deaths}, f.States...)
	for _, limit := range f.Limits {
		fans = append(fans, limit.Curve)
	}
	for _, byDraw := range f.ByDraw {
		if len(byDraw) != f.Draws {
			return false
		}
	}
	return len(f.Time) >= 2 && slices.IsSorted(f.Time) && fansFit(len(f.Time), fans...) && len(f.Failed) < f.Draws &&
		len(f.States) == len(s.States) && len(f.Limits) == len(s.Regulator.Limits) &&
		!slices.ContainsFunc(f.Failed, func(draw int) bool { return draw < 0 || draw >= f.Draws })
}

func fitFits(f *solver.Fit, s solver.Scenario) bool {
	for _, series := range f.Series {
		if n := len(series.Days); !allOf(n, series.Observed, series.Expected) || series.Band != nil && !fansFit(n, *series.Band) {
			return false
		}
	}
	if p := f.Sampling; p != nil && (p.Sample == nil || len(p.Sample.Rows) == 0 || !allOf(len(p.Sample.Names), p.Sample.Rows...)) {
		return false
	}
	return len(f.Series) == 0 || len(f.Series) == len(s.Observed)
}

func fansFit(n int, fans ...solver.Fan) bool {
	return !slices.ContainsFunc(fans, func(f solver.Fan) bool { return !allOf(n, f.Median, f.Low50, f.High50, f.Low95, f.High95) })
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
