package solver

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"cordon/solver/internal/model"
	"cordon/solver/internal/neural"
	"cordon/solver/internal/particles"
	"cordon/solver/internal/study/simulation"
)

// acceptableGap is how near a training must come to the deterministic solution to count as converged.
const acceptableGap = 0.01

func (j *job) train() (*Result, error) {
	o, err := j.trainingOptions()
	if err != nil {
		return nil, err
	}
	regime := j.settings.Regime
	reference, err := Solve(j.ctx, j.scenario, Settings{Regime: regime, Tolerance: j.chosenTolerance})
	if err != nil {
		return nil, err
	}
	o.Progress = func(iteration int, loss float64) {
		if report := j.settings.Progress; report != nil {
			report(Progress{
				Stage: "Training the networks", Done: iteration, Total: o.Iterations, Value: finite(loss),
				Target: reference.Summary.RegulatorCost, HasTarget: regime == FullContract,
			})
		}
	}
	learn := neural.Equilibrium
	if regime == FullContract {
		learn = neural.Contract
	}
	trained, err := learn(j.ctx, j.model, o)
	if err != nil {
		return nil, err
	}
	r := j.result(regime, trained.Solution)
	r.Method, r.warm, r.Plan = MethodNeural, warmStart{}, j.planSteps(&trained.Plan)
	r.Training = &Training{Reference: reference, MeanStart: finite(trained.MeanStart), Stopped: trained.Stopped}
	for _, n := range trained.Networks {
		r.Training.Networks = append(r.Training.Networks, Network{Name: n.Name, Sizes: n.Sizes, Weights: n.Weights})
	}
	if regime == FullContract && !trained.Stopped {
		r.Training.Sampled, err = j.scoreOnAccounts(trained, o)
		if r.Training.Stopped = j.ctx.Err() != nil; err != nil && !r.Training.Stopped {
			return nil, inSomeRepeat(err)
		}
	}
	r.judgeTraining()
	return r, nil
}

// scoreOnAccounts is the loss of Algorithm 2, on populations that the training has not seen.
func (j *job) scoreOnAccounts(trained *neural.Trained, o neural.Options) (*SampledScore, error) {
	const populations = 16
	e, err := simulation.RunUnder(j.ctx, trained.Solution, trained.Controls, []float64{0, j.model.Days},
		simulation.Options{People: o.People, Agents: o.Agents, Repeats: populations, Seed: ^o.Seed})
	if err != nil {
		return nil, err
	}
	mean := e.Totals()
	return &SampledScore{
		Populations: populations, Agents: o.Agents, RegulatorCost: finite(mean.RegulatorCost()),
		StandardError:   finite(e.StandardError((*simulation.Repeat).RegulatorCost)),
		ExpectedPayment: finite(mean.Payment), AgentCost: finite(mean.AgentCost),
	}, nil
}

func (r *Result) judgeTraining() {
	t := r.Training
	// Figures near 0 are measured against a thousandth, lest rounding be a vast gap.
	gap := func(got, want float64) float64 { return finite((got - want) / max(math.Abs(want), 1e-3)) }
	if t.Gap = gap(r.Summary.Infections, t.Reference.Summary.Infections); r.Regime == FullContract {
		t.Gap = gap(r.Summary.RegulatorCost, t.Reference.Summary.RegulatorCost)
	}
	r.ErrorEstimate = max(r.ErrorEstimate, math.Abs(t.Gap))
	switch {
	case !r.Converged:
	case t.Stopped:
		r.Converged, r.Status = false, "not converged: the training was stopped, and this is its best so far"
	case !t.Reference.Converged:
		r.Converged = false
		r.Status = "not converged: the deterministic method did not converge either, so there is nothing to check the training against"
	case t.Gap > acceptableGap || t.Gap < -acceptableGap && r.Regime != FullContract:
		r.Converged = false
		r.Status = fmt.Sprintf("not converged: the training ended %.2g%% from the deterministic solution; "+
			"use more agents or iterations, or the default method, ode", 100*math.Abs(t.Gap))
	}
}

func (j *job) trainingOptions() (neural.Options, error) {
	s := j.settings
	people, agents, iterations := j.trainingSize()
	o := neural.Options{
		Agents: cmp.Or(s.Agents, agents), Iterations: cmp.Or(s.Iterations, iterations), Seed: s.Seed, Tolerance: s.Tolerance,
		Batch: cmp.Or(s.Network.Batch, 1), Layers: cmp.Or(s.Network.Layers, 2), Width: cmp.Or(s.Network.Width, 32),
		Rate: cmp.Or(s.Network.LearningRate, 0.02),
	}
	// Agents that are asked for are all the people, unless they would not hold one whole case.
	if o.People = o.Agents; s.Agents == 0 || particles.FirstCases(j.model)*float64(o.Agents) < 1 {
		o.People = max(people, o.Agents)
	}
	err := cmp.Or(
		wholeWithin("agents", o.Agents, maxTrainingAgents), wholeWithin("network.batch", o.Batch, min(maxBatch, maxAgents/max(1, o.Agents))),
		wholeWithin("network.layers", o.Layers, maxLayers), wholeWithin("network.width", o.Width, maxWidth))
	switch {
	case err != nil:
	case !(o.Rate > 0 && o.Rate <= 1):
		err = badInput("network.learning_rate", fmt.Sprintf("the value is %g; give one above 0 and at most 1, such as 0.02", o.Rate))
	case s.Regime == FullContract && len(j.model.Regulator.Limits) > 0:
		err = badInput("regulator.limit[1]", "networks learn from sampled populations, in which chance can pass any hard limit; "+
			"use the default method, ode, or turn the limit into a cost above a ceiling")
	}
	return o, err
}

// trainingSize is the default. A finite population differs from the mean field by about one over its first
// cases, and far more where chance can carry it over a ceiling, from which the networks learn to keep clear.
func (j *job) trainingSize() (people, agents, iterations int) {
	const leastAgents, mostAgents, underCeiling, leastCases = 2000, 10_000, 100_000, 1e-9
	m, wanted := j.model, 400.0
	if j.settings.Regime == FullContract {
		wanted = 200
	}
	// Without first cases, all depends on those that arrive.
	people = int(math.Round(wanted / max(particles.FirstCases(m), leastCases)))
	if j.settings.Regime == FullContract && slices.ContainsFunc(m.Regulator.Terms, func(t model.Term) bool { return t.Above > 0 }) {
		return people, underCeiling, 3000
	}
	return people, min(max(people, leastAgents), mostAgents), 1000
}
