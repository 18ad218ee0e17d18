package export

import (
	"cmp"
	"slices"

	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/document/entrytext"
	"cordon/ui/internal/present/findings"
)

// A cell holds a number, or else text.
type cell struct {
	text     string
	number   float64
	isNumber bool
	style    style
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
	// free takes the place of the columns in a sheet that is laid out for reading.
	free [][]cell
	// heading is the style of the columns' names, if not headerStyle.
	heading style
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

// addDays adds day numbers and, if the run has a start date, their dates.
func (s *sheet) addDays(run findings.Run, days []float64) {
	s.addCurve("day", days)
	if run.Units.Start != nil {
		s.add("date", func(row int) cell { return date(run.Units.Nearest(days[row])) })
	}
}

// mainSheet is the one that a CSV file holds.
func mainSheet(runs []findings.Run, summary bool) sheet {
	switch {
	case summary || len(runs) > 1:
		return summarySheet(runs)
	case len(runs[0].Result.Frontier) > 0:
		return frontierSheet(runs[0])
	case runs[0].Result.Sweep != nil:
		return pointsSheet(runs[0])
	}
	return curvesSheet("Curves", runs[0])
}

// baselineSheets keeps the names that formulas in users' own workbooks refer to.
var baselineSheets = map[solver.Regime]string{
	solver.FreeSpread: "Free spread", solver.NoPolicy: "No policy", solver.FixedPolicy: "Fixed policy",
	solver.FlatContract: "Flat contract", solver.FullContract: "Full contract",
}

// workbookSheets starts with the sheets for people, and goes on with the raw numbers.
func workbookSheets(stored []store.Run) []sheet {
	runs, inPeople := findings.All(stored, false, true), findings.All(stored, true, true)
	sheets := []sheet{overviewSheet(inPeople)}
	if len(runs) == 1 {
		sheets = append(sheets, dayByDaySheet(inPeople[0]))
	}
	sheets = append(sheets, summarySheet(runs))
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
	sheets = append(slices.Concat(sheets, decisionSheets(r), doubtSheets(r.Result)), curvesSheet("Curves", r))
	for _, baseline := range r.Result.Baselines {
		other := r
		other.Result = baseline
		// A run file may name a regime twice, and a workbook cannot.
		name := cmp.Or(baselineSheets[baseline.Regime], "Other")
		if !slices.ContainsFunc(sheets, func(s sheet) bool { return s.name == name }) {
			sheets = append(sheets, curvesSheet(name, other))
		}
	}
	for k := range r.Scenario.Observed {
		sheets = append(sheets, observedSheet("Observed "+plain(float64(k+1)), r, k))
	}
	if len(r.Result.History) > 0 {
		sheets = append(sheets, convergenceSheet(r.Result.History))
	}
	assumptions := r.Assumptions()
	if r.Result.Fit != nil {
		assumptions.Header = []string{"", "value before the fit"}
	}
	sheets = append(sheets, tableSheet("Assumptions", assumptions))
	if len(r.Scenario.Groups.Names) > 0 {
		sheets = append(sheets, groupsSheet(r.Scenario.Groups))
	}
	return sheets
}

func observedSheet(name string, r findings.Run, k int) sheet {
	o := r.Observation(k)
	s, expected := sheet{name: name, rows: len(o.Days)}, r.Result.Expected(o, o.Days)
	s.addDays(r, o.Days)
	s.addCurve(cmp.Or(o.Name, "observed"), o.Values)
	s.add(findings.Marked("model", r.Result), func(row int) cell {
		if o.Days[row] < 0 || o.Days[row] > r.Overview.Days {
			return cell{}
		}
		return number(expected[row] * cmp.Or(r.Overview.Population, 1))
	})
	if r.Result.Fit != nil {
		s.addPrediction(r.Result.Fit, k, o.Days)
	}
	return s
}

func convergenceSheet(history []float64) sheet {
	s := sheet{name: "Convergence", rows: len(history)}
	s.add("iteration", func(row int) cell { return number(float64(row + 1)) })
	s.addCurve("residual or loss", history)
	return s
}

// groupsSheet spells out the sizes and contacts, which the assumptions only sum up.
func groupsSheet(g solver.Groups) sheet {
	s := sheet{name: "Groups", rows: len(g.Names)}
	s.add("group", func(row int) cell { return text(g.Names[row]) })
	if len(g.Sizes) == s.rows {
		s.add("size", func(row int) cell { return input(string(g.Sizes[row])) })
	}
	if len(g.Contacts) == s.rows {
		for h, name := range g.Names {
			s.add("contacts with "+name, func(row int) cell { return input(string(g.Contacts[row][h])) })
		}
	}
	return s
}

// input is a number if it is written as one, and otherwise a formula or other text.
func input(written string) cell {
	if x, ok := entrytext.Constant(solver.Number(written)); ok {
		return number(x)
	}
	return text(written)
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
			return input(t.Rows[row][k])
		})
	}
	return s
}
