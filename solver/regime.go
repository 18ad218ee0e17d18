package solver

import (
	"slices"

	"cordon/solver/internal/contract"
	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/numeric/mesh"
	"cordon/solver/internal/policy"
)

// warmStart is what a result lends to the solve of a similar scenario.
type warmStart struct {
	stakes  *mesh.Mesh
	optimum *contract.Warm
	// terms are a full contract's, for a forecast under it.
	terms *mesh.Mesh
}

// solve is the default method for any regime.
func (j *job) solve(regime Regime) (*Result, error) {
	return detached(j, func(j *job) (*Result, error) {
		o := j.options(regime)
		o.Arena = mesh.BorrowArena()
		defer o.Arena.Return()
		found, err := j.find(regime, o)
		if err != nil {
			return nil, err
		}
		return j.optimumResult(regime, found), nil
	})
}

// solution is solve without the sampling of curves.
func (j *job) solution(regime Regime) (*meanfield.Solution, error) {
	return detached(j, func(j *job) (*meanfield.Solution, error) {
		found, err := j.find(regime, j.options(regime))
		if err != nil {
			return nil, err
		}
		return found.Solution, nil
	})
}

// find solves a regime. For one that is no contract, the optimum has only its solution.
func (j *job) find(regime Regime, o meanfield.Options) (*contract.Optimum, error) {
	if regime.kind() != KindOptimise {
		solution, err := meanfield.NewSolver(j.model, regime != FreeSpread).Solve(j.ctx, o)
		return &contract.Optimum{Solution: solution}, err
	}
	if regime == FullContract && j.model.RiskAversion > 0 && j.model.Regulator.From > 0 {
		return nil, badInput("regulator.from", "a full contract for risk-averse people must cover their whole history; remove this, "+
			"set risk_aversion to 0, or use the flat contract")
	}
	return contract.Best(j.ctx, j.model, j.contractOptions(regime, o))
}

func (j *job) contractOptions(regime Regime, o meanfield.Options) contract.Options {
	o.Tolerance = j.chosenTolerance
	options := contract.Options{Options: o, Flat: regime == FlatContract, Quick: j.settings.Quick}
	if warm := j.settings.WarmStart; warm != nil && warm.Regime == regime {
		options.Start = warm.warm.optimum
	}
	return options
}

func (j *job) options(regime Regime) meanfield.Options {
	o := meanfield.Options{Tolerance: j.settings.Tolerance}
	if warm := j.settings.WarmStart; warm != nil {
		o.Warm = warm.warm.stakes
	}
	if report := j.settings.Progress; report != nil {
		stage := regimeStages[regime]
		o.Progress = func(iteration int, value float64) { report(Progress{Stage: stage, Done: iteration, Value: value}) }
	}
	return o
}

var regimeStages = map[Regime]string{
	FreeSpread:   "Following the epidemic if nobody adapts",
	FixedPolicy:  "Finding the equilibrium",
	FlatContract: "Finding the best policy",
	FullContract: "Finding what perfect incentives would reach",
}

// optimumResult is result, with what only an optimum has.
func (j *job) optimumResult(regime Regime, o *contract.Optimum) *Result {
	r := j.result(regime, o.Solution)
	r.Plan, r.warm.optimum = j.planSteps(&o.Plan), o.Warm
	for k, price := range o.Prices {
		r.Limits[k].Price = new(finite(price))
	}
	if o.RunnerUp != nil {
		r.RunnerUp = j.optimumResult(regime, o.RunnerUp)
		r.RunnerUp.Warnings = r.RunnerUp.Review(j.scenario)
	}
	return r
}

func (j *job) planSteps(plan *policy.Schedule) (steps []PlanStep) {
	m := j.model
	for k, announced := range plan.Values {
		step := PlanStep{From: plan.Time[k], To: plan.Time[k+1], Levels: map[string][]float64{}, Set: map[string]float64{}}
		for lever, name := range j.program.Levers {
			step.Set[name] = finite(announced[lever])
		}
		for i, state := range j.scenario.States {
			levels := announced[m.Policy.Levers+i*m.Groups:][:m.Groups:m.Groups]
			if slices.Min(levels) == slices.Max(levels) {
				levels = levels[:1:1]
			}
			if !state.Deceased {
				step.Levels[state.Name] = levels
			}
		}
		steps = append(steps, step)
	}
	return steps
}
