package findings

import (
	"cordon/solver"
	"cordon/ui/internal/document/edit"
)

// overviewOf describes the scenario of a result. One that an earlier version solved and this one refuses
// is described as far as its values can be read, so that its stored result still shows.
func overviewOf(s solver.Scenario, r *solver.Result) solver.Overview {
	o, err := solver.Inspect(s)
	if err == nil || len(r.Time) == 0 {
		return o
	}
	value := func(n solver.Number) (float64, bool) {
		if day, ok := edit.DaysBetween(s.StartDate, string(n)); ok {
			return day, true
		}
		values, err := s.Evaluate(n)
		if err != nil {
			return 0, false
		}
		return values[0], true
	}
	o = solver.Overview{Days: r.Time[len(r.Time)-1], GroupShares: edit.GroupShares(s), Parameters: map[string][]float64{}}
	o.Population, _ = value(s.Population)
	for _, p := range s.Parameters {
		o.Parameters[p.Name], _ = s.Evaluate(p.Value)
	}
	for _, p := range s.Policy.Periods {
		var span solver.Span
		from, known := value(p.From)
		if to, alsoKnown := value(p.To); known && alsoKnown {
			span = solver.Span{From: from, To: to}
		}
		o.Periods = append(o.Periods, span)
	}
	for _, c := range s.Regulator.Costs {
		above, _ := value(c.Above)
		o.Ceilings = append(o.Ceilings, above)
	}
	return o
}
