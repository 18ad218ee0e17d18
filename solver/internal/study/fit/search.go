package fit

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"cordon/solver/internal/numeric/leastsquares"
	"cordon/solver/internal/study"
)

// firstDispersion weighs the counts while the starts are compared. Real ones mostly have a k near it.
const firstDispersion = 10

// An optimum is the end of the search, with the values at which other starts ended.
type optimum struct {
	leastsquares.Outcome
	noise     noise
	rivals    [][]float64
	objective *objective
}

func (f *fitting) search(ctx context.Context) (*optimum, error) {
	starts, best := f.starts(), &optimum{noise: noise{f.Loss, firstDispersion}}
	outcomes, causes := make([]leastsquares.Outcome, len(starts)), make([]string, len(starts))
	meter := f.Progress.Start("Fitting", len(starts))
	err := f.crew.Each(ctx, len(starts), func(ctx context.Context, p *predictor, i int) error {
		outcomes[i] = f.newObjective(ctx, p, rough).problem(best.noise.residual).Minimise(starts[i])
		if math.IsInf(outcomes[i].Cost, 1) {
			causes[i] = p.cause(f.out.Names)
		}
		meter.Step(outcomes[i].Cost)
		return nil
	})
	if err != nil {
		return nil, err
	}
	// Among fits that a rough search cannot tell apart, the one from the user's own values is the least surprising.
	floor := 0.0
	for _, i := range f.fitted {
		floor += math.Pow(best.noise.residual(1.0002*f.observed[i], f.observed[i]), 2)
	}
	best.Outcome = outcomes[0]
	for _, out := range outcomes {
		if out.Cost < 0.998*best.Cost-floor {
			best.Outcome = out
		}
		if !math.IsInf(out.Cost, 1) {
			best.rivals = append(best.rivals, f.values(out.X))
		}
	}
	if math.IsInf(best.Cost, 1) {
		return nil, study.BadInput("fit.vary", "the scenario could not be solved at any start of the fit, so give other values or bounds: "+causes[0])
	}
	return best, f.polish(ctx, best)
}

// polish ends the search exactly. The negative binomial's k hardly moves the other values, so the two are found in turn.
func (f *fitting) polish(ctx context.Context, best *optimum) error {
	const rounds = 30
	p, err := f.crew.First()
	if err != nil {
		return err
	}
	f.out.History = best.History
	o := f.newObjective(ctx, p, exact)
	o.meter = f.Progress.Start("Refining the best fit", 0)
	for round := range rounds {
		if f.Loss == NegativeBinomial && o.solve(best.X) {
			before := best.noise.k
			if best.noise.k = likeliestDispersion(ctx, &f.data, p.expected); round > 0 && math.Abs(best.noise.k/before-1) < 2e-3 {
				break
			}
		}
		best.Outcome = o.problem(best.noise.residual).Minimise(best.X)
		if f.out.History = append(f.out.History, best.History...); f.Loss != NegativeBinomial || !best.Converged {
			break
		}
	}
	best.objective = o
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case math.IsInf(best.Cost, 1):
		return fmt.Errorf("the best fit could not be solved exactly: %s", p.cause(f.out.Names))
	case best.Blocked:
		f.out.Trouble = "the fit was held back, so mend the scenario or give bounds: " + p.cause(f.out.Names)
	case !best.Converged:
		f.out.Trouble = "the fit was still improving when it stopped; fit fewer parameters, or give bounds or better first values"
	}
	return nil
}

func (f *fitting) firstStart() []float64 {
	x := make([]float64, len(f.unknowns))
	for i, u := range f.unknowns {
		x[i] = u.encode(u.start)
	}
	return x
}

// starts returns the scenario's own values, then random ones: anywhere between two bounds or within a range, and
// otherwise within a factor of about three.
func (f *fitting) starts() [][]float64 {
	random := rand.New(rand.NewPCG(f.Seed, 0))
	starts := [][]float64{f.firstStart()}
	for len(starts) < f.Starts {
		x := slices.Clone(starts[0])
		for i, u := range f.unknowns {
			if share := random.Float64(); u.from < u.to {
				x[i] = u.encode(u.from + (u.to-u.from)*share)
			} else {
				x[i] = u.encode(u.decode(x[i] + 2*share - 1))
			}
		}
		starts = append(starts, x)
	}
	return starts
}
