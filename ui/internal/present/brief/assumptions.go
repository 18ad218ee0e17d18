package brief

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/present/findings"
)

const (
	mostAssumptions = 3
	// tornadoSpread is the part by which an assumption without a range is moved.
	tornadoSpread = 0.1
)

// assumptions lists those that move deaths or the total cost most while the plan stays as it is. The uncertain
// ones come first, by their share of the variance.
func assumptions(solve solving, r findings.Run) (findings.Table, string) {
	t := findings.Table{
		Title: "The assumptions that matter most", Header: []string{"", "Taken as", "If it were", r.Harm().Label, r.TotalCost().Label},
	}
	held := holding(r)
	var listed []string
	add := func(name, tried string, points ...solver.SweepPoint) {
		if len(listed) == mostAssumptions {
			return
		}
		lives, money := effect(r, r.Harm(), points), effect(r, r.TotalCost(), points)
		// Two factors of one product are one assumption.
		told := slices.ContainsFunc(t.Rows, func(row []string) bool {
			return row[3] == strings.Join(lives, " or ") && row[4] == strings.Join(money, " or ")
		})
		if !slices.Contains(listed, name) && !told && len(lives)+len(money) > 2 {
			label, value := assumed(r, name)
			t.Rows = append(t.Rows, []string{label, value, tried, strings.Join(lives, " or "), strings.Join(money, " or ")})
			listed = append(listed, name)
		}
	}
	for _, p := range influential(r) {
		if len(listed) == mostAssumptions {
			break
		}
		low, high := format.Significant(p.Q025, 3), format.Significant(p.Q975, 3)
		axis := solver.Axis{Name: p.Name, From: low, To: high, Count: 2}
		if moved, ok := held.sweep(solve, solver.SweepSettings{Axes: []solver.Axis{axis}}); ok {
			add(p.Name, format.Short(low)+" or "+format.Short(high), moved.Result.Points...)
		}
	}
	if len(listed) < mostAssumptions {
		if moved, ok := held.sweep(solve, solver.SweepSettings{Tornado: true, Spread: tornadoSpread}); ok {
			for _, swing := range widestFirst(moved) {
				if isAssumption(r.Scenario, swing.Name) {
					add(swing.Name, "a tenth lower or higher", swing.Down, swing.Up)
				}
			}
		}
	}
	if t.Rows == nil {
		return findings.Table{Title: t.Title}, "None could be ranked: that takes named parameters which change the outcome." + givens(r)
	}
	note := "Each is moved alone, and the plan stays as it is."
	if r.Result.Regime == solver.FullContract {
		note = "Each is moved alone, at the plan's levels but without the payments of perfect incentives."
	}
	if slices.ContainsFunc(t.Rows, func(row []string) bool { return strings.Contains(row[len(row)-1], unsolved) }) {
		note += " A question mark is a case that could not be solved."
	}
	return t, note + givens(r)
}

// isAssumption is false for a parameter that is worked out from others, and for the choices: a lever, or one that
// only the policy uses.
func isAssumption(s solver.Scenario, name string) bool {
	row := edit.ParameterRow(s, name)
	if row < 0 || s.Parameters[row].Lever || !slices.Contains(usedParameters(s.WithoutPolicy()), name) {
		return false
	}
	return !slices.ContainsFunc(s.Parameters, func(other solver.Parameter) bool { return s.Parameters[row].Value.Uses(other.Name) })
}

// widestFirst ranks a tornado's parameters by the sum of their relative effects on deaths and on the total cost.
func widestFirst(moved findings.Run) []findings.Swing {
	width := func(s findings.Swing) (sum float64) {
		for _, o := range []findings.Outcome{moved.Harm(), moved.TotalCost()} {
			centre := o.Of(moved.Figures(moved.Result))
			for _, p := range []solver.SweepPoint{s.Down, s.Up} {
				if p.Converged && centre != 0 {
					sum += math.Abs(o.Of(moved.PointFigures(p))/centre - 1)
				}
			}
		}
		return sum
	}
	swings := moved.Swings(moved.TotalCost())
	slices.SortStableFunc(swings, func(a, b findings.Swing) int { return cmp.Compare(width(b), width(a)) })
	return swings
}

// influential ranks the uncertain parameters by their larger share of the variance of deaths or of the total cost.
func influential(r findings.Run) []solver.DrawnParameter {
	if r.Result.Forecast == nil {
		return nil
	}
	shares := map[string]float64{}
	for _, influence := range slices.Concat(r.Influences(r.Harm()), r.Influences(r.TotalCost())) {
		shares[influence.Name] = max(shares[influence.Name], influence.Share)
	}
	// Below this share, a parameter without a range may well matter more.
	const least = 0.01
	ranked := slices.DeleteFunc(slices.Clone(r.Result.Forecast.Parameters), func(p solver.DrawnParameter) bool { return shares[p.Name] < least })
	slices.SortStableFunc(ranked, func(a, b solver.DrawnParameter) int { return cmp.Compare(shares[b.Name], shares[a.Name]) })
	return ranked
}

const unsolved = "?"

// effect gives an outcome at each point, and just once if it is the same at all.
func effect(r findings.Run, o findings.Outcome, points []solver.SweepPoint) (values []string) {
	for _, p := range points {
		values = append(values, either(p.Converged, o.Write(o.Of(r.PointFigures(p)), r.Units), unsolved))
	}
	return slices.Compact(values)
}

// assumed gives a parameter's name in words, and its value.
func assumed(r findings.Run, name string) (label, value string) {
	row, values := edit.ParameterRow(r.Scenario, name), r.Overview.Parameters[name]
	if row < 0 || len(values) == 0 {
		if fitted, ok := r.Result.Fitted[name]; ok {
			value = format.Rounded(fitted)
		}
		return r.Variable(name), value
	}
	described := edit.Describe(r.Scenario, r.Scenario.Parameters[row])
	over := ", by group"
	for _, item := range edit.Entries(r.Scenario.Parameters[row].Becomes) {
		if later, err := r.Scenario.Evaluate(item); err == nil {
			// Doses that start at 0 are told by what they become.
			values, over = append(slices.DeleteFunc(slices.Clone(values), func(x float64) bool { return x == 0 }), later...), ", over time"
		}
	}
	ends := slices.Compact([]string{format.Rounded(slices.Min(values)), format.Rounded(slices.Max(values))})
	value = strings.TrimSpace(strings.Join(ends, " to ") + " " + described.Unit)
	if len(ends) > 1 {
		value += over
	}
	return either(described.Label != "", described.Label, name), value
}
