package solver

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/model"
	"cordon/solver/internal/neural"
)

// acceptableGap is how near a training must come to the deterministic solution to count as converged.
const acceptableGap = 0.01

func (j *job) train() (*Result, error) {
	o, err := j.trainingOptions()
	if err = cmp.Or(err, j.refuseFormat2("method")); err != nil {
		return nil, err
	}
	regime := j.settings.Regime
	reference, err := j.variant(j.ctx, j.scenario, j.settings.Tolerance)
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
	learn, pay := neural.Equilibrium, meanfield.PolicyPayment
	if regime == FullContract {
		learn, pay = neural.Contract, meanfield.AccountPayment
	}
	trained, err := learn(j.ctx, j.model, o)
	if err != nil {
		return nil, err
	}
	// A training that was stopped is still worth scoring.
	solution, err := meanfield.Follow(context.WithoutCancel(j.ctx), j.model, trained.Controls, pay, meanfield.Options{Tolerance: j.settings.Tolerance})
	if err != nil {
		return nil, err
	}
	solution.History, solution.Iterations = trained.Losses, len(trained.Losses)
	r := j.result(regime, solution)
	r.Method, r.warm = MethodNeural, warmStart{}
	r.Training = &Training{Reference: reference, MeanStart: finite(floats.Dot(j.model.Initial, trained.Start)), Stopped: trained.Stopped}
	for _, n := range trained.Networks {
		r.Training.Networks = append(r.Training.Networks, Network{Name: n.Name, Sizes: n.Sizes, Weights: n.Weights})
	}
	r.judgeTraining()
	return r, nil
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
		r.Converged, r.Status = false, "not converged: the deterministic method did not converge either, so there is nothing to check the training against"
	case t.Gap > acceptableGap || t.Gap < -acceptableGap && r.Regime != FullContract:
		r.Converged = false
		r.Status = fmt.Sprintf("not converged: the training ended %.2g%% from the deterministic solution; use more agents or iterations, or the default method, ode", 100*math.Abs(t.Gap))
	}
}

func (j *job) trainingOptions() (neural.Options, error) {
	s := j.settings
	agents, iterations := j.trainingSize()
	o := neural.Options{
		Agents: cmp.Or(s.Agents, agents), Batch: cmp.Or(s.Network.Batch, 1), Layers: cmp.Or(s.Network.Layers, 2), Width: cmp.Or(s.Network.Width, 32),
		Iterations: cmp.Or(s.Iterations, iterations), Rate: cmp.Or(s.Network.LearningRate, 0.02), Seed: s.Seed,
	}
	err := cmp.Or(
		wholeWithin("agents", o.Agents, maxTrainingAgents), wholeWithin("network.batch", o.Batch, min(maxBatch, maxAgents/max(1, o.Agents))),
		wholeWithin("network.layers", o.Layers, maxLayers), wholeWithin("network.width", o.Width, maxWidth))
	if err == nil && !(o.Rate > 0 && o.Rate <= 1) {
		err = badInput("network.learning_rate", fmt.Sprintf("the value is %g; give one above 0 and at most 1, such as 0.02", o.Rate))
	}
	return o, err
}

// trainingSize is the default. A finite population differs from the mean field by about one over its first
// cases, and far more where chance can carry it over a ceiling, from which the networks learn to keep clear.
func (j *job) trainingSize() (agents, iterations int) {
	const mostAgents = 100_000
	m, cases, wanted := j.model, 0.0, 400.0
	if j.settings.Regime == FullContract {
		if wanted = 200; slices.ContainsFunc(m.Regulator.Terms, func(t model.Term) bool { return t.Above > 0 }) {
			return mostAgents, 3000
		}
	}
	for i, share := range m.Initial {
		if m.Carrier[i] {
			cases += share
		}
	}
	return int(math.Round(model.Clip(wanted/cmp.Or(cases, 1), 2000, mostAgents))), 1000
}
