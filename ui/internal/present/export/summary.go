package export

import (
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/present/findings"
)

// figureNames lists the JSON names of the figures in some runs' summaries.
func figureNames(runs ...findings.Run) []string {
	names := []string{
		"infections", "peak_infectious", "peak_day", "deaths", "agent_cost", "expected_payment", "regulator_cost", "compensated_cost", "exploitability",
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

func (s *sheet) addFigures(names []string, summary func(row int) *solver.Summary) {
	for _, name := range names {
		s.add(name, func(row int) (c cell) {
			if of := summary(row); of != nil {
				c.number, c.isNumber = of.Figure(name)
			}
			return c
		})
	}
}

// summarySheet has a row for each run or, for a single one, for it and each of its baselines.
func summarySheet(runs []findings.Run) sheet {
	rows := slices.Clone(runs)
	if len(runs) == 1 {
		for _, baseline := range runs[0].Result.Baselines {
			rows = append(rows, runs[0])
			rows[len(rows)-1].Result = baseline
		}
	}
	s := sheet{name: "Summary", rows: len(rows)}
	s.add("run", func(row int) cell { return text(rows[row].Title()) })
	s.add("kind", func(row int) cell { return text(rows[row].What()) })
	s.add("converged", func(row int) cell { return yesNo(rows[row].Result.Converged) })
	s.add("error_estimate", func(row int) cell { return number(rows[row].Result.ErrorEstimate) })
	s.addFigures(figureNames(runs...), func(row int) *solver.Summary { return &rows[row].Result.Summary })
	if len(runs) > 1 {
		return s
	}
	for k, part := range runs[0].Parts(runs[0].Result) {
		s.add("cost: "+part.Label, func(row int) cell { return number(runs[0].Parts(rows[row].Result)[k].Cost) })
	}
	s.addOwnFigures(runs[0].Result)
	return s
}

// addOwnFigures adds to the first row what only fits, simulations and trainings have.
func (s *sheet) addOwnFigures(r *solver.Result) {
	first := func(name string, value *float64) {
		s.add(name, func(row int) cell {
			if row > 0 || value == nil {
				return cell{}
			}
			return number(*value)
		})
	}
	if r.Fit != nil {
		first("squared_error", &r.Fit.SquaredError)
		for _, e := range r.Fit.Estimates {
			first("fitted "+e.Name, &e.Value)
			first("standard error "+e.Name, e.StandardError)
		}
	}
	if r.Simulation != nil {
		first("extinction", &r.Simulation.Extinction)
		for _, c := range r.Simulation.Ceilings {
			first("chance of "+strings.Join(c.States, "+")+" above "+plain(c.Above), &c.Chance)
		}
	}
	if r.Training != nil {
		first("gap", &r.Training.Gap)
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
	s.addFigures(figureNames(r), func(row int) *solver.Summary {
		if points[row].Invalid {
			return nil
		}
		return &points[row].Summary
	})
	return s
}
