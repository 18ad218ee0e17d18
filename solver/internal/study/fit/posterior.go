package fit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/numeric/mcmc"
	"cordon/solver/internal/numeric/quantile"
	"cordon/solver/internal/study"
)

// A Posterior holds draws of the fitted values and then, for the negative binomial, of its k.
type Posterior struct {
	// Rows has every draw, chain after chain.
	Rows          [][]float64
	ESS, RHat     []float64
	Chains, Steps int
	Mixed         bool
}

// A sampling counts as mixed from these on.
const mixedESS, mixedRHat = 400, 1.05

// meanScatter is the mean of the exponential prior of 1/k.
const meanScatter = 0.2

// A sampler draws in coordinates that have no bounds, and in which the posterior is nearer to normal: see
// [unknown.fromFree]. For k that is the cube root of 1/k.
type sampler struct {
	*fitting
	// scatter is that of the tangent.
	scatter, tolerance float64
	atlas              *study.Atlas
	// visits has those of the rounds that are over, as far as there is room.
	visits []visit
}

func (f *fitting) samplePosterior(ctx context.Context, t *tangent, rivals [][]float64) error {
	p, err := f.crew.First()
	if err != nil {
		return err
	}
	s := &sampler{fitting: f, scatter: t.scatter}
	problem := mcmc.Problem{Seed: f.Seed}
	if problem.Centre, problem.Covariance, err = f.approximate(ctx, t); err != nil {
		return err
	}
	typical := s.calibrate(ctx, p, &problem)
	if typical == nil {
		return cmp.Or(ctx.Err(), fmt.Errorf("the posterior cannot be sampled near the best fit: %s", p.cause(f.out.Names)))
	}
	if problem.GuidedSteps = s.guidedSteps(typical); problem.GuidedSteps > 0 {
		problem.Guide = s.guide
	}
	problem.Starts = s.contenders(s.density(ctx, p, nil, 0), problem.Centre, rivals)
	problem.Round = func(warmUp bool, points int, run func(int, mcmc.Density)) error {
		return s.round(ctx, warmUp, points, run)
	}
	d, err := problem.Sample(ctx)
	if err == nil {
		err = s.predictData(ctx, d.Points)
	}
	if err == nil {
		s.keep(d)
	}
	return err
}

func (s *sampler) round(ctx context.Context, warmUp bool, points int, run func(int, mcmc.Density)) error {
	stage, withStakes := "Sampling the posterior", 0
	if warmUp {
		stage, withStakes = "Warming up the sampling", s.atlas.Capacity()/mcmc.Chains/2
	}
	room := max(mostVisited/(len(s.days)+len(s.unknowns)+10)-len(s.visits), 0) / mcmc.Chains
	meter, visits := s.Progress.Start(stage, points*mcmc.Chains), make([][]visit, mcmc.Chains)
	err := s.crew.Each(ctx, mcmc.Chains, func(ctx context.Context, p *predictor, chain int) error {
		visits[chain] = make([]visit, 0, min(room, points))
		density := s.density(ctx, p, &visits[chain], withStakes)
		run(chain, func(z []float64) float64 {
			defer meter.Step(0)
			return density(z)
		})
		return nil
	})
	if s.visits = append(s.visits, slices.Concat(visits...)...); warmUp && err == nil {
		s.improveWarmStarts()
	}
	return err
}

// decode sets the values of a point, and returns its noise and the logarithm of its prior density.
func (s *sampler) decode(values, z []float64) (n noise, logPrior float64) {
	n.loss = s.Loss
	for i := range s.unknowns {
		u := &s.unknowns[i]
		value, logSlope := u.fromFree(z[i])
		if values[i], logPrior = value, logPrior+logSlope; !(value >= u.low && value <= u.high) {
			return n, math.Inf(-1)
		}
		if u.logPrior != nil {
			logPrior += u.logPrior(value)
		}
	}
	if s.Loss == NegativeBinomial {
		root := z[len(s.unknowns)]
		n.k, logPrior = 1/(root*root*root), logPrior+logScatterPrior(root)
	}
	return n, logPrior
}

// logScatterPrior is the prior of the cube root of 1/k. Beyond mostDispersion it has five millionths of its mass.
func logScatterPrior(root float64) float64 {
	scatter := root * root * root
	if scatter < 1/mostDispersion {
		return math.Inf(-1)
	}
	return 2*math.Log(root) - scatter/meanScatter
}

// density records visits up to their capacity, the first few with their stakes.
func (s *sampler) density(ctx context.Context, p *predictor, visits *[]visit, withStakes int) mcmc.Density {
	values := make([]float64, len(s.unknowns))
	return func(z []float64) float64 {
		n, logDensity := s.decode(values, z)
		if math.IsInf(logDensity, -1) {
			return logDensity
		}
		solution := s.solve(ctx, p, values, z)
		if solution == nil {
			return math.Inf(-1)
		}
		if logDensity += n.logLikelihood(&s.data, p.expected); visits != nil && len(*visits) < cap(*visits) {
			both := slices.Concat(z[:len(values)], p.expected)
			v := visit{z: both[:len(values)], expected: both[len(values):], logDensity: logDensity}
			if len(*visits) < withStakes && solution.Iterations > 0 {
				v.stakes = s.atlas.Read(solution)
			}
			*visits = append(*visits, v)
		}
		return logDensity
	}
}

// solve tries again from scratch where the warm start led nowhere, lest the posterior get a hole.
func (s *sampler) solve(ctx context.Context, p *predictor, values, z []float64) *meanfield.Solution {
	solution := p.predict(ctx, values, meanfield.Options{Tolerance: s.tolerance, Care: meanfield.Adapted, Warm: p.Guess(s.atlas, z)})
	if solution == nil && errors.Is(p.failure, errUnsolved) {
		return p.predict(ctx, values, meanfield.Options{Tolerance: s.tolerance})
	}
	return solution
}

// calibrate chooses the warm start, and the loosest tolerance at which the solves' errors are lost in the data's
// scatter. It returns the solution at a point beside the centre, or nil if there is none.
func (s *sampler) calibrate(ctx context.Context, p *predictor, problem *mcmc.Problem) *meanfield.Solution {
	// An error of this many standard deviations, over all observations together, moves no estimate by more.
	const negligible = 0.03
	centre, beside := make([]float64, len(s.unknowns)), make([]float64, len(s.unknowns))
	n, _ := s.decode(centre, problem.Centre)
	for i := range beside {
		u := &s.unknowns[i]
		beside[i], _ = u.fromFree(problem.Centre[i] + min(math.Sqrt(problem.Covariance.At(i, i)), 0.5))
	}
	// This is far more exact than any data.
	careful := meanfield.Options{Tolerance: min(s.Tolerance, 1e-7), Care: meanfield.Adapted}
	if p.predict(ctx, beside, careful) == nil {
		if beside = centre; p.predict(ctx, beside, careful) == nil {
			return nil
		}
	}
	right := slices.Clone(p.expected)
	for s.tolerance = min(1e-3, 1000*s.Tolerance); ; s.tolerance /= 4 {
		reference := p.predict(ctx, centre, meanfield.Options{Tolerance: s.tolerance, Care: meanfield.Adapted})
		if reference == nil {
			return nil
		}
		s.atlas = study.NewAtlas(reference)
		typical, wrong := s.solve(ctx, p, beside, nil), 0.0
		for _, i := range s.fitted {
			miss := p.expected[i] - right[i]
			wrong += miss * miss / (s.scatter * n.variance(right[i]))
		}
		if wrong <= negligible*negligible && typical != nil || s.tolerance <= careful.Tolerance {
			return typical
		}
	}
}

// contenders returns the ends of other searches that are about as likely as the best, so that R̂ shows a second peak.
func (s *sampler) contenders(density mcmc.Density, centre []float64, rivals [][]float64) (starts [][]float64) {
	const contending = 7
	best := density(centre)
	for _, values := range rivals {
		z := slices.Clone(centre)
		for i, value := range values {
			z[i] = s.unknowns[i].toFree(value)
		}
		if len(starts) < mcmc.Chains-2 && density(z) > best-contending {
			starts = append(starts, z)
		}
	}
	return starts
}

func (s *sampler) keep(d *mcmc.Draws) {
	for _, z := range d.Points {
		if n, _ := s.decode(z, z); s.Loss == NegativeBinomial {
			z[len(z)-1] = n.k
		}
	}
	s.warnOfPriors(d.Points)
	ess, rHat := slices.Min(d.ESS), slices.Max(d.RHat)
	s.out.Posterior = &Posterior{
		Rows: d.Points, ESS: d.ESS, RHat: d.RHat, Chains: mcmc.Chains, Steps: len(d.Points) / mcmc.Chains,
		Mixed: ess >= mixedESS && rHat <= mixedRHat,
	}
	if s.out.Posterior.Mixed {
		// The sampling has gone round whatever held the search back.
		if s.out.Trouble != "" {
			s.warn("doubtful-fit", "Go by the posterior, and not by the best fit: %s.", s.out.Trouble)
		}
		s.out.Trouble = ""
		return
	}
	s.out.Trouble = fmt.Sprintf("the sampling has not mixed (R-hat %.3g, %.0f effective draws), so its intervals may be wrong; "+
		"give each fitted parameter a range, or fit fewer", rHat, ess)
}

// warnOfPriors names the values that the data leave vague and that have no range, so that their bounds decide.
func (s *sampler) warnOfPriors(rows [][]float64) {
	column := make([]float64, len(rows))
	for k, u := range s.unknowns {
		for i, row := range rows {
			column[i] = row[k]
		}
		if q := quantile.Five(column); u.logPrior == nil && u.from == u.to && q[4]-q[0] > 2*math.Abs(q[2]) {
			s.warn("doubtful-fit", "The data say little about %s, which has no range, so all its possible values counted alike. "+
				"Give it a range, from what else is known.", u.name)
		}
	}
}
