package edit

import (
	"cmp"
	"slices"

	"cordon/solver"
	"cordon/ui/internal/document/entrytext"
)

// AddCost appends a squared cost on the infectious, and returns its row.
func AddCost(s *solver.Scenario) int {
	s.Regulator.Costs = append(s.Regulator.Costs, solver.Cost{Kind: solver.CostSquared, States: infectiousOrLast(*s), Weight: "1"})
	return len(s.Regulator.Costs) - 1
}

func infectiousOrLast(s solver.Scenario) []string {
	if states := InfectiousStates(s); states != nil {
		return states
	}
	return StateNames(s)[max(0, len(s.States)-1):]
}

// AddLeverCost appends a cost for the first lever that has none, or else for the first, and returns its row.
// The scenario must have a lever.
func AddLeverCost(s *solver.Scenario) int {
	lever := append(FreeLevers(*s), Levers(*s)...)[0]
	cost := solver.Cost{Kind: solver.CostFormula, Name: LeverUseTitle(*s, lever)}
	cost.Formula = LeverCost{Lever: lever.Name, Price: "1"}.Formula(*s)
	s.Regulator.Costs = append(s.Regulator.Costs, cost)
	return len(s.Regulator.Costs) - 1
}

// FreeLevers lists the levers that no cost of the regulator's and no limit mentions, and that pay nobody.
func FreeLevers(s solver.Scenario) []solver.Parameter {
	return without(Levers(s), func(p solver.Parameter) bool {
		return slices.ContainsFunc(Uses(s, p.Name), func(at Place) bool {
			return at.Table == Costs || at.Table == Limits || at.Table == Parameters ||
				slices.Contains([]string{"reward", "cost", "daily_cost", "daily_payment"}, at.Field)
		})
	})
}

// SetCostKind changes how a cost counts, and clears the keys that the new kind does not have.
func SetCostKind(s *solver.Scenario, row int, kind solver.CostKind) {
	cost := &s.Regulator.Costs[row]
	switch was := cost.Kind; {
	case was != solver.CostFormula && kind == solver.CostFormula:
		share := Quantity{Counting: InShares, States: cost.States}.Formula(*s)
		if cost.Above != "" {
			share = "max(0, " + share + " - " + bracketed(cost.Above) + ")"
		}
		if was == solver.CostSquared {
			share += "^2"
		}
		*cost = solver.Cost{Name: cost.Name, Formula: bracketed(cmp.Or(cost.Weight, "1")) + " * " + share}
	case was == solver.CostFormula && kind != solver.CostFormula:
		states := CountedStates(cost.Formula)
		if states == nil {
			states = infectiousOrLast(*s)
		}
		*cost = solver.Cost{Name: cost.Name, States: states, Weight: "1"}
	}
	cost.Kind = kind
}

// scarce names the states for which there is least room, with a usual capacity as a share of the population.
func scarce(s solver.Scenario) (states []string, capacity float64) {
	// The last of several hospital states is, by custom, intensive care.
	if beds := Hospitals(s); len(beds) > 1 {
		return beds[len(beds)-1:], 0.0001
	} else if beds != nil {
		return beds, 0.005
	}
	return infectiousOrLast(s), 0.05
}

// AddPeakLimit appends a hard limit on the people in hospital, or else on the infectious, and returns its row.
func AddPeakLimit(s *solver.Scenario) int {
	states, capacity := scarce(*s)
	q := Quantity{Counting: InShares, States: states}
	if people, err := s.Evaluate(s.Population); err == nil {
		q.Counting, capacity = InPeople, capacity*people[0]
	}
	return addLimit(s, solver.Limit{Name: q.Title(*s), Formula: q.Formula(*s), AtMost: entrytext.Rounded(capacity, 2)})
}

// AddBudget appends a limit on the total use of the first lever, to a quarter of the most that is possible, and
// returns its row. It is in money if that use has a price. The scenario must have a lever.
func AddBudget(s *solver.Scenario) int {
	lever := Levers(*s)[0]
	q := Quantity{Counting: OfLever, Lever: lever.Name}
	if money := (Quantity{Counting: Spending, Lever: lever.Name}); s.Currency != "" && money.usable(*s) {
		q = money
	}
	d, most := Describe(*s, lever), 0.0
	for _, end := range []float64{d.Lowest, d.Highest} {
		if values, err := s.Evaluate(q.Formula(*s).Rename(lever.Name, string(bracketed(entrytext.Exact(end))))); err == nil {
			most = max(most, values[0])
		}
	}
	days, _ := DayOf(*s, s.Days)
	return addLimit(s, solver.Limit{Name: q.Title(*s), Formula: q.Formula(*s), InTotal: true, AtMost: entrytext.Rounded(most*days/4, 2)})
}

func limitNames(s solver.Scenario) (names []string) {
	for _, limit := range s.Regulator.Limits {
		names = append(names, limit.Name)
	}
	return names
}

func addLimit(s *solver.Scenario, limit solver.Limit) int {
	limit.Name = freeName(limit.Name, " ", limitNames(*s))
	s.Regulator.Limits = append(s.Regulator.Limits, limit)
	return len(s.Regulator.Limits) - 1
}
