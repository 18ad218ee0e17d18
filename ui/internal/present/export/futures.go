package export

import (
	"maps"
	"slices"

	"cordon/solver"
	"cordon/ui/internal/present/findings"
)

var quantileNames = [5]string{"2.5%", "25%", "median", "75%", "97.5%"}

func quantileCurves(fan solver.Fan) [5][]float64 {
	return [5][]float64{fan.Low95, fan.Low50, fan.Median, fan.High50, fan.High95}
}

// followFan adds some quantiles of a forecast's curve, which has times of its own, and names them by heading.
func (s *dailySheet) followFan(
	f *solver.Forecast, fan solver.Fan, heading func(quantile int) string, write func(float64) cell, quantiles ...int,
) {
	if len(f.Time) == 0 {
		return
	}
	days := findings.DailyOf(&solver.Result{Time: f.Time})
	for _, q := range quantiles {
		if curve := quantileCurves(fan)[q]; len(curve) == len(f.Time) && len(days.Days) == s.rows {
			s.add(heading(q), func(row int) cell { return write(days.Smooth(curve, row)) })
		}
	}
}

// addBands adds every quantile of every curve that a forecast has.
func (s *dailySheet) addBands(run findings.Run) {
	f := run.Result.Forecast
	if f == nil {
		return
	}
	add := func(name string, fan solver.Fan) {
		s.followFan(f, fan, func(q int) string { return "futures " + quantileNames[q] + " " + name }, number, 0, 1, 2, 3, 4)
	}
	add("infection rate", f.NewInfections)
	add("cumulative infections", f.CumulativeInfections)
	if run.HasDeaths() {
		add("deaths", f.Deaths)
	}
	for i, fan := range f.States[:min(len(f.States), len(run.Scenario.States))] {
		add("share "+run.Scenario.States[i].Name, fan)
	}
	for k, limit := range run.Limits(run.Result.Limits)[:min(len(f.Limits), len(run.Result.Limits))] {
		add("limit "+limit.Name, f.Limits[k].Curve)
	}
}

// addReadableBands adds the 95% band of what a person asks for first.
func (s *dailySheet) addReadableBands(run findings.Run) {
	f := run.Result.Forecast
	if f == nil {
		return
	}
	add := func(name string, fan solver.Fan, unit findings.Unit) {
		heading := func(q int) string { return name + map[int]string{0: ", low", 4: ", high"}[q] + " (95%)" }
		s.followFan(f, fan, heading, func(x float64) cell { return readable(unit, x, run) }, 0, 4)
	}
	add("Infections so far", f.CumulativeInfections, findings.Share)
	if run.HasDeaths() {
		add("Deaths so far", f.Deaths, findings.Share)
	}
	for k, limit := range run.Limits(run.Result.Limits)[:min(len(f.Limits), len(run.Result.Limits))] {
		add(limit.Name, f.Limits[k].Curve, run.LimitOutcome(k).Unit)
	}
}

func (s *sheet) addSpread(spread func(row int) solver.Spread) {
	for k, name := range []string{"mean", "sd", "q025", "q25", "q50", "q75", "q975"} {
		s.add(name, func(row int) cell {
			of := spread(row)
			return number([]float64{of.Mean, of.SD, of.Q025, of.Q25, of.Q50, of.Q75, of.Q975}[k])
		})
	}
}

// forecastSheet has each outcome's spread, and the share of its variance that each parameter accounts for.
func forecastSheet(f *solver.Forecast) sheet {
	names := slices.Sorted(maps.Keys(f.Outcomes))
	s := sheet{name: "Futures", rows: len(names)}
	s.add("outcome", func(row int) cell { return text(names[row]) })
	s.addSpread(func(row int) solver.Spread { return f.Outcomes[names[row]] })
	for _, p := range f.Parameters {
		s.add("share of variance: "+p.Name, func(row int) cell {
			for _, influence := range f.Influences[names[row]] {
				if influence.Name == p.Name {
					return number(influence.Share)
				}
			}
			return cell{}
		})
	}
	return s
}

// addIntervals adds to a summary each outcome's 95% interval and each limit's chance, for the rows that have futures.
func (s *sheet) addIntervals(rows []findings.Run) {
	if !slices.ContainsFunc(rows, func(r findings.Run) bool { return r.Result.Forecast != nil }) {
		return
	}
	add := func(name string, value func(r findings.Run) (float64, bool)) {
		if slices.ContainsFunc(rows, func(r findings.Run) bool { _, known := value(r); return known }) {
			s.add(name, func(row int) (c cell) {
				if rows[row].Result.Forecast != nil {
					c.number, c.isNumber = value(rows[row])
				}
				return c
			})
		}
	}
	count := func(of func(*solver.Forecast) int) func(findings.Run) (float64, bool) {
		return func(r findings.Run) (float64, bool) {
			if r.Result.Forecast == nil {
				return 0, false
			}
			return float64(of(r.Result.Forecast)), true
		}
	}
	add("draws", count(func(f *solver.Forecast) int { return f.Draws }))
	add("failed draws", count(func(f *solver.Forecast) int { return len(f.Failed) }))
	for _, o := range findings.SharedOutcomes(rows) {
		name := o.Name
		if o.IsLimit() {
			name = o.Label
		}
		add("q025: "+name, func(r findings.Run) (float64, bool) { s, known := r.Spread(o, r.Result); return s.Q025, known })
		add("q975: "+name, func(r findings.Run) (float64, bool) { s, known := r.Spread(o, r.Result); return s.Q975, known })
		add("chance over: "+name, func(r findings.Run) (float64, bool) { return r.ChanceOver(o, r.Result) })
	}
}

func posteriorSheet(r *solver.Result) sheet {
	names, marginals := slices.Sorted(maps.Keys(r.Posterior)), []solver.Marginal{}
	for _, name := range names {
		marginals = append(marginals, r.Posterior[name])
	}
	if k := r.Fit.Sampling.Dispersion; k != nil {
		names, marginals = append(names, "dispersion"), append(marginals, *k)
	}
	s := sheet{name: "Posterior", rows: len(names)}
	s.add("name", func(row int) cell { return text(names[row]) })
	s.addSpread(func(row int) solver.Spread { return marginals[row].Spread })
	s.add("ess", func(row int) cell { return number(marginals[row].ESS) })
	s.add("rhat", func(row int) cell { return number(marginals[row].RHat) })
	s.add("mixed", func(int) cell { return yesNo(r.Fit.Sampling.Mixed) })
	return s
}

func drawsSheet(sample *solver.Sample) sheet {
	s := sheet{name: "Posterior draws", rows: len(sample.Rows)}
	for k, name := range sample.Names {
		s.add(name, func(row int) cell { return number(sample.Rows[row][k]) })
	}
	return s
}

// doubtSheets are those of a run's futures and posterior, as far as it has any.
func doubtSheets(r *solver.Result) (sheets []sheet) {
	if r.Forecast != nil {
		sheets = append(sheets, forecastSheet(r.Forecast))
	}
	if r.Fit != nil && r.Fit.Sampling != nil {
		if sheets = append(sheets, posteriorSheet(r)); r.Fit.Sampling.Sample != nil {
			sheets = append(sheets, drawsSheet(r.Fit.Sampling.Sample))
		}
	}
	return sheets
}

// addPrediction adds to an observed series whether each value was fitted, and the posterior's band for it.
func (s *sheet) addPrediction(fit *solver.Fit, k int, days []float64) {
	if fit.Until != nil {
		s.add("fitted", func(row int) cell { return yesNo(days[row] <= *fit.Until) })
	}
	if k >= len(fit.Series) || fit.Series[k].Band == nil {
		return
	}
	places := map[float64]int{}
	for i, day := range fit.Series[k].Days {
		places[day] = i
	}
	for q, curve := range quantileCurves(*fit.Series[k].Band) {
		s.add("predicted "+quantileNames[q], func(row int) cell {
			if i, found := places[days[row]]; found && i < len(curve) {
				return number(curve[i])
			}
			return cell{}
		})
	}
}
