package findings

import (
	"cmp"
	"math"
	"slices"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
)

// Regimes returns the result and its baselines, from the least governed to the most.
func (r Run) Regimes() []*solver.Result {
	var results []*solver.Result
	all := append([]*solver.Result{r.Result}, r.Result.Baselines...)
	for _, regime := range []solver.Regime{solver.FreeSpread, solver.FixedPolicy, solver.FlatContract, solver.FullContract} {
		if at := slices.IndexFunc(all, func(b *solver.Result) bool { return b.Regime == regime }); at >= 0 {
			results = append(results, all[at])
		}
	}
	return results
}

// A Part is one term of the total cost.
type Part struct {
	Label string
	Cost  float64
}

// Parts splits a result's compensated cost.
func (r Run) Parts(result *solver.Result) []Part {
	costs := result.Summary.Costs
	parts := []Part{{"People's days ill or dead", costs.Illness}, {"People's own caution", costs.Deviation}}
	if !r.HasDeaths() {
		parts[0].Label = "People's days ill"
	}
	if r.paysForRisk() {
		parts = append(parts, Part{"Risk premium, less reservation cost", costs.Compensation - costs.Illness - costs.Deviation})
	}
	parts = append(parts, Part{"Leaving the advice", costs.Advice})
	for k, term := range r.Scenario.Regulator.Costs[:min(len(costs.Terms), len(r.Scenario.Regulator.Costs))] {
		parts = append(parts, Part{"Regulator: " + r.term(k, term), costs.Terms[k]})
	}
	return parts
}

// paysForRisk reports whether the compensation ever differs from people's own costs.
func (r Run) paysForRisk() bool {
	return slices.ContainsFunc(r.Regimes(), func(result *solver.Result) bool {
		c := result.Summary.Costs
		return math.Abs(c.Compensation-c.Illness-c.Deviation) > 1e-9*max(1, math.Abs(c.Compensation))
	})
}

func (r Run) term(k int, term solver.Cost) string {
	words := r.States(term.States)
	if k < len(r.Overview.Ceilings) && r.Overview.Ceilings[k] > 0 {
		words += " above " + r.Units.Share(r.Overview.Ceilings[k])
	}
	return words + map[solver.CostKind]string{solver.CostSquared: ", squared", solver.CostFinal: " at the end"}[term.Kind]
}

// Incentives sets the regimes side by side, on their outcomes and their compensated cost.
func (r Run) Incentives() Table {
	results := r.Regimes()
	t := Table{Title: "Outcomes and costs a head", Header: []string{""}}
	if slices.ContainsFunc(results, func(result *solver.Result) bool { return result.Contract != nil }) && len(results) > 1 {
		t.Title = "What the incentives buy"
	}
	row := func(label string, cell func(*solver.Result) string) {
		cells := []string{label}
		for _, result := range results {
			cells = append(cells, cell(result))
		}
		t.Rows = append(t.Rows, cells)
	}
	for _, result := range results {
		t.Header = append(t.Header, Marked(Regime(result.Regime), result))
	}
	for _, o := range r.Outcomes() {
		if o.Unit != Cost || o == totalCost {
			row(o.Label, func(result *solver.Result) string { return o.Write(o.Of(result.Summary), r.Units) })
		}
	}
	for k, part := range r.Parts(r.Result) {
		row("  "+part.Label, func(result *solver.Result) string {
			if parts := r.Parts(result); k < len(parts) {
				return format.Number(parts[k].Cost)
			}
			return ""
		})
	}
	return t
}

// Compare sets runs side by side on their outcomes.
func Compare(runs []Run) Table {
	t := Table{Title: "Outcomes", Header: []string{""}, Rows: [][]string{{"Run"}}}
	var outcomes []Outcome
	for _, r := range runs {
		t.Header, t.Rows[0] = append(t.Header, Marked(r.Title(), r.Result)), append(t.Rows[0], r.What())
		for _, o := range r.Outcomes() {
			if o != totalCost && !slices.Contains(outcomes, o) {
				outcomes = append(outcomes, o)
			}
		}
	}
	for _, o := range append(outcomes, totalCost) {
		cells := []string{o.Label}
		for _, r := range runs {
			cells = append(cells, o.Write(o.Of(r.Result.Summary), r.Units))
		}
		t.Rows = append(t.Rows, cells)
	}
	return t
}

// Estimates lists a fit's values.
func (r Run) Estimates() Table {
	t := Table{Title: "Fitted values", Header: []string{"", "Value", "Standard error"}}
	for _, e := range r.Result.Fit.Estimates {
		spread := "not determined"
		if e.StandardError != nil {
			spread = format.Digits(*e.StandardError, 2)
		}
		t.Rows = append(t.Rows, []string{r.Variable(e.Name), format.Digits(e.Value, 5), spread})
	}
	return t
}

// Points lists up to so many of a sweep's points.
func (r Run) Points(most int) Table {
	t, sweep := Table{Title: "Points"}, r.Result.Sweep
	for _, axis := range sweep.Axes {
		t.Header = append(t.Header, axis.Name)
	}
	if sweep.Tornado {
		t.Header = []string{"Parameter", "Value"}
	}
	for _, o := range r.Outcomes() {
		t.Header = append(t.Header, o.Label)
	}
	for _, p := range r.Result.Points[:min(most, len(r.Result.Points))] {
		var cells []string
		for _, axis := range sweep.Axes {
			cells = append(cells, format.Short(p.Set[axis.Name]))
		}
		if name, value := Moved(p); sweep.Tornado {
			cells = []string{name, format.Short(value)}
		}
		for _, o := range r.Outcomes() {
			if cells = append(cells, o.Write(o.Of(p.Summary), r.Units)); p.Invalid {
				cells[len(cells)-1] = "–"
			}
		}
		if !p.Converged {
			cells[0] += " (not converged)"
		}
		t.Rows = append(t.Rows, cells)
	}
	if all := len(r.Result.Points); all > most {
		t.Title = "The first " + format.Short(float64(most)) + " of " + format.Short(float64(all)) + " points"
	}
	return t
}

// Moved returns the one parameter that a tornado's point sets.
func Moved(p solver.SweepPoint) (name string, value float64) {
	for name, value := range p.Set {
		return name, value
	}
	return "", 0
}

// A Swing is the effect of moving one parameter down and up.
type Swing struct {
	Name     string
	Down, Up solver.SweepPoint
	size     float64
}

// Swings ranks a tornado's parameters by their effect on an outcome.
func (r Run) Swings(o Outcome) []Swing {
	var swings []Swing
	for pair := range slices.Chunk(r.Result.Points[:len(r.Result.Points)/2*2], 2) {
		s, values := Swing{Down: pair[0], Up: pair[1]}, []float64{o.Of(r.Result.Summary)}
		for _, p := range pair {
			if !p.Invalid {
				values = append(values, o.Of(p.Summary))
			}
		}
		s.Name, _ = Moved(s.Down)
		s.size = slices.Max(values) - slices.Min(values)
		swings = append(swings, s)
	}
	slices.SortStableFunc(swings, func(a, b Swing) int { return cmp.Compare(b.size, a.size) })
	return swings
}
