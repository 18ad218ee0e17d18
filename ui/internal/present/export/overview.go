package export

import (
	"cmp"
	"math"
	"slices"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/present/findings"
)

// An overview is the sheet on which a workbook opens: words and figures for a person, not for a program.
type overview struct{ rows [][]cell }

func (o *overview) say(style style, paragraphs ...string) {
	for _, paragraph := range paragraphs {
		o.rows = append(o.rows, []cell{{text: paragraph, style: style}})
	}
}

// heading starts a table below an empty row.
func (o *overview) heading(titles ...string) {
	row := make([]cell, len(titles))
	for k, title := range titles {
		if row[k] = (cell{text: title, style: columnStyle}); k == 0 {
			row[k].style = headerStyle
		}
	}
	o.rows = append(o.rows, nil, row)
}

func (o *overview) table(t findings.Table) {
	o.rows = append(o.rows, nil, []cell{{text: t.Title, style: titleStyle}})
	for i, line := range t.Lines() {
		labels, figures := plainStyle, rightStyle
		if i == 0 {
			labels, figures = headerStyle, columnStyle
		}
		row := make([]cell, len(line))
		for k, words := range line {
			if row[k] = (cell{text: words, style: figures}); k == 0 {
				row[k].style = labels
			}
		}
		o.rows = append(o.rows, row)
	}
}

func overviewSheet(runs []findings.Run) sheet {
	var o overview
	first, columns, titles := runs[0], runs, []string{""}
	if len(runs) == 1 {
		o.say(titleStyle, first.Title())
		o.say(proseStyle, first.What())
		columns = nil
		for _, result := range first.Regimes() {
			columns, titles = append(columns, first.With(result)), append(titles, first.RegimeName(result))
		}
	} else {
		o.say(titleStyle, "Comparison")
		for _, r := range runs {
			titles = append(titles, findings.Marked(r.Title(), r.Result))
		}
	}
	for _, r := range runs {
		if !r.Result.Converged {
			o.say(warningStyle, r.Title()+". "+findings.Warning(r.Result))
		}
	}
	o.say(warningStyle, findings.AllWarnings(runs)...)
	if len(runs) > 1 {
		o.say(proseStyle, findings.Compared(runs)...)
	} else {
		o.say(proseStyle, first.FrontierWords()...)
		if first.Optimal() {
			o.say(proseStyle, slices.Concat(first.PlanWords(), first.PlanCautions(), first.RunnerUpWords(), first.RivalWords())...)
		}
		o.say(proseStyle, slices.Concat(first.Sentences(), first.Anarchy(), first.FutureWords())...)
	}
	o.outcomes(findings.SharedOutcomes(runs), columns, titles)
	if len(runs) == 1 {
		o.costs(first, titles)
	}
	if len(runs) == 1 && first.Result.Forecast != nil {
		o.table(first.Doubts())
	}
	if len(runs) == 1 && first.Result.Robust != nil {
		o.table(first.RivalTable())
	}
	if len(runs) == 1 && first.Result.Fit != nil {
		o.table(first.Estimates())
	}
	for _, r := range runs {
		if len(r.Result.Plan) > 0 {
			t := r.PlanTable()
			if len(runs) > 1 {
				t.Title += " of " + r.Title()
			}
			o.table(t)
		}
	}
	return sheet{name: "Overview", free: o.rows}
}

func (o *overview) outcomes(outcomes []findings.Outcome, columns []findings.Run, titles []string) {
	o.heading(append([]string{"Outcomes"}, titles[1:]...)...)
	units := columns[0].Units
	if slices.ContainsFunc(columns, func(r findings.Run) bool { return r.Units.Currency != units.Currency }) {
		row := []cell{text("Currency")}
		for _, r := range columns {
			row = append(row, cell{text: cmp.Or(r.Units.Currency, "none"), style: rightStyle})
		}
		o.rows, units.Currency = append(o.rows, row), ""
	}
	for _, outcome := range outcomes {
		row := []cell{text(readableLabel(outcome, units))}
		for _, r := range columns {
			value := outcome.Of(r.Figures(r.Result))
			// A run that does not count years of life has not found that none are lost.
			if outcome.Unit == findings.Years && !slices.Contains(r.Outcomes(), outcome) {
				value = math.NaN()
			}
			row = append(row, readable(outcome.Unit, value, r))
		}
		o.rows = append(o.rows, row)
		o.doubt(outcome, columns)
	}
}

// doubt adds an outcome's 95% interval and its chance of passing a limit, where there are futures.
func (o *overview) doubt(outcome findings.Outcome, columns []findings.Run) {
	rows := [][]cell{{text("    95% of futures, from")}, {text("    to")}, {text("    futures over the limit")}}
	for _, r := range columns {
		var cells [3]cell
		if spread, known := r.Spread(outcome, r.Result); known {
			cells[0], cells[1] = readable(outcome.Unit, spread.Q025, r), readable(outcome.Unit, spread.Q975, r)
		}
		if chance, known := r.ChanceOver(outcome, r.Result); known {
			cells[2] = styled(chance, percentStyle)
		}
		for i := range rows {
			rows[i] = append(rows[i], cells[i])
		}
	}
	o.rows = append(o.rows, slices.DeleteFunc(rows, func(row []cell) bool {
		return !slices.ContainsFunc(row[1:], func(c cell) bool { return c != cell{} })
	})...)
}

func (o *overview) costs(r findings.Run, titles []string) {
	table := func(title string, unit findings.Unit) {
		o.heading(append([]string{title + inCurrency(r.Units)}, titles[1:]...)...)
		row := func(label string, cost func(*solver.Result) float64) {
			cells := []cell{text(label)}
			for _, result := range r.Regimes() {
				cells = append(cells, readable(unit, cost(result), r))
			}
			o.rows = append(o.rows, cells)
		}
		for k, part := range r.Parts(r.Result) {
			row(part.Label, func(result *solver.Result) float64 {
				if parts := r.Parts(result); k < len(parts) {
					return parts[k].Cost
				}
				return math.NaN()
			})
		}
		row("Total", func(result *solver.Result) float64 { return result.Summary.CompensatedCost })
	}
	if r.Units.Currency != "" && r.Units.Population > 0 {
		table("Costs in all", findings.Sum)
	}
	table("Costs a head", findings.Cost)
}

func inCurrency(units format.Units) string {
	if units.Currency == "" {
		return ""
	}
	return " (" + units.Currency + ")"
}

func readableLabel(o findings.Outcome, units format.Units) string {
	label := o.Label
	switch perHead := units.Population == 0; {
	case perHead && (o.Unit == findings.Sum || o.Unit == findings.Years):
		label += " a head"
	case o.Unit == findings.Day && units.Start == nil:
		label += " day"
	}
	if o.Unit == findings.Sum || o.Unit == findings.Cost || o.Unit == findings.Price {
		label += inCurrency(units)
	}
	return label
}

// readable is a true number in people, money or per cent, with a format to match.
func readable(unit findings.Unit, value float64, r findings.Run) cell {
	people := r.Units.Population
	switch {
	case math.IsNaN(value):
		return cell{}
	case unit == findings.Day && r.Units.Start != nil:
		return date(r.Units.Nearest(value))
	case people > 0 && (unit == findings.Share || unit == findings.Sum || unit == findings.Years):
		return styled(value*people, wholeStyle)
	case unit == findings.Share || unit == findings.Portion:
		return styled(value, percentStyle)
	case unit == findings.Count || math.Abs(value) >= 1000:
		return styled(value, wholeStyle)
	case value != 0 && math.Abs(value) < 0.1:
		return styled(value, fineStyle)
	}
	return styled(value, decimalStyle)
}

func styled(x float64, s style) cell { return cell{number: x, isNumber: true, style: s} }
