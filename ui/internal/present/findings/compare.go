package findings

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
)

// SharedOutcomes lists the outcomes that any of some runs has, with the total cost last.
func SharedOutcomes(runs []Run) []Outcome {
	var outcomes []Outcome
	total := runs[0].TotalCost()
	for _, r := range runs {
		if r.TotalCost() != total {
			total = Outcome{total.Name, "Total cost a head", Cost}
		}
		for _, o := range r.Outcomes() {
			listed := func(other Outcome) bool { return other.Label == o.Label && (!o.IsLimit() || other.Unit == o.Unit) }
			if o.Name != total.Name && !slices.ContainsFunc(outcomes, listed) {
				outcomes = append(outcomes, o)
			}
		}
	}
	return append(outcomes, total)
}

// Compare sets runs side by side on their outcomes.
func Compare(runs []Run) Table {
	t := Table{Title: "Outcomes", Header: []string{""}}
	row := func(label string, cell func(Run) string) {
		cells := []string{label}
		for _, r := range runs {
			cells = append(cells, cell(r))
		}
		t.Rows = append(t.Rows, cells)
	}
	for _, r := range runs {
		t.Header = append(t.Header, Marked(r.Title(), r.Result))
	}
	row("Run", Run.What)
	if !sameHorizon(runs) {
		row("Days covered", func(r Run) string { return format.Short(r.Days()) })
	}
	tally := func(label string, of func(Tally) float64) {
		if slices.ContainsFunc(runs, func(r Run) bool { return of(r.Tally()) > 0 }) {
			row("  "+label, func(r Run) string { return r.Units.Share(of(r.Tally())) })
		}
	}
	for _, o := range SharedOutcomes(runs) {
		row(o.Label, func(r Run) string {
			if o == yearsLost && !slices.Contains(r.Outcomes(), o) {
				return "–"
			}
			return r.Judged(o, r.Figures(r.Result))
		})
		t.Rows = append(t.Rows, doubtRows(o, runs)...)
		switch o {
		case infections:
			tally("besides those infected on day 0", func(t Tally) float64 { return t.InfectedAtStart })
			tally("besides imported cases", func(t Tally) float64 { return t.Imported })
		case deaths:
			tally("of whom dead on day 0", func(t Tally) float64 { return t.DeadAtStart })
		}
	}
	return t
}

// Compared gives the main findings of a comparison. It ranks only on what all runs measure alike.
func Compared(runs []Run) []string {
	var sentences []string
	for _, o := range SharedOutcomes(runs) {
		of := func(r Run) float64 { return o.Of(r.Figures(r.Result)) }
		lacks := func(r Run) bool {
			return math.IsNaN(of(r)) || !slices.ContainsFunc(r.Outcomes(), func(own Outcome) bool { return own.Label == o.Label })
		}
		total := o.Name == "compensated_cost"
		if total && CostCaveat(runs) != "" || !total && (slices.Contains([]Unit{Cost, Sum, Price, Day}, o.Unit) || slices.ContainsFunc(runs, lacks)) {
			continue
		}
		order := func(a, b Run) int { return cmp.Compare(of(a), of(b)) }
		name := func(r Run) string {
			text := fmt.Sprintf("%s, at %s", Marked("“"+r.Title()+"”", r.Result), o.Write(of(r), r.Units))
			if !sameHorizon(runs) {
				text += " in " + format.Short(r.Days()) + " days"
			}
			return text
		}
		if low, high := slices.MinFunc(runs, order), slices.MaxFunc(runs, order); order(low, high) == 0 {
			sentences = append(sentences, o.Label+": the same in all.")
		} else if shown := o.Write(of(low), low.Units); shown == o.Write(of(high), high.Units) {
			sentences = append(sentences, o.Label+": about "+shown+" in all.")
		} else {
			sentences = append(sentences, fmt.Sprintf("%s: lowest in %s, and highest in %s.", o.Label, name(low), name(high)))
		}
	}
	return append(sentences, AllOdds(runs)...)
}

func sameHorizon(runs []Run) bool {
	return !slices.ContainsFunc(runs, func(r Run) bool { return r.Days() != runs[0].Days() })
}

// CostCaveat says that the runs' total costs are measured by different yardsticks, or is "".
func CostCaveat(runs []Run) string {
	reason := unlikeSums(runs)
	if reason == "" && differ(runs, Run.yardstick) {
		reason = "The regulator's costs differ between these runs"
	}
	if reason == "" {
		return ""
	}
	return reason + ", so their total costs cannot be ranked."
}

// unlikeSums says why no cost of one run can be set against another's, or is "".
func unlikeSums(runs []Run) string {
	switch {
	case !sameHorizon(runs):
		return "These runs cover different numbers of days"
	case differ(runs, func(r Run) string { return r.Units.Currency }):
		return "These runs count costs in different units"
	case differ(runs, func(r Run) string { return r.spelt(cmp.Or(r.Scenario.DiscountRate, "0")) }):
		return "These runs discount at different rates"
	}
	return ""
}

func differ(runs []Run, of func(Run) string) bool {
	return slices.ContainsFunc(runs[1:], func(r Run) bool { return of(r) != of(runs[0]) })
}

// yardstick spells out the regulator's objective.
func (r Run) yardstick() string {
	regulator := r.Scenario.Regulator
	text := r.spelt(regulator.ReservationCost)
	for _, cost := range regulator.Costs {
		text += fmt.Sprint(cost.Kind, cost.States, r.spelt(cost.Weight), r.spelt(cost.Above), r.spelt(cost.Formula))
	}
	for _, table := range []solver.ByState{regulator.Advised, regulator.AdviceWeight} {
		text += ";"
		for _, entry := range table {
			text += entry.State + r.spelt(entry.Value)
		}
	}
	return text
}

// spelt is a number with the values of the parameters that it uses.
func (r Run) spelt(n solver.Number) string {
	text := "(" + string(n) + ")"
	for _, p := range r.Scenario.Parameters {
		if n.Uses(p.Name) {
			text += fmt.Sprint(p.Name, r.Overview.Parameters[p.Name], p.On, p.Becomes)
		}
	}
	return text
}

// doubtRows go below an outcome's own row, if any of the runs has futures.
func doubtRows(o Outcome, runs []Run) [][]string {
	rows := [][]string{{"  95% interval"}, {"  futures over the limit"}}
	for _, r := range runs {
		over := ""
		if chance, known := r.ChanceOver(o, r.Result); known {
			over = Chance(chance)
		}
		rows[0], rows[1] = append(rows[0], r.Interval(o, r.Result)), append(rows[1], over)
	}
	return slices.DeleteFunc(rows, func(row []string) bool { return o == peakDay || slices.Max(row[1:]) == "" })
}
