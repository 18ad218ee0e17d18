package brief

import (
	"cmp"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/present/findings"
)

// partIndent marks the rows that split the total cost.
const partIndent = "  "

const intervalLabel, chanceLabel = partIndent + "95% interval", partIndent + "Futures over the limit"

const boundMark = " (a bound)"

var doubtLabels = []string{intervalLabel, chanceLabel}

// A column is one course of action.
type column struct {
	heading string
	run     findings.Run
}

// outcomes sets a result beside no policy and the fixed policy.
func outcomes(r findings.Run) findings.Table {
	var columns []column
	for _, result := range r.Regimes() {
		if result == r.Result || result.Regime != solver.FreeSpread {
			columns = append(columns, column{r.RegimeName(result) + either(result.Regime == solver.FullContract, boundMark, ""), r.With(result)})
		}
	}
	t := sideBySide(columns, r.Outcomes(), r.TotalCost())
	for k, part := range r.Parts(r.Result) {
		row, counts := []string{partIndent + part.Label}, false
		for _, c := range columns {
			parts, cell := r.Parts(c.run.Result), ""
			if k < len(parts) {
				cell, counts = r.TotalCost().Write(parts[k].Cost, r.Units), counts || parts[k].Cost != 0
			}
			row = append(row, cell)
		}
		if counts {
			t.Rows = append(t.Rows, row)
		}
	}
	return t
}

// sideBySide has a row for each outcome that a decision rests on, and the total cost last.
func sideBySide(columns []column, all []findings.Outcome, total findings.Outcome) findings.Table {
	t := findings.Table{Title: "Lives and money", Header: []string{""}}
	for _, c := range columns {
		t.Header = append(t.Header, c.heading)
	}
	if !columns[0].run.HasDeaths() || total.Unit == findings.Cost {
		t.Title = "Outcomes"
	}
	minor := []string{total.Name, "agent_cost", "expected_payment", "peak_day"}
	if slices.ContainsFunc(all, findings.Outcome.IsLimit) {
		minor = append(minor, "peak_infectious")
	}
	shown := slices.DeleteFunc(slices.Clone(all), func(o findings.Outcome) bool { return slices.Contains(minor, o.Name) })
	add := func(label string, o findings.Outcome, of func(findings.Run, findings.Outcome) string) {
		row := []string{label}
		for _, c := range columns {
			row = append(row, of(c.run, o))
		}
		if slices.ContainsFunc(row[1:], func(text string) bool { return text != missing }) {
			t.Rows = append(t.Rows, row)
		}
	}
	for _, o := range append(shown, total) {
		add(o.Label, o, cell)
		if o.IsLimit() {
			add(chanceLabel, o, chanceOver)
		} else if o == total || o.Unit == findings.Share && o.Name != "peak_infectious" || o.Unit == findings.Years {
			add(intervalLabel, o, interval)
		}
	}
	return t
}

const missing = "–"

func interval(r findings.Run, o findings.Outcome) string {
	if cell(r, o) == missing {
		return missing
	}
	return cmp.Or(r.Interval(o, r.Result), missing)
}

func chanceOver(r findings.Run, o findings.Outcome) string {
	chance, known := r.ChanceOver(o, r.Result)
	return either(known, findings.Chance(chance), missing)
}

func cell(r findings.Run, o findings.Outcome) string {
	figures := r.Figures(r.Result)
	switch {
	case o.Unit == findings.Years && !slices.Contains(r.Outcomes(), o):
		return missing
	case o.Unit == findings.Price && o.Of(figures) < 0:
		return "none: it saves money"
	}
	return r.Judged(o, figures)
}

func outcomeNote(r findings.Run, t findings.Table) string {
	notes := []string{"The total cost adds what people bear to the cost of the measures."}
	if pricesLives(r) {
		notes[0] = "The total cost counts lives and illness at the worth that the scenario gives them; it is not a budget."
	}
	if averted := r.Outcome("cost_per_death_averted"); slices.ContainsFunc(t.Rows, func(row []string) bool { return row[0] == averted.Label }) {
		notes = append(notes, "The cost per death averted leaves the worth of lives out.")
	}
	if slices.ContainsFunc(t.Header, func(heading string) bool { return strings.HasSuffix(heading, boundMark) }) {
		notes = append(notes, "Perfect incentives are a bound that no government can reach: each person would be paid for staying well.")
	}
	if r.Optimal() && r.Under(solver.FixedPolicy) != nil {
		notes = append(notes, "The fixed policy is the present one.")
	}
	if r.Result.Forecast != nil {
		centre := cmp.Or(r.Averaged(), "Figures are for the central assumptions.")
		notes = append(notes, centre, "Intervals come from "+r.Futures()+", each with other values of the uncertain figures.")
	}
	if r.Units.Currency == "" {
		notes = append(notes, "Costs are in the scenario's own unit.")
	}
	if r.Result.Simulation != nil {
		notes = append(notes, "These are means over simulated repeats.")
	}
	return strings.Join(notes, " ")
}
