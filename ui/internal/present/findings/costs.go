package findings

import (
	"cmp"
	"math"
	"slices"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
)

// A Part is one term of the total cost a head.
type Part struct {
	Label string
	Cost  float64
}

// Parts splits a result's total cost. The result and its baselines all have the same parts.
func (r Run) Parts(result *solver.Result) []Part {
	costs := result.Summary.Costs
	parts := []Part{{"Illness", costs.Illness}}
	if r.Ever(func(c solver.CostSplit) float64 { return c.Lives }) {
		parts = []Part{{"Lives", costs.Lives}, {"Illness", costs.Illness - costs.Lives}}
	} else if slices.ContainsFunc(r.Scenario.States, func(s solver.State) bool { return s.Deceased && s.DailyCost != "" }) {
		// The first release did not tell the two apart.
		parts[0].Label = "Lives and illness"
	}
	parts = append(parts, Part{"People's own caution", costs.Deviation})
	if r.Ever(func(c solver.CostSplit) float64 { return c.Effort }) {
		parts = append(parts, Part{"People's effort to take up offers", costs.Effort})
	}
	if r.Ever(Premium) {
		parts = append(parts, Part{"Risk premium, less reservation cost", Premium(costs)})
	}
	parts = append(parts, Part{r.restrictions(), costs.Advice})
	for k, cost := range costs.Terms[:min(len(costs.Terms), len(r.Scenario.Regulator.Costs))] {
		parts = append(parts, Part{r.Term(k), cost})
	}
	return parts
}

// restrictions says so where normal life is not free, or no policy would seem to restrict.
func (r Run) restrictions() string {
	for _, advised := range r.Scenario.Regulator.Advised {
		if levels, err := r.Scenario.Evaluate(advised.Value); err != nil || slices.Min(levels) != 1 {
			return "Restrictions, more or fewer than advised"
		}
	}
	return "Restrictions"
}

// Ever reports whether a cost is more than rounding in the result or in any of its baselines.
func (r Run) Ever(of func(solver.CostSplit) float64) bool {
	return slices.ContainsFunc(r.Regimes(), func(result *solver.Result) bool {
		return math.Abs(of(result.Summary.Costs)) > 1e-9*max(1, math.Abs(result.Summary.CompensatedCost))
	})
}

// Premium is what the compensation holds beyond people's own costs.
func Premium(c solver.CostSplit) float64 { return c.Compensation - c.Illness - c.Deviation - c.Effort }

// Term names one of the regulator's costs.
func (r Run) Term(k int) string {
	term := r.Scenario.Regulator.Costs[k]
	if term.Name != "" {
		return format.Line(term.Name)
	}
	if term.Kind == solver.CostFormula {
		return cmp.Or(format.List(r.leversIn(term)), "Regulator: "+format.Line(string(term.Formula)))
	}
	words := "Regulator: " + r.States(term.States)
	if k < len(r.Overview.Ceilings) && r.Overview.Ceilings[k] > 0 {
		words += " above " + r.Units.Share(r.Overview.Ceilings[k])
	}
	return words + map[solver.CostKind]string{solver.CostSquared: ", squared", solver.CostFinal: " at the end"}[term.Kind]
}

// byRegime is a table with a column for the result and for each of its baselines.
type byRegime struct {
	Table
	run Run
}

func (r Run) byRegime(title string) *byRegime {
	t := &byRegime{Table{Title: title, Header: []string{""}}, r}
	for _, result := range r.Regimes() {
		t.Header = append(t.Header, r.RegimeName(result))
	}
	return t
}

func (t *byRegime) row(label string, cell func(*solver.Result) string) {
	cells := []string{label}
	for _, result := range t.run.Regimes() {
		cells = append(cells, cell(result))
	}
	t.Rows = append(t.Rows, cells)
}

// doubt adds an outcome's interval and its chance of passing a limit, where there are futures.
func (t *byRegime) doubt(o Outcome) {
	var columns []Run
	for _, result := range t.run.Regimes() {
		columns = append(columns, t.run.With(result))
	}
	t.Rows = append(t.Rows, doubtRows(o, columns)...)
}

// costs adds the total cost and its parts, each written as the total is.
func (t *byRegime) costs(total Outcome) {
	r := t.run
	t.row(total.Label, func(result *solver.Result) string { return r.Says(total, result) })
	t.doubt(total)
	for k, part := range r.Parts(r.Result) {
		t.row("  "+part.Label, func(result *solver.Result) string {
			if parts := r.Parts(result); k < len(parts) {
				return total.Write(parts[k].Cost, r.Units)
			}
			return ""
		})
	}
}

// Incentives sets the regimes side by side, on their outcomes and their total cost.
func (r Run) Incentives() Table {
	t, total := r.byRegime("Outcomes and costs"), r.TotalCost()
	for _, o := range r.Outcomes() {
		if o != total && o != agentCost && o != payment {
			t.row(o.Label, func(result *solver.Result) string { return r.Judged(o, r.Figures(result)) })
			t.doubt(o)
		}
	}
	if r.Units.Population == 0 {
		total.Label, total.Unit = "Total cost a head", Cost
	}
	t.costs(total)
	return t.Table
}

// CostTables is Incentives and, where that gives money for the whole population, the same for each head.
func (r Run) CostTables() []Table {
	if r.Units.Currency == "" || r.Units.Population == 0 {
		return []Table{r.Incentives()}
	}
	t := r.byRegime("For each head")
	t.costs(Outcome{"compensated_cost", "Total cost a head", Cost})
	return []Table{r.Incentives(), t.Table}
}

// Judged writes an outcome, and says if it is past its limit.
func (r Run) Judged(o Outcome, f Figures) string {
	if limit := o.Limit(f); limit != nil && !limit.Kept {
		return o.Write(limit.Reached, r.Units) + " (over)"
	}
	return o.Write(o.Of(f), r.Units)
}

// Anarchy gives the price of anarchy, the total cost of no policy over the optimum's, if it has a meaning.
func (r Run) Anarchy() []string {
	without, own := r.Under(solver.NoPolicy), r.Result.Summary.CompensatedCost
	if !r.Optimal() || without == nil || !without.Converged || r.Result.Simulation != nil ||
		own <= 1e-12 || without.Summary.CompensatedCost <= 0 {
		return nil
	}
	text := "Having no policy would cost " + format.Digits(without.Summary.CompensatedCost/own, 3) + " times as much"
	if r.PlanStart() > 0 {
		text = "Having no policy from the very start would cost " + format.Digits(without.Summary.CompensatedCost/own, 3) + " times as much"
	}
	if text += " (the price of anarchy)"; len(r.broken(without)) > 0 {
		text += ", and would pass " + r.theLimits(without)
	}
	return []string{text + "."}
}

// Measures is what the result's restrictions and levers cost a head.
func (r Run) Measures() float64 {
	costs, terms := r.Result.Summary.Costs, r.Scenario.Regulator.Costs
	total := costs.Advice
	for k, cost := range costs.Terms[:min(len(costs.Terms), len(terms))] {
		if r.leversIn(terms[k]) != nil {
			total += cost
		}
	}
	return total
}

// leversIn names the levers that one of the regulator's costs uses.
func (r Run) leversIn(term solver.Cost) (levers []string) {
	for _, p := range r.Scenario.Parameters {
		if p.Lever && term.Formula.Uses(p.Name) {
			levers = append(levers, r.Parameter(p.Name))
		}
	}
	return levers
}
