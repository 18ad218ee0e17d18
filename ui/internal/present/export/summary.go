package export

import (
	"maps"
	"math"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/present/findings"
)

// figureNames lists the JSON names of the figures in some runs' summaries.
func figureNames(runs ...findings.Run) []string {
	names := []string{
		"infections", "peak_infectious", "peak_day", "deaths",
		"agent_cost", "expected_payment", "regulator_cost", "compensated_cost", "exploitability",
	}
	for _, r := range runs {
		for _, state := range r.Scenario.States {
			if name := "final." + state.Name; !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

func (s *sheet) addFigures(names []string, figures func(row int) *findings.Figures) {
	for _, name := range names {
		s.addOutcome(name, findings.Outcome{Name: name}, figures)
	}
}

func (s *sheet) addOutcome(name string, o findings.Outcome, figures func(row int) *findings.Figures) {
	s.add(name, func(row int) cell {
		if f := figures(row); f != nil && !math.IsNaN(o.Of(*f)) {
			return number(o.Of(*f))
		}
		return cell{}
	})
}

// addWiderFigures adds the outcomes that only some scenarios have: years lost, public payments and limits.
func (s *sheet) addWiderFigures(runs []findings.Run, figures func(row int) *findings.Figures) {
	for _, o := range findings.SharedOutcomes(runs) {
		if !o.IsLimit() {
			if !slices.Contains(figureNames(), o.Name) {
				s.addOutcome(o.Name, o, figures)
			}
			continue
		}
		ofLimit := func(name string, value func(*solver.LimitOutcome) cell) {
			s.add(name+": "+o.Label, func(row int) cell {
				if f := figures(row); f != nil && o.Limit(*f) != nil {
					return value(o.Limit(*f))
				}
				return cell{}
			})
		}
		ofLimit("reached", func(l *solver.LimitOutcome) cell { return number(l.Reached) })
		ofLimit("at most", func(l *solver.LimitOutcome) cell { return number(l.AtMost) })
		ofLimit("kept", func(l *solver.LimitOutcome) cell { return yesNo(l.Kept) })
		if slices.ContainsFunc(runs, findings.Run.Optimal) {
			ofLimit("price", func(l *solver.LimitOutcome) cell { return optional(l.Price) })
		}
	}
}

func optional(x *float64) cell {
	if x == nil {
		return cell{}
	}
	return number(*x)
}

// summarySheet has a row for each run or, for a single one, for it and each of its baselines.
func summarySheet(runs []findings.Run) sheet {
	rows := slices.Clone(runs)
	if len(runs) == 1 {
		for _, baseline := range runs[0].Result.Baselines {
			rows = append(rows, runs[0].With(baseline))
		}
	}
	figures := func(row int) *findings.Figures {
		f := rows[row].Figures(rows[row].Result)
		f.PeakDay = rows[row].Result.Summary.PeakDay
		return &f
	}
	s := sheet{name: "Summary", rows: len(rows)}
	s.add("run", func(row int) cell { return text(rows[row].Title()) })
	s.add("kind", func(row int) cell { return text(rows[row].What()) })
	s.add("converged", func(row int) cell { return yesNo(rows[row].Result.Converged) })
	s.add("error_estimate", func(row int) cell { return number(rows[row].Result.ErrorEstimate) })
	s.addFigures(figureNames(runs...), figures)
	if len(runs) == 1 {
		s.addCosts(runs[0], func(row int) solver.CostSplit { return rows[row].Result.Summary.Costs })
		s.addOwnFigures(runs[0].Result)
	}
	s.addWiderFigures(runs, figures)
	s.addIntervals(rows)
	s.add("days", func(row int) cell { return number(rows[row].Days()) })
	s.add("infected on day 0, not in infections", func(row int) cell { return number(rows[row].Tally().InfectedAtStart) })
	s.add("imported, not in infections", func(row int) cell { return number(rows[row].Tally().Imported) })
	s.add("dead on day 0, in deaths", func(row int) cell { return number(rows[row].Tally().DeadAtStart) })
	s.add("warnings", func(row int) cell {
		return text(strings.TrimSpace(findings.CostCaveat(runs) + " " + strings.Join(rows[row].Warnings(), " ")))
	})
	return s
}

// addCosts keeps the headings that users' own formulas refer to, though the window has other words.
func (s *sheet) addCosts(r findings.Run, costs func(row int) solver.CostSplit) {
	add := func(name string, always bool, of func(solver.CostSplit) float64) {
		if always || r.Ever(of) {
			s.add("cost: "+name, func(row int) cell { return number(of(costs(row))) })
		}
	}
	illness := "People's days ill"
	if r.HasDeaths() {
		illness += " or dead"
	}
	add(illness, true, func(c solver.CostSplit) float64 { return c.Illness })
	add("People's own caution", true, func(c solver.CostSplit) float64 { return c.Deviation })
	add("Risk premium, less reservation cost", false, findings.Premium)
	add("Leaving the advice", true, func(c solver.CostSplit) float64 { return c.Advice })
	for k := range r.Scenario.Regulator.Costs {
		add(r.Term(k), true, func(c solver.CostSplit) float64 {
			if k >= len(c.Terms) {
				return 0
			}
			return c.Terms[k]
		})
	}
	add("People's effort", false, func(c solver.CostSplit) float64 { return c.Effort })
	if lives := func(c solver.CostSplit) float64 { return c.Lives + c.LivesInTerms }; r.Ever(lives) {
		s.add("of all these, for lives", func(row int) cell { return number(lives(costs(row))) })
	}
}

// addOwnFigures adds to the first row what only fits, simulations and trainings have.
func (s *sheet) addOwnFigures(r *solver.Result) {
	first := func(name string, value *float64) {
		s.add(name, func(row int) cell {
			if row > 0 {
				return cell{}
			}
			return optional(value)
		})
	}
	if r.Fit != nil {
		first("squared_error", &r.Fit.SquaredError)
		for _, e := range r.Fit.Estimates {
			first("fitted "+e.Name, &e.Value)
			first("standard error "+e.Name, e.StandardError)
		}
		if r.Fit.Dispersion > 0 {
			first("dispersion", &r.Fit.Dispersion)
		}
		for _, name := range slices.Sorted(maps.Keys(r.Posterior)) {
			m := r.Posterior[name]
			first("posterior q025 "+name, &m.Q025)
			first("posterior q975 "+name, &m.Q975)
			first("rhat "+name, &m.RHat)
		}
	}
	if r.Simulation != nil {
		first("extinction", &r.Simulation.Extinction)
		for _, c := range r.Simulation.Ceilings {
			first("chance of "+strings.Join(c.States, "+")+" above "+plain(c.Above), &c.Chance)
		}
		for k, limit := range r.Limits[:min(len(r.Limits), len(r.Simulation.Limits))] {
			first("repeats over: "+limit.Name, &r.Simulation.Limits[k])
		}
	}
	if r.Training != nil {
		first("gap", &r.Training.Gap)
		if sampled := r.Training.Sampled; sampled != nil {
			first("regulator_cost on sampled accounts", &sampled.RegulatorCost)
			first("its standard error", &sampled.StandardError)
		}
	}
	if r.Robust != nil {
		first("worth_of_knowing", &r.Robust.WorthOfKnowing)
	}
}

func pointsSheet(r findings.Run) sheet {
	points := r.Result.Points
	s := sheet{name: "Sweep", rows: len(points)}
	for _, axis := range r.Result.Sweep.Axes {
		s.add(axis.Name, func(row int) cell { return number(points[row].Set[axis.Name]) })
	}
	if r.Result.Sweep.Tornado {
		s.add("parameter", func(row int) cell { name, _ := findings.Moved(points[row]); return text(name) })
		s.add("value", func(row int) cell { _, value := findings.Moved(points[row]); return number(value) })
	}
	s.add("converged", func(row int) cell { return yesNo(points[row].Converged) })
	figures := func(row int) *findings.Figures {
		if f := r.PointFigures(points[row]); !points[row].Invalid {
			return &f
		}
		return nil
	}
	s.addFigures(figureNames(r), figures)
	s.addWiderFigures([]findings.Run{r}, figures)
	s.addWarnings(r)
	return s
}
