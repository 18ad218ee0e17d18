// Package stackelbergtab is the Stackelberg tab: the regulator's best levels and payments.
package stackelbergtab

import (
	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
	"cordon/ui/internal/window/solvetab"
)

// New returns the tab.
func New(bench *workbench.Bench) *solvetab.Tab {
	return solvetab.New(bench, solvetab.Config{
		Tab: workbench.StackelbergTab, Kind: solver.KindOptimise, Verb: "Optimise",
		RegimeLabel: "Contract",
		Regimes: []fields.Option[solver.Regime]{
			{Value: solver.FullContract, Label: "Full contract", Hint: "The best levels, with payments that reward staying well."},
			{Value: solver.FlatContract, Label: "Flat contract", Hint: "The best levels, with the same payment for everyone."},
		},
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

// useAsPolicy replaces the fixed policy with the optimal levels, and shows it.
func useAsPolicy(bench *workbench.Bench, run store.Run) {
	before := bench.Doc.Revision()
	bench.Doc.Edit("use of the optimal levels", func(s *solver.Scenario) { s.Policy = solver.PolicyFrom(run.Scenario, run.Result) })
	bench.Tab.Set(workbench.EquilibriumTab)
	text := "The optimal levels are now the fixed policy."
	if run.Result.Regime == solver.FullContract {
		text += " The contract's payments do not carry over, so people behave differently."
	}
	if bench.Doc.Revision() == before {
		bench.Notify(text)
	} else {
		bench.OfferUndo(text)
	}
}
