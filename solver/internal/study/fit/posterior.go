package fit

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"cordon/solver/internal/meanfield"
	"cordon/solver/internal/numeric/mcmc"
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
	options meanfield.Options
}

func (f *fitting) samplePosterior(ctx context.Context, t *tangent, rivals [][]float64) error {
	p, err := f.crew.First()
	if err != nil {
		return err
	}
	s := &sampler{fitting: f}
	problem := mcmc.Problem{Seed: f.Seed}
	problem.Centre, problem.Covariance = f.approximate(t)
	if !s.calibrate(ctx, p, t, &problem) {
		return fmt.Errorf("the posterior cannot be sampled near the best fit: %s: %w", p.cause(f.out.Names), p.failure)
	}
	problem.Starts = s.contenders(s.density(ctx, p), problem.Centre, rivals)
	problem.Round = func(warmUp bool, points int, run func(int, mcmc.Density)) error {
		stage := "Sampling the posterior"
		if warmUp {
			stage = "Warming up the sampling"
		}
		meter := f.Progress.Start(stage, points*mcmc.Chains)
		return f.crew.Each(ctx, mcmc.Chains, func(ctx context.Context, p *predictor, chain int) error {
			density := s.density(ctx, p)
			run(chain, func(z []float64) float64 {
				defer meter.Step(0)
				return density(z)
			})
			return nil
		})
	}
	d, err := problem.Sample(ctx)
	if err != nil {
		return err
	}
	s.keep(d)
	return s.predictData(ctx)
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

func (s *sampler) density(ctx context.Context, p *predictor) mcmc.Density {
	values := make([]float64, len(s.unknowns))
	return func(z []float64) float64 {
		n, logPrior := s.decode(values, z)
		if math.IsInf(logPrior, -1) || !s.expect(ctx, p, values) {
			return math.Inf(-1)
		}
		return logPrior + n.logLikelihood(&s.data, p.expected)
	}
}

// expect tries again from scratch where the warm start led nowhere, lest the posterior get a hole.
func (s *sampler) expect(ctx context.Context, p *predictor, values []float64) bool {
	return p.predict(ctx, values, s.options) != nil ||
		p.failure == errUnsolved && p.predict(ctx, values, meanfield.Options{Tolerance: s.options.Tolerance}) != nil
}

// calibrate chooses the warm start, and the loosest tolerance at which the solves' errors are lost in the data's
// scatter. It tries the centre, and a point beside it.
func (s *sampler) calibrate(ctx context.Context, p *predictor, t *tangent, problem *mcmc.Problem) bool {
	// An error of this many standard deviations, over all observations together, moves no estimate by more.
	const negligible = 0.03
	centre, beside := make([]float64, len(s.unknowns)), make([]float64, len(s.unknowns))
	n, _ := s.decode(centre, problem.Centre)
	for i := range beside {
		u := &s.unknowns[i]
		beside[i], _ = u.fromFree(problem.Centre[i] + min(math.Sqrt(problem.Covariance.At(i, i)), 0.5))
	}
	if p.predict(ctx, beside, s.fitting.options(exact)) == nil {
		beside = centre
	}
	if p.predict(ctx, beside, s.fitting.options(exact)) == nil {
		return false
	}
	right := slices.Clone(p.expected)
	for tolerance := min(1e-3, 1000*s.Tolerance); ; tolerance /= 4 {
		s.options = meanfield.Options{Tolerance: tolerance, Care: meanfield.Adapted}
		reference := p.predict(ctx, centre, s.options)
		if reference == nil {
			return false
		}
		s.options.Warm = reference.WarmStart()
		wrong := math.Inf(1)
		if p.predict(ctx, beside, s.options) != nil {
			wrong = 0
			for _, i := range s.fitted {
				wrong += math.Pow(p.expected[i]-right[i], 2) / (t.scatter * n.variance(right[i]))
			}
		}
		if wrong <= negligible*negligible || tolerance <= exact.solve {
			return true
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

// predictData finds the bands of what would be observed. Each solve serves several draws of the data's scatter.
func (s *sampler) predictData(ctx context.Context) error {
	const solves, repeats = 500, 4
	rows, unknowns := s.out.Posterior.Rows, len(s.unknowns)
	counts := slices.Min(s.observed) >= 0
	type observer struct {
		*predictor
		source *rand.PCG
		random *rand.Rand
		// solved is the row of expected, counted from 1.
		solved int
	}
	crew := study.NewCrew(func() (*observer, error) {
		p, err := newPredictor(s.Subject, &s.data)
		source := new(rand.PCG)
		return &observer{predictor: p, source: source, random: rand.New(source)}, err
	})
	meter := s.Progress.Start("Predicting the data", solves*repeats)
	bands, err := study.DrawBands(ctx, crew, solves*repeats, len(s.days), func(ctx context.Context, o *observer, draw int, dst []float32) (bool, error) {
		defer meter.Step(0)
		// A stride without a common factor deals every chain into every batch.
		place := draw / repeats * 191 % solves * len(rows) / solves
		if o.solved != place+1 && !s.expect(ctx, o.predictor, rows[place][:unknowns]) {
			return false, ctx.Err()
		}
		o.solved = place + 1
		o.source.Seed(s.Seed+uint64(draw)*0x9e3779b97f4a7c15, uint64(draw))
		n, sigma := noise{s.Loss, rows[place][len(rows[place])-1]}, 0.0
		if s.Loss == LeastSquares {
			sigma = math.Sqrt(n.cost(&s.data, o.expected) / distuv.ChiSquared{K: float64(len(s.fitted)), Src: o.random}.Rand())
		}
		for i, expected := range o.expected {
			if dst[i] = float32(n.observe(expected, sigma, o.random)); counts {
				dst[i] = max(dst[i], 0)
			}
		}
		return true, nil
	})
	for k := 0; err == nil && k < len(s.series); k++ {
		s.out.Series[k].Bands = bands.Part(s.series[k].first, s.series[k].end-s.series[k].first)
	}
	return err
}
