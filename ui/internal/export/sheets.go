package export

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"cordon/solver"
	"cordon/ui/internal/findings"
)

// A cell holds a number, or else text.
type cell struct {
	text     string
	number   float64
	isNumber bool
}

func text(t string) cell    { return cell{text: t} }
func number(x float64) cell { return cell{number: x, isNumber: true} }

func yesNo(yes bool) cell {
	if yes {
		return text("yes")
	}
	return text("no")
}

// A sheet is a table of raw numbers: shares are of the whole population.
type sheet struct {
	name    string
	rows    int
	columns []column
}

type column struct {
	name string
	at   func(row int) cell
}

func (s *sheet) add(name string, at func(row int) cell) {
	s.columns = append(s.columns, column{name, at})
}

func (s *sheet) addCurve(name string, values []float64) {
	if len(values) == s.rows {
		s.add(name, func(row int) cell { return number(values[row]) })
	}
}

// mainSheet is the one that a CSV file holds.
func mainSheet(runs []findings.Run, summary bool) sheet {
	switch {
	case summary || len(runs) > 1:
		return summarySheet(runs)
	case runs[0].Result.Sweep != nil:
		return pointsSheet(runs[0])
	}
	return curvesSheet("Curves", runs[0])
}

func workbookSheets(runs []findings.Run) []sheet {
	sheets := []sheet{summarySheet(runs)}
	if len(runs) > 1 {
		differing, shared := findings.Differences(runs)
		for i, r := range runs {
			sheets = append(sheets, curvesSheet("Run "+plain(float64(i+1)), r))
		}
		return append(sheets, tableSheet("Differences", differing), tableSheet("Shared", shared))
	}
	r := runs[0]
	if r.Result.Sweep != nil {
		sheets = append(sheets, pointsSheet(r))
	}
	sheets = append(sheets, curvesSheet("Curves", r))
	for k, o := range r.Scenario.Observed {
		sheets = append(sheets, observedSheet("Observed "+plain(float64(k+1)), r, o))
	}
	return append(sheets, tableSheet("Assumptions", r.Assumptions()))
}

func curvesSheet(name string, run findings.Run) sheet {
	r := run.Result
	s := sheet{name: name, rows: len(r.Time)}
	s.addCurve("day", r.Time)
	if run.Units.Start != nil {
		s.add("date", func(row int) cell { return text(run.Units.Date(r.Time[row]).Format(time.DateOnly)) })
	}
	label := func(words ...string) string { return strings.TrimSpace(strings.Join(words, " ")) }
	for _, series := range r.Series {
		s.addCurve(label("share", series.State, series.Group), series.Share)
	}
	for i, series := range r.Series {
		if !run.Scenario.States[i/run.Groups()].Deceased {
			s.addCurve(label("contact", series.State, series.Group), series.Contact)
			s.addCurve(label("level", series.State, series.Group), series.Level)
		}
		s.addCurve(label("pay", series.State, series.Group), series.Pay)
	}
	for _, flow := range r.Flows {
		s.addCurve(label("stake", flow.From, "to", flow.To, flow.Group), flow.Stake)
	}
	s.addCurve("new infections", r.NewInfections)
	s.addCurve("cumulative infections", r.CumulativeInfections)
	s.addCurve("reproduction number", r.Reproduction)
	if r.Simulation != nil {
		for _, b := range r.Simulation.Bands {
			for k, curve := range [][]float64{b.MeanField, b.Low95, b.Low50, b.Median, b.High50, b.High95} {
				s.addCurve(label([]string{"mean field", "2.5%", "25%", "median", "75%", "97.5%"}[k], b.State), curve)
			}
		}
	}
	if !r.Converged {
		s.add("status", func(int) cell { return text("not converged") })
	}
	return s
}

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

func observedSheet(name string, r findings.Run, o solver.Observation) sheet {
	s, expected := sheet{name: name, rows: len(o.Days)}, r.Result.Expected(o, o.Days)
	s.addCurve("day", o.Days)
	s.addCurve(cmp.Or(o.Name, "observed"), o.Values)
	s.add(findings.Marked("model", r.Result), func(row int) cell {
		if o.Days[row] < 0 || o.Days[row] > r.Overview.Days {
			return cell{}
		}
		return number(expected[row] * cmp.Or(r.Overview.Population, 1))
	})
	return s
}

func tableSheet(name string, t findings.Table) sheet {
	s := sheet{name: name, rows: len(t.Rows)}
	header := []string{"input", "value"}
	if t.Header != nil {
		header = append(header[:1], t.Header[1:]...)
	}
	for k, title := range header {
		s.add(title, func(row int) cell {
			if k >= len(t.Rows[row]) {
				return cell{}
			}
			return text(t.Rows[row][k])
		})
	}
	return s
}
