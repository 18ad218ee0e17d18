package brief

import (
	"context"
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

// assumptions lists those that move the total cost most while the plan stays as it is. The uncertain ones come
// first, by their share of its variance.
func assumptions(ctx context.Context, r findings.Run) (findings.Table, string) {
	t := findings.Table{
		Title: "The assumptions that matter most", Header: []string{"", "Taken as", "If it were", harm(r).Label, r.TotalCost().Label},
	}
	held := holding(r)
	var listed []string
	add := func(name, tried string, points ...solver.SweepPoint) {
		if len(listed) == mostAssumptions {
			return
		}
		lives, money := effect(r, harm(r), points), effect(r, r.TotalCost(), points)
		if !slices.Contains(listed, name) && len(lives)+len(money) > 2 {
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
		if moved, ok := held.sweep(ctx, solver.SweepSettings{Axes: []solver.Axis{axis}}); ok {
			add(p.Name, format.Short(low)+" or "+format.Short(high), moved.Result.Points...)
		}
	}
	if len(listed) < mostAssumptions {
		if moved, ok := held.sweep(ctx, solver.SweepSettings{Tornado: true, Spread: tornadoSpread}); ok {
			for _, swing := range moved.Swings(r.TotalCost()) {
				if isAssumption(r.Scenario, swing.Name) {
					add(swing.Name, "a tenth less or more", swing.Down, swing.Up)
				}
			}
		}
	}
	if t.Rows == nil {
		return findings.Table{Title: t.Title}, "None could be ranked: that takes named parameters which change the outcome."
	}
	note := "Each is moved alone, and the plan stays as it is."
	if r.Result.Regime == solver.FullContract {
		note = "Each is moved alone, at the plan's levels but without the payments of perfect incentives."
	}
	if slices.ContainsFunc(t.Rows, func(row []string) bool { return strings.Contains(row[len(row)-1], unsolved) }) {
		note += " A question mark is a case that could not be solved."
	}
	return t, note
}

// isAssumption is false for a lever, and for a parameter that only the policy uses: those are choices.
func isAssumption(s solver.Scenario, name string) bool {
	row := edit.ParameterRow(s, name)
	return row >= 0 && !s.Parameters[row].Lever && slices.Contains(usedParameters(s.WithoutPolicy()), name)
}

func influential(r findings.Run) (ranked []solver.DrawnParameter) {
	if f := r.Result.Forecast; f != nil {
		for _, influence := range f.Influences[r.TotalCost().Name] {
			// Below this share, a parameter without a range may well matter more.
			const least = 0.01
			at := slices.IndexFunc(f.Parameters, func(p solver.DrawnParameter) bool { return p.Name == influence.Name })
			if at >= 0 && influence.Share >= least {
				ranked = append(ranked, f.Parameters[at])
			}
		}
	}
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
	ends := slices.Compact([]string{format.Rounded(slices.Min(values)), format.Rounded(slices.Max(values))})
	value = strings.TrimSpace(strings.Join(ends, " to ") + " " + described.Unit)
	if len(ends) > 1 {
		value += ", by group"
	}
	return either(described.Label != "", described.Label, name), value
}
