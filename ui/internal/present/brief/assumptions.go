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

const mostAssumptions = 3

// assumptions lists those that move the total cost most, each with its value and its effect.
func assumptions(ctx context.Context, r findings.Run) findings.Table {
	t := findings.Table{Title: "The assumptions that matter most", Prose: true}
	moved, possible := tornado(ctx, r)
	if !possible {
		t.Rows = [][]string{{"They could not be ranked, which takes named parameters that can be moved by a tenth."}}
		return t
	}
	for _, swing := range moved.Swings(r.TotalCost()) {
		row := edit.ParameterRow(r.Scenario, swing.Name)
		if len(t.Rows) == mostAssumptions || row < 0 || r.Scenario.Parameters[row].Lever {
			continue
		}
		if effect := swingWords(r, swing); effect != "" {
			t.Rows = append(t.Rows, []string{assumed(r, r.Scenario.Parameters[row]), effect})
		}
	}
	if t.Rows == nil {
		t.Rows = [][]string{{"No parameter changes the outcome when it is moved by a tenth."}}
	}
	return t
}

// assumed names a parameter with its value.
func assumed(r findings.Run, p solver.Parameter) string {
	described := edit.Describe(r.Scenario, p)
	name, values := r.Parameter(p.Name), r.Overview.Parameters[p.Name]
	if described.Label != "" {
		name = format.Line(described.Label)
	}
	if len(values) == 0 {
		return name
	}
	low, high := format.Rounded(slices.Min(values)), format.Rounded(slices.Max(values))
	value := strings.TrimSpace(strings.Join(slices.Compact([]string{low, high}), " to ") + " " + format.Line(described.Unit))
	if low != high {
		value += ", by group"
	}
	return name + ": " + value
}

// swingWords says what a tenth less and a tenth more would bring, or is "" if they change nothing.
func swingWords(r findings.Run, swing findings.Swing) string {
	var sides, effects []string
	var points []solver.SweepPoint
	for i, p := range []solver.SweepPoint{swing.Down, swing.Up} {
		if p.Converged {
			sides, points = append(sides, either(i == 0, "less", "more")), append(points, p)
		}
	}
	for _, o := range []findings.Outcome{harm(r), r.TotalCost()} {
		var values []string
		for _, p := range points {
			values = append(values, o.Write(o.Of(r.PointFigures(p)), r.Units))
		}
		if len(values) == 1 && values[0] != r.Says(o, r.Result) || len(values) == 2 && values[0] != values[1] {
			effects = append(effects, strings.ToLower(o.Label)+" "+strings.Join(values, " or "))
		}
	}
	if effects == nil {
		return ""
	}
	how := either(r.Result.Regime == solver.FullContract, ", at these levels without the payments: ", ": ")
	return "A tenth " + strings.Join(sides, " or ") + how + strings.Join(effects, "; ")
}
