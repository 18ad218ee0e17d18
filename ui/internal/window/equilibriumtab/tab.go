// Package equilibriumtab is the Equilibrium tab: what people do under a fixed policy.
package equilibriumtab

import (
	"cordon/solver"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/timeline"
	"cordon/ui/internal/widget/workbench"
	"cordon/ui/internal/window/solvetab"
)

// New returns the tab.
func New(bench *workbench.Bench) *solvetab.Tab {
	policy, line := newPolicyForm(bench.Doc), timeline.New(bench)
	tab := solvetab.New(bench, solvetab.Config{
		Tab: workbench.EquilibriumTab, Kind: solver.KindEquilibrium, Verb: "Solve",
		RegimeLabel: "Behaviour",
		Regimes: func(solver.Scenario) []fields.Option[solver.Regime] {
			return []fields.Option[solver.Regime]{
				{Value: solver.FixedPolicy, Label: "People adapt", Hint: "Each weighs the risk against the rules: the Nash equilibrium."},
				{Value: solver.FreeSpread, Label: "Nobody adapts", Hint: "People keep to the levels and ignore the risk."},
			}
		},
		Methods: func(regime solver.Regime) []solver.Method {
			if regime == solver.FreeSpread {
				return []solver.Method{solver.MethodODE, solver.MethodEuler}
			}
			return []solver.Method{solver.MethodODE, solver.MethodEuler, solver.MethodNeural}
		},
		Further:  func(solver.Regime) []solver.Regime { return nil },
		Inputs:   []*fields.Form{solvetab.Parameters(bench.Doc), policy.Form},
		OnSought: policy.seek,
		Timeline: line,
	})
	policy.onPicked, line.OnPicked = tab.Reveal, func(row int) { policy.pick(policy.periods, row) }
	return tab
}
