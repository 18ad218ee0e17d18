// Package stackelbergtab is the Stackelberg tab: the regulator's best levels and payments.
package stackelbergtab

import (
	"slices"
	"strings"

	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/present/findings"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
	"cordon/ui/internal/window/solvetab"
)

// New returns the tab.
func New(bench *workbench.Bench) *solvetab.Tab {
	return solvetab.New(bench, solvetab.Config{
		Tab: workbench.StackelbergTab, Kind: solver.KindOptimise, Verb: "Optimise",
		RegimeLabel: "Find", Regimes: contracts,
		Methods: func(regime solver.Regime) []solver.Method {
			if regime == solver.FlatContract {
				return []solver.Method{solver.MethodODE}
			}
			return []solver.Method{solver.MethodODE, solver.MethodNeural}
		},
		Further: func(regime solver.Regime) []solver.Regime {
			if regime == solver.FlatContract {
				return []solver.Regime{solver.FullContract}
			}
			return []solver.Regime{solver.FlatContract}
		},
		Inputs:  []*fields.Form{newRegulatorForm(bench), solvetab.Parameters(bench.Doc)},
		Actions: []solvetab.Action{{Label: "Use as policy", Do: func(run store.Run) { useAsPolicy(bench, run) }}},
	})
}

// contracts leads with the one that a government could enact, unless the scenario is an abstract one.
func contracts(s solver.Scenario) []fields.Option[solver.Regime] {
	options := []fields.Option[solver.Regime]{
		{Value: solver.FlatContract, Label: findings.Regime(solver.FlatContract),
			Hint: "The levels and levers to announce, and when."},
		{Value: solver.FullContract, Label: findings.Regime(solver.FullContract),
			Hint: "A bound: the best possible if each person could be paid for staying well."},
	}
	if s.Currency == "" {
		slices.Reverse(options)
	}
	return options
}

// useAsPolicy replaces the fixed policy with a plan, and shows it.
func useAsPolicy(bench *workbench.Bench, run store.Run) {
	before := bench.Doc.Revision()
	bench.Doc.Edit("use of the plan", func(s *solver.Scenario) { edit.Enact(s, run.Scenario, run.Result) })
	bench.Tab.Set(workbench.EquilibriumTab)
	text := strings.Join(append([]string{"The plan is now the fixed policy."}, edit.EnactingCaveats(run.Scenario, run.Result)...), " ")
	if bench.Doc.Revision() == before {
		bench.Notify(text)
	} else {
		bench.OfferUndo(text)
	}
}
